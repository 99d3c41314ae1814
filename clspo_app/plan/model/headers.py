"""The column headers by which each field is known in an imported file.

They are those of English, German, French and Spanish files, and SAP's, the surest first. Import ignores case, accents,
spaces and punctuation in them, and reads a unit such as (min) apart.
"""


def listed(text: str) -> tuple[str, ...]:
    return tuple(" ".join(entry.split()) for entry in text.split(","))


LINE = listed("""work center, work centre, work ctr, workstation, machine, machine center, resource, production line,
    operations resource, resource group, equipment, arbpl, arbeitsplatz, arbplatz, arbeitsplatzgruppe, maschine,
    ressource, linie, fertigungslinie, produktionslinie, anlage, poste de travail, poste de charge, centre de charge,
    centre de travail, ligne de production, centro de trabajo, puesto de trabajo, máquina, recurso,
    línea de producción, line, ligne, línea, cell, crew""")
LINE_NAME = listed("""work center name, work centre name, work center description, machine name, machine description,
    resource name, resource description, line name, line description, arbeitsplatzbezeichnung""")
HOURS = listed("""regular hours, regular time, regular capacity, normal hours, available hours, hours available,
    available capacity, available time, capacity hours, capacity, working hours, work hours, shift hours, regular,
    normalstunden, normalarbeitszeit, regelarbeitszeit, regelstunden, verfügbare stunden, verfügbare kapazität,
    kapazitätsangebot, kapazität, arbeitsstunden, arbeitszeit, sollstunden, heures normales, heures disponibles,
    capacité disponible, capacité, heures de travail, temps d'ouverture, horas normales, horas ordinarias,
    horas regulares, horas disponibles, capacidad disponible, capacidad, horas de trabajo, hours, stunden, heures,
    horas, availability, angebot""")
OVERTIME = listed("""overtime limit, max overtime, max overtime hours, overtime max, overtime hours, overtime capacity,
    overtime available, available overtime, overtime allowed, overtime, max ot, ot limit, ot hours, ot, extra hours,
    max überstunden, überstunden max, überstundenlimit, überstunden, mehrarbeit, max mehrarbeit,
    heures supplémentaires, heures supplémentaires max, max heures supplémentaires, heures sup, heures sup max,
    heures supp, horas extra, horas extras, horas extraordinarias, max horas extra, horas extra max""")
RATE = listed("""regular rate, regular cost, hourly rate, hourly cost, cost per hour, rate per hour, labour rate,
    labor rate, machine rate, stundensatz, maschinenstundensatz, kosten pro stunde, taux horaire, coût horaire,
    coût par heure, coste por hora, costo por hora, coste hora, tarifa horaria""")
OVERTIME_RATE = listed("""overtime rate, overtime cost, ot rate, ot cost, überstundensatz, überstundenkosten,
    taux heures sup, coût heures sup, coût heures supplémentaires, coste hora extra, coste horas extra""")
UNIT_TIME = listed("""time per unit, unit time, cycle time, run time, production time, processing time, process time,
    machine time, standard time, operation time, piece time, takt time, time per piece, hours per unit,
    minutes per unit, seconds per unit, run hours, standard hours, std hours, labour hours, labor hours,
    machine hours per unit, default duration, manual duration, vgw02, stückzeit, zykluszeit, taktzeit, bearbeitungszeit,
    maschinenzeit, fertigungszeit, ausführungszeit, vorgabezeit, zeit pro stück, zeit je einheit, te, temps unitaire,
    temps de cycle, temps d'exécution, temps opératoire, temps de fabrication, temps machine, temps par pièce,
    tiempo unitario, tiempo de ciclo, tiempo ciclo, tiempo de ejecución, tiempo de proceso, tiempo de fabricación,
    tiempo por unidad, tiempo de máquina, cycle, run, duration, dauer, durée, duración, labour time, labor time, time,
    zeit, temps, tiempo""")
SETUP_TIME = listed("""setup time, setup hours, changeover time, changeover, setup, vgw01, rüstzeit, rüsten,
    umrüstzeit, tr, temps de réglage, temps de préparation, temps de changement, réglage, tiempo de preparación,
    tiempo de cambio, tiempo de ajuste, preparación""")
ITEM = listed("""sku, item code, item number, internal reference, default code, material number, matnr, part number,
    product code, product number, stock code, article number, article code, materialnummer, artikelnummer, artnr,
    teilenummer, sachnummer, produktnummer, interne referenz, code article, référence article, référence interne,
    code produit, référence produit, numéro d'article, réf article, código de artículo, código de producto,
    código de material, número de artículo, número de material, número de parte, referencia interna, cod artículo,
    material, item, part, article, artikel, artículo, product, produkt, produit, producto, product variant, teil,
    finished good, stock item, pn, référence, referencia, réf, reference""")
NAME = listed("""item name, item description, material description, product name, product description,
    part description, part name, article description, article name, stock item name, maktx, materialkurztext,
    materialbezeichnung, artikelbezeichnung, artikelname, produktname, désignation article, libellé article,
    nom du produit, descripción del artículo, nombre del producto, texto breve de material, description, descr, desc,
    short text, bezeichnung, beschreibung, kurztext, benennung, désignation, libellé, descripción, denominación, name,
    nom, nombre""")
UNIT = listed("""unit of measure, uom, sales unit, base unit of measure, base unit, base uom, stock unit,
    inventory unit, order unit, unit of sale, unit, um, bun, su, un, vrkme, meins, mengeneinheit, basismengeneinheit,
    basiseinheit, basis me, maßeinheit, einheit, einheitencode, me, bme, vme, unité de mesure, unité, udm,
    unidad de medida, unidad, umb""")
DEMAND = listed("""demand, forecast, sales forecast, demand forecast, forecasted demand, consensus forecast, fcst,
    sales plan, gross requirements, requirements, requirement, planned independent requirements, plnmg, bedarf,
    bedarfe, bedarfsmenge, bruttobedarf, primärbedarf, planprimärbedarf, prognose, absatzplan, absatzprognose, absatz,
    nachfrage, demande, prévision, prévisions, prévisions de ventes, besoin, besoins, demanda, previsión, previsiones,
    previsión de ventas, pronóstico, necesidades, sales, ventes, ventas""")
ORDERS = listed("""orders, open orders, customer orders, sales orders, open sales orders, firm orders, order book,
    order lines, order backlog, sales lines, aufträge, kundenaufträge, offene aufträge, auftragsbestand,
    verkaufsaufträge, commandes, commandes clients, commandes fermes, carnet de commandes, pedidos,
    pedidos de clientes, pedidos de venta, cartera de pedidos""")
RECEIPTS = listed("""receipts, scheduled receipts, planned receipts, expected receipts, purchase orders, purchases,
    inbound, zugänge, zugang, wareneingänge, geplante zugänge, réceptions, réceptions prévues, commandes fournisseurs,
    achats, recepciones, entradas, pedidos de compra, compras""")
STOCK = listed("""opening stock, opening inventory, initial stock, initial inventory, beginning inventory,
    starting stock, starting inventory, on hand, stock on hand, inventory on hand, on hand inventory, in stock,
    current stock, unrestricted, unrestricted use, unrestricted stock, unrestricted use stock, labst,
    physical inventory, physical stock, counted, counted stock, stock level, soh, qoh, stock, inventory, anfangsbestand,
    lagerbestand, frei verwendbar, frei verwendbarer bestand, istbestand, aktueller bestand, bestand, bestandsmenge,
    lagermenge, bestände, vorrätig, stock initial, stock physique, stock réel, stock actuel, en stock, stocks,
    inventaire, stock inicial, inventario inicial, existencias, existencia, libre utilización, stock actual, a mano,
    inventario, total stock, gesamtbestand, available stock, free stock, available physical, verfügbarer bestand,
    stock disponible, available, verfügbar, disponible""")
SAFETY_STOCK = listed("""safety stock, buffer stock, eisbe, sicherheitsbestand, sicherhbest, stock de sécurité,
    stock sécurité, stock de seguridad, inventario de seguridad, min stock, min inventory, min stock level,
    mindestbestand, stock min""")
UNIT_COST = listed("""unit cost, standard cost, std cost, production cost, manufacturing cost, cost price,
    standard price, stprs, stückkosten, herstellkosten, standardpreis, einstandspreis, coût unitaire, coût de revient,
    prix de revient, coût standard, coste unitario, costo unitario, coste estándar, costo estándar, cost, kosten, coût,
    coste, costo""")
HOLDING_COST = listed("""holding cost, carrying cost, inventory holding, inventory holding cost, storage cost, holding,
    lagerkosten, lagerhaltungskosten, lagerkostensatz, coût de stockage, coût de possession, coste de almacenamiento,
    costo de almacenamiento, coste de mantenimiento, coste de posesión""")
SETUP_COST = listed("""setup cost, changeover cost, cost per setup, rüstkosten, umrüstkosten, coût de réglage,
    coût de lancement, coût de changement, coste de preparación, costo de preparación, coste de cambio""")
PRIORITY = listed("priority, priorität, priorité, prioridad")
LATE_COST = listed("""late cost, backorder cost, backlog cost, lateness cost, late penalty, verzugskosten,
    fehlmengenkosten, coût de retard, pénalité de retard, coste de retraso""")
MIN_LOT = listed("""min lot, min lot size, lot size min, min batch, min batch size, moq, min order quantity, min order,
    min production quantity, min run, bstmi, mindestlosgröße, mindestlos, min losgröße, mindestmenge,
    mindestbestellmenge, lot min, taille de lot min, quantité min, quantité min de commande, lote min,
    tamaño de lote min, tamaño min de lote, cantidad min, cantidad min de pedido""")
MAX_LOT = listed("""max per period, max lot per period, max quantity per period, max production per period,
    max output per period, höchstmenge pro periode, max par période, max por periodo""")
MULTIPLE = listed("""lot multiple, order multiple, batch multiple, multiple, rounding value, rounding quantity, bstrf,
    rundungswert, losgrößenrundungsfaktor, vielfaches, valeur d'arrondi, multiple de lot, múltiplo, múltiplo de lote,
    valor de redondeo, fixed lot size, lot size fix, batch size fix, bstfe, feste losgröße, lot fixe, lote fijo,
    batch size, pack size, pack quantity, case pack, verpackungseinheit, verpackungsmenge, vpe, colisage,
    conditionnement, unidades por caja""")
FIRM = listed("""pinned lots, firm, firm lots, firm planned orders, production orders, open production orders,
    work orders, works orders, manufacturing orders, process orders, fertigungsaufträge, produktionsaufträge,
    ordres de fabrication, órdenes de fabricación, órdenes de producción""")

COMPONENT = listed("""component, component item, component code, component number, bom component, child item, child,
    ingredient, idnrk, komponente, komponentennummer, stücklistenkomponente, bestandteil, composant, componente""")
COMPONENT_QUANTITY = listed("""quantity per, qty per, quantity per unit, component quantity, component qty, usage,
    menge je einheit, menge pro, komponentenmenge, einsatzmenge, quantité par, quantité du composant, cantidad por,
    cantidad del componente""")
LEAD_TIME = listed("""lead time, planned delivery time, delivery time, in house production time, purchase lead time,
    supplier lead time, plifz, dzeit, vorlaufzeit, planlieferzeit, lieferzeit, wiederbeschaffungszeit, beschaffungszeit,
    eigenfertigungszeit, délai, délai de livraison, délai d'approvisionnement, plazo de entrega, tiempo de entrega""")
SCRAP = listed("""scrap, scrap rate, scrap factor, assembly scrap, yield loss, ausss, ausschuss, baugruppenausschuss,
    ausschussquote, rebut, taux de rebut, merma, desperdicio, rechazo""")
BOUGHT = listed("""bought, purchased, make or buy, procurement type, replenishment system, beskz, beschaffungsart,
    zukauf, acheté, type d'approvisionnement, comprado, tipo de aprovisionamiento""")
AT_LEAST = listed("released orders, at least, freigegebene aufträge, ordres lancés, órdenes liberadas")
ALTERNATIVE = listed("""alternative, way, production version, verid, fertigungsversion, version de fabrication,
    versión de fabricación, alternativa""")
FAMILY = listed("""family, setup family, changeover family, setup group, changeover group, product family, rüstfamilie,
    rüstgruppe, produktfamilie, famille, famille de réglage, familia, familia de cambio""")
FROM_FAMILY = listed("from family, from, predecessor, von familie, von, vorgänger, de la famille, de, desde")
TO_FAMILY = listed("to family, to, successor, nach familie, nach, nachfolger, vers, hasta")
CARRY_OVER = listed("carry over, setup carry over, stays set up, rüstzustand bleibt erhalten")
SET_UP_FOR = listed("set up for, current setup, gerüstet für, rüstzustand, réglée pour, preparada para")
OVERTIME_BLOCK = listed("overtime block, overtime shift, hours per overtime shift, zusatzschicht, sonderschicht")
SHELF_LIFE = listed("""shelf life, total shelf life, mhdhb, haltbarkeit, gesamthaltbarkeit, durée de conservation,
    durée de vie, vida útil""")
EXPIRING = listed("expiring, expiring stock, verfallender bestand, stock à péremption, stock que caduca")
WASTE_COST = listed("""waste cost, disposal cost, write off cost, entsorgungskosten, verschrottungskosten,
    coût de destruction, coste de desecho""")
STORE = listed("store, storage area, lagerbereich, zone de stockage, zona de almacenamiento")
SPACE = listed("space per unit, space, pallets per unit, platzbedarf, encombrement, espacio por unidad")
STORE_SPACE = listed("""store space, storage capacity, pallet places, lagerkapazität, stellplätze, capacité de stockage,
    capacidad de almacenamiento""")
OVERDUE = listed("overdue, overdue orders, past due, rückstand, überfällig, en retard, vencido, atrasado")
