"""Made-up lists in the layouts of common ERP systems. Each of the order lists means the same."""

# ruff: noqa: E501  (a row of a file stays on one line)

import pytest

from clspo_app.plan.model.records import Item
from spreadsheets import base, imported, previewed, refusal, routings_of, rows_of, said, values_of

ORDERS = {"A100": [1200, 0, 30, 0], "B200": [0, 12.5, 0, 40]}
ORDER_LISTS = {
    "SAP sales orders": """
        Sales Document\tItem\tSold-to party\tDocument Date\tMaterial\tDescription\tOrder Quantity\tSU\tDelivery Date\tNet price\tReason for rejection
        5001\t10\tC1\t01.12.2026\tA100\tShaft\t1.200,000\tPC\t05.01.2027\t9,50\t
        5001\t20\tC1\t01.12.2026\tB200\tPaste\t12,500\tKG\t13.01.2027\t1,00\t
        5002\t10\tC2\t02.12.2026\tA100\tShaft\t30,000\tST\t20.01.2027\t9,50\t
        5002\t20\tC2\t02.12.2026\tA100\tShaft\t99,000\tPC\t20.01.2027\t9,50\tZ1
        5003\t10\tC2\t02.12.2026\tB200\tPaste\t40,000\tKG\t29.01.2027\t1,00\t
        """,
    "SAP unconverted list": """
        28.12.2026                 Dynamische Listenausgabe                 1
        ---------------------------------------------------------------
        |   |Verkaufsb.|Pos.|Material |Auftragsmenge|ME |Lieferdatum|
        |-------------------------------------------------------------|
        |   |5001      |  10|A100     |       1.200 |ST |05.01.2027 |
        |   |5002      |  10|A100     |          30 |ST |20.01.2027 |
        |*  |          |    |A100     |       1.230 |ST |           |
        ---------------------------------------------------------------
        28.12.2026                 Dynamische Listenausgabe                 2
        ---------------------------------------------------------------
        |   |Verkaufsb.|Pos.|Material |Auftragsmenge|ME |Lieferdatum|
        |-------------------------------------------------------------|
        |   |5001      |  20|B200     |        12,5 |KG |13.01.2027 |
        |   |5003      |  10|B200     |          40 |KG |29.01.2027 |
        |*  |          |    |B200     |        52,5 |KG |           |
        |** |          |    |         |     1.282,5 |   |           |
        ---------------------------------------------------------------
        """,
    "SAP table": """
        MANDT;VBELN;POSNR;MATNR;WERKS;EDATU;KWMENG;VRKME;ABGRU
        100;5001;000010;A100;1000;20270105;1200.000;ST;
        100;5001;000020;B200;1000;20270113;12.500;KG;
        100;5002;000010;A100;1000;20270120;30.000;ST;
        100;5002;000020;A100;1000;00000000;7.000;ST;02
        100;5003;000010;B200;1000;20270129;40.000;KG;
        """,
    "Business Central": """
        Document Type,Document No.,Sell-to Customer No.,Type,No.,Description,Location Code,Quantity,Unit of Measure Code,Line Amount Excl. VAT,Shipment Date,Outstanding Quantity
        Order,S-1,C1,Item,A100,Shaft,MAIN,"1,500",PCS,"14,250.00",1/5/2027,"1,200"
        Order,S-1,C1, ,,Deliver to gate 2,,0,,0.00,,0
        Order,S-1,C1,G/L Account,8450,Freight,,1,,50.00,1/5/2027,1
        Order,S-1,C1,Item,B200,Paste,MAIN,12.5,KG,12.50,1/13/2027,12.5
        Order,S-2,C2,Item,A100,Shaft,MAIN,30,PCS,285.00,1/20/2027,30
        Order,S-3,C2,Item,B200,Paste,MAIN,40,KG,40.00,1/29/2027,40
        """,
    "Dynamics 365 Finance": """
        Sales order,Line number,Item number,Product name,Quantity,Unit,Deliver remainder,Requested ship date,Confirmed ship date,Line status
        SO-1,1,A100,Shaft,1200.00,ea,1200.00,12/30/2026 12:00:00 AM,1/5/2027 12:00:00 AM,Open order
        SO-1,2,B200,Paste,12.50,kg,12.50,1/13/2027 12:00:00 AM,1/1/1900 12:00:00 AM,Open order
        SO-2,1,A100,Shaft,50.00,ea,30.00,1/20/2027 12:00:00 AM,,Open order
        SO-2,2,A100,Shaft,70.00,ea,70.00,1/20/2027 12:00:00 AM,,Canceled
        SO-3,1,B200,Paste,40.00,kg,40.00,1/29/2027 12:00:00 AM,,Open order
        """,
    "Odoo": """
        "Order Reference","Customer","Delivery Date","Status","Order Lines/Product","Order Lines/Quantity","Order Lines/Delivered Quantity"
        "S001","Azure","2027-01-05 09:00:00","Sales Order","[A100] Shaft","1200.0","0.0"
        "S002","Deco","2027-01-13 09:00:00","Sales Order","[A100] Shaft","5.0","5.0"
        "","","","","[B200] Paste","12.5","0.0"
        "S003","Deco","2027-01-20 09:00:00","Cancelled","[A100] Shaft","8.0","0.0"
        "","","","","[B200] Paste","9.0","0.0"
        "S004","Deco","2027-01-20 09:00:00","Sales Order","[A100] Shaft","35.0","5.0"
        "S005","Deco","2027-01-21 09:00:00","Quotation","[A100] Shaft","500.0","0.0"
        "S006","Deco","2027-01-29 09:00:00","Sales Order","[B200] Paste","40.0","0.0"
        """,
    "Sage, grouped by product": """
        Date:,28/12/2026,Made-up Ltd,,Page:,1
        Outstanding Sales Orders by Product,,,,,

        Product Code,Order No,Due Date,Qty Ordered,Qty Despatched,Value
        A100,,,,,
        ,101,05/01/2027,"1,200.00",0.00,"£11,400.00"
        ,102,20/01/2027,45.00,15.00,£285.00
        ,,Total:,"1,245.00",15.00,"£11,685.00"
        B200,,,,,
        ,101,13/01/2027,12.50,0.00,£12.50
        ,103,29/01/2027,40.00,0.00,£40.00
        ,,Total:,52.50,0.00,£52.50
        End of report,,,,,
        """,
    "Sage in French": """
        N° pièce;Client;Référence article;Désignation;Date livraison;Qté commandée;Qté livrée;P.U. HT;Statut
        BC1;TOTAL;A100;Arbre;05/01/2027;1\u202f200,00;0,00;9,50;En cours
        BC1;TOTAL;B200;Pâte;13/01/2027;12,50;0,00;1,00;Non livrée
        BC2;Durand;A100;Arbre;20/01/2027;50,00;20,00;9,50;Partiellement livrée
        BC2;Durand;A100;Arbre;20/01/2027;60,00;0,00;9,50;Annulée
        BC3;Durand;B200;Pâte;29/01/2027;40,00;0,00;1,00;En cours
        """,
    "Spanish": """
        Nº pedido;Fecha pedido;Cód. artículo;Descripción;Fecha de entrega;Unidades;Cantidad servida;Estado
        1;01/12/2026;A100;Eje;5-ene-27;1.200;0;Pendiente
        1;01/12/2026;B200;Pasta;13-ene-27;12,5;0;Pendiente
        2;02/12/2026;A100;Eje;20-ene-27;30;0;Abierto
        2;02/12/2026;A100;Eje;20-ene-27;11;0;Anulado
        3;02/12/2026;B200;Pasta;29-ene-27;40;0;Pendiente
        Total general;;;;;1.293,5;0;
        """,
    "German, by week": """
        Artikel-Nr.;Bezeichnung;Jahr;KW;Menge
        A100;Welle;2027;1;1200
        B200;Paste;2027;2;12,5
        A100;Welle;2027;3;30
        B200;Paste;2027;4;40
        """,
    "weeks as text": "Part,Delivery week,Qty\nA100,01/2027,1200\nB200,02/2027,12.5\nA100,03/2027,30\nB200,04/2027,40",
    "lined up with spaces": """
        Item    Due date       Quantity
        ------  ----------   ----------
        A100    2027-01-05     1,200.00
        B200    2027-01-13        12.50
        A100    2027-01-20        30.00
        B200    2027-01-29        40.00
        """,
    "unknown headers": "Indeks;Dzień;Ilość\nA100;2027-01-05;1200\nB200;2027-01-13;12,5\nA100;2027-01-20;30\nB200;2027-01-29;40",
    "a row of types": "Item,Due,Qty\ntext,yyyy-mm-dd,pcs\nA100,2027-01-05,1200\nB200,2027-01-13,12.5\nA100,2027-01-20,30\nB200,2027-01-29,40",
    "grouped by date": "Due,Item,Qty\n2027-01-05,A100,1200\n,B200,0\n2027-01-13,A100,0\n,B200,12.5\n2027-01-20,A100,30\n,B200,0\n2027-01-29,A100,0\n,B200,40",
    "no headers": "A100,2027-01-05,1200\nB200,2027-01-13,12.5\nA100,2027-01-20,30\nB200,2027-01-29,40",
    "subtotals": """
        Item,Due,Qty
        A100,2027-01-05,1200
        A100,2027-01-20,30
        A100 Total,,1230
        B200,2027-01-13,12.5
        B200,2027-01-29,40
        B200 Total,,52.5
        ,,1282.5
        (4 rows affected)
        """,
    "a stray inch mark": 'Item\tText\tDue\tQty\nA100\t"Big pipe\t2027-01-05\t1200\nB200\t2" pipe\t2027-01-13\t12.5\n'
    "A100\tx\t2027-01-20\t30\nB200\ty\t2027-01-29\t40",
    "stock and a cancelled quantity beside the orders": """
        Order,Item,Order date,Qty,Cancelled,Available
        1,A100,2027-01-05,1200,0.00,7
        2,B200,2027-01-13,12.5,0.00,8
        3,A100,2027-01-20,30,0.00,7
        4,B200,2027-01-29,40,0.00,8
        """,
    "units in the cells": 'Item,Due,Qty\n="A100",2027-01-05,1200 pcs\nB200,2027-01-13,12.5 kg\nA100,2027-01-20,30 PC\n'
    "B200 ,2027-01-29,40kg",
}


@pytest.mark.parametrize("name", ORDER_LISTS)
def test_order_lists(name, text):
    plan = imported(text(ORDER_LISTS[name]))
    assert (str(plan.calendar.start), rows_of(plan, "demand")) == ("2027-01-04", ORDERS)


STOCK_LISTS = {
    "SAP": "Material;Werk;LOrt;Basis-ME;Frei verwendbar;Wert frei verwend.;Gesperrt\nA;1000;0001;ST;1.200;3,50;9\n"
    "A;1000;0002;ST;15;1,20;0\nB;1000;0001;KG;2,5;1,00;0\n*;;;;1.217,5;5,70;9",
    "Odoo": "Location,Product,Lot/Serial Number,Inventoried Quantity,Reserved Quantity\nWH/1,[A] Shaft,7,1200,3\n"
    "WH/2,[A] Shaft,8,15,0\nWH/1,[B] Paste,,2.5,0",
    "Dynamics": "Item number,Site,Warehouse,Inventory status,Physical inventory,Available physical,Cost price\n"
    "A,1,11,Available,1200,900,3\nA,1,12,Available,15,15,4\nA,1,12,Blocked,70,0,4\nB,1,11,Available,2.5,2.5,1",
    "French": "Dépôt;Article;Qté en stock;Date de péremption\nD1;A;1 200;31/12/2028\nD2;A;15;30/06/2028\nD1;B;2,5;",
    "Spanish": "Almacén;Referencia;Existencias\nC;A;1200\nN;A;20\nT;A;-5\nC;B;2,5",
    "counted twice": "Item,Date,On hand\nA,2026-12-21,900\nA,2026-12-28,1215\nB,2026-12-21,2.5",
    "batches by date": "Item,Batch,Receipt date,Stock\nA,1,2026-12-21,1200\nA,2,2026-12-28,15\nB,3,2026-12-21,2.5",
    "grouped": "Item,Bin,On hand\nA,North,600\n,South,600\n,Dock,15\n,,1215\nB,North,2.5",
    "the same twice": "Item,Bin,Qty\nA,1,600\nA,2,600\nA,3,15\nB,1,2.5",
}


@pytest.mark.parametrize("name", STOCK_LISTS)
def test_stock_lists(name, text):
    plan = imported(text(STOCK_LISTS[name]), base("A", "B", Item(code="C", opening_stock=7)))
    assert values_of(plan, "opening_stock") == {"A": 1215, "B": 2.5, "C": 0}


ROUTINGS = {
    "SAP": "Material;Vorgang;Arbeitsplatz;Basismenge;Rüstzeit;Einheit;Maschinenzeit;Einheit\n"
    "A;0010;L1;100;30;MIN;1;H\nA;0020;L1;100;1;H;90;MIN",
    "Business Central": "Item No.,Operation No.,Work Center No.,Setup Time,Setup Time Unit of Meas. Code,Run Time,"
    "Run Time Unit of Meas. Code\nA,10,L1,90,MINUTES,1.5,MINUTES",
    "rate": "SKU,Line,Run rate (pcs/h),Changeover (min)\nA,L1,40,90",
    "rate without a name": "Artikel;Maschine;Stück/h;Rüstzeit in Std.\nA;L1;40;1,5",
    "French": "Code article;Poste de charge;Cadence;Temps de réglage\nA;L1;40;1h30",
    "Spanish": "Código;Máquina;Tiempo de ciclo (seg);Tiempo de preparación (horas)\nA;L1;90;1,5",
    "per hundred": "Part,Machine,Hours per 100,Setup hours\nA,L1,2.5,1.5",
    "clock": "Item,Line,Cycle time (mm:ss),Setup time\nA,L1,1:30,1:30",
    "units in the cells": "Item,Line,Cycle time,Setup\nA,L1,90 s,90 min",
    "a row of units": "Item,Line,Cycle time,Setup time\n,,sec,min\nA,L1,90,90",
    "repeated by date": "Item,Line,Date,Unit time (h),Setup time (h)\nA,L1,2027-01-04,0.025,1.5\nA,L1,2027-01-11,0.025,1.5",
    "no line named": "Item,Seconds per unit,Setup minutes\nA,90,90",
    "two operations": "Item,Work centre,Run time (min),Setup time (min)\nA,L1,1,30\nA,L1,0.5,60",
    "two equal setups": "Item,Work centre,Run time (min),Setup time (min)\nA,L1,1,45\nA,L1,0.5,45",
}


@pytest.mark.parametrize("name", ROUTINGS)
def test_routings(name, text):
    assert routings_of(imported(text(ROUTINGS[name]), base("A"))) == {"A": [("L1", 0.025, 1.5)]}


HOURS = {
    "by week": "Work center,Week,Available hours,Overtime\n" + "".join(f"L1,2027-W0{w},80,10\n" for w in range(1, 5)),
    "constant": "Machine;Description;Hours per week;Max overtime (h/week)\nL1;Lathe;80;10",
    "by day": "Ressource;Kapazität (Std/Tag);Überstunden (Std/Tag)\nL1;16;2",
    "shifts": "Line,Shifts,Hours per shift,Days per week,Efficiency,Overtime\nL1,2,10,5,80%,10",
    "minutes": "Line,Capacity (min),Overtime limit (min)\nL1,4800,600",
    "daily lines": "Line,Date,Hours,OT\n"
    + "".join(f"L1,2027-01-{4 + 7 * w + d:02},16,2\n" for w in range(4) for d in range(5)),
    "a title with unit-like words": "S&OP, second draft, min/max\nLine,Key figure,W1,W2,W3,W4\nL1,Hours,80,80,80,80\nL1,Overtime,10,10,10,10",
    "down the side": "Semaine;Heures normales;Heures supplémentaires\nS1;80;10\nS2;80;10\nS3;80;10\nS4;80;10",
    "key figures": "Línea;;Sem 1;Sem 2;Sem 3;Sem 4\nL1;Horas normales;80;80;80;80\n;Horas extra;10;10;10;10\n;Carga;1;2;3;4",
}


@pytest.mark.parametrize("name", HOURS)
def test_hours(name, text):
    (line,) = imported(text(HOURS[name]), base()).resources
    assert (line.code, line.regular_hours, line.overtime_limit) == ("L1", 80, 10)


def test_only_a_plain_unit_in_a_title_counts(text):
    table = "\nLine,2027-W01\nL1,60"
    assert rows_of(imported(text("S&OP, second draft" + table)), "regular_hours", "resources") == {"L1": [60]}
    assert rows_of(imported(text("Capacity in minutes" + table)), "regular_hours", "resources") == {"L1": [1]}


def test_a_material_master(text):
    file = text("""
        Material;Materialkurztext;BME;Mindestlosgröße;Maximale Losgröße;Rundungswert;Sicherheitsbestand;Standardpreis;Preiseinheit;Angelegt am
        A;Welle;ST;100;500;25;40;950,00;100;01.03.2019
        B;Flansch;ST;0;0;0;0;2,10;1;01.03.2019
        """)
    shaft, flange = imported(file, base()).items
    assert shaft == Item(
        code="A", name="Welle", unit="ST", min_lot=100, lot_multiple=25, safety_stock=40, unit_cost=9.5
    )
    assert flange == Item(code="B", name="Flansch", unit="ST", unit_cost=2.1)
    assert "not a maximum per period" in said(previewed(file, base()))


def test_costs_repeated_by_date_are_not_summed_and_those_that_change_are_kept(text):
    lines = [
        f"{code},2027-01-{day:02},{cost},5" for day in (4, 5, 11) for code, cost in (("A", 2), ("B", day // 10 + 1))
    ]
    plan = imported(text("\n".join(["Item,Date,Holding cost,Late cost", *lines])), base("A", "B", periods=2))
    assert rows_of(plan, "holding_cost") == {"A": [2, 2], "B": [1, 2]}
    assert values_of(plan, "late_cost") == {"A": 5, "B": 5}


def test_holding_as_a_yearly_percentage_of_the_cost(text):
    (item,) = imported(text("Item,Standard cost,Holding cost (% p.a.)\nA,365.25,20"), base()).items
    assert item.holding_cost == pytest.approx(1.4)


def test_a_safety_stock_in_days_is_not_taken_for_units(text):
    file = text("Item,MOQ,Safety stock (days)\nA,10,14")
    assert imported(file, base()).items[0].safety_stock == 0
    assert "Safety stock (days)" in said(previewed(file, base()))


def test_an_items_own_status_drops_nothing(text):
    assert values_of(imported(text("Item,Status,MOQ,On hand\nA,Closed,5,1"), base()), "min_lot") == {"A": 5}


def test_production_orders_become_pins_and_the_planners_own_stay(text):
    header = "Order,Material,Work center,Basic start date,Basic finish date,Target qty,Delivered qty,System status\n"
    first = header + "1,A,L1,2027-01-04,2027-01-12,100,40,REL PDLV\n2,A,L1,2027-01-04,2027-01-20,70,0,REL\n"
    first += "3,B,L1,2026-12-01,2026-12-20,5,0,CRTD\n4,B,L1,2027-01-04,2027-01-26,9,0,REL TECO"
    plan = imported(text(first), base(Item(code="A", firm=(None, None, 0, 25)), "B"), quantities="firm")
    assert values_of(plan, "firm") == {"A": (None, 60, 0, 25), "B": (5, None, None, None)}
    plan = imported(text(header + "5,A,L1,2027-01-04,2027-01-05,8,0,REL"), plan, quantities="firm")
    assert values_of(plan, "firm") == {"A": (8, None, 0, 25), "B": None}


def test_an_item_in_two_units_is_never_added_up(text):
    assert '"BOX"' in refusal(text("Item,Bin,On hand,Unit\nA,1,5,PCS\nA,2,3,BOX"))
    assert "in the plan" in refusal(text("Item,Due,Qty,Unit\nA,2027-01-05,3,BOX"), base(Item(code="A", unit="pcs")))
