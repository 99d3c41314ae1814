"""A made-up plant with a schedule, small enough to work out by hand. The views of a whole plant are tested on it."""

from clspo_app.plan import Plan
from clspo_app.plan.analysis.arrays import inputs_digest

JAR, CHILI, SAUCE, GLASS, OLD_JAR = range(5)
MIX, FILL, OLD = range(3)
MARKUP = "<b>Chili"


def jar_plant(**item_changes):
    """Fill runs jars and then chili in the first week: 1 + 10 and 1 + 20 hours. The mixer's sauce takes 5."""

    def on(line, unit_time, setup_time=0):
        return [{"resource": line, "unit_time": unit_time, "setup_time": setup_time}]

    items = [
        {
            "code": "Jar",
            "family": "Mild",
            "demand": [10, 10, 0],
            "routing": on("Fill", 1, 1),
            "components": [{"item": "Sauce", "quantity": 1}, {"item": "Glass", "quantity": 1}],
            "alternatives": [{"name": "Old line", "routing": on("Old", 1.5), "unit_cost": 2}],
        },
        {"code": MARKUP, "family": "Hot", "demand": [20, 0, 25], "routing": on("Fill", 1, 2)},
        {"code": "Sauce", "unit": "kg", "routing": on("Mix", 0.5)},
        {"code": "Glass", "bought": True, "lead_time": 1, "unit_cost": 3, "opening_stock": 14, "store": "Shed"},
    ]
    changeovers = [{"from": "Hot", "to": "Mild", "time": 3, "cost": 30}, {"from": "Mild", "to": "Hot", "time": 1}]
    plan = Plan.model_validate(
        {
            "currency": "EUR",
            "calendar": {"start": "2199-01-07", "bucket": "week", "periods": 3},
            "stores": [{"code": "Shed", "space": [8, 8, 2]}],
            "resources": [
                {"code": "Mix", "regular_hours": [40, 40, 0]},
                {
                    "code": "Fill",
                    "regular_hours": 30,
                    "overtime_limit": 10,
                    "overtime_cost": 5,
                    "changeovers": changeovers,
                },
                {"code": "Old", "regular_hours": 20},
            ],
            "items": [{"holding_cost": 1} | item | item_changes.get(item["code"], {}) for item in items],
            "schedule": {
                "production": {"Jar": [10, 10, 0], MARKUP: [20, 0, 25], "Sauce": [10, 10, 0], "Glass": [10, 0, 0]},
                "sequence": {"Fill": [["Jar", MARKUP], ["Jar"], [MARKUP]]},
                "inputs": "",
            },
        }
    )
    return plan.replace(schedule=plan.schedule.replace(inputs=inputs_digest(plan)))


W1, W2, W3 = map(jar_plant().calendar.label, range(3))
