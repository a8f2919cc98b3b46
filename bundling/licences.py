"""Gathering the licences of all that the bundle holds."""

import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

from bundling.contents import TEXTS, pinned_distributions

_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice|sboms/", re.IGNORECASE)
# Qt's wheels come without the text of their licence.
_QT_WHEELS = ("pyside6_essentials", "shiboken6")
_QT_TEXTS = ("Qt-notice.txt", "LGPL-3.0.txt", "GPL-3.0.txt")
# Qt's wheel for Linux also brings ICU, whose licence differs between versions.
_ICU_LIBRARY = re.compile(r"libicu\w+\.so\.(\d+)")


def write_licences(folder: Path, libraries: Iterable[Path]) -> None:
    """Writes the licence of each part of the bundle into a folder of its own.

    `libraries` are the bundled shared libraries, by their paths on this system.
    """
    # PyInstaller's own code starts each program.
    for each in (*pinned_distributions(), metadata.distribution("pyinstaller")):
        copy_licence(each, folder)
    # Babel's locale data is the Unicode Consortium's, and its licence lies among the data.
    unicode = metadata.distribution("babel").locate_file("babel/locale-data/LICENSE.unicode")
    _copy(Path(str(unicode)), folder / "Unicode-CLDR" / "LICENSE.txt")
    _copy(_python_licence(), folder / f"Python-{platform.python_version()}" / "LICENSE.txt")
    if sys.platform == "linux":
        for library in libraries:
            if library.is_relative_to("/lib") or library.is_relative_to("/usr/lib"):
                _copy_system_licence(library, folder / "system")
            elif icu := _ICU_LIBRARY.match(library.name):
                _copy_icu_licence(icu[1], folder)
    for name in _QT_TEXTS:
        _copy(TEXTS / name, folder / name)


def copy_licence(distribution: metadata.Distribution, folder: Path) -> None:
    files = {
        Path(*file.parts[1:]): Path(file.locate())
        for file in distribution.files or ()
        if file.parts[0].endswith(".dist-info") and _LICENCE_FILE.search("/".join(file.parts[1:]))
    }
    has_text = any(name.parts[0] != "sboms" for name in files)
    if not has_text and distribution.name.lower().replace("-", "_") not in _QT_WHEELS:
        sys.exit(f"{distribution.name} comes without its licence, so it cannot be bundled.")
    for name, source in files.items():
        _copy(source, folder / f"{distribution.name}-{distribution.version}" / name)


def _copy_icu_licence(version: str, folder: Path) -> None:
    text = TEXTS / f"ICU-{version}.txt"
    if not text.is_file():
        sys.exit(f"ICU {version} comes without its licence. Save that release's LICENSE as {text}.")
    _copy(text, folder / f"ICU-{version}" / "LICENSE.txt")


def _python_licence() -> Path:
    for folder in (sysconfig.get_path("stdlib"), sys.base_prefix):
        if (file := Path(folder, "LICENSE.txt")).is_file():
            return file
    sys.exit(f"The Python in {sys.base_prefix} has no LICENSE.txt. Build with another Python.")


def _copy_system_licence(library: Path, folder: Path) -> None:
    if shutil.which("dpkg-query"):
        owners = _output("dpkg-query", "--search", f"*/{library.resolve().name}")
        files = [Path("/usr/share/doc", line.partition(":")[0], "copyright") for line in owners]
    elif shutil.which("rpm"):
        files = list(map(Path, _output("rpm", "--query", "--licensefiles", "--file", str(library))))
    else:
        files = []
    files = [file for file in files if file.is_file()]
    if not files:
        print(f"Found no licence for {library}. Add it before passing this on.", file=sys.stderr)
    for file in files:
        _copy(file, folder / file.parent.name / file.name)


def _output(*command: str) -> list[str]:
    return subprocess.run(command, capture_output=True, text=True, check=False).stdout.splitlines()


def _copy(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(source, target)
