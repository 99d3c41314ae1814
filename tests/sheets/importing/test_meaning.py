"""What counts of orders and stock, in which unit, and when. The lists are made up."""

# ruff: noqa: E501  (a row of a file stays on one line)

from datetime import date, datetime

import pytest

from clspo_app.plan.model.import_mapping import UnitConversion
from clspo_app.plan.model.records import Item, Store
from spreadsheets import base, concerns, imported, previewed, refusal, rows_of, said, values_of

COUNTING = "To Deliver and Bill|To Deliver|To Receive and Bill|Not Delivered|In Process|Not Started|CRTD|Sales Order|Released|Firm Planned|Aperto|Açık"
PARTLY_DONE = "Partly Delivered|REL PCNF PRC|REL PDLV|Parcialmente entregue|Gedeeltelijk geleverd"
DROPPING = "To Bill|Completed|Closed|Stopped|CNF|REL CNF PRC|REL DLV|TECO NMAT|FREI RÜCK|Quote|Quotation Sent|Draft|Blanket Order|Return Order|To Close|Fully Delivered|Cancelado|Evaso|Geannuleerd|İptal|Tamamlandı"


@pytest.mark.parametrize(
    ("statuses", "meant", "is_ready"), [(COUNTING, 5, True), (PARTLY_DONE, 5, False), (DROPPING, 0, True)]
)
def test_statuses(statuses, meant, is_ready, text):
    for status in statuses.split("|"):
        preview = previewed(text(f"Item,Due,Qty,Status\nA,2027-01-05,5,{status}"), base("A"), quantities="orders")
        assert (status, rows_of(preview.plan, "orders")["A"][0], preview.is_ready) == (status, meant, is_ready)


ORDERS = {
    "ordered in the base unit": "Item,Due date,Quantity,Unit of Measure Code,Quantity (Base)\nA,2027-01-05,10,BOX,120",
    "ERPNext's stock quantity": "Item Code,Delivery Date,Qty,UOM,Stock Qty,Stock UOM,Delivered Qty\nA,2027-01-05,15,Box,180,Nos,5",
    "open in the sales unit": "Item,Due date,Quantity,Unit,Quantity (Base),Outstanding Quantity\nA,2027-01-05,20,BOX,240,10",
    "a factor in the row": "No.,Shipment Date,Outstanding Quantity,Unit of Measure Code,Qty. per Unit of Measure\nA,2027-01-05,10,BOX,12",
    "SAP's fraction": "MATNR;EDATU;KWMENG;VRKME;UMVKZ;UMVKN\nA;20270105;10;KAR;24;2",
    "a base quantity beside the order's": "Material,Delivery date,Order quantity,Sales unit,Base quantity,Base unit\nA,2027-01-05,10,CS,120,PC",
    "base and sales unit side by side": "Material,Start,Finish,Order qty in SU,SU,Order qty in base UoM,BUn\nA,2026-12-01,2027-01-05,10,CS,120,EA",
    "dozens and packs": "Item,Due,Qty,Unit\nA,2027-01-05,5,Dozens\nA,2027-01-05,10,Pack of 6",
    "cases beside units": "sku,date,order_qty_cases,order_qty_units\nA,2027-01-05,10,120",
    "over-delivered": "Item,Due,Ordered,Delivered\nA,2027-01-05,100,110\nA,2027-01-05,130,10",
    "Portuguese": "Pedido;Código do produto;Data de entrega;Quantidade;Qtd. entregue;Situação\n1;A;05.01.2027;150;30;Em aberto",
    "Italian": "Ordine;Codice articolo;Data ordine;Data consegna;Q.tà ordinata;Q.tà evasa\n1;A;01.12.2026;05.01.2027;150;30",
    "Dutch": "Ordernummer;Artikelcode;Orderdatum;Leverdatum;Aantal besteld;Geleverd\n1;A;14-12-2026;05-01-2027;150;30",
    "Turkish": "Sipariş No;Stok Kodu;Sipariş Tarihi;Teslim Tarihi;Sipariş Miktarı;Kalan Miktar\n1;A;01.12.2026;05.01.2027;150;120",
}


@pytest.mark.parametrize("name", ORDERS)
def test_open_orders_in_the_items_unit(name, text):
    plan = imported(text(ORDERS[name]), base(Item(code="A", unit="pcs")), quantities="orders", dates="dmy")
    assert rows_of(plan, "orders") == {"A": [120, 0, 0, 0]}


@pytest.mark.parametrize(
    "units",
    [
        "Item No.,Code,Qty. per Unit of Measure\nA,PCS,1\nA,CASE,12",
        "MATNR;MEINH;UMREZ;UMREN\nA;CS;24;2",
        "Item,Base unit,Units per case\nA,PCS,12",
    ],
)
def test_a_conversion_lets_mixed_units_be_read(units, text):
    plan = imported(text(units, "units.csv"), base("A"))
    plan = imported(text("Item,Due,Qty,Unit\nA,2027-01-05,2,Cases\nA,2027-01-05,6,PC"), plan)
    assert (rows_of(plan, "demand")["A"][0], plan.version) == (30, 2)


def test_a_conversion_that_the_planner_gives_is_kept(text):
    file, before = text("sku,date,forecast_cases\nA,2027-01-05,3"), base(Item(code="A", unit="pcs"))
    assert previewed(file, before).missing_conversions == {("A", "cases"): "pcs"}
    plan = imported(file, before, conversions=(UnitConversion(item="*", unit="case", quantity=12),))
    assert rows_of(imported(file, plan), "demand") == {"A": [36, 0, 0, 0]}
    assert imported(text("sku,on_hand_cases\nA,7"), base("A")).items == (Item(code="A", unit="cases", opening_stock=7),)


def test_overdue_orders_go_when_the_next_list_has_none(text):
    plan = imported(text("Item,Due,Qty\nA,2026-12-29,80"), base("A"), quantities="orders")
    assert (plan.items[0].overdue, plan.version) == (80, 2)
    plan = imported(text("Item,Due,Qty\nA,2027-01-05,8"), plan, quantities="orders")
    assert (plan.items[0].overdue, plan.version) == (0, 1)


def test_production_orders_are_pinned_where_they_are_made_or_released(text):
    before = base(Item(code="A", lead_time=1))
    finished = text(
        "Order,Material,Bas. start date,Basic fin. date,Target qty,Confirmed qty\n1,A,2027-01-08,2027-01-12,90,30"
    )
    plan = imported(finished, before, quantities="firm")
    assert plan.items[0].firm == (None, 60, None, None)
    (item,) = imported(finished, plan, quantities="at_least").items
    assert (item.firm, item.at_least) == (None, (0, 60, 0, 0))
    due = text("Work order,Item,Due date,Qty\n1,A,2027-01-19,60")
    assert imported(due, before, quantities="firm").items[0].firm == (None, 60, None, None)


def test_open_purchase_orders(text):
    file = text("""
        Purchase Order,Supplier,Status,Item Code,Required By,Qty,Received Qty
        P1,S,To Receive and Bill,A,2027-01-12,100,40
        P2,S,To Bill,A,2027-01-12,7,7
        P3,S,To Receive,A,2026-12-20,5,0
        """)
    assert rows_of(imported(file, base("A"), suggests=True), "receipts") == {"A": [5, 60, 0, 0]}


STOCK = {
    "statuses": "Item,Stock type,On hand\nA,Unrestricted,30\nA,Quality inspection,1\nA,Blocked,2\nA,On hold,4\nA,Expired,8",
    "a blocked part": "Item,On hand,Blocked,In quarantine\nA,37,3,4",
    "blocked beside unrestricted": "Material,Unrestricted,Blocked,In Quality Insp.\nA,30,3,4",
    "a status of quality": "sku,lot,qty_on_hand,qa_status\nA,1,30,Released\nA,2,5,QA Hold",
    "days to expiry": "Item,Batch,Expires On,Expiry (In Days),Balance Qty\nA,1,2029-01-17,13,30",
    "a tick": "Item,Lot,Quantity,Blocked\nA,1,30,No\nA,2,5,Yes",
    "locations": "Product,Location,Quantity\nA,WH/Stock,30\nA,WH/Quarantine,1\nA,Virtual Locations/Scrap,2\nA,Partners/Customers,4",
    "groups by location": "Location,Product,Quantity\nWH/Stock (2),,30\nWH/Stock,A,10\nWH/Stock,A,20",
    "groups in groups": "Product,Location,Lot,Quantity\nA (2),,,30\n    WH (2),,,30\nA,WH,1,10\nA,WH,2,20",
    "a group and nothing but its count": "Product,On hand\nWH/Stock (2),30\nA,10\nA,20",
    "a sum above": "Item,Warehouse,On hand\nA,,30\nA,North,10\nA,South,20",
    "a sum below": "Item,Warehouse,On hand\nA,North,10\nA,South,20\nA,,30",
    "all warehouses": "Item,Warehouse,Actual Qty\nA,All Warehouses,30\nA,North,10\nA,South,20",
    "batches that keep": "Item,Batch,Manufacturing date,Expiry date,Qty\nA,1,2026-01-05,2026-12-31,9\nA,2,2026-10-05,2029-01-01,10\nA,3,2026-10-05,,20",
    "Portuguese": "Produto;Depósito;Estoque\nA;1;30",
    "Italian": "Articolo;Magazzino;Giacenza\nA;1;30",
    "Dutch": "Artikelnummer;Magazijn;Voorraad\nA;1;30",
    "Turkish": "Ürün Kodu;Depo;Stok Miktarı\nA;1;30",
}


@pytest.mark.parametrize("name", STOCK)
def test_usable_stock(name, text):
    plan = imported(text(STOCK[name]), base("A"))
    assert (plan.items, plan.version) == ((Item(code="A", opening_stock=30),), 1)


def test_batches_give_their_last_periods_and_a_plain_count_keeps_the_youngest(text):
    file = text("Artikel;Charge;Bestand;MHD\nA;1;10;10.01.2027\nA;2;20;24.01.2027\nA;3;5;24.01.2027\nA;4;7;")
    plan = imported(file, base("A"))
    assert (plan.items[0].opening_stock, plan.items[0].expiring) == (42, (10, 0, 25, 0))
    assert imported(text("Item,On hand\nA,28"), plan).items[0].expiring == (3, 0, 25, 0)


FORECASTS = {
    "weeks from Sunday": ("Item,2027-02-07,2027-02-14\nA,70,140", [70, 140, 0, 0]),
    "a list of weeks from Sunday": ("Item,Week starting,Qty\nA,2027-02-07,70\nA,2027-02-21,140", [70, 0, 140, 0]),
    "a forecast on Sundays": ("Item,Date,Forecast\nA,2027-02-07,70\nA,2027-02-14,140", [70, 140, 0, 0]),
    "weeks that end on Saturday": ("Item,W/E 13/02/2027,W/E 20/02/2027\nA,70,140", [70, 140, 0, 0]),
    "weeks that end on Sunday": ("Item,Week ending,Qty\nA,2027-02-14,70\nA,2027-02-21,140", [70, 140, 0, 0]),
    "months on the first": ("Item,Date,Qty\nA,2027-02-01,280\nA,2027-03-01,620", [70, 70, 70, 140]),
    "months on the last": ("Item,Date,Forecast\nA,2027-02-28,280\nA,2027-03-31,620", [70, 70, 70, 140]),
    "orders on the first": ("Order,Item,Date,Qty\n1,A,2027-02-01,280\n2,A,2027-03-01,620", [0, 0, 0, 620]),
    "start and end": ("Item,Start date,End date,Forecast\nA,01/02/2027,28/02/2027,280", [70, 70, 70, 0]),
    "valid from and to": ("Item,Valid from,Valid to,Forecast\nA,2027-02-08,2027-02-21,140", [70, 70, 0, 0]),
    "from and to": ("Artikel;Von;Bis;Menge\nA;08.02.2027;21.02.2027;140", [70, 70, 0, 0]),
    "a range in a cell": ("Item,Period,Qty\nA,08.02.2027 - 21.02.2027,140", [70, 70, 0, 0]),
    "fortnights across": ("Item;08.02.2027 - 21.02.2027;22.02.2027 - 07.03.2027\nA;140;28", [70, 70, 14, 14]),
    "times and zones": ("Item,Due,Qty\nA,2027-02-14T23:30:00-05:00,1\nA,2027-02-15T00:30:00+01,2\nA,2027-02-21 23:59:59.999 CET,4", [1, 6, 0, 0]),
    "Portuguese months": ("Produto;fev/27;mar/27\nA;280;620", [70, 70, 70, 140]),
    "Turkish months": ("Ürün;Şubat 2027;Mart 2027\nA;280;620", [70, 70, 70, 140]),
}  # fmt: skip


@pytest.mark.parametrize("name", FORECASTS)
def test_the_days_that_a_quantity_is_for(name, text):
    content, meant = FORECASTS[name]
    assert rows_of(imported(text(content), base(start=date(2027, 2, 8))), "demand") == {"A": meant}


def test_the_last_moment_of_a_sunday_stays_in_its_week(workbook, text):
    rows = [["Item", "Due", "Qty"], ["A", datetime(2027, 1, 10, 23, 59, 59, 999000), 5]]
    assert rows_of(imported(workbook({"S": rows}), base()), "demand") == {"A": [5, 0, 0, 0]}
    assert "UTC" in concerns(previewed(text("Item,Due,Qty\nA,2027-01-10T23:00:00Z,5"), base()))
    assert "C2" in refusal(text("Item,Date from,Date to,Qty\nA,2027-01-20,2027-01-10,5"), base())


def test_the_fields_of_a_whole_plant_in_an_item_list(text):
    file = text("""
        Item,Lead time (days),Scrap %,Shelf life (weeks),Family,Store,Space per unit,Procurement type,Valid from
        A,14,4,3,Hot,Cold,0.01,E,2020-01-01
        B,10,,0,,,,F,2021-06-01
        """)
    one, other = imported(file, base().replace(stores=(Store(code="Cold", space=9),))).items
    assert one == Item(code="A", lead_time=2, scrap=0.04, shelf_life=3, family="Hot", store="Cold", space=0.01)
    assert other == Item(code="B", lead_time=2, bought=True)
    assert "set no limit yet: Cold" in concerns(previewed(file, base()))


@pytest.mark.parametrize(
    "content",
    [
        "No.,Lead Time Calculation,Scrap %,Expiration Calculation\nA,2W,5,1M",
        "item_code,lead_time_days,scrap_pct,shelf_life_in_days\nA,14,5,30",
        "Material;Planlieferzeit;Ausschuss (%);Gesamthaltbarkeit (Tage)\nA;14;5,0;30",
        "Item,Lead time (working days),Yield,Shelf life (months)\nA,10,95%,1",
        "Item,Lead time (periods),Scrap rate,Shelf life\nA,2,0.05,4 weeks",
    ],
)
def test_durations_become_whole_periods(content, text):
    assert imported(text(content), base()).items == (Item(code="A", lead_time=2, scrap=0.05, shelf_life=4),)


@pytest.mark.parametrize(
    "content", ["Store,Name,Space\nCold,Chiller,40", "Warehouse,Description,Capacity (pallets)\nCold,Chiller,40"]
)
def test_stores(content, text):
    plan = imported(text(content), base())
    assert (plan.stores, plan.items, len(plan.resources)) == ((Store(code="Cold", name="Chiller", space=40),), (), 1)


def test_a_pack_in_words_is_no_lot_multiple(text):
    file = text("Item,Unit cost,Pack size,Launch date\nA,2,500 g,2027-01-12\nB,3,6 x 1.5 l,soon")
    assert imported(file, base()).items == (Item(code="A", unit_cost=2), Item(code="B", unit_cost=3))
    assert "in words" in concerns(previewed(file, base()))


def test_codes_without_their_zeros_are_asked_about_once(text):
    before, file = base("0017", "0018"), text("Item,On hand\n17,5\n18,6")
    assert "17 = 0017 and 18 = 0018? --codes same" in refusal(file, before)
    assert list(values_of(imported(file, before, same_codes=False), "opening_stock")) == ["0017", "0018", "17", "18"]
    plan = imported(file, before, same_codes=True)
    plan = imported(text("Parent,Component,Qty\n17,18,2"), plan)
    assert (values_of(plan, "opening_stock"), plan.items[0].components[0].item) == ({"0017": 5, "0018": 6}, "0018")
    assert previewed(text("Item,On hand\n17,5\n0017,6"), before).plan


@pytest.mark.parametrize(
    ("header", "live", "gone"),
    [("Status", "Active", "Obsolete"), ("Disabled", 0, 1), ("Active", "TRUE", "FALSE"), ("Blocked", "No", "Yes")],
)
def test_obsolete_items_are_not_planned_unasked(header, live, gone, workbook):
    items = [["Item", header, "MOQ"], ["A", live, 5], ["B", gone, 5]]
    file = workbook({"Forecast": [["Item", "2027-W01", "2027-W02"], ["A", 1, 1], ["B", 2, 2]], "Items": items})
    assert list(values_of(imported(file), "demand")) == ["A"]
    assert "obsolete items are left out: B" in concerns(previewed(file))
    assert list(values_of(imported(file, columns={header: "ignore"}), "demand")) == ["A", "B"]
    assert "stay in the plan until you delete them: B" in said(previewed(file, base("A", "B")))


def test_tables_side_by_side(workbook):
    rows = [
        ["Stock", None, None, "Capacity", None, None, "Forecast"],
        ["Item", "On hand", None, "Line", "Hours", None, "Item", "2027-W01", "2027-W02"],
        ["A", 5, None, "L1", 30, None, "B", 1, 2],
        ["B", 6, None, None, None, None, "A", 3, "many"],
        [None, None, None, None, None, None, "C", 5, 6],
    ]
    assert "S, I4" in refusal(workbook({"S": rows}))
    rows[3][-1] = 4
    plan = imported(workbook({"S": rows}))
    assert rows_of(plan, "demand") == {"A": [3, 4], "B": [1, 2], "C": [5, 6]}
    assert (values_of(plan, "opening_stock"), plan.resources[0].regular_hours) == ({"A": 5, "B": 6, "C": 0}, 30)


def test_an_empty_column_within_a_table_does_not_cut_it(workbook):
    rows = [["Item", "On hand", None, "Line", "Cycle time (s)"], ["A", 5, None, "L1", 36]]
    assert imported(workbook({"S": rows})).items[0].routing[0].unit_time == 0.01


def test_orders_with_a_number_or_a_customer_are_kept_as_lines(text):
    file = text("""
        Order Reference,Customer,Delivery Date,Status,Order Lines/Product,Order Lines/Quantity,Order Lines/Delivered Quantity
        S1,Bakery,2026-12-29,Sales Order,A,10,4
        ,,,,B,5,0
        S2,Deli,2027-01-12,Cancelled,A,7,0
        S3,Deli,2027-06-01,Sales Order,A,8,0
        """)
    plan = imported(file, base("A", "B"), quantities="orders")
    lines = [(line.number, line.customer, line.item, str(line.date), line.quantity) for line in plan.order_lines]
    assert lines == [
        ("S1", "Bakery", "A", "2026-12-29", 6),
        ("S1", "Bakery", "B", "2026-12-29", 5),
        ("S3", "Deli", "A", "2027-06-01", 8),
    ]
    assert imported(text("Item,On hand\nA,3"), plan).order_lines == plan.order_lines
    plain = imported(text("Item,Due,Qty\nA,2027-01-05,2"), plan, quantities="orders")
    assert (plain.order_lines, plain.version) == ((), 1)
    assert imported(file, base()).order_lines == ()
