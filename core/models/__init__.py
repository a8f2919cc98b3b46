"""The profit-sharing models, by the name that commands and the ledger use."""

from core.models.base import Model
from core.models.cooperative import Cooperative
from core.models.even_out import EvenOut
from core.models.market import Market
from core.models.score import Score
from core.models.spontaneous import Spontaneous
from core.models.stable import Stable

MODELS: dict[str, Model] = {
    model.name: model
    for model in (
        EvenOut(),
        Score(),
        Market(),
        Cooperative(),
        Spontaneous(),
        Stable(),
    )
}
DEFAULT_MODEL = EvenOut.name
OPTIMAL_MODEL = Cooperative.name
