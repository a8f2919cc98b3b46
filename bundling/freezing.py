"""Running PyInstaller. Only this module and the spec file need it installed."""

import shutil
import sys
from pathlib import Path, PurePath

from PyInstaller import __main__ as pyinstaller
from PyInstaller.building.api import COLLECT, EXE, PYZ
from PyInstaller.building.build_main import Analysis
from PyInstaller.building.osx import BUNDLE
from PyInstaller.config import CONF
from PyInstaller.utils.hooks import collect_data_files, collect_submodules

from bundling import contents
from operator_app import VERSION, bundled

_FOLDER = "program"
_APP = f"{bundled.WINDOW}.app"
_LIBRARY_LIST = "libraries.txt"


def freeze(folder: Path, work: Path) -> list[Path]:
    """Makes the folder. Returns the shared libraries that were copied into it."""
    spec = Path(__file__).with_name("bundle.spec")
    pyinstaller.run([str(spec), "--log-level=WARN", f"--workpath={work}", f"--distpath={work}"])
    if sys.platform == "darwin":
        folder.mkdir()
        shutil.move(work / _APP, folder)
        (folder / bundled.COMMAND).symlink_to(Path(_APP, "Contents", "MacOS", bundled.COMMAND))
    else:
        shutil.move(work / _FOLDER, folder)
    return list(map(Path, (work / _LIBRARY_LIST).read_text(encoding="utf-8").splitlines()))


def assemble() -> None:
    """The spec file calls this, once PyInstaller has set itself up."""
    found = _analyse()
    modules = PYZ(found.pure)
    programs = [
        EXE(modules, found.scripts, exclude_binaries=True, name=name, console=console)
        for name, console in ((bundled.COMMAND, True), (bundled.WINDOW, False))
    ]
    folder = COLLECT(*programs, found.binaries, found.datas, name=_FOLDER)
    if sys.platform == "darwin":
        about = {"CFBundleExecutable": bundled.WINDOW, "LSBackgroundOnly": False}
        BUNDLE(
            folder,
            name=_APP,
            version=VERSION,
            bundle_identifier="local.platoon-desk",
            info_plist=about,
        )
    sources = (source for _, source, kind in found.binaries if kind == "BINARY")
    Path(CONF["distpath"], _LIBRARY_LIST).write_text("\n".join(sources), encoding="utf-8")


def _analyse() -> Analysis:
    found = Analysis(
        [str(Path(__file__).with_name("start.py"))],
        pathex=[str(contents.ROOT)],
        hiddenimports=[
            *contents.own_modules(),
            *collect_submodules("stdnum"),  # It imports a country's checks by name.
            "_cffi_backend",  # PyNaCl imports it from C.
            "tzdata",
        ],
        datas=[
            *contents.own_data(),
            *collect_data_files("anyascii"),
            *collect_data_files("stdnum"),
        ],
        excludes=contents.unwanted_modules(),
        # These are under the LGPL, so they stay files that a user can replace.
        module_collection_mode=dict.fromkeys(("PySide6", "shiboken6", "stdnum"), "py"),
    )
    if sys.platform == "linux":
        found.exclude_system_libraries(list(contents.CARRIED_SYSTEM_LIBRARIES))
    found.binaries = [each for each in found.binaries if contents.is_used(PurePath(each[0]))]
    found.datas = [each for each in found.datas if contents.is_used(PurePath(each[0]))]
    return found
