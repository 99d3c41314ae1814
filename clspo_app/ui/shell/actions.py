"""The commands that the shell carries out itself or refers to. `menus.py` places them among the features' own."""

from clspo_app.plan.model.settings import Effort
from clspo_app.text import tr
from clspo_app.ui import features
from clspo_app.ui.core.appearance import ThemeChoice
from clspo_app.ui.shell.command import Command, State
from clspo_app.ui.shell.tabs import PAGES

PLAN = State.PLAN
IDLE_PLAN = State.PLAN | State.IDLE
FINISHED = State.SCHEDULE | State.IDLE

# fmt: off
NEW = Command("new", tr("&New plan"), keys="Ctrl+N", icon="new", tip=tr("Start an empty plan"))
OPEN = Command("open", tr("&Open…"), keys="Ctrl+O", icon="open", tip=tr("Open a saved plan"))
CLOSE = Command("close", tr("&Close plan"), PLAN, "Ctrl+W")
SAVE = Command("save", tr("&Save"), PLAN, "Ctrl+S", "save", tr("Save the plan with its schedule"))
SAVE_AS = Command("save_as", tr("Save &as…"), PLAN, "Ctrl+Shift+S;F12")
IMPORT = Command("import", tr("&Import…"), State.IDLE, "Ctrl+I", "import",
                 tr("Read demand, orders, stock, items or hours from Excel or CSV files"))
REFRESH = Command("refresh", tr("Re&fresh…"), IDLE_PLAN, "Ctrl+Alt+F5", "refresh",
                  tr("Read all the files that this plan was imported from again"))
EXPORT = Command("export", tr("&Export to Excel…"), FINISHED, "Ctrl+E", "export",
                 tr("Write the schedule as a workbook or a CSV file"), lambda: features.export.export_schedule)
QUIT = Command("quit", tr("E&xit"), keys="Ctrl+Q")

UNDO = Command("undo", tr("&Undo"), State.CAN_UNDO, "Ctrl+Z", "undo")
REDO = Command("redo", tr("&Redo"), State.CAN_REDO, "Ctrl+Y;Ctrl+Shift+Z", "redo")
CUT = Command("cut", tr("Cu&t"), PLAN, "Ctrl+X", "cut")
COPY = Command("copy", tr("&Copy"), PLAN, "Ctrl+C", "copy")
PASTE = Command("paste", tr("&Paste"), PLAN, "Ctrl+V", "paste")
CLEAR = Command("clear", tr("Cl&ear"), PLAN)
FILL_DOWN = Command("fill_down", tr("Fill &down"), PLAN, "Ctrl+D")
FILL_RIGHT = Command("fill_right", tr("Fill ri&ght"), PLAN, "Ctrl+R")
SELECT_ALL = Command("select_all", tr("Select &all"), PLAN, "Ctrl+A")
FIND = Command("start_find", tr("&Find…"), PLAN, "Ctrl+F", "find")
RENAME = Command("rename", tr("Re&name…"), State.ENTRY_TAB, tip=tr("Change the code of the selected item or line"))
REMOVE = Command("remove", tr("Re&move"), State.ENTRY_TAB, "Ctrl+-", tip=tr("Remove the selected rows"))

SOLVE = Command("solve", tr("&Solve"), State.ITEMS | State.IDLE, "F5", "solve", tr("Find the cheapest schedule"))
IMPROVE = Command("improve", tr("&Improve"), State.ITEMS | FINISHED, "Shift+F5", "improve",
                  tr("Search on from the present schedule for a cheaper one"))
STOP = Command("stop", tr("S&top"), State.SOLVING, "Esc", "stop", tr("Stop, and keep the best schedule so far"))
EFFORTS: dict[Effort, Command] = {
    "quick": Command("quick", tr("&Quick"), IDLE_PLAN, checkable=True),
    "normal": Command("normal", tr("&Normal"), IDLE_PLAN, checkable=True),
    "thorough": Command("thorough", tr("&Thorough"), IDLE_PLAN, checkable=True),
}
STEADY = Command("steady", tr("&Keep steady"), FINISHED, icon="steady", checkable=True,
                 tip=tr("Solve changes the present schedule as little as it can, least of all in the nearest periods"))
COSTS = Command("costs", tr("Estimate c&osts…"), State.ITEMS, runs=lambda: features.inputs.edit_costs)
PIN = Command("pin", tr("&Pin the selected lots"), State.SCHEDULE | State.LOT_TAB, "Ctrl+K", "pin")
UNPIN = Command("unpin", tr("&Unpin the selected lots"), State.PINS | State.LOT_TAB, "Ctrl+Shift+K")
WRITE_NOTE = Command("edit_note", tr("&Write a note"), State.SCHEDULE | State.LOT_TAB, "Shift+F2")

SHOW = {page: Command(f"show_{page.key}", page.title, PLAN, page.keys) for page in PAGES}
NEXT_TAB = Command("next_tab", tr("&Next tab"), PLAN, "Ctrl+PgDown")
PREVIOUS_TAB = Command("previous_tab", tr("Pre&vious tab"), PLAN, "Ctrl+PgUp")
NEXT_CONTROL = Command("next_control", tr("Ne&xt control"), PLAN, "F6",
                       tip=tr("Leave the grid, where Tab goes to the next cell"))
PREVIOUS_CONTROL = Command("previous_control", tr("P&revious control"), PLAN, "Shift+F6")
COST_PANEL = Command("cost_panel", tr("Cost pane&l"), PLAN, "F9", checkable=True)
THEMES: dict[ThemeChoice, Command] = {
    "system": Command("system", tr("As the &system"), checkable=True),
    "light": Command("light", tr("&Light"), checkable=True),
    "dark": Command("dark", tr("&Dark"), checkable=True),
}

GUIDE = Command("guide", tr("Planner's &guide"), keys="F1", icon="help")
LOG = Command("log", tr("Open the &log"), tip=tr("The record of errors, to send with a fault report"))
ABOUT = Command("about", tr("&About CLSPO"))
# fmt: on
