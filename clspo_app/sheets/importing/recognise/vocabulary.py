"""The headers of ERP lists, by role, the surest first. Those of the plan's own fields add to `plan.model.headers`.

Case, accents, spaces and punctuation do not count, and a unit such as (min) is read apart. A key that is no role is a
hint, which tells what kind of table it is. `weak_date` is used only where there is no other date.
"""

ERP_HEADERS = {
    "item": """product tmpl, product template, production item, item to manufacture, finished item, source no, object
        id""",
    "resource": """workcenter, work station, prod line, mdv01""",
    "date": """due date, due, date due, requirement date, requirements date, required date, date required, need date,
        need by, ship by, material availability date, confirmed ship date, requested ship date, planned shipment date,
        shipment date, ship date, shipping date, despatch date, dispatch date, goods issue date, confirmed delivery
        date, promised delivery date, promised date, promise date, delivery date, requested delivery date, req delivery
        date, req dlv date, requested date, request date, commitment date, expected date, required by, reqd by date,
        expected delivery date, expected receipt date, expected arrival, receipt date, eta, basic finish date, basic
        finish, scheduled finish, finish date, end date, ending date, planned end, planned end date, planned finish,
        planned finish date, scheduled end, date finished, completion date, deadline, scheduled date, schedule date,
        planned date, planning date, forecast date, delivery, mbdat, edatu, vdatu, lfdat, eindt, bdter, gltrp, pdatu,
        bedarfstermin, bedarfsdatum, liefertermin, lieferdatum, wunschlieferdatum, wunschliefertermin, wunschtermin,
        warenausgangsdatum, versanddatum, fälligkeitsdatum, fälligkeit, fällig am, fällig, eckendtermin, endtermin,
        termin, date de besoin, date de livraison, date livraison, date d'expédition, date d'échéance, échéance, date
        prévue, date demandée, date de fin, délai, fecha de necesidad, fecha de entrega, fecha entrega, fecha de envío,
        fecha de vencimiento, vencimiento, fecha prevista, fecha requerida, fecha de fin, fecha fin, entrega, date,
        datum, fecha, day, tag, jour, día, week starting, week commencing, week beginning, week start, week start date,
        week end date, week ending, week of, w/c, w/e, delivery week, due week, calendar week, year week, iso week,
        week, wk, cw, lieferwoche, kalenderwoche, kw, woche, semaine, semana, year month, calendar month, month, monat,
        mois, mes, period, periode, periodo, bucket, quarter, quartal, trimestre""",
    "weak_date": """start date, basic start date, scheduled start, starting date, planned start, planned start date,
        date from, from date, period start, period from, datum von, eckstarttermin, starttermin, date de début, fecha de
        inicio, order date, document date, posting date, created on, creation date, invoice date, auftragsdatum,
        bestelldatum, belegdatum, angelegt am, date de commande, date commande, date de création, fecha de pedido, fecha
        pedido, fecha de creación, transaction date""",
    "date_to": """date to, to date, period end, period to, until, datum bis, bis, date de fin de période, hasta, fecha
        hasta""",
    "quantity": """order quantity, ordered quantity, quantity ordered, ordered, requested quantity, required quantity,
        requirement quantity, quantity required, scheduled quantity, planned quantity, target quantity, quantity to
        produce, produce quantity, quantity to manufacture, product quantity, product uom quantity, total quantity,
        quantity, kwmeng, wmeng, gamng, psmng, bdmng, auftragsmenge, bestellmenge, bestellt, sollmenge, planmenge,
        gesamtmenge, menge, quantité commandée, commandé, quantité demandée, quantité, cantidad pedida, cantidad de
        pedido, cantidad solicitada, cantidad, confirmed quantity, delivery quantity, bestätigte menge, liefermenge,
        anzahl, stückzahl, stück, units, pieces, pcs, unités, unidades, piezas, volume""",
    "open": """open quantity, quantity open, open order quantity, outstanding quantity, quantity outstanding, remaining
        quantity, quantity remaining, deliver remainder, quantity to deliver, still to be delivered, quantity due,
        balance due, balance quantity, to deliver, pending quantity, quantity to be delivered, outstanding, remaining,
        open, balance, offene menge, menge offen, restmenge, restauftragsmenge, noch zu liefern, offen, rest, reste à
        livrer, quantité restante, quantité à livrer, reliquat, reste, cantidad pendiente, pendiente de entrega,
        pendiente""",
    "delivered": """delivered quantity, quantity delivered, shipped quantity, quantity shipped, quantity despatched,
        received quantity, quantity received, produced quantity, quantity produced, finished quantity, completed
        quantity, quantity completed, quantity done, manufactured quantity, confirmed yield, yield quantity, goods
        receipt quantity, gr quantity, igmng, delivered, shipped, despatched, dispatched, received, produced, wemng,
        gelieferte menge, menge geliefert, geliefert, gutmenge, quantité livrée, quantité reçue, quantité produite,
        livré, livrée, cantidad entregada, cantidad servida, cantidad enviada, cantidad recibida, cantidad producida,
        entregado, servido""",
    "overdue": """overdue, past due, backlog, initial backorder, initial backlog, backorder, backorders, arrears,
        rückstand, überfällig, retard, en retard, arriéré, atraso, atrasado, vencido""",
    "status": """status, line status, order status, item status, delivery status, overall status, system status,
        document status, document type, stock type, stock status, inventory status, state, gesamtstatus, lieferstatus,
        auftragsstatus, positionsstatus, systemstatus, bestandsart, statut, état, statut de livraison, estado, estatus,
        situación, estado de entrega, receipt status, material status, product status, plant status, lifecycle,
        lifecycle status, life cycle, batch status, lot status, quality status, user status, materialstatus""",
    "closed": """closed, cancelled, canceled, deleted, deletion indicator, deletion flag, delivery completed, completed,
        completely shipped, reason for rejection, rejection reason, rejected, abgru, loekz, elikz, absagegrund,
        löschkennzeichen, endlieferung, erledigt, storniert, motif de refus, soldé, annulé, motivo de rechazo, cerrado,
        anulado, disabled, obsolete, discontinued, inactive, archived, lvorm, fully delivered, actual finish, actual
        finish date, actual end, actual end date, istendtermin, getri""",
    "active": """active, is active, enabled, aktiv, actif, activo""",
    "figure": """key figure, key figures, measure, data field, figure, metric, series, kennzahl, kennzahlen, indicateur,
        indicador""",
    "year": """year, iso year, calendar year, jahr, année, año""",
    "unit": """stock uom, product uom, product unit of measure, unit of measure code, alternative unit, alternative unit
        of measure, alt unit, aun, meinh, sales uom, sales unit of measure, purchase unit, cun, component unit""",
    "demand": """forecast quantity, demand quantity, forecasted quantity""",
    "opening_stock": """quantity on hand, actual quantity, stock balance, clabs""",
    "safety_stock": """safety stock level, safety stock quantity""",
    "unit_time": """time per batch, batch time, time per lot, time in mins, operating time, standard value 2, machine
        hours, machine minutes""",
    "setup_time": """standard value 1, changeover duration, cleaning time, setup duration""",
    "lead_time": """lead time calculation, manufacturing lead time, manuf lead time, production lead time, delivery lead
        time, vendor lead time, procurement lead time, days to manufacture, in house production, eigenfertigungszeit""",
    "shelf_life": """expiration calculation, expiration time""",
    "scrap": """process loss, waste, loss""",
    "bought": """make buy, is purchase item, is purchased, is bought, procurement, default material request type""",
    "store": """storage, storage zone, storage type, stored in""",
    "expiry": """expiry date, expiry, expiration date, expiration, expires, expires on, exp date, best before, best
        before date, bbd, sled, sled bbd, shelf life expiration date, shelf life exp date, use by, use by date, vfdat,
        mhd, verfallsdatum, verfalldatum, mindesthaltbarkeitsdatum, mindesthaltbarkeit, haltbar bis, ablaufdatum, mhd
        verfallsdatum, date de péremption, péremption, date d'expiration, dlc, dluo, ddm, fecha de caducidad,
        caducidad""",
    "unusable": """blocked, blocked stock, in quality inspection, quality inspection, in qual insp, quality stock,
        quarantine, quarantined, in quarantine, on hold, damaged, expired, restricted, restricted use, speme, insme,
        gesperrt, sperrbestand, qualitätsprüfung, in qualitätsprüfung, bloqué, stock bloqué, bloqueado, stock
        bloqueado""",
    "in_base_unit": """stock quantity, quantity as per stock uom, quantity in stock uom, quantity in base unit, quantity
        in base uom, quantity in bun, base unit quantity, klmeng, lmeng, menge in bme, menge in basismengeneinheit""",
    "factor": """conversion factor, uom conversion factor, conversion, factor, quantity per unit of measure, quantity
        per uom, quantity per sales unit, numerator, umrez, umvkz, umrechnungsfaktor, umrechnung, faktor, zähler, menge
        pro einheit, facteur de conversion, factor de conversión""",
    "divisor": """denominator, umren, umvkn, nenner, dénominateur, denominador""",
    "from_item": """from, predecessor, previous, vorgänger, von, de, desde, van""",
    "to_item": """to, successor, next, nachfolger, nach, vers, a, hacia, para, naar""",
    "operation": """operation, oper, op, activity, step, sequence, seq, vornr, vorgang, arbeitsgang, ag, phase,
        operación, secuencia""",
    "time_unit": """time unit, setup time unit, run time unit, setup unit, setup time unit of meas, run time unit of
        meas, zeiteinheit, unité de temps, unidad de tiempo, vge01, vge02, machine unit, machine time unit, unit of
        time, time uom, vge03""",
    "base_quantity": """base quantity, process quantity, operation quantity, reference quantity, bom quantity, output
        quantity, batch quantity, per quantity, bmsch, bmeng, basismenge, quantité de base, cantidad base""",
    "batch": """lot size, units per batch, quantity per batch, pieces per cycle, parts per cycle, cavities, losgröße,
        chargengröße, taille de lot, tamaño de lote""",
    "price_unit": """price unit, peinh, preiseinheit, base de prix, unidad de precio, per, pro""",
    "shifts": """shifts, shifts per day, number of shifts, schichten, anzahl schichten, équipes, turnos""",
    "shift_hours": """hours per shift, hours/shift, shift length, shift duration, stunden pro schicht, stunden je
        schicht, schichtdauer, schichtlänge, heures par équipe, horas por turno""",
    "days": """working days, work days, days per week, days, arbeitstage, tage pro woche, tage, jours ouvrés, jours par
        semaine, jours, días laborables, días por semana, días""",
    "efficiency": """efficiency, time efficiency, oee, nutzungsgrad, effizienz, wirkungsgrad, efficacité, rendement,
        trs, eficiencia""",
    "weekday": """weekday, day of week, dayofweek, wochentag, jour de la semaine, día de la semana""",
    "work_from": """work from, hour from, start time, starting time, from time, beginn, heure de début, hora de
        inicio""",
    "work_to": """work to, hour to, end time, ending time, to time, ende, heure de fin, hora de fin""",
    "day_off": """holiday, holiday date, public holiday, day off, days off, non working day, closed on, feiertag, jour
        férié, festivo""",
    "version": """prod version, version, routing version, version code, group counter, alternative routing, routing
        alternative, plnal, plangruppenzähler, alternative sequence""",
    "recipe": """alternative bom, alt bom, bom alternative, bom version, stlal, stücklistenalternative, alternative
        stückliste""",
    "other_line": """alternative line, alternate line, alternative work center, alternate work center, alternative
        workcenter, alternative machine, alternate machine, alternative workstation, alternate workstation, alternative
        resource, alternate resource, backup line, ausweicharbeitsplatz, alternativarbeitsplatz, alternativer
        arbeitsplatz""",
    "preference": """preference, preferred, is preferred, default, is default, primary, rank""",
    "parent": """parent, assembly, father, production bom, header material, bom header, output item, goods received,
        baugruppe, kopfmaterial, oberteil, übergeordneter artikel, composé, article parent, padre, artículo padre,
        conjunto""",
    "component": """components, input item, input material, raw material, goods issued, subassembly, unterteil, hijo""",
    "per_parent": """quantity per parent, quantity per assembly, quantity per piece, usage quantity, consumption,
        coefficient, ratio, verbrauch, consumo""",
    "in_all": """extended quantity, ext quantity, exploded quantity, cumulative quantity, accumulated quantity""",
    "level": """level, bom level, explosion level, lvl, lev, indent, stufe, auflösungsstufe, ebene, niveau, nivel""",
    "component_scrap": """scrap variable, kausf, komponentenausschuss""",
    "valid_from": """valid from, effective from, effective date, datuv, gültig ab, valable du, válido desde""",
    "valid_to": """valid to, valid until, effective to, effective until, datub, gültig bis, valable jusqu'au, válido
        hasta""",
    "yield": """yield, yield rate, ausbeute""",
    "store_space": """pallet spaces, pallet positions, pallet capacity, max pallets""",
    "rate": """run rate, production rate, line rate, output rate, line speed, speed, throughput, output, rate, units per
        hour, pieces per hour, parts per hour, pph, uph, stundenleistung, ausbringung, leistung, cadence, débit,
        cadencia, velocidad, ritmo""",
    "per_order_limit": """max lot, max lot size, lot size max, max batch, max batch size, max order quantity, bstma, max
        losgröße, höchstlosgröße, lot max, taille de lot max, lote max, tamaño de lote max""",
    "line_type": """type, line type, art, zeilenart, tipo""",
    "code": """code, no, nr, number, id, nummer, numéro, n, código, cod""",
    "location": """warehouse, location, storage location, sloc, bin, plant, site, batch, lot, lager, lagerort,
        lagerplatz, werk, charge, lgort, werks, entrepôt, emplacement, dépôt, magasin, almacén, ubicación, centro, lote,
        lot serial, serial, charg""",
    "bom": """bom, bill of material, bill of materials, stückliste, nomenclature, lista de materiales""",
    "list:firm": """production order, prod order, work order, works order, manufacturing order, process order, aufnr,
        fertigungsauftrag, ordre de fabrication, of, orden de fabricación, orden de producción, quantity to produce""",
    "list:receipts": """purchase order, purchasing document, ebeln, supplier, vendor, lieferant, einkaufsbeleg,
        fournisseur, proveedor, po, buy from vendor""",
    "list:orders": """order, sales order, order reference, sales document, document, customer, sold-to party, vbeln,
        auftrag, auftragsnummer, kundenauftrag, verkaufsbeleg, kunde, commande, client, pedido, cliente""",
}
