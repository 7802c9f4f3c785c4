"""The analyst's decisions on a disagreement: to dismiss it, or to adopt the more cautious view."""

import hashlib

from django.core.exceptions import ValidationError

from elicitation.methods.cream import inputs, results
from elicitation.methods.cream.analysis import disagreement, positions
from elicitation.methods.cream.models import Position
from elicitation.projects import changes
from elicitation.projects.models import User
from elicitation.typed import Json, dump

_ADOPTED = "Adopted the more cautious experts' view."


def as_it_stands(position: Position) -> results.Position | None:
    """Its results from today's answers, which the latest run may not have yet. None if it is not assessed."""
    return next(iter(positions.assess_all(inputs.take_ratings(position.project, only=position.number))), None)


def mark(found: results.Disagreement) -> str:
    """A page sends it back, to show which disagreement its user decided on."""
    return hashlib.sha256(repr(dump(disagreement.extent(found))).encode()).hexdigest()[:16]


def dismiss(position: Position, user: User, reason: str, seen: str | None = None) -> None:
    """An empty reason takes a dismissal back."""
    with changes.changing(position.project):
        dismissal = {"reason": reason, **dump(disagreement.extent(_still_open(position, seen)))} if reason else None
        position.refresh_from_db()
        before, position.dismissal = position.dismissal, dismissal
        if dismissal == before:
            return
        position.version += 1
        position.save(update_fields=["dismissal", "version"])
        action = "dismissed the disagreement on" if reason else "took back the dismissal of the disagreement on"
        changes.log(position.project, user, action, position, before=before or {}, after=dismissal or {})


def adoption(position: Position, seen: str | None) -> Json:
    """The edit that makes the more cautious view the analyst's own."""
    view = _still_open(position, seen).cautious_view
    if not view:
        raise ValidationError("No expert's view gives a higher HEP, so there is none to adopt.")
    ratings = {
        cpc: next((level for level, share in shares.items() if share == 1), shares)
        for cpc, shares in view.ratings.items()
    }
    return {"ratings": ratings, "reason": position.reason or _ADOPTED}


def _still_open(position: Position, seen: str | None) -> results.Disagreement:
    assessed = as_it_stands(position)
    found = assessed.disagreement if assessed else None
    if not found or found.status == "overridden":
        raise ValidationError({"dismiss": f"The panel has no open disagreement on “{position}”."})
    if seen not in (None, mark(found)):
        raise changes.Outdated("The ratings changed after you opened this page. Look at the disagreement again.")
    return found
