"""The words for platoons that were kept for their slips, and for planning all afresh."""

from core.issued.afresh import Afresh
from core.models import MODELS
from core.money import money
from core.standing import Standing
from operator_app.reports.plan_report import NumberText, counted


def kept_text(standing: Standing) -> str:
    """Returns how many platoons were kept, and names their models if those are not the plan's."""
    text = f"Kept {counted(len(standing.kept), 'platoon')} that drivers have been told of"
    others = {each.model for each in standing.kept} - {standing.plan.model}
    if others:
        text += f", with payments by {' and '.join(sorted(MODELS[name].title for name in others))}"
    return f"{text}."


def afresh_text(afresh: Afresh, currency: str, show: NumberText) -> str:
    amount = f"{show(money(abs(afresh.gain)))} {currency}"
    if afresh.gain > 0:
        outcome = f"gain {amount}"
    elif afresh.gain < 0:
        outcome = f"lose {amount}"
    else:
        outcome = "gain nothing"
    slips = counted(afresh.voided_slips, "slip") if afresh.voided_slips else "no slip"
    return f"Planning all afresh would {outcome} and void {slips}."
