"""HEART's task types and conditions in plain words. Their figures are in `calculations.heart`."""

# Runs store these in English. They are translated where an expert reads them.
from django.utils.translation import gettext_noop as _

# By code: a name, and an example.
TASK_TYPES = {
    "A": (
        _("Brand new, and done in a rush"),
        _("Facing an emergency for the first time, with no idea what each action will do."),
    ),
    "B": (
        _("A one-shot change with no help"),
        _("Resetting a system in one try, with no procedure and nobody checking."),
    ),
    "C": (
        _("Complex, needing real understanding and skill"),
        _("Finding a fault, or designing a job from measurements."),
    ),
    "D": (
        _("Fairly simple, but hurried or half-attended"),
        _("A quick look at a gauge while thinking of the next job."),
    ),
    "E": (_("Routine, quick and needing little skill"), _("The same walk-round check at the start of every shift.")),
    "F": (
        _("A change made by procedure, with some checking"),
        _("Isolating a line from a checklist that someone signs off."),
    ),
    "G": (
        _("Second nature to a well-trained, careful person"),
        _("A well-designed job done many times an hour, with the stakes known and time to put a slip right."),
    ),
    "H": (
        _("Doing what a reliable automatic system says"),
        _("Pressing the button that the control system clearly asks for."),
    ),
    "M": (_("None of these fits"), _("Choose this only when no other description comes close.")),
}

KNOWLEDGE = _("Knowledge and experience")
INFORMATION = _("Information and instructions")
EQUIPMENT = _("Equipment and controls")
PRESSURE = _("Time and workload")
ORGANISATION = _("Organisation and checking")
PERSON = _("Health and surroundings")
OWN = _("This study's own")
GROUPS = (PRESSURE, KNOWLEDGE, INFORMATION, EQUIPMENT, ORGANISATION, PERSON, OWN)

# By number: a group, a name that can stand in “…” matters twice as much as “…”, and an example.
CONDITIONS = {
    1: (KNOWLEDGE, _("An unfamiliar situation"), _("It matters, but is new or so rare that nobody has had practice.")),
    2: (PRESSURE, _("Too little time"), _("There is no time to notice a mistake and put it right.")),
    3: (INFORMATION, _("A hard-to-spot sign"), _("A fine crack in rough rock, or an alarm lost in the noise.")),
    4: (EQUIPMENT, _("An easily overridden warning"), _("One press silences the alarm or bypasses the interlock.")),
    5: (INFORMATION, _("A hard-to-picture layout"), _("Nothing shows clearly where things are or how they connect.")),
    6: (EQUIPMENT, _("A wrong idea of how it works"), _("The designer assumed one thing and the operator another.")),
    7: (
        EQUIPMENT,
        _("No clear way to undo a slip"),
        _("Once the wrong button is pressed, nobody knows how to go back."),
    ),
    8: (PRESSURE, _("Too much information at once"), _("Radio, alarms and displays all need attention together.")),
    9: (KNOWLEDGE, _("An old habit to unlearn"), _("The new machine works the opposite way to the old one.")),
    10: (
        KNOWLEDGE,
        _("Carrying details between tasks"),
        _("A reading has to be remembered exactly for the next step."),
    ),
    11: (INFORMATION, _("An unclear standard"), _("Nobody has said how tight is tight enough.")),
    12: (KNOWLEDGE, _("A misjudged risk"), _("The job feels safer, or more dangerous, than it is.")),
    13: (EQUIPMENT, _("Poor feedback from the equipment"), _("A lamp that could mean either running or tripped.")),
    14: (EQUIPMENT, _("No prompt confirmation"), _("You operate a valve and cannot tell that it has moved.")),
    15: (KNOWLEDGE, _("Inexperience"), _("The person is qualified, but new to the work.")),
    16: (INFORMATION, _("A poor procedure or briefing"), _("Written steps or a handover leave out what is needed.")),
    17: (ORGANISATION, _("No independent check"), _("Nobody else looks at or tests the result.")),
    18: (
        ORGANISATION,
        _("A clash of short and long-term goals"),
        _("Meeting the shift target means skipping maintenance."),
    ),
    19: (INFORMATION, _("Only one source of information"), _("There is no second gauge or person to compare with.")),
    20: (
        KNOWLEDGE,
        _("Education unsuited to the task"),
        _("The job needs calculations that the person was never taught."),
    ),
    21: (ORGANISATION, _("A tempting, dangerous shortcut"), _("The unsafe way is quicker, easier or better rewarded.")),
    22: (PERSON, _("No break for mind or body"), _("Hours in one cab or room, with nothing else to do.")),
    23: (EQUIPMENT, _("An unreliable instrument"), _("A gauge is wrong often enough that people distrust it.")),
    24: (
        KNOWLEDGE,
        _("Judging by eye beyond what people can"),
        _("Estimating a depth or a weight with nothing to measure it."),
    ),
    25: (ORGANISATION, _("Doubt over who does what"), _("Each of two people thinks that the other has done it.")),
    26: (INFORMATION, _("No way to keep your place"), _("Nothing shows which steps are already done.")),
    27: (PRESSURE, _("Working at the limit of strength"), _("The load is almost too heavy, or too far away.")),
    28: (ORGANISATION, _("A task that seems pointless"), _("Filling in a form that nobody appears to read.")),
    29: (PERSON, _("Strong emotional stress"), _("Fear, anger or worry, as just after an accident.")),
    30: (PERSON, _("Ill health"), _("People come to work unwell, above all with a fever.")),
    31: (ORGANISATION, _("Low morale"), _("The crew is discouraged and has stopped caring.")),
    32: (
        INFORMATION,
        _("A mismatch of displays and procedures"),
        _("The manual and the panel call one valve by different names."),
    ),
    33: (PERSON, _("A harsh environment"), _("Heat, cold, dust, noise or poor light, short of a threat to life.")),
    34: (PRESSURE, _("A long idle or monotonous spell"), _("Watching a screen on which nothing happens for hours.")),
    35: (PERSON, _("Broken sleep"), _("Night shifts, call-outs or quickly changing rotas.")),
    36: (PRESSURE, _("A pace set by others"), _("You must keep up with another crew or wait on their calls.")),
    37: (ORGANISATION, _("Too large a team"), _("Extra hands stand about, distract or get in the way.")),
    38: (PERSON, _("Age, for sight or hearing"), _("Older staff must read fine print or hear faint signals.")),
}

SOURCE_NOTES = {
    14: "Sources give ×4 or ×3; the default is ×4.",
    34: "For the first half hour, then ×1.05 for each further hour.",
    37: "For each extra person.",
}

EDITION = (
    "The catalogue is that of Williams (1986). Williams and Bell revised some of its values in 2017 "
    "(doi 10.1080/09617353.2017.1336884), and those revisions are not in it."
)
TYPE_NOTES = {"H": "Sources give its 95th percentile as 0.00009, 0.0009 or 0.009; the default is 0.00009, the lowest."}
DISPUTED_VALUES = {"Type H": TYPE_NOTES["H"], "EPC 14": SOURCE_NOTES[14]}
