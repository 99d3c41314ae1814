"""Made-up bills of material, in the layouts of common ERP systems."""

# ruff: noqa: E501  (a row of a file stays on one line)

import pytest

from clspo_app.plan.model.records import Component, Item
from spreadsheets import base, bills_of, concerns, imported, previewed, refusal, values_of

MEANT = {("JAR", "MIX"): 0.5, ("JAR", "LID"): 1, ("MIX", "OIL"): 0.25}
BILLS = {
    "parent and child": "Parent,Child,Qty\nJAR,MIX,0.5\nJAR,LID,1\nMIX,OIL,0.25",
    "child first": "Component,Parent item,Quantity per\nMIX,JAR,0.5\nOIL,MIX,0.25\nLID,JAR,1",
    "parent and item": "Assembly,Item,Description,Qty\nJAR,MIX,Sauce,0.5\nJAR,LID,Lid,1\nMIX,OIL,Oil,0.25",
    "snake case": "parent_sku,component_sku,qty_per_unit\nJAR,MIX,0.5\nJAR,LID,1\nMIX,OIL,0.25",
    "named once": "Product,Component,Quantity\nJAR,MIX,0.5\n,LID,1\nMIX,OIL,0.25",
    "named above": "Item,Component,Qty\nJAR,,\n,MIX,0.5\n,LID,1\nMIX,,\n,OIL,0.25",
    "named above, with its base": "Item,Base quantity,Component,Qty\nJAR,100,,\n,,MIX,50\n,,LID,100\nMIX,4,,\n,,OIL,1",
    "in titles": "BOM for JAR\nComponent,Quantity\nMIX,0.5\nLID,1\n\nBOM for MIX\nComponent,Quantity\nOIL,0.25",
    "SAP": "Material;Item;Component;Base quantity;Quantity;Un;Valid from\nJAR;0010;MIX;1.000;500,000;KG;01.01.2020\n"
    "JAR;0020;LID;1.000;1.000,000;PC;01.01.2020\nMIX;0010;OIL;100;25,000;KG;01.01.2020",
    "SAP's tables": "MATNR;WERKS;STLAL;BMENG;POSNR;IDNRK;MENGE;MEINS\nJAR;1000;01;100;0010;MIX;50;KG\nJAR;1000;01;100;0020;LID;100;ST\nMIX;1000;01;4;0010;OIL;1;KG",
    "SAP's explosion": "Material;JAR\nBase quantity;100\n\nExplosion level;Item;Component number;Comp. Qty (CUn);Component unit\n.1;0010;MIX;50;KG\n..2;0010;OIL;12,5;KG\n.1;0020;LID;100;PC",
    "for each plant": "Material,Plant,Component,Qty\n" + "".join(f"JAR,{p},MIX,0.5\nJAR,{p},LID,1\nMIX,{p},OIL,0.25\n" for p in (1000, 2000)),
    "Business Central": "Production BOM No.,Type,No.,Description,Quantity per,Unit of Measure Code,Scrap %\nJAR,Item,MIX,Sauce,0.4,KG,25\nJAR,Item,LID,Lid,1,PCS,0\nMIX,Item,OIL,Oil,0.25,KG,0",
    "Business Central's assembly": "Parent Item No.,Type,No.,Quantity per\nJAR,Item,MIX,0.5\nJAR,Item,LID,1\nJAR,Resource,FITTER,3\nMIX,Item,OIL,0.25",
    "Odoo": "Product,Reference,Quantity,BoM Type,BoM Lines/Component,BoM Lines/Quantity,BoM Lines/Product Unit of Measure\n"
    "[JAR] Jar,,10,Manufacture this product,[MIX] Sauce,5,kg\n,,,,[LID] Lid,10,Units\n[MIX] Sauce,,4,Manufacture this product,[OIL] Oil,1,kg",
    "Odoo's columns turned round": "Bom Line Ids/Product Qty,Bom Line Ids/Product Id,Product Qty,Product Tmpl Id\n5,MIX,10,JAR\n10,LID,,\n1,OIL,4,MIX",
    "a top item without a parent": "ProductAssemblyID,ComponentID,BOMLevel,PerAssemblyQty\n,JAR,0,1\nJAR,MIX,1,0.5\nMIX,OIL,2,0.25\nJAR,LID,1,1",
    "per hundred": "Parent,Component,Qty per 100\nJAR,MIX,50\nJAR,LID,100\nMIX,OIL,25",
    "per batch": "Parent,Batch size,Component,Qty per batch\nJAR,200,MIX,100\nJAR,200,LID,200\nMIX,8,OIL,2",
    "in per cent": "Parent,Component,Qty\nJAR,MIX,50%\nJAR,LID,1\nMIX,OIL,25%",
    "a recipe": "Recipe,Ingredient,Amount\nJAR,MIX,0.5\nJAR,LID,1\nMIX,OIL,0.25",
    "ERPNext": "ID,Item,Quantity,Is Active,Item Code (Items),Qty (Items),UOM (Items)\nBOM-JAR-001,JAR,10,0,MIX,9,Kg\n,,,,LID,9,Nos\n"
    "BOM-JAR-002,JAR,10,1,MIX,5,Kg\n,,,,LID,10,Nos\nBOM-MIX-001,MIX,4,1,OIL,1,Kg",
    "levels": "Level,Item,Qty\n0,JAR,1\n1,MIX,0.5\n2,OIL,0.25\n1,LID,1",
    "levels from one": "BOM level,Part number,Qty per\n1,JAR,\n2,MIX,0.5\n3,OIL,0.25\n2,LID,1",
    "an outline": "Level,Item,Qty per\n1,JAR,1\n1.1,MIX,0.5\n1.1.1,OIL,0.25\n1.2,LID,1",
    "levels and parents": "Level,Parent,Component,Qty per\n1,JAR,MIX,0.5\n2,MIX,OIL,0.25\n1,JAR,LID,1",
    "levels under the top item": "Material,Level,Component,Qty per\nJAR,1,MIX,0.5\nJAR,2,OIL,0.25\nJAR,1,LID,1",
    "extended quantities": "Level,Item,Extended qty\n0,JAR,10\n1,MIX,5\n2,OIL,1.25\n1,LID,10",
    "dots before the code": "Part,Qty per\nJAR,1\n.MIX,0.5\n..OIL,0.25\n.LID,1",
    "a position that has ended": "Parent,Component,Qty,Valid to\nJAR,MIX,0.9,2026-06-30\nJAR,MIX,0.5,\nJAR,LID,1,9999-12-31\nMIX,OIL,0.25,",
    "two positions": "Parent,Pos,Component,Qty\nJAR,10,MIX,0.2\nJAR,20,LID,1\nJAR,30,MIX,0.3\nMIX,10,OIL,0.25",
    "German": "Baugruppe;Komponente;Menge\nJAR;MIX;0,5\nJAR;LID;1\nMIX;OIL;0,25",
    "French": "Article;Composant;Quantité\nJAR;MIX;0,5\nJAR;LID;1\nMIX;OIL;0,25",
    "Italian": "Articolo padre;Componente;Quantità\nJAR;MIX;0,5\nJAR;LID;1\nMIX;OIL;0,25",
    "Portuguese": "Produto;Componente;Quantidade\nJAR;MIX;0,5\nJAR;LID;1\nMIX;OIL;0,25",
    "Dutch": "Hoofdartikel;Onderdeel;Aantal\nJAR;MIX;0,5\nJAR;LID;1\nMIX;OIL;0,25",
    "Turkish": "Ana Ürün;Bileşen;Miktar\nJAR;MIX;0,5\nJAR;LID;1\nMIX;OIL;0,25",
}  # fmt: skip


@pytest.mark.parametrize("name", BILLS)
def test_layouts(name, text):
    plan = imported(text(BILLS[name]), base())
    assert bills_of(plan) == MEANT
    assert {item.code for item in plan.items} == {"JAR", "MIX", "LID", "OIL"}


def test_levels_that_excel_took_for_numbers_and_codes_indented_by_spaces(workbook):
    rows = [["Level", "Item", "Qty per"], [0, "JAR", 1], [0.1, "MIX", 0.5], ["..2", "OIL", 0.25], [0.1, "LID", 1]]
    assert bills_of(imported(workbook({"S": rows}), base())) == MEANT
    rows = [["Item", "Qty"], ["JAR", 1], ["  MIX", 0.5], ["    OIL", 0.25], ["  LID", 1]]
    assert bills_of(imported(workbook({"BOM": rows}), base())) == MEANT


def test_a_part_under_two_products_is_counted_once(text):
    rows = "Level,Item,Qty per\n0,A,1\n1,SUB,2\n2,X,3\n0,B,1\n1,SUB,1\n2,X,"
    assert bills_of(imported(text(rows + "3"))) == {("A", "SUB"): 2, ("B", "SUB"): 1, ("SUB", "X"): 3}
    assert '"SUB" takes 4 of "X" here, but 3 in C4' in refusal(text(rows + "4"))


def test_a_bill_replaces_its_parents_components_only(text):
    parts = (Component(item="OLD", quantity=1),)
    plan = base(Item(code="A", components=parts), Item(code="B", components=parts), "OLD")
    assert bills_of(imported(text("Parent,Component,Qty\nA,NEW,2"), plan)) == {("A", "NEW"): 2, ("B", "OLD"): 1}


def test_a_component_in_grams_goes_into_an_item_kept_in_kilos(text):
    plan = imported(
        text("Parent,Component,Component name,Qty,Unit\nA,SALT,Sea salt,250,g"), base(Item(code="SALT", unit="kg"))
    )
    assert (bills_of(plan), values_of(plan, "name")["SALT"]) == ({("A", "SALT"): 0.25}, "Sea salt")
    assert '"PC"' in refusal(text("Parent,Component,Qty,Unit\nA,SALT,2,PC"), plan)


def test_alternative_bills_go_with_their_production_versions(workbook):
    versions = [
        ["Material", "Prod. Version", "Alternative BOM", "Production line"],
        ["A", "V1", 2, "L1"],
        ["A", "V2", 1, "L2"],
    ]
    bills = [["Material", "Alternative BOM", "Component", "Quantity"], ["A", 1, "X", 1], ["A", 2, "Y", 2]]
    assert bills_of(imported(workbook({"BOM": bills, "Versions": versions}))) == {("A", "Y"): 2, (("A", "V2"), "X"): 1}
    assert bills_of(imported(workbook({"BOM": bills}))) == {("A", "X"): 1, (("A", "2"), "Y"): 2}


def test_what_cannot_be_a_bill_is_refused_and_what_is_unsure_is_said(text):
    assert "its own component" in refusal(text("Parent,Component,Qty\nA,B,1\nB,A,1"))
    assert "C3: the quantity is missing" in refusal(text("Parent,Component,Qty\nA,B,1\nA,C,"))
    assert "no parent is named" in refusal(text("Parent,Component,Qty\n,B,1\nA,C,2"))
    assert "B4: no parent is named" in refusal(text("Level,Item,Qty\n1,B,2\n2,C,3\n1,D,4"))
    assert "without a base" in concerns(previewed(text("Parent,Base quantity,Component,Qty\nA,10,B,1\nB,,C,2")))
    assert "by-products" in concerns(previewed(text("Parent,Component,Qty\nA,B,1\nA,C,-2")))
    assert "as per parent" in concerns(previewed(text(BILLS["levels"])))
    assert previewed(text(BILLS["an outline"])).is_ready


def test_an_item_list_that_names_each_items_bill_is_no_bill(text):
    plan = imported(text("No.,Inventory,Qty. on Sales Order,Production BOM No.\nA,10,4,BOM-A\nB,3,1,"))
    assert (bills_of(plan), values_of(plan, "opening_stock")) == ({}, {"A": 10, "B": 3})
