"""Make CLSPO's installer and portable zip for Windows, on Windows itself or on Linux under Wine."""

import argparse
import hashlib
import os
import shutil
import sys
import tomllib
import zipfile
from pathlib import Path

from toolchain import DEFAULT_WORK, ROOT, Toolchain, Wine, need, remove, require, say

MOST_MEGABYTES = 150


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--revision", help="build this commit, such as HEAD, instead of the files as they are")
    parser.add_argument("--work", type=Path, default=DEFAULT_WORK, help="for the tools, which the next build reuses")
    parser.add_argument("--output", type=Path, default=ROOT / "dist", help="for the installer and the zip")
    arguments = parser.parse_args()
    work, output = arguments.work.resolve(), arguments.output.resolve()
    makensis = find_makensis()
    for folder in (work, output):
        folder.mkdir(parents=True, exist_ok=True)

    source = export(arguments.revision, work / "source") if arguments.revision else ROOT
    version = tomllib.loads((source / "pyproject.toml").read_text(encoding="utf-8"))["project"]["version"]
    pins = [source / "packaging" / "requirements.txt", source / "packaging" / "windows" / "requirements.txt"]
    tools = Toolchain(work) if sys.platform == "win32" else Wine(work)
    tools.prepare(pins)
    with tools.running():
        program = freeze(tools, source, pins)

    installer, portable = output / f"CLSPO-{version}-setup.exe", output / f"CLSPO-{version}-portable.zip"
    make_installer(makensis, source, program, version, installer)
    say("Making the zip")
    shutil.make_archive(str(portable.with_suffix("")), "zip", program.parent, program.name)
    for made in (installer, portable):
        megabytes = made.stat().st_size / 1e6
        print(f"{made}  {megabytes:.0f} MB")
        if megabytes > MOST_MEGABYTES:
            sys.exit(f"That is more than the {MOST_MEGABYTES} MB that a download may have.")


def find_makensis() -> str:
    """Its installer for Windows does not put it on PATH."""
    usual = Path(os.environ.get("PROGRAMFILES(X86)", "/"), "NSIS", "makensis.exe")
    if usual.exists():
        return str(usual)
    need("makensis")
    return "makensis"


def export(revision: str, folder: Path) -> Path:
    archive = folder.with_suffix(".zip")
    require("git", "-C", ROOT, "archive", "--output", archive, revision)
    remove(folder)
    shutil.unpack_archive(archive, folder)
    return folder


def freeze(tools: Toolchain, source: Path, pins: list[Path]) -> Path:
    """It starts from the wheel, so the program holds exactly what `pip install` would give."""
    wheels, project, stage = tools.work / "wheel", tools.work / "project", tools.work / "frozen"
    for folder in (wheels, project, stage):
        remove(folder)
    say("Making the wheel")
    tools.run(tools.python, "-m", "hatchling", "build", "--target", "wheel", "--directory", wheels, folder=source)
    wheel = next(wheels.glob("*.whl"))
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(project)

    say("Freezing. This takes some minutes.")
    tools.run(
        *(tools.python, "-m", "PyInstaller", source / "packaging" / "windows" / "clspo.spec", "--noconfirm"),
        *("--log-level", "WARN", "--distpath", stage, "--workpath", tools.work / "pyinstaller"),
        folder=tools.work,
        PYTHONPATH=tools.path(project),
        QT_QPA_PLATFORM="offscreen",
        CLSPO_BUILD=hashlib.sha256(b"".join(path.read_bytes() for path in (wheel, *pins))).hexdigest()[:12],
    )
    # A read-only folder could not keep the bytecode that Python makes at a launch.
    tools.run(tools.python, "-m", "compileall", "-fq", "--invalidation-mode", "unchecked-hash", ".", folder=project)
    shutil.copytree(project, stage / "CLSPO" / "clspo-libraries", dirs_exist_ok=True)
    return stage / "CLSPO"


def make_installer(makensis: str, source: Path, program: Path, version: str, installer: Path) -> None:
    say("Making the installer")
    definitions = {
        "VERSION": version,
        "PROGRAM": program,
        "ICON": program.with_name("clspo.ico"),
        "BANNER": program.with_name("banner.bmp"),
        "INSTALLER": installer,
        "KILOBYTES": sum(path.stat().st_size for path in program.rglob("*") if path.is_file()) // 1024,
        # NSIS for Windows makes only 32-bit installers, and a Wine without its 32-bit half runs only the others.
        "TARGET": "x86-unicode" if sys.platform == "win32" else "amd64-unicode",
    }
    options = [f"-D{name}={value}" for name, value in definitions.items()]
    require(makensis, "-V2", "-WX", *options, source / "packaging" / "windows" / "installer.nsi")


if __name__ == "__main__":
    main()
