"""Starting Qt for a command that draws, with or without a display."""

import os
import sys
from functools import cache

from core.errors import Refusal
from operator_app.qt_libraries import install_advice, missing_libraries


@cache
def start_qt() -> object:
    """Starts Qt and returns its application. Call it before importing anything that uses Qt."""
    if missing := missing_libraries(window=False):
        raise Refusal(install_advice(missing))
    from PySide6.QtCore import QLoggingCategory
    from PySide6.QtGui import QFontDatabase
    from PySide6.QtWidgets import QApplication

    # Elsewhere there is always a display, and Qt's offscreen platform has no fonts.
    if QApplication.instance() is None and sys.platform == "linux":
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    # Qt would list every font that lacks a script, and bury the program's own warning.
    QLoggingCategory.setFilterRules("qt.text.font.db=false")
    app = QApplication.instance() or QApplication(["platoon-desk"])
    if not QFontDatabase.families():
        raise Refusal("This computer has no fonts. Install some, such as fonts-dejavu-core.")
    return app
