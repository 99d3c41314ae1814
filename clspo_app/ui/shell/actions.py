"""Every command of the window in one table: its wording, keys and icon, when it is enabled, and where it sits."""

from dataclasses import dataclass
from enum import Flag, auto

from clspo_app.text import tr
from clspo_app.ui.core.appearance import ThemeChoice


class State(Flag):
    ANY = 0
    PLAN = auto()
    ITEMS = auto()
    LINES = auto()
    SCHEDULE = auto()
    PINS = auto()
    IDLE = auto()
    SOLVING = auto()
    CAN_UNDO = auto()
    CAN_REDO = auto()
    INPUT_TAB = auto()
    SCHEDULE_TAB = auto()


PLAN = State.PLAN
FINISHED = State.SCHEDULE | State.IDLE


@dataclass(frozen=True)
class Command:
    key: str
    text: str
    needs: State = State.ANY
    keys: str = ""
    """Several are separated by a semicolon."""
    icon: str = ""
    tip: str = ""
    runs: str = ""
    """A function of the document and the window, as `module:name` in this package, which is loaded on first use.
    Without one, the window supplies the handler."""
    checkable: bool = False


@dataclass(frozen=True)
class Menu:
    text: str
    entries: "tuple[Command | Menu | None, ...]"
    """None is a separator."""
    key: str = ""


TABS = {
    "demand": (tr("Demand"), "inputs:DemandTab"),
    "capacity": (tr("Capacity"), "inputs:CapacityTab"),
    "items": (tr("Items"), "inputs:ItemsTab"),
    "schedule": (tr("Schedule"), "schedule:ScheduleTab"),
    "problems": (tr("Problems"), "problems:ProblemsTab"),
    "scenarios": (tr("What if"), "scenarios:ScenariosTab"),
    "changes": (tr("Changes"), "next_week:ChangesTab"),
}

# fmt: off
_FILE = (
    Command("new", tr("&New plan"), keys="Ctrl+N", icon="new", tip=tr("Start an empty plan")),
    Command("open", tr("&Open…"), keys="Ctrl+O", icon="open", tip=tr("Open a saved plan")),
    Menu(tr("Open &recent"), (), "recent"),
    Menu(tr("Open an examp&le"), (), "examples"),
    Command("close", tr("&Close plan"), PLAN, "Ctrl+W"),
    None,
    Command("save", tr("&Save"), PLAN, "Ctrl+S", "save", tr("Save the plan with its schedule")),
    Command("save_as", tr("Save &as…"), PLAN, "Ctrl+Shift+S;F12"),
    None,
    Command("import", tr("&Import…"), State.IDLE, "Ctrl+I", "import",
            tr("Read demand, orders, stock, items or hours from Excel or CSV files")),
    Command("export", tr("&Export to Excel…"), FINISHED, "Ctrl+E", "export",
            tr("Write the schedule as a workbook or a CSV file"), "export:export_schedule"),
    Command("export_inputs", tr("Export inp&uts…"), PLAN,
            tip=tr("Write items, lines and demand as a workbook, to edit and import again"),
            runs="importing:export_inputs"),
    Command("export_pdf", tr("Export as P&DF…"), FINISHED, runs="export:export_pdf"),
    Command("print", tr("&Print…"), FINISHED, "Ctrl+P", "print", runs="export:print_schedule"),
    None,
    Command("quit", tr("E&xit"), keys="Ctrl+Q"),
)
_EDIT = (
    Command("undo", tr("&Undo"), State.CAN_UNDO, "Ctrl+Z", "undo"),
    Command("redo", tr("&Redo"), State.CAN_REDO, "Ctrl+Y;Ctrl+Shift+Z", "redo"),
    None,
    Command("cut", tr("Cu&t"), PLAN, "Ctrl+X", "cut"),
    Command("copy", tr("&Copy"), PLAN, "Ctrl+C", "copy"),
    Command("paste", tr("&Paste"), PLAN, "Ctrl+V", "paste"),
    Command("clear", tr("Cl&ear"), PLAN),
    Command("fill_down", tr("Fill &down"), PLAN, "Ctrl+D"),
    Command("fill_right", tr("Fill ri&ght"), PLAN, "Ctrl+R"),
    None,
    Command("select_all", tr("Select &all"), PLAN, "Ctrl+A"),
    Command("start_find", tr("&Find…"), PLAN, "Ctrl+F", "find"),
    None,
    Command("add_item", tr("Add an &item…"), PLAN, "Ctrl+Shift+I", runs="inputs:add_item"),
    Command("add_line", tr("Add a &line…"), PLAN, "Ctrl+Shift+L", runs="inputs:add_line"),
    Command("rename", tr("Re&name…"), State.INPUT_TAB, tip=tr("Change the code of the selected item or line")),
    Command("remove", tr("Re&move"), State.INPUT_TAB, "Ctrl+-", tip=tr("Remove the selected items or lines")),
)
_PLAN = (
    Command("solve", tr("&Solve"), State.ITEMS | State.IDLE, "F5", "solve", tr("Find the cheapest schedule")),
    Command("improve", tr("&Improve"), State.ITEMS | FINISHED, "Shift+F5", "improve",
            tr("Search on from the present schedule for a cheaper one")),
    Command("stop", tr("S&top"), State.SOLVING, "Esc", "stop", tr("Stop, and keep the best schedule so far")),
    Menu(tr("&Effort"), (
        Command("quick", tr("&Quick"), PLAN | State.IDLE, checkable=True),
        Command("normal", tr("&Normal"), PLAN | State.IDLE, checkable=True),
        Command("thorough", tr("&Thorough"), PLAN | State.IDLE, checkable=True),
    )),
    Command("steady", tr("&Keep steady"), FINISHED, icon="steady", checkable=True,
            tip=tr("Solve changes the present schedule as little as it can, least of all in the nearest periods")),
    None,
    Command("calendar", tr("Name and &calendar…"), PLAN, icon="calendar", runs="inputs:edit_calendar"),
    Command("shifts", tr("&Hours from shifts…"), State.LINES, runs="inputs:edit_shifts"),
    Command("costs", tr("Estimate c&osts…"), State.ITEMS, runs="inputs:edit_costs"),
    None,
    Command("pin", tr("&Pin the selected lots"), State.SCHEDULE | State.SCHEDULE_TAB, "Ctrl+K", "pin"),
    Command("unpin", tr("&Unpin the selected lots"), State.PINS | State.SCHEDULE_TAB, "Ctrl+Shift+K"),
    Command("unpin_all", tr("U&npin all…"), State.PINS, runs="schedule:unpin_all_lots"),
    Command("freeze", tr("&Freeze the first periods…"), FINISHED, runs="schedule:freeze_periods"),
    Command("edit_note", tr("&Write a note"), State.SCHEDULE | State.SCHEDULE_TAB, "Shift+F2"),
    None,
    Command("release", tr("&Release the schedule…"), FINISHED, icon="release",
            tip=tr("Mark this as the schedule that the shop floor works to"), runs="next_week:release"),
    Command("roll", tr("Ro&ll forward…"), FINISHED, icon="roll",
            tip=tr("Move the plan on to the next period"), runs="next_week:roll_forward"),
    None,
    Menu(tr("&Advanced"), (
        Command("settings", tr("Solver &settings…"), PLAN | State.IDLE, icon="settings",
                runs="solver_settings.dialog:edit_solver_settings"),
        Command("compare", tr("&Compare methods…"), State.ITEMS | State.IDLE, runs="compare:compare_methods"),
    )),
)
_VIEW = (
    *(Command(f"show_{key}", title, PLAN, f"Ctrl+{place}") for place, (key, (title, _)) in enumerate(TABS.items(), 1)),
    None,
    Command("next_tab", tr("&Next tab"), PLAN, "Ctrl+PgDown"),
    Command("previous_tab", tr("Pre&vious tab"), PLAN, "Ctrl+PgUp"),
    Command("next_control", tr("Ne&xt control"), PLAN, "F6", tip=tr("Leave the grid, where Tab goes to the next cell")),
    Command("previous_control", tr("P&revious control"), PLAN, "Shift+F6"),
    None,
    Command("cost_panel", tr("Cost pane&l"), PLAN, "F9", checkable=True),
    Menu(tr("&Theme"), (
        Command("system", tr("As the &system"), checkable=True),
        Command("light", tr("&Light"), checkable=True),
        Command("dark", tr("&Dark"), checkable=True),
    )),
)
_HELP = (
    Command("guide", tr("Planner's &guide"), keys="F1", icon="help"),
    Command("log", tr("Open the &log"), tip=tr("The record of errors, to send with a fault report")),
    Command("about", tr("&About CLSPO")),
)
# fmt: on

MENUS = (
    Menu(tr("&File"), _FILE),
    Menu(tr("&Edit"), _EDIT),
    Menu(tr("&Plan"), _PLAN),
    Menu(tr("&View"), _VIEW),
    Menu(tr("&Help"), _HELP),
)
EFFORTS = ("quick", "normal", "thorough")
THEMES: tuple[ThemeChoice, ...] = ("system", "light", "dark")
TAB_COMMANDS = ("rename", "remove", "pin", "unpin", "edit_note")
"""These and the next are the names of methods: of the tab in front, and of its grid."""
GRID_COMMANDS = ("cut", "copy", "paste", "clear", "fill_down", "fill_right", "select_all", "start_find")


def _commands_in(entries: tuple[Command | Menu | None, ...]) -> dict[str, Command]:
    found: dict[str, Command] = {}
    for entry in entries:
        if entry is not None:
            found |= _commands_in(entry.entries) if isinstance(entry, Menu) else {entry.key: entry}
    return found


COMMANDS = _commands_in(MENUS)
