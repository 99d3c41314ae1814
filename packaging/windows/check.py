"""Use the installer and the zip that build.py made, under Wine, as a planner would. Then look at the pictures."""

import argparse
import hashlib
import json
import math
import re
import shutil
import subprocess
import sys
import time
import zipfile
from pathlib import Path
from typing import Any

from desktop import PATIENCE_SECONDS, Desktop, virtual_screen, wait_for
from toolchain import DEFAULT_WORK, ROOT, Wine, remove, say

WINDOW = "CLSPO Planner.exe"
LISTING = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\CLSPO"
CLASSES = r"Software\Classes"
FONT_STAND_INS = r"HKCU\Software\Wine\Fonts\Replacements"
STILL_RUNNING, FOLDER_READ_ONLY = 3, 4
EXAMPLES = ROOT / "resources" / "clspo_resources" / "examples"
SAMPLES = ROOT / "tests" / "sheets" / "importing" / "samples"
GERMAN_CSV = "Artikel;04.01.2094;11.01.2094\r\nGehäuse;1.250,5;80\r\nWelle;0;35\r\n"


class Trial:
    """The steps, in order. Each builds on what the ones before it left."""

    def __init__(self, wine: Wine, desktop: Desktop, installer: Path, portable: Path) -> None:
        self.wine, self.desktop, self.installer, self.portable = wine, desktop, installer, portable
        self.top = wine.prefix / "drive_c" / "Usine d'été"
        self.program, self.plans = self.top / "CLSPO Übersicht", self.top / "Pläne für März"
        self.user = next(wine.prefix.glob("drive_c/users/*/AppData/Local")).parents[1]
        self.home = self.user / "AppData" / "Local" / "CLSPO"
        self.shortcut = self.user / "AppData/Roaming/Microsoft/Windows/Start Menu/Programs/CLSPO.lnk"
        self.kept_plan = self.program / "kept.clspo"
        set_writable(self.top, True)
        for folder in (self.top, self.home):
            remove(folder)
        self.plans.mkdir(parents=True)
        (self.plans / "Bedarf.csv").write_bytes(GERMAN_CSV.encode("cp1252"))
        # The file dialogs start among the plans, since xdotool drops accents now and then.
        self.home.mkdir()
        folder = wine.path(self.plans).replace("\\", "/")
        (self.home / "preferences.ini").write_text(f"[General]\nfolder={folder}\n", encoding="utf-8")
        for font in ("Segoe UI", "Tahoma"):
            self._call("reg", "add", FONT_STAND_INS, "/f", "/v", font, "/d", "Liberation Sans")

    def install(self) -> None:
        expect(self._setup() == 0, "the installer succeeds")
        expect(self.shortcut.exists(), "the Start menu has CLSPO")
        expect(self._call("reg", "query", LISTING)[0] == 0, "the list of installed apps has CLSPO")
        expect(self._clspo("--version").split()[1] in self.installer.name, "clspo.exe tells its version")
        licences = " ".join(path.name for path in (self.program / "clspo-licences").iterdir())
        expect(all(name in licences for name in ("Qt", "Python", "numba", "highspy")), "the licences are there")

    def install_over_an_older_copy(self) -> None:
        leftovers = [self.program / "clspo-libraries" / "older.dll", self.home / "Cache" / "older.nbc"]
        for path in (*leftovers, self.program / "clspo.exe"):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(b"older")
        shutil.copy(EXAMPLES / "shafts.clspo", self.kept_plan)
        expect(self._call(self.installer, "/S")[0] == 0, "the installer succeeds, and finds the folder by itself")
        expect(not any(path.exists() for path in leftovers), "nothing of the older copy is left")
        expect(self.kept_plan.exists() and "clspo" in self._clspo("--version"), "the plan stays, and the program runs")

    def make_the_folder_read_only(self) -> None:
        set_writable(self.program, False)
        expect(self._setup() == FOLDER_READ_ONLY, "the installer finds that it cannot write there")

    def solve_in_the_window(self) -> None:
        window = self._launch(self.program / WINDOW)
        self.desktop.turn_to("^CLSPO$")
        self.desktop.picture("1-start")
        self.desktop.press("alt+f", "l", "Return")
        self.desktop.turn_to("Propeller.* CLSPO")
        self.desktop.press("F5")
        wait_for("the first schedule", lambda: self.desktop.find(r"\*.* CLSPO"))
        compiled_by_then = self._compiled_count()
        self._export_once_solved("Schedule.xlsx")
        expect(compiled_by_then < self._compiled_count(), "the first schedule was shown while the search compiled")
        self.desktop.picture("2-solved")
        self._save_as("ctrl+s", "Save the plan", "Shafts.clspo")
        schedule = json.loads((self.plans / "Shafts.clspo").read_bytes())["schedule"]
        expect(schedule.get("lower_bound") and self._cache(), "the search was compiled, and ran to a bound")
        self.desktop.turn_to("Shafts.clspo")
        self._quit(window)

    def use_the_command_line(self) -> None:
        compiled = self._cache()
        auto, exact = self._solve("auto"), self._solve("exact")
        expect(auto["status"] == exact["status"] == "optimal", "auto and exact both prove an optimum")
        expect(math.isclose(auto["cost"], exact["cost"], rel_tol=2e-4), "they agree on its cost")
        expect(self._cache() == compiled, "another program, from another folder, compiles nothing")
        self._clspo("import", "Bedarf.csv", "-o", "Bedarf.clspo")
        self._expect_imported("Bedarf.clspo")
        self._clspo("export", "Shafts.clspo", "-o", "Übersicht.xlsx")
        expect(is_workbook(self.plans / "Übersicht.xlsx"), "the export is a workbook")
        for sample in ("whole-plant.xlsx", "excel-97.xls", "calc.ods"):
            self._clspo("import", SAMPLES / sample, "-o", f"{sample}.clspo")
        self._clspo("roll", "Shafts.clspo", "-o", "Next.clspo")
        expect(self._call(self.program / "clspo.exe", "solve", "missing.clspo")[0] == 2, "bad input has status 2")
        self._expect_no_process()

    def double_click_a_plan(self) -> None:
        compiled = self._cache()
        for key in (".clspo", "CLSPO.Plan"):  # Windows also looks among the user's file types, and Wine 8 does not
            self._call("reg", "copy", rf"HKCU\{CLASSES}\{key}", rf"HKLM\{CLASSES}\{key}", "/s", "/f")
        window = self._launch(self.plans / "Shafts.clspo")
        self.desktop.turn_to("Shafts.clspo")
        self.desktop.press("shift+F5")
        self._export_once_solved("Improved.xlsx")
        expect(self._cache() == compiled, "the second launch compiles nothing")
        self.desktop.press("ctrl+z")
        for place in range(1, 8):
            self.desktop.press(f"ctrl+{place}")
            self.desktop.picture(f"3-tab-{place}")
        for keys, title, name in ((["F1"], "guide", "4-guide"), (["alt+h", "a"], "About", "5-about")):
            self.desktop.press(*keys)
            self.desktop.turn_to(title)
            self.desktop.picture(name)
            self.desktop.press("Escape")
            self.desktop.turn_to("Shafts.clspo")
        self.desktop.press("ctrl+n")
        self.desktop.turn_to("New plan")
        self.desktop.press("ctrl+i")
        self._name_file("Import.*spreadsheet", "Bedarf.csv")
        self.desktop.turn_to("Import Bedarf")
        self.desktop.picture("6-import")
        self.desktop.press("Return")
        self.desktop.turn_to(r"\*.* CLSPO")
        self._save_as("ctrl+s", "Save the plan", "Imported.clspo")
        self._expect_imported("Imported.clspo")
        self.desktop.turn_to("Imported.clspo")
        self._quit(window)

    def crash_in_mid_solve(self) -> None:
        set_writable(self.program, True)
        window = self._launch(self.program / WINDOW, self.plans / "Next.clspo")
        self.desktop.turn_to("Next.clspo")
        self.desktop.press("alt+p", "e", "t", "F5")  # thorough, so that it lasts
        wait_for("the solver and HiGHS", lambda: self._processes().count("clspo.exe") > 1)
        expect(self._setup() == STILL_RUNNING, "the installer leaves a running program alone")
        self._call("taskkill", "/f", "/im", WINDOW)
        window.communicate(timeout=PATIENCE_SECONDS)
        self._expect_no_process()

    def uninstall(self) -> None:
        plans = contents(self.plans)
        self._call(self.program / "Uninstall CLSPO.exe", "/S")
        wait_for("the uninstaller", lambda: self._call("reg", "query", LISTING)[0] != 0)
        expect(list(self.program.iterdir()) == [self.kept_plan], "only the plan is left in the program's folder")
        expect(contents(self.plans) == plans, "the other plans are untouched")
        expect(not self.shortcut.exists() and not self._cache(), "the Start menu entry and the cache are gone")
        expect(self._call("reg", "query", rf"HKCU\{CLASSES}\.clspo")[0] != 0, "the file association is gone")

    def run_the_portable_copy(self) -> None:
        shutil.unpack_archive(self.portable, self.top)
        self.program = self.top / "CLSPO"
        set_writable(self.program, False)
        expect(self._solve("exact")["status"] == "optimal", "it solves")
        set_writable(self.program, True)

    def _call(self, *command: str | Path) -> tuple[int, str]:
        process = self.wine.start(*command, folder=self.plans)
        printed, _ = process.communicate(timeout=PATIENCE_SECONDS)
        return process.returncode, printed.decode("cp1252", errors="replace")

    def _launch(self, *command: str | Path) -> "subprocess.Popen[bytes]":
        """Through the shell, as Explorer does it."""
        return self.wine.start("start", "/wait", *command, folder=self.top)

    def _clspo(self, *words: str | Path) -> str:
        status, printed = self._call(self.program / "clspo.exe", *words)
        if status:
            sys.exit(f"FAILED: clspo {words[0]} ended with {status}\n{printed}")
        return printed

    def _solve(self, method: str) -> dict[str, Any]:
        """It ends once proved. The long limit is for a busy machine."""
        plan = EXAMPLES / "four-by-four.clspo"
        return dict(json.loads(self._clspo("solve", plan, "--json", "--method", method, "--seconds", "120")))

    def _setup(self) -> int:
        """NSIS wants the folder last and without quotes, spaces or not."""
        return self._call(self.installer, "/S", *f"/D={self.wine.path(self.program)}".split())[0]

    def _name_file(self, title: str, name: str) -> None:
        self.desktop.turn_to(title)
        self.desktop.press("End", "shift+Home")
        self.desktop.type(name)
        self.desktop.press("Return")

    def _save_as(self, key: str, title: str, name: str) -> None:
        self.desktop.press(key)
        self._name_file(title, name)
        wait_for(name, (self.plans / name).exists)

    def _export_once_solved(self, name: str) -> None:
        """Export is greyed out until the solve ends."""
        title = "Export the schedule"
        wait_for("the solve to end", lambda: self.desktop.press("ctrl+e") or time.sleep(3) or self.desktop.find(title))
        self._name_file(title, name)
        self.desktop.turn_to("^CLSPO$")
        expect(is_workbook(self.plans / name), "the export is a workbook")
        self.desktop.press("Escape")
        self.desktop.turn_to(". CLSPO")

    def _quit(self, window: "subprocess.Popen[bytes]") -> None:
        expect("clspo.exe" in self._processes(), "a solver process is waiting")
        self.desktop.press("ctrl+q")
        window.communicate(timeout=PATIENCE_SECONDS)
        expect(window.returncode == 0, "the window closes with status 0")
        self._expect_no_process()
        log = (self.home / "clspo-log.txt").read_text(encoding="utf-8")
        expect(not re.search("ERROR|Traceback|fatal", log), f"the log has no error ({len(log.splitlines())} lines)")

    def _expect_imported(self, name: str) -> None:
        item = json.loads((self.plans / name).read_bytes())["items"][0]
        expect((item["code"], item["demand"][:2]) == ("Gehäuse", [1250.5, 80]), "a German CSV file is read right")

    def _processes(self) -> str:
        """Wine 8's tasklist prints nothing."""
        return self._call("winedbg", "--command", "info proc")[1].lower()

    def _expect_no_process(self) -> None:
        looks = (time.sleep(1) or self._processes() for _ in range(10))
        expect(any("clspo" not in processes for processes in looks), "no process is left")

    def _compiled_count(self) -> int:
        return len(list(self.home.glob("Cache/*/*.nbc")))

    def _cache(self) -> dict[Path, tuple[int, str]]:
        return contents(self.home / "Cache")


STEPS = [step for name, step in vars(Trial).items() if not name.startswith("_")]


def expect(holds: object, claim: str) -> None:
    if not holds:
        sys.exit(f"FAILED: {claim}")
    say(f"    {claim}")


def contents(folder: Path) -> dict[Path, tuple[int, str]]:
    files = [path for path in folder.rglob("*") if path.is_file()]
    return {path: (path.stat().st_mtime_ns, hashlib.sha256(path.read_bytes()).hexdigest()) for path in files}


def is_workbook(path: Path) -> bool:
    with zipfile.ZipFile(path) as archive:
        return b'name="Schedule"' in archive.read("xl/workbook.xml")


def set_writable(folder: Path, writable: bool) -> None:
    if folder.exists():
        subprocess.run(["chmod", "-R", "u+w" if writable else "a-w", folder], check=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--work", type=Path, default=DEFAULT_WORK, help="as given to build.py")
    parser.add_argument("--output", type=Path, default=ROOT / "dist", help="as given to build.py")
    arguments = parser.parse_args()
    installers = sorted(arguments.output.resolve().glob("CLSPO-*-setup.exe"), key=lambda path: path.stat().st_mtime)
    wine = Wine(arguments.work.resolve())
    if not installers or not wine.prefix.exists():
        sys.exit("Run build.py first.")
    portable = installers[-1].with_name(installers[-1].name.replace("setup.exe", "portable.zip"))
    pictures = wine.work / "pictures"
    remove(pictures)
    pictures.mkdir()
    with virtual_screen(wine.environment, pictures) as desktop, wine.running():
        trial, began = Trial(wine, desktop, installers[-1], portable), time.monotonic()
        try:
            for step in STEPS:
                say(f"{time.monotonic() - began:3.0f} s {step.__name__.replace('_', ' ')}")
                step(trial)
        except (SystemExit, Exception):
            desktop.picture("failure")
            raise
    say(f"All passed. Now look at the pictures in {pictures}")


if __name__ == "__main__":
    main()
