"""What a column can mean. The plan's fields come from their records; the rest is what ERP lists have on top."""

from dataclasses import dataclass
from typing import Literal

from clspo_app.plan.model.fields import About, Record, described
from clspo_app.plan.model.records import AMOUNTS, HOURS, PINS, Item, Resource, Step, listed
from clspo_app.sheets.importing.cells.units import Measure

Owner = Literal["", "item", "resource", "step"]


@dataclass(frozen=True)
class Role:
    label: str
    measure: Measure = ""
    headers: tuple[str, ...] = ()
    """The surest first."""
    owner: Owner = ""
    """Whose field it is, if it is one."""
    is_number: bool = False
    is_series: bool = False


def _field(key: str, about: About, owner: Owner) -> Role:
    measures: dict[str, Measure] = {"": "", "units": "count", "hours per unit": "pace"}
    measures["hours"] = "capacity" if owner == "resource" else "duration"
    measure = "holding" if key == "holding_cost" else measures.get(about.unit, "money")
    # An ERP's "maximum lot" is per order, and its notes are not the planner's.
    headers = about.headers if about.headers or key == "note" else (about.label,)
    return Role(about.label, measure, headers, owner, about.shape != "text", about.shape in ("series", "pins"))


def _fields(record: type[Record], owner: Owner) -> dict[str, Role]:
    about = described(record)
    return {key: _field(key, about[key], owner) for key in about if key not in ("code", "resource")}


def _number(label: str, measure: Measure, headers: str) -> Role:
    return Role(label, measure, listed(headers), is_number=True)


WEAK_DATES = listed("""start date, basic start date, scheduled start, starting date, planned start, eckstarttermin,
    starttermin, date de début, fecha de inicio, order date, document date, posting date, created on, creation date,
    invoice date, auftragsdatum, bestelldatum, belegdatum, angelegt am, date de commande, date commande,
    date de création, fecha de pedido, fecha pedido, fecha de creación""")
"""Used only where there is no other date."""
_DATES = listed("""due date, due, date due, requirement date, requirements date, required date, date required,
    need date, need by, ship by, material availability date, confirmed ship date, requested ship date,
    planned shipment date, shipment date, ship date, shipping date, despatch date, dispatch date, goods issue date,
    confirmed delivery date, promised delivery date, promised date, promise date, delivery date,
    requested delivery date, req delivery date, req dlv date, requested date, request date, commitment date,
    expected date, expected receipt date, expected arrival, receipt date, eta, basic finish date, basic finish,
    scheduled finish, finish date, end date, ending date, planned end, completion date, deadline, scheduled date,
    planned date, planning date, forecast date, delivery, mbdat, edatu, vdatu, lfdat, eindt, bdter, gltrp, pdatu,
    bedarfstermin, bedarfsdatum, liefertermin, lieferdatum, wunschlieferdatum, wunschliefertermin, wunschtermin,
    warenausgangsdatum, versanddatum, fälligkeitsdatum, fälligkeit, fällig am, fällig, eckendtermin, endtermin, termin,
    date de besoin, date de livraison, date livraison, date d'expédition, date d'échéance, échéance, date prévue,
    date demandée, date de fin, délai, fecha de necesidad, fecha de entrega, fecha entrega, fecha de envío,
    fecha de vencimiento, vencimiento, fecha prevista, fecha requerida, fecha de fin, fecha fin, entrega, date, datum,
    fecha, day, tag, jour, día, week starting, week commencing, week beginning, week start, week ending, week of, w/c,
    w/e, delivery week, due week, calendar week, year week, iso week, week, wk, cw, lieferwoche, kalenderwoche, kw,
    woche, semaine, semana, year month, calendar month, month, monat, mois, mes, period, periode, periodo, bucket,
    quarter, quartal, trimestre""")

_ITEM_FIELDS, _RESOURCE_FIELDS = _fields(Item, "item"), _fields(Resource, "resource")
ROLES: dict[str, Role] = {
    "ignore": Role("Not used"),
    "item": Role("Item", headers=described(Item)["code"].headers),
    "resource": Role("Line", headers=described(Resource)["code"].headers),
    "date": Role("Date or period", headers=_DATES + WEAK_DATES),
    "other_date": Role("Date, where that is empty"),
    "quantity": _number(
        "Quantity",
        "count",
        """order quantity, ordered quantity, quantity ordered, ordered, requested quantity, required quantity,
        requirement quantity, quantity required, scheduled quantity, planned quantity, target quantity,
        quantity to produce, total quantity, quantity, kwmeng, wmeng, gamng, psmng, bdmng, auftragsmenge, bestellmenge,
        bestellt, sollmenge, planmenge, gesamtmenge, menge, quantité commandée, commandé, quantité demandée, quantité,
        cantidad pedida, cantidad de pedido, cantidad solicitada, cantidad, confirmed quantity, delivery quantity,
        bestätigte menge, liefermenge, anzahl, stückzahl, stück, units, pieces, pcs, unités, unidades, piezas,
        volume""",
    ),
    "open": _number(
        "Open quantity",
        "count",
        """open quantity, quantity open, open order quantity, outstanding quantity, quantity outstanding,
        remaining quantity, quantity remaining, deliver remainder, quantity to deliver, still to be delivered,
        quantity due, balance due, balance quantity, to deliver, outstanding, remaining, open, balance, offene menge,
        menge offen, restmenge, restauftragsmenge, noch zu liefern, offen, rest, reste à livrer, quantité restante,
        quantité à livrer, reliquat, reste, cantidad pendiente, pendiente de entrega, pendiente""",
    ),
    "delivered": _number(
        "Already delivered",
        "count",
        """delivered quantity, quantity delivered, shipped quantity, quantity shipped, quantity despatched,
        received quantity, quantity received, produced quantity, quantity produced, finished quantity,
        completed quantity, quantity completed, quantity done, delivered, shipped, despatched, dispatched, received,
        produced, wemng, gelieferte menge, menge geliefert, geliefert, gutmenge, quantité livrée, quantité reçue,
        quantité produite, livré, livrée, cantidad entregada, cantidad servida, cantidad enviada, cantidad recibida,
        cantidad producida, entregado, servido""",
    ),
    "overdue": _number(
        "Overdue",
        "count",
        """overdue, past due, backlog, initial backorder, initial backlog, backorder, backorders, arrears, rückstand,
        überfällig, retard, en retard, arriéré, atraso, atrasado, vencido""",
    ),
    "status": Role(
        "Status",
        headers=listed("""status, line status, order status, item status, delivery status, overall status,
        system status, document status, document type, stock type, stock status, inventory status, state, gesamtstatus,
        lieferstatus, auftragsstatus, positionsstatus, systemstatus, bestandsart, statut, état, statut de livraison,
        estado, estatus, situación, estado de entrega"""),
    ),
    "closed": Role(
        "Closed if filled in",
        headers=listed("""closed, cancelled, canceled, deleted, deletion indicator, deletion flag, delivery completed,
        completed, completely shipped, reason for rejection, rejection reason, rejected, abgru, loekz, elikz,
        absagegrund, löschkennzeichen, endlieferung, erledigt, storniert, motif de refus, soldé, annulé,
        motivo de rechazo, cerrado, anulado"""),
    ),
    "figure": Role(
        "Key figure",
        headers=listed("""key figure, key figures, measure, data field, figure, metric, series, kennzahl, kennzahlen,
        ratio, indicateur, indicador"""),
    ),
    "year": Role("Year", headers=listed("year, iso year, calendar year, jahr, année, año")),
    **_ITEM_FIELDS,
    **_fields(Step, "step"),
    **{key: role for key, role in _RESOURCE_FIELDS.items() if key not in _ITEM_FIELDS},
    "resource_name": Role("Line's name", headers=_RESOURCE_FIELDS["name"].headers, owner="resource"),
    "imported_firm": Role("Imported pins", "count", ("imported pins",), "item", is_number=True, is_series=True),
    "from_item": Role(
        "Changeover from",
        headers=listed("""from item, item from, from material, material from, from product, product from, from sku,
        previous item, predecessor, from, von artikel, von material, vorgänger, von, de, desde"""),
    ),
    "operation": Role(
        "Operation",
        headers=listed("""operation, oper, op, activity, step, sequence, seq, vornr, vorgang, arbeitsgang, ag, phase,
        operación, secuencia"""),
    ),
    "time_unit": Role(
        "Unit of the time before it",
        headers=listed("""time unit, setup time unit, run time unit, setup unit, setup time unit of meas,
        run time unit of meas, zeiteinheit, unité de temps, unidad de tiempo, vge01, vge02"""),
    ),
    "base_quantity": _number(
        "Units that the time is for",
        "",
        "base quantity, process quantity, bmsch, basismenge, quantité de base, cantidad base",
    ),
    "price_unit": _number(
        "Units that the cost is for", "", "price unit, peinh, preiseinheit, base de prix, unidad de precio, per, pro"
    ),
    "shifts": _number(
        "Shifts a day", "", "shifts, shifts per day, number of shifts, schichten, anzahl schichten, équipes, turnos"
    ),
    "shift_hours": _number(
        "Hours a shift",
        "duration",
        """hours per shift, hours/shift, shift length, shift duration, stunden pro schicht, stunden je schicht,
        schichtdauer, schichtlänge, heures par équipe, horas por turno""",
    ),
    "days": _number(
        "Working days",
        "",
        """working days, work days, days per week, days, arbeitstage, tage pro woche, tage, jours ouvrés,
        jours par semaine, jours, días laborables, días por semana, días""",
    ),
    "efficiency": _number(
        "Efficiency",
        "share",
        """efficiency, time efficiency, oee, nutzungsgrad, effizienz, wirkungsgrad, efficacité, rendement, trs,
        eficiencia""",
    ),
}

RATES = listed("""run rate, production rate, line rate, output rate, line speed, speed, throughput, output, rate,
    units per hour, pieces per hour, parts per hour, pph, uph, stundenleistung, ausbringung, leistung, cadence, débit,
    cadencia, velocidad, ritmo""")
"""Headers of a time per unit that is given the other way up."""
PER_ORDER_LIMITS = listed("""max lot, max lot size, lot size max, max batch, max batch size, max order quantity, bstma,
    max losgröße, höchstlosgröße, lot max, taille de lot max, lote max, tamaño de lote max""")
LINE_TYPES = listed("type, line type, art, zeilenart, tipo")
ANY_CODE = listed("code, no, nr, number, id, nummer, numéro, n, código, cod")
TO_ITEM = listed("""to item, item to, to material, material to, to product, product to, to sku, next item, successor,
    to, nach artikel, nach material, nachfolger, nach, vers, a, hacia""")
LOCATIONS = listed("""warehouse, location, storage location, sloc, bin, plant, site, store, batch, lot, lager, lagerort,
    lagerplatz, werk, charge, lgort, werks, entrepôt, emplacement, dépôt, magasin, almacén, ubicación, centro, lote""")
DOCUMENTS = {
    "firm": listed("""production order, prod order, work order, works order, manufacturing order, process order, aufnr,
        fertigungsauftrag, ordre de fabrication, of, orden de fabricación, orden de producción, quantity to produce"""),
    "receipts": listed("""purchase order, purchasing document, ebeln, supplier, vendor, lieferant, einkaufsbeleg,
        fournisseur, proveedor"""),
    "orders": listed("""order, sales order, order reference, sales document, document, customer, sold-to party, vbeln,
        auftrag, auftragsnummer, kundenauftrag, verkaufsbeleg, kunde, commande, client, pedido, cliente"""),
}
"""Headers that tell what kind of list it is."""

ITEM_FLOWS = (*AMOUNTS, "firm")
FLOWS = (*AMOUNTS, *PINS, *HOURS)
"""Fields that add up over days. The other series are levels, which hold for each of them."""
SNAPSHOTS = ("orders", "receipts", "firm")
QUANTITIES = {
    "demand": "demand",
    "orders": "orders",
    "stock": "opening_stock",
    "receipts": "receipts",
    "firm": "firm",
    "safety-stock": "safety_stock",
    "hours": "regular_hours",
    "overtime": "overtime_limit",
    "setup-time": "setup_time",
    "setup-cost": "setup_cost",
}
"""The fields that a table's plain quantities can go to, by their name on the command line."""
