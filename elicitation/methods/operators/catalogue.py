"""The scale of grades, and the index system that a study starts from."""

from django.utils.translation import gettext_noop as _

from elicitation.questionnaires.glossary.words import gettext_lazy

GRADES = {
    1: gettext_lazy("Strongly reliable"),
    2: gettext_lazy("Slightly reliable"),
    3: gettext_lazy("Neutral"),
    4: gettext_lazy("Slightly unreliable"),
    5: gettext_lazy("Strongly unreliable"),
}

# The nine indices are the paper's; their sub-indices are ours.
# Each index, what it covers, and its sub-indices with what a strongly reliable operator shows.
INDICES: list[tuple[str, str, dict[str, str]]] = [
    (
        _("Personal characteristics"),
        _("What the operator brings to the job."),
        {
            _("Experience in the post"): _("Has done this work long enough to have met its unusual cases."),
            _("Schooling for the job"): _("Reads and follows its documents, plans and figures with ease."),
        },
    ),
    (
        _("Personality characteristics"),
        _("How the operator usually behaves at work."),
        {
            _("Carefulness"): _("Finishes and checks each step, even when nobody looks."),
            _("Calm under pressure"): _("Keeps to the method when hurried or alarmed."),
            _("Caution with risk"): _("Takes no short cuts, and stops when in doubt."),
        },
    ),
    (
        _("Physiological characteristics"),
        _("Whether the operator is up to the physical demands of a shift."),
        {
            _("Alertness"): _("Stays attentive to the end of the shift."),
            _("Fitness for the task"): _("Meets its demands on strength, sight and hearing, with any aids provided."),
        },
    ),
    (
        _("Life pressure"),
        _("Strain from outside work, as far as it shows at work."),
        {
            _("Rest between shifts"): _("Arrives rested."),
            _("Freedom from distraction"): _("Can keep their mind on the work."),
        },
    ),
    (
        _("Production skills"),
        _("How well the operator does the work itself."),
        {
            _("Handling of equipment"): _("Works the machines and tools correctly."),
            _("Knowledge of procedures"): _("Knows the steps, and why each is there."),
            _("Dealing with faults"): _("Notices a fault early, and knows what to do."),
        },
    ),
    (
        _("Safety skills"),
        _("How well the operator keeps themselves and others safe."),
        {
            _("Spotting hazards"): _("Sees dangers, and reports them."),
            _("Keeping to safety rules"): _("Follows permits and uses protective equipment."),
            _("Acting in an emergency"): _("Knows the alarms, the way out and first aid, and shows it in drills."),
        },
    ),
    (
        _("Production conditions"),
        _("The plant that the operator works with."),
        {
            _("State of the equipment"): _("It is maintained, and its guards and alarms work."),
            _("Pace of production"): _("The targets leave time to work safely."),
        },
    ),
    (
        _("Work conditions"),
        _("The place and hours of the operator's work."),
        {
            _("Working environment"): _("Light, air, noise and space do not hinder the work."),
            _("Shift pattern"): _("The hours and breaks allow recovery."),
        },
    ),
    (
        _("Organizational management"),
        _("The support that the operator gets."),
        {
            _("Supervision"): _("Help and checks are there when they are needed."),
            _("Training received"): _("It is recent, and fits this job."),
            _("Communication"): _("Instructions and handovers reach them clearly."),
        },
    ),
]


def in_order() -> list[tuple[str, str, int | None]]:
    """Each one's name, description and parent. A study numbers them from 1."""
    below = [(name, text, parent) for parent, (*_own, subs) in enumerate(INDICES, 1) for name, text in subs.items()]
    return [*((name, description, None) for name, description, _subs in INDICES), *below]


TEXTS = {text for *texts, _parent in in_order() for text in texts}
