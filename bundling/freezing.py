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
# Their licences, the LGPL and for text_unidecode the Artistic License, ask for the source or for
# files that a user can replace.
_KEPT_AS_SOURCE = ("PySide6", "shiboken6", "stdnum", "text_unidecode")


def freeze(folder: Path, work: Path) -> list[Path]:
    """Builds the programs into `folder`, and returns the shared libraries copied into it."""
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
    """Tells PyInstaller what to build. The spec file calls it once PyInstaller is set up."""
    analysis = _analyse()
    modules = PYZ(analysis.pure)
    programs = [
        EXE(modules, analysis.scripts, exclude_binaries=True, name=name, console=console)
        for name, console in ((bundled.COMMAND, True), (bundled.WINDOW, False))
    ]
    folder = COLLECT(*programs, analysis.binaries, analysis.datas, name=_FOLDER)
    if sys.platform == "darwin":
        about = {"CFBundleExecutable": bundled.WINDOW, "LSBackgroundOnly": False}
        BUNDLE(
            folder,
            name=_APP,
            version=VERSION,
            bundle_identifier="local.platoon-desk",
            info_plist=about,
        )
    sources = (source for _, source, kind in analysis.binaries if kind == "BINARY")
    Path(CONF["distpath"], _LIBRARY_LIST).write_text("\n".join(sources), encoding="utf-8")


def _analyse() -> Analysis:
    analysis = Analysis(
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
            *collect_data_files("elementpath"),
            *collect_data_files("sepaxml"),
            *collect_data_files("stdnum"),
            *collect_data_files("text_unidecode"),
            *collect_data_files("xmlschema"),
        ],
        excludes=contents.unwanted_modules(),
        module_collection_mode=dict.fromkeys(_KEPT_AS_SOURCE, "py"),
    )
    if sys.platform == "linux":
        analysis.exclude_system_libraries(list(contents.CARRIED_SYSTEM_LIBRARIES))
    analysis.binaries = [each for each in analysis.binaries if contents.is_used(PurePath(each[0]))]
    analysis.datas = [each for each in analysis.datas if contents.is_used(PurePath(each[0]))]
    return analysis
