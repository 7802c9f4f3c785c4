"""How long HEART's questions take, and one everyday task to try them all on."""

from django.utils.translation import gettext as _

from elicitation.methods.heart import catalogue
from elicitation.methods.heart.models import Options
from elicitation.methods.heart.questions.kinds.base import HeartKind
from elicitation.methods.heart.questions.kinds.compare import Compare
from elicitation.methods.heart.questions.kinds.identify import Identify
from elicitation.methods.heart.questions.kinds.rate import Apoa, Importance
from elicitation.projects.models import Project
from elicitation.questionnaires.best_worst import kind as best_worst
from elicitation.questionnaires.registry import Fields
from elicitation.questionnaires.welcome.introductions import READING, Introduction, Practice
from elicitation.typed import Json

_PHONE, _JARS, _LIGHT = _EPCS = (1, 2, 3)


def _title() -> str:
    return _("Add the salt to the soup")


def _identify(project: Project) -> Practice:
    kind = Identify(project)
    kind.untranslated = catalogue.STANDARD  # the reasons would not fit a project's own words
    return Practice(
        _title(),
        _("You are cooking for guests, and talking on the phone. Nobody tastes the soup before it is served."),
        kind,
        details={},
        value={"gtt": "D", "epcs": [17]},
        reasons=[
            _("The task is simple, but your mind is on the call. Go by how it is really done, not how it should be."),
            _(
                "Nobody tastes the soup, so a slip would not be caught. You might also be tired or ill one day, "
                "but tick only what is usual for the task."
            ),
        ],
    )


def _in_the_kitchen(kind: HeartKind, details: Json, value: Json, reason: str, fields: Fields | None = None) -> Practice:
    """The conditions are made up, so that no number is suggested for one of HEART's."""
    words = {
        _PHONE: (_("A ringing phone"), _("It calls you away several times while you cook.")),
        _JARS: (_("Jars that look alike"), _("Salt and sugar stand side by side, with small labels.")),
        _LIGHT: (_("A dim lamp"), _("The kitchen is a little dark, but you can read.")),
    }
    conditions = {number: catalogue.Condition(number, *each, 1, "") for number, each in words.items()}
    kind.untranslated = catalogue.Catalogue({}, conditions)
    story = _("You are cooking for guests. You could forget the salt, add it twice, or take sugar by mistake.")
    return Practice(_title(), story, kind, {"epcs": list(_EPCS), **details}, value, [reason], fields or {})


def _apoa(project: Project) -> Practice:
    reason = _(
        "The phone could hardly interrupt more, so most of its effect applies. The jars do have labels, so less than "
        "half of theirs does. The lamp is far from as dark as it could be. Each is judged against its own worst case, "
        "and not against the others."
    )
    return _in_the_kitchen(Apoa(project), {}, {"apoa": {"1": 0.8, "2": 0.4, "3": 0.1}}, reason)


def _importance(project: Project) -> Practice:
    reason = _(
        "After each call you must remember whether the salt is in, so the phone matters most. The jars fool you only "
        "now and then, and the lamp hardly ever. Two conditions may have the same number."
    )
    return _in_the_kitchen(Importance(project), {}, {"importance": {"1": 5, "2": 3, "3": 1}}, reason)


def _compare(project: Project) -> Practice:
    reason = _(
        "Say the phone spoils six pots of soup for every three that the jars spoil, and every one that the lamp does. "
        "The answers then fit together, as 2 × 3 is 6. Yours need only fit roughly."
    )
    kind, anchors = Compare(project), {"best": _PHONE, "worst": _LIGHT}
    value = anchors | {"best_to_others": {"1": 1, "2": 2, "3": 6}, "others_to_worst": {"1": 6, "2": 3, "3": 1}}
    if Options.of(project).own_anchors:
        return _in_the_kitchen(kind, {}, value, reason, {name: [str(epc)] for name, epc in anchors.items()})
    return _in_the_kitchen(kind, anchors, value, reason)


INTRODUCTIONS = (
    Introduction(Identify.name, lambda details: READING + 60, _identify),
    Introduction(Apoa.name, lambda details: READING + 10 * len(details["epcs"]), _apoa),
    Introduction(Importance.name, lambda details: READING + 5 * len(details["epcs"]), _importance),
    Introduction(
        Compare.name,
        lambda details: READING + best_worst.seconds(len(details["epcs"]), "best" not in details),
        _compare,
    ),
)
