"""The nine conditions in the words that an expert reads. The levels are in the order of `cream.CPCS`."""

from dataclasses import dataclass

from calculations.cream import CPCS
from elicitation.questionnaires.glossary.words import Term, pgettext_lazy
from elicitation.questionnaires.glossary.words import gettext_lazy as _


@dataclass(frozen=True)
class Condition:
    name: Term
    question: Term
    levels: list[tuple[Term, Term]]  # each one's name and what it looks like


# A level that two conditions share has a context, as its translation may have to agree with each.
CONDITIONS = {
    "organisation": Condition(
        _("Organisation"),
        _("How well do management, roles and safety arrangements support this work?"),
        [
            (
                pgettext_lazy("organisation", "Very efficient"),
                _("Everyone knows who does what, and problems are put right quickly."),
            ),
            (
                pgettext_lazy("organisation", "Efficient"),
                _("Roles are clear, and support usually comes when it is needed."),
            ),
            (pgettext_lazy("organisation", "Inefficient"), _("Roles are unclear, or support is slow to come.")),
            (pgettext_lazy("organisation", "Deficient"), _("People are left to cope alone, and known problems stay.")),
        ],
    ),
    "working conditions": Condition(
        _("Working conditions"),
        _("What are the light, noise, heat, space and interruptions like?"),
        [
            (_("Advantageous"), _("The surroundings make the work easier.")),
            (_("Compatible"), _("The surroundings neither help nor get in the way.")),
            (_("Incompatible"), _("The surroundings make it hard to see, hear, move or think.")),
        ],
    ),
    "interface": Condition(
        _("Controls and displays"),
        _("How well do the controls, displays, alarms and tools serve the person?"),
        [
            (_("Supportive"), _("They show what matters, and make mistakes hard to make.")),
            (pgettext_lazy("interface", "Adequate"), _("They do what is needed.")),
            (_("Tolerable"), _("They are awkward, but people manage.")),
            (pgettext_lazy("interface", "Inappropriate"), _("They mislead, or something needed is missing.")),
        ],
    ),
    "procedures": Condition(
        _("Procedures and plans"),
        _("How good are the instructions for normal work and for emergencies?"),
        [
            (_("Appropriate"), _("They are at hand, up to date and easy to follow.")),
            (_("Acceptable"), _("They cover the work, with small gaps.")),
            (pgettext_lazy("procedures", "Inappropriate"), _("They are missing, wrong or too hard to use.")),
        ],
    ),
    "simultaneous goals": Condition(
        _("Things to do at once"),
        _("How many things must the person attend to at the same time?"),
        [
            (_("Fewer than capacity"), _("There is attention to spare.")),
            (_("Matching capacity"), _("It is as much as one person can handle.")),
            (_("More than capacity"), _("Something has to be dropped.")),
        ],
    ),
    "available time": Condition(
        _("Available time"),
        _("Is there enough time to do the work properly?"),
        [
            (pgettext_lazy("available time", "Adequate"), _("There is time to do it and to check it.")),
            (_("Temporarily inadequate"), _("There is a rush now and then.")),
            (_("Continuously inadequate"), _("It is always a rush.")),
        ],
    ),
    "time of day": Condition(
        _("Time of day"),
        _("When is the work mostly done?"),
        [
            (_("Day"), _("In normal waking hours, when people are alert.")),
            (_("Evening"), _("Late in the day, when people begin to tire.")),
            (_("Night"), _("When people would normally be asleep.")),
        ],
    ),
    "training": Condition(
        _("Training and experience"),
        _("How well prepared are the people who do this work?"),
        [
            (_("High experience"), _("They are trained, and have done it many times.")),
            (_("Limited experience"), _("They are trained, but have had little practice.")),
            (_("Inadequate"), _("They lack training that the work needs.")),
        ],
    ),
    "crew collaboration": Condition(
        _("Teamwork"),
        _("How well do the people on the job work together?"),
        [
            (
                pgettext_lazy("crew collaboration", "Very efficient"),
                _("They trust each other, speak up and catch each other's slips."),
            ),
            (
                pgettext_lazy("crew collaboration", "Efficient"),
                _("They share the work and tell each other what is needed."),
            ),
            (pgettext_lazy("crew collaboration", "Inefficient"), _("Messages are sometimes late or lost.")),
            (
                pgettext_lazy("crew collaboration", "Deficient"),
                _("There is mistrust or conflict, or people do not talk."),
            ),
        ],
    ),
}


def level_name(cpc: str, level: str) -> str:
    return str(CONDITIONS[cpc].levels[list(CPCS[cpc]).index(level)][0])
