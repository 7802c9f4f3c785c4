"""The scale of grades, and the index system that a study starts from."""

from django.utils.translation import gettext_lazy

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
        "Personal characteristics",
        "What the operator brings to the job.",
        {
            "Experience in the post": "Has done this work long enough to have met its unusual cases.",
            "Schooling for the job": "Reads and follows its documents, plans and figures with ease.",
        },
    ),
    (
        "Personality characteristics",
        "How the operator usually behaves at work.",
        {
            "Carefulness": "Finishes and checks each step, even when nobody looks.",
            "Calm under pressure": "Keeps to the method when hurried or alarmed.",
            "Caution with risk": "Takes no short cuts, and stops when in doubt.",
        },
    ),
    (
        "Physiological characteristics",
        "Whether the operator is up to the physical demands of a shift.",
        {
            "Alertness": "Stays attentive to the end of the shift.",
            "Fitness for the task": "Meets its demands on strength, sight and hearing, with any aids provided.",
        },
    ),
    (
        "Life pressure",
        "Strain from outside work, as far as it shows at work.",
        {
            "Rest between shifts": "Arrives rested.",
            "Freedom from distraction": "Can keep their mind on the work.",
        },
    ),
    (
        "Production skills",
        "How well the operator does the work itself.",
        {
            "Handling of equipment": "Works the machines and tools correctly.",
            "Knowledge of procedures": "Knows the steps, and why each is there.",
            "Dealing with faults": "Notices a fault early, and knows what to do.",
        },
    ),
    (
        "Safety skills",
        "How well the operator keeps themselves and others safe.",
        {
            "Spotting hazards": "Sees dangers, and reports them.",
            "Keeping to safety rules": "Follows permits and uses protective equipment.",
            "Acting in an emergency": "Knows the alarms, the way out and first aid, and shows it in drills.",
        },
    ),
    (
        "Production conditions",
        "The plant that the operator works with.",
        {
            "State of the equipment": "It is maintained, and its guards and alarms work.",
            "Pace of production": "The targets leave time to work safely.",
        },
    ),
    (
        "Work conditions",
        "The place and hours of the operator's work.",
        {
            "Working environment": "Light, air, noise and space do not hinder the work.",
            "Shift pattern": "The hours and breaks allow recovery.",
        },
    ),
    (
        "Organizational management",
        "The support that the operator gets.",
        {
            "Supervision": "Help and checks are there when they are needed.",
            "Training received": "It is recent, and fits this job.",
            "Communication": "Instructions and handovers reach them clearly.",
        },
    ),
]
