"""What goes into the bundle, and what stays out."""

import re
from importlib import metadata
from pathlib import Path, PurePath

from core.languages import LANGUAGES

ROOT = Path(__file__).resolve().parents[1]
TEXTS = Path(__file__).with_name("texts")
OWN_PACKAGES = ("core", "db", "operator_app", "resources")

# Of Linux's own libraries, those that a desktop may lack or have in another version. The others,
# such as fontconfig and the C++ library, must be the ones that match its settings and drivers.
CARRIED_SYSTEM_LIBRARIES = (
    "libbz2.*",
    "libcrypto.*",
    "libexpat.*",
    "libffi.*",
    "liblzma.*",
    "libmpdec.*",
    "libsqlite3.*",
    "libssl.*",
    "libuuid.*",
    "libX11-xcb.*",
    "libxcb-*",
    "libxkbcommon*",
)
_UNUSED_MODULES = (
    "PySide6.QtDBus",
    "PySide6.QtNetwork",
    "PySide6.QtTest",
    "PySide6.QtUiTools",
    "curses",
    "readline",
    "tkinter",
)
# For each folder of plugins, a pattern for the names to keep. An empty one keeps them all.
_USED_QT_PLUGINS = {
    "imageformats": "svg",
    "platforminputcontexts": "compose|ibus",
    "platforms": "cocoa|offscreen|wayland|windows|xcb",
    "platformthemes": "",
    "printsupport": "",
    "styles": "",
    "wayland-decoration-client": "",
    "wayland-shell-integration": "xdg-shell",
}
# Only the plugins that are left out need these.
_UNUSED_QT_LIBRARIES = re.compile(
    r"Qt6?(EglF[Ss]|Network|Pdf|Qml|Quick|VirtualKeyboard|WlShell)|opengl32sw"
)
# Babel has a thousand locales. Each of ours inherits only from "root".
_USED_LOCALES = ("root", *LANGUAGES)


def pinned_distributions() -> list[metadata.Distribution]:
    lines = (ROOT / "requirements.txt").read_text(encoding="utf-8").splitlines()
    return [metadata.distribution(line.partition("==")[0]) for line in lines if line[:1].isalpha()]


def unwanted_modules() -> list[str]:
    """Returns the modules to keep out of the bundle.

    Libraries import pytest and the like if they can, and the build's environment has them.
    """
    shipped = {each.name for each in pinned_distributions()}
    others = {
        module
        for module, owners in metadata.packages_distributions().items()
        if shipped.isdisjoint(owners)
    }
    others -= {*OWN_PACKAGES, "bundling", "PyInstaller"}
    return sorted(others.union(_UNUSED_MODULES))


def own_modules() -> list[str]:
    """Returns every module of the program, since PyInstaller misses those imported by name."""
    files = (file for package in OWN_PACKAGES for file in (ROOT / package).rglob("*.py"))
    names = (".".join(file.relative_to(ROOT).with_suffix("").parts) for file in files)
    return sorted(name.removesuffix(".__init__") for name in names)


def own_data() -> list[tuple[str, str]]:
    """Returns each data file with its folder in the bundle.

    The migrations are among them, since Alembic reads those as source files.
    """
    files = [*(ROOT / "resources").rglob("*"), *(ROOT / "db" / "migrations").rglob("*.py")]
    return [
        (str(file), str(file.parent.relative_to(ROOT)))
        for file in sorted(files)
        if file.is_file() and "__pycache__" not in file.parts
    ]


def is_used(path: PurePath) -> bool:
    """Returns whether to keep a file that PyInstaller has gathered, by its path in the bundle."""
    if path.parts[:2] == ("babel", "locale-data") and path.suffix == ".dat":
        return path.stem in _USED_LOCALES
    if path.parts[0] == "PySide6" and "translations" in path.parts:
        return False
    if path.parts[0] == "PySide6" and "plugins" in path.parts:
        names = _USED_QT_PLUGINS.get(path.parent.name)
        return names is not None and bool(re.search(names, path.name))
    return not _UNUSED_QT_LIBRARIES.search(str(path))
