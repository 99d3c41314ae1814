"""What the planner can do, one folder each. The shell gives each its tabs and commands.

A feature is loaded when it is first named, as in `features.export.export_pdf`, so that the window is up before the
charts and the workbooks have loaded. The type checker follows those names through the imports below.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from clspo_app.ui.features import board as board
    from clspo_app.ui.features import compare as compare
    from clspo_app.ui.features import export as export
    from clspo_app.ui.features import help as help
    from clspo_app.ui.features import importing as importing
    from clspo_app.ui.features import inputs as inputs
    from clspo_app.ui.features import load as load
    from clspo_app.ui.features import next_week as next_week
    from clspo_app.ui.features import orders as orders
    from clspo_app.ui.features import problems as problems
    from clspo_app.ui.features import scenarios as scenarios
    from clspo_app.ui.features import schedule as schedule
    from clspo_app.ui.features import solver_settings as solver_settings
    from clspo_app.ui.features import supply as supply
else:

    def __getattr__(name):
        if name.startswith("_"):
            raise AttributeError(name)
        return import_module(f"{__name__}.{name}")
