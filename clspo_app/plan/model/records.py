"""Resources, items and routings. Each field is declared here and nowhere else.

A field's headers are those of English, German, French and Spanish files, and SAP's, the surest first. Import ignores
case, accents, spaces and punctuation in them, and reads a unit such as (min) apart.
"""

from typing import Annotated

from clspo_app.plan.model.fields import About, Amount, Code, Pins, Positive, Record, Series, Signed, Text, keys_where


def listed(text: str) -> tuple[str, ...]:
    return tuple(" ".join(entry.split()) for entry in text.split(","))


_LINE = listed("""work center, work centre, work ctr, workstation, machine, machine center, resource, production line,
    operations resource, resource group, equipment, arbpl, arbeitsplatz, arbplatz, arbeitsplatzgruppe, maschine,
    ressource, linie, fertigungslinie, produktionslinie, anlage, poste de travail, poste de charge, centre de charge,
    centre de travail, ligne de production, centro de trabajo, puesto de trabajo, máquina, recurso,
    línea de producción, line, ligne, línea, cell, crew""")
_LINE_NAME = listed("""work center name, work centre name, work center description, machine name, machine description,
    resource name, resource description, line name, line description, arbeitsplatzbezeichnung""")
_HOURS = listed("""regular hours, regular time, regular capacity, normal hours, available hours, hours available,
    available capacity, available time, capacity hours, capacity, working hours, work hours, shift hours, regular,
    normalstunden, normalarbeitszeit, regelarbeitszeit, regelstunden, verfügbare stunden, verfügbare kapazität,
    kapazitätsangebot, kapazität, arbeitsstunden, arbeitszeit, sollstunden, heures normales, heures disponibles,
    capacité disponible, capacité, heures de travail, temps d'ouverture, horas normales, horas ordinarias,
    horas regulares, horas disponibles, capacidad disponible, capacidad, horas de trabajo, hours, stunden, heures,
    horas, availability, angebot""")
_OVERTIME = listed("""overtime limit, max overtime, max overtime hours, overtime max, overtime hours, overtime capacity,
    overtime available, available overtime, overtime allowed, overtime, max ot, ot limit, ot hours, ot, extra hours,
    max überstunden, überstunden max, überstundenlimit, überstunden, mehrarbeit, max mehrarbeit,
    heures supplémentaires, heures supplémentaires max, max heures supplémentaires, heures sup, heures sup max,
    heures supp, horas extra, horas extras, horas extraordinarias, max horas extra, horas extra max""")
_RATE = listed("""regular rate, regular cost, hourly rate, hourly cost, cost per hour, rate per hour, labour rate,
    labor rate, machine rate, stundensatz, maschinenstundensatz, kosten pro stunde, taux horaire, coût horaire,
    coût par heure, coste por hora, costo por hora, coste hora, tarifa horaria""")
_OVERTIME_RATE = listed("""overtime rate, overtime cost, ot rate, ot cost, überstundensatz, überstundenkosten,
    taux heures sup, coût heures sup, coût heures supplémentaires, coste hora extra, coste horas extra""")
_UNIT_TIME = listed("""time per unit, unit time, cycle time, run time, production time, processing time, process time,
    machine time, standard time, operation time, piece time, takt time, time per piece, hours per unit,
    minutes per unit, seconds per unit, run hours, standard hours, std hours, labour hours, labor hours,
    machine hours per unit, default duration, manual duration, vgw02, stückzeit, zykluszeit, taktzeit, bearbeitungszeit,
    maschinenzeit, fertigungszeit, ausführungszeit, vorgabezeit, zeit pro stück, zeit je einheit, te, temps unitaire,
    temps de cycle, temps d'exécution, temps opératoire, temps de fabrication, temps machine, temps par pièce,
    tiempo unitario, tiempo de ciclo, tiempo ciclo, tiempo de ejecución, tiempo de proceso, tiempo de fabricación,
    tiempo por unidad, tiempo de máquina, cycle, run, duration, dauer, durée, duración, labour time, labor time, time,
    zeit, temps, tiempo""")
_SETUP_TIME = listed("""setup time, setup hours, changeover time, changeover, setup, vgw01, rüstzeit, rüsten,
    umrüstzeit, tr, temps de réglage, temps de préparation, temps de changement, réglage, tiempo de preparación,
    tiempo de cambio, tiempo de ajuste, preparación""")
_ITEM = listed("""sku, item code, item number, internal reference, default code, material number, matnr, part number,
    product code, product number, stock code, article number, article code, materialnummer, artikelnummer, artnr,
    teilenummer, sachnummer, produktnummer, interne referenz, code article, référence article, référence interne,
    code produit, référence produit, numéro d'article, réf article, código de artículo, código de producto,
    código de material, número de artículo, número de material, número de parte, referencia interna, cod artículo,
    material, item, part, article, artikel, artículo, product, produkt, produit, producto, product variant, teil,
    finished good, stock item, pn, référence, referencia, réf, reference""")
_NAME = listed("""item name, item description, material description, product name, product description,
    part description, part name, article description, article name, stock item name, maktx, materialkurztext,
    materialbezeichnung, artikelbezeichnung, artikelname, produktname, désignation article, libellé article,
    nom du produit, descripción del artículo, nombre del producto, texto breve de material, description, descr, desc,
    short text, bezeichnung, beschreibung, kurztext, benennung, désignation, libellé, descripción, denominación, name,
    nom, nombre""")
_UNIT = listed("""unit of measure, uom, sales unit, base unit of measure, base unit, base uom, stock unit,
    inventory unit, order unit, unit of sale, unit, um, bun, su, un, vrkme, meins, mengeneinheit, basismengeneinheit,
    basiseinheit, basis me, maßeinheit, einheit, einheitencode, me, bme, vme, unité de mesure, unité, udm,
    unidad de medida, unidad, umb""")
_DEMAND = listed("""demand, forecast, sales forecast, demand forecast, forecasted demand, consensus forecast, fcst,
    sales plan, gross requirements, requirements, requirement, planned independent requirements, plnmg, bedarf,
    bedarfe, bedarfsmenge, bruttobedarf, primärbedarf, planprimärbedarf, prognose, absatzplan, absatzprognose, absatz,
    nachfrage, demande, prévision, prévisions, prévisions de ventes, besoin, besoins, demanda, previsión, previsiones,
    previsión de ventas, pronóstico, necesidades, sales, ventes, ventas""")
_ORDERS = listed("""orders, open orders, customer orders, sales orders, open sales orders, firm orders, order book,
    order lines, order backlog, sales lines, aufträge, kundenaufträge, offene aufträge, auftragsbestand,
    verkaufsaufträge, commandes, commandes clients, commandes fermes, carnet de commandes, pedidos,
    pedidos de clientes, pedidos de venta, cartera de pedidos""")
_RECEIPTS = listed("""receipts, scheduled receipts, planned receipts, expected receipts, purchase orders, purchases,
    inbound, zugänge, zugang, wareneingänge, geplante zugänge, réceptions, réceptions prévues, commandes fournisseurs,
    achats, recepciones, entradas, pedidos de compra, compras""")
_STOCK = listed("""opening stock, opening inventory, initial stock, initial inventory, beginning inventory,
    starting stock, starting inventory, on hand, stock on hand, inventory on hand, on hand inventory, in stock,
    current stock, unrestricted, unrestricted use, unrestricted stock, unrestricted use stock, labst,
    physical inventory, physical stock, counted, counted stock, stock level, soh, qoh, stock, inventory, anfangsbestand,
    lagerbestand, frei verwendbar, frei verwendbarer bestand, istbestand, aktueller bestand, bestand, bestandsmenge,
    lagermenge, bestände, vorrätig, stock initial, stock physique, stock réel, stock actuel, en stock, stocks,
    inventaire, stock inicial, inventario inicial, existencias, existencia, libre utilización, stock actual, a mano,
    inventario, total stock, gesamtbestand, available stock, free stock, available physical, verfügbarer bestand,
    stock disponible, available, verfügbar, disponible""")
_SAFETY_STOCK = listed("""safety stock, buffer stock, eisbe, sicherheitsbestand, sicherhbest, stock de sécurité,
    stock sécurité, stock de seguridad, inventario de seguridad, min stock, min inventory, min stock level,
    mindestbestand, stock min""")
_UNIT_COST = listed("""unit cost, standard cost, std cost, production cost, manufacturing cost, cost price,
    standard price, stprs, stückkosten, herstellkosten, standardpreis, einstandspreis, coût unitaire, coût de revient,
    prix de revient, coût standard, coste unitario, costo unitario, coste estándar, costo estándar, cost, kosten, coût,
    coste, costo""")
_HOLDING_COST = listed("""holding cost, carrying cost, inventory holding, inventory holding cost, storage cost, holding,
    lagerkosten, lagerhaltungskosten, lagerkostensatz, coût de stockage, coût de possession, coste de almacenamiento,
    costo de almacenamiento, coste de mantenimiento, coste de posesión""")
_SETUP_COST = listed("""setup cost, changeover cost, cost per setup, rüstkosten, umrüstkosten, coût de réglage,
    coût de lancement, coût de changement, coste de preparación, costo de preparación, coste de cambio""")
_PRIORITY = listed("priority, priorität, priorité, prioridad")
_LATE_COST = listed("""late cost, backorder cost, backlog cost, lateness cost, late penalty, verzugskosten,
    fehlmengenkosten, coût de retard, pénalité de retard, coste de retraso""")
_MIN_LOT = listed("""min lot, min lot size, lot size min, min batch, min batch size, moq, min order quantity, min order,
    min production quantity, min run, bstmi, mindestlosgröße, mindestlos, min losgröße, mindestmenge,
    mindestbestellmenge, lot min, taille de lot min, quantité min, quantité min de commande, lote min,
    tamaño de lote min, tamaño min de lote, cantidad min, cantidad min de pedido""")
_MAX_LOT = listed("""max per period, max lot per period, max quantity per period, max production per period,
    max output per period, höchstmenge pro periode, max par période, max por periodo""")
_MULTIPLE = listed("""lot multiple, order multiple, batch multiple, multiple, rounding value, rounding quantity, bstrf,
    rundungswert, losgrößenrundungsfaktor, vielfaches, valeur d'arrondi, multiple de lot, múltiplo, múltiplo de lote,
    valor de redondeo, fixed lot size, lot size fix, batch size fix, bstfe, feste losgröße, lot fixe, lote fijo,
    batch size, pack size, pack quantity, case pack, verpackungseinheit, verpackungsmenge, vpe, colisage,
    conditionnement, unidades por caja""")
_FIRM = listed("""pinned lots, firm, firm lots, firm planned orders, production orders, open production orders,
    work orders, works orders, manufacturing orders, process orders, fertigungsaufträge, produktionsaufträge,
    ordres de fabrication, órdenes de fabricación, órdenes de producción""")


class Resource(Record):
    code: Annotated[Code, About("Line", "text", help="The code of a line, machine or crew.", headers=_LINE)]
    name: Annotated[Text, About("Name", "text", headers=_LINE_NAME)] = ""
    regular_hours: Annotated[
        Series,
        About(
            "Regular hours", "series", "hours", "What the line can work without overtime.", _HOURS, over_time="adds up"
        ),
    ] = 0.0
    overtime_limit: Annotated[
        Series,
        About(
            "Overtime limit",
            "series",
            "hours",
            "The most that the line may work on top of its regular hours.",
            _OVERTIME,
            over_time="adds up",
        ),
    ] = 0.0
    regular_cost: Annotated[
        Series, About("Regular rate", "series", "money per hour", "The cost of each regular hour used.", _RATE)
    ] = 0.0
    overtime_cost: Annotated[
        Series | None,
        About(
            "Overtime rate",
            "series",
            "money per hour",
            "The whole cost of an overtime hour. Empty: the regular rate.",
            _OVERTIME_RATE,
        ),
    ] = None


class Step(Record):
    """What a lot of one item takes on one resource."""

    resource: Annotated[Code, About("Line", "text", help="A lot uses every line in its routing, in its own period.")]
    unit_time: Annotated[
        Amount, About("Time per unit", "number", "hours per unit", "Hours to make one unit.", _UNIT_TIME)
    ] = 0.0
    setup_time: Annotated[
        Amount, About("Setup time", "number", "hours", "Hours to set the line up for a lot.", _SETUP_TIME)
    ] = 0.0


class Item(Record):
    code: Annotated[Code, About("Item", "text", help="The item's code. It stays text: 0017 is not 17.", headers=_ITEM)]
    name: Annotated[Text, About("Name", "text", headers=_NAME)] = ""
    unit: Annotated[Text, About("Unit", "text", help="The unit of all this item's quantities.", headers=_UNIT)] = ""
    demand: Annotated[
        Series,
        About(
            "Demand", "series", "units", "Due by the period's end; usually the forecast.", _DEMAND, over_time="adds up"
        ),
    ] = 0.0
    orders: Annotated[
        Series,
        About(
            "Orders",
            "series",
            "units",
            "Customers' open orders. Each period counts the larger of demand and orders.",
            _ORDERS,
            over_time="adds up",
        ),
    ] = 0.0
    receipts: Annotated[
        Series,
        About(
            "Receipts",
            "series",
            "units",
            "Arrives without using our hours: bought in, or already made.",
            _RECEIPTS,
            over_time="adds up",
        ),
    ] = 0.0
    opening_stock: Annotated[
        Signed,
        About("Opening stock", "number", "units", "Stock before the first period. Negative: orders overdue.", _STOCK),
    ] = 0.0
    safety_stock: Annotated[
        Series, About("Safety stock", "series", "units", "Wanted in stock at a period's end.", _SAFETY_STOCK)
    ] = 0.0
    unit_cost: Annotated[
        Series, About("Unit cost", "series", "money per unit", "The cost of making one unit.", _UNIT_COST)
    ] = 0.0
    holding_cost: Annotated[
        Series,
        About(
            "Holding cost",
            "series",
            "money per unit",
            "The cost of one unit in stock at a period's end.",
            _HOLDING_COST,
            over_time="per period",
        ),
    ] = 0.0
    setup_cost: Annotated[
        Series, About("Setup cost", "series", "money", "The cost of each lot, whatever its size.", _SETUP_COST)
    ] = 0.0
    priority: Annotated[
        Positive, About("Priority", "number", help="When hours run short, higher is served first.", headers=_PRIORITY)
    ] = 1.0
    late_cost: Annotated[
        Amount | None,
        About(
            "Late cost",
            "number",
            "money per unit",
            "Permits lateness, at this price per unit and period. Empty: be late only as a last resort.",
            _LATE_COST,
            over_time="per period",
        ),
    ] = None
    shortfall_cost: Annotated[
        Amount | None,
        About(
            "Shortfall cost",
            "number",
            "money per unit",
            "Permits dipping into safety stock, at this price per unit and period. Empty: only as a last resort.",
            over_time="per period",
        ),
    ] = None
    min_lot: Annotated[
        Amount, About("Minimum lot", "number", "units", "The least to make, if any is made.", _MIN_LOT)
    ] = 0.0
    max_lot: Annotated[
        Amount | None,
        About("Maximum lot", "number", "units", "The most to make in one period. Empty: no limit.", _MAX_LOT),
    ] = None
    lot_multiple: Annotated[
        Amount,
        About(
            "Lot multiple", "number", "units", "Lots are multiples of this pack size. 0 allows any amount.", _MULTIPLE
        ),
    ] = 1.0
    firm: Annotated[
        Pins | None, About("Pinned lots", "pins", "units", "Lots that a solve must keep. 0 forbids the period.", _FIRM)
    ] = None
    imported_firm: Pins | None = None
    """The firm lots as last imported from open production orders. One that differs from these is the planner's."""
    note: Annotated[Text, About("Note", "text", help="Your own remark. It is carried to the workbook.")] = ""
    routing: tuple[Step, ...] = ()


AMOUNTS = keys_where(Item, "adds up")
HOURS = keys_where(Resource, "adds up")
COSTS_PER_PERIOD = keys_where(Item, "per period")
PINS = ("firm", "imported_firm")
