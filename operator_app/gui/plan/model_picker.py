"""The choice of profit-sharing model."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox

from core.models import MODELS
from operator_app.gui.formats import tooltip
from operator_app.reports.model_wording import wording


class ModelPicker(QComboBox):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Profit-sharing model")
        for index, model in enumerate(MODELS.values()):
            self.addItem(model.title, model.name)
            self.setItemData(
                index, tooltip(wording(model.name).summary), Qt.ItemDataRole.ToolTipRole
            )
