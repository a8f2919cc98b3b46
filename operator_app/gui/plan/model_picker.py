"""The choice of profit-sharing model."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox

from core.models import MODELS
from operator_app.gui.formats import tooltip


class ModelPicker(QComboBox):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Profit-sharing model")
        for index, model in enumerate(MODELS.values()):
            self.addItem(model.title, model.name)
            self.setItemData(index, tooltip(model.summary), Qt.ItemDataRole.ToolTipRole)
