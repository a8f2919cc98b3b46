"""Opens the installed window, plans the sample and books it."""

import sys
import time
from pathlib import Path

from PySide6.QtCore import QSettings, QTimer
from PySide6.QtWidgets import QApplication

import operator_app
from operator_app.gui.app import open_window

if not Path(operator_app.__file__).is_relative_to(sys.prefix):
    sys.exit(f"{operator_app.__file__} is not the installed program.")
app = QApplication([])
window = open_window(Path("window.sqlite"), QSettings("window.ini", QSettings.Format.IniFormat))
window.show()
window.try_sample.trigger()
while window.session.runner.busy:
    app.processEvents()
    time.sleep(0.01)
if not any(len(each.legs) > 1 for each in window.session.standing.departures):
    sys.exit("The sample was not planned on shared roads.")
QTimer.singleShot(0, lambda: app.activeModalWidget().ok_button.click())
window.plan_page.book_button.click()
booked = len(window.session.standing.booking_of)
window.close()
if booked != 41:
    sys.exit(f"The window booked {booked} of the sample's 41 trucks.")
print("The window planned and booked the sample.")
