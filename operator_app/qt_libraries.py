"""What Qt needs from a Linux system. Without it Qt aborts, so it is checked first.

`run.py` imports this before anything is installed: keep it to the standard library.
"""

import ctypes
import os
import shutil
import sys

# Library: its package on Debian and Ubuntu.
_TO_DRAW = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libX11.so.6": "libx11-6",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libzstd.so.1": "libzstd1",
}
_FOR_A_WINDOW = {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render.so.0": "libxcb-render0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-util.so.1": "libxcb-util1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}


def missing_libraries(*, window: bool) -> dict[str, str]:
    """Returns each missing library with its Debian package."""
    if not sys.platform.startswith("linux"):
        return {}
    on_x11 = window and os.environ.get("QT_QPA_PLATFORM", "xcb").startswith("xcb")
    wanted = _TO_DRAW | (_FOR_A_WINDOW if on_x11 else {})
    return {library: package for library, package in wanted.items() if not _loads(library)}


def install_advice(missing: dict[str, str]) -> str:
    if shutil.which("apt-get"):
        command = f"sudo apt-get update && sudo apt-get install -y {' '.join(missing.values())}"
    elif shutil.which("dnf") or shutil.which("zypper"):
        tool = "dnf" if shutil.which("dnf") else "zypper"
        command = f"sudo {tool} install " + " ".join(f"'{name}()(64bit)'" for name in missing)
    else:
        return f"Qt needs these system libraries. Install them: {' '.join(missing)}"
    return f"Qt needs system libraries that are missing. Install them with:\n  {command}"


def why_no_display() -> str | None:
    """Returns why no window can open, or None if one can."""
    env = os.environ
    if not sys.platform.startswith("linux") or env.get("WAYLAND_DISPLAY"):
        return None
    if not env.get("QT_QPA_PLATFORM", "xcb").startswith("xcb"):
        return None
    if not env.get("DISPLAY"):
        return "there is no display (neither DISPLAY nor WAYLAND_DISPLAY is set)"
    if _loads("libxcb.so.1") and not _display_answers():
        return f"the display {env['DISPLAY']} does not answer"
    return None


def _display_answers() -> bool:
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    # Left open: a bare X server resets when its last client leaves, and Qt would find it gone.
    return not xcb.xcb_connection_has_error(connection)


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True
