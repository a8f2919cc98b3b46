"""A field for each truck of a platoon, for the km at which it parted on the road."""

from decimal import Decimal

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFormLayout, QLineEdit, QScrollArea, QWidget

from core.plans import Departure
from operator_app.gui.formats import typed_number, typed_text
from operator_app.gui.parts.widgets import Label


class PartingFields(QScrollArea):
    edited = Signal()

    def __init__(self, booked: Departure) -> None:
        super().__init__(widgetResizable=True)
        self._truck_of = {trip.id: trip.truck for trip in booked.trips}
        self.field_of: dict[int, QLineEdit] = {}
        page = QWidget()
        form = QFormLayout(page)
        for trip_id, until_km in booked.platooned_km().items():
            title = f"{self._truck_of[trip_id]} parted at km"
            field = QLineEdit(placeholderText=f"{typed_text(until_km)}, as booked")
            field.setAccessibleName(title)
            field.textChanged.connect(self.edited)
            form.addRow(Label(title), field)
            self.field_of[trip_id] = field
        self.setWidget(page)

    def texts(self) -> dict[int, str]:
        """Returns the text of each field that is filled in, by trip id."""
        texts = {trip_id: field.text().strip() for trip_id, field in self.field_of.items()}
        return {trip_id: text for trip_id, text in texts.items() if text}

    def parted_km(self) -> dict[int, Decimal]:
        """Returns each km that is given, by trip id. Refuses a text that is no number."""
        return {
            trip_id: typed_number(text, self._truck_of[trip_id])
            for trip_id, text in self.texts().items()
        }
