"""A simulated study that goes from an outline to a closed action."""

from datetime import timedelta
from typing import NamedTuple

from django.utils import timezone

from elicitation.methods.heart.edits import judgements
from elicitation.methods.heart.inputs.entry import Entry
from elicitation.methods.risk.edits import actions, failures
from elicitation.methods.risk.models import Action, Failure
from elicitation.projects import changes, lifecycle, tree_edits, tree_merge
from elicitation.projects.models import Project, Task, User
from elicitation.projects.outline import reading
from elicitation.projects.tree import Tree

_OUTLINE = """
1 Receive the tanker
  Plan: Do 1.1, then 1.2 and 1.3 in either order.
  1.1 Check the delivery note against the order
  1.2 Chock the wheels and take the keys
  1.3 Check that the tank has room for the load
2 Connect
  Plan: Do 2.1 before anything else, then 2.2, then 2.3.
  2.1 Earth the tanker
  2.2 Couple the hose to the toluene inlet
  2.3 Set the valves
3 Transfer
  Plan: Do 3.1 throughout. When the tanker is empty or the alarm sounds, do 3.2.
  3.1 Watch the level and the couplings
  3.2 Stop the pump
4 Finish
  Plan: Do 4.1 to 4.3 in order.
  4.1 Drain and uncouple the hose
  4.2 Date and sign the delivery form
  4.3 Sweep the bay
"""


class _Failure(NamedTuple):
    guideword: str
    description: str
    consequence: str
    severity: int
    recovery: str
    influences: str
    controls: str = ""
    control_level: str = ""


# fmt: off
_FAILURES = [
    ("1.1", _Failure("C1", "The note is not checked", "The wrong solvent goes into the tank and spoils a batch", 3,
                     "The laboratory's sample, the next day", "Tankers queue up", "A checklist", "procedures")),
    ("1.2", _Failure("A9", "The keys are left with the driver", "The tanker drives off and tears the hose", 4,
                     "The driver may see the hose", "Pay is by the load", "A breakaway coupling", "engineer")),
    ("1.3", _Failure("R2", "The next tank's gauge is read", "The tank overfills into the bund", 4,
                     "The high-level alarm", "The two gauges look alike", "Training", "procedures")),
    ("2.1", _Failure("A9", "The tanker is left unearthed", "A static spark ignites the vapour", 5,
                     "Nothing shows it", "Haste; no harm came of it before", "A step in the procedure", "procedures")),
    ("2.1", _Failure("A10", "The clamp bites on paint", "A static spark ignites the vapour", 5,
                     "Nothing shows it", "The earthing boss is hard to reach")),
    ("2.2", _Failure("A7", "The hose is coupled to the nitric acid inlet", "A violent reaction in the acid tank", 5,
                     "A colleague may notice", "The inlets are side by side, with the same coupling")),
    ("2.3", _Failure("A9", "The drain valve is left open", "Toluene runs into the bay's sump", 3,
                     "It is seen and smelt at once", "The handle does not show its position")),
    ("3.1", _Failure("C2", "The operator leaves the bay", "A leak runs unseen for minutes", 4,
                     "The gas detector", "Calls from the control room", "The gas detector stops the pump", "engineer")),
    ("3.2", _Failure("A11", "The pump is stopped late", "The pump runs dry and its seal wears", 2,
                     "The pump's noise changes", "Other work at the same time")),
    ("4.1", _Failure("A10", "The hose is not fully drained", "A few litres splash the operator", 3,
                     "The hose feels heavy", "Haste at the end of a shift", "Gloves and a visor", "procedures")),
    ("4.2", _Failure("I2", "The form is misdated", "The stock record is a day out", 1,
                     "The monthly stock check", "Night shifts cross midnight")),
]
# fmt: on

# The type, then each condition's APOA and how much more the first matters than it does.
_JUDGEMENTS = {
    "1.1": ("F", {2: (0.2, 1), 17: (0.4, 2)}),
    "1.2": ("F", {12: (0.3, 1), 21: (0.4, 3)}),
    "1.3": ("F", {13: (0.4, 1), 17: (0.5, 2)}),
    "2.1": ("F", {13: (0.8, 1), 12: (0.5, 2), 2: (0.2, 4)}),
    "2.2": ("G", {17: (0.6, 1), 13: (0.4, 2)}),
    "2.3": ("F", {13: (0.5, 1), 17: (0.3, 3)}),
    "3.1": ("F", {18: (0.4, 1), 12: (0.2, 2)}),
    "3.2": ("E", {18: (0.3, 1), 33: (0.4, 2)}),
    "4.1": ("F", {12: (0.2, 1), 2: (0.1, 5)}),
    "4.2": ("D", {17: (0.4, 1), 33: (0.3, 2)}),
}
_EARTHING_AFTERWARDS = ("G", {21: (0.3, 1), 33: (0.2, 2)})

# With the days until each is due, and the numbers of its failures.
_ACTIONS = [
    ("Interlock the pump with an earthing monitor", "Instrument engineer", 7, "engineer", (4, 5)),
    ("Give the acid inlet a coupling that no toluene hose fits", "Maintenance", -10, "engineer", (6,)),
    ("Fit a drain valve whose handle shows its position", "Maintenance", 45, "simplify", (7,)),
]


def tanker(user: User) -> Project:
    project = lifecycle.create(
        user,
        name="Example: unloading a tanker (simulated)",
        description="Toluene is pumped from a road tanker into a storage tank, three times a week.",
        caveat="Simulated: the site, its failures, the judgements and the actions are made up, to show how a study "
        "goes from an outline to a closed action. Do not use the figures.",
        scope="One operator and the driver, from the tanker's arrival to its release. Maintenance is left out.",
        assumptions="The operator is trained, and the gas detector and the high-level alarm are in service.",
        conclusions="Two errors could kill: leaving the tanker unearthed, and coupling to the acid inlet. An interlock "
        "now guards the first. Nothing guards the second until the inlet has a coupling of its own, which is overdue.",
    )
    with changes.changing(project):
        tasks = _write_tasks(project, user)
        recorded = [
            failures.add(project, user, {"task_id": tasks[code].pk, **failure._asdict()}) for code, failure in _FAILURES
        ]
        for code, judgement in _JUDGEMENTS.items():
            judgements.save(tasks[code], user, _entry(*judgement))
        interlock = _plan_actions(project, user, recorded)
        outcome = "Fitted and tested: the pump does not start on a painted boss, or with the clamp off."
        actions.change(interlock, user, {"status": "closed", "outcome": outcome})
        reason = "The pump no longer starts without an earth, so the step cannot be missed unnoticed."
        judgements.save(tasks["2.1"], user, _entry(*_EARTHING_AFTERWARDS, reason))
    return project


def _plan_actions(project: Project, user: User, recorded: list[Failure]) -> Action:
    """Gives the first."""
    today = timezone.localdate()
    planned = [
        actions.add(
            project,
            user,
            {
                "description": description,
                "owner": owner,
                "due": today + timedelta(days),
                "level": level,
                "failures": [each.pk for each in recorded if each.number in answered],
            },
        )
        for description, owner, days, level, answered in _ACTIONS
    ]
    return planned[0]


def _write_tasks(project: Project, user: User) -> dict[str, Task]:
    tree_merge.apply(project, user, tree_merge.plan(project, reading.read(_OUTLINE).tasks))
    tasks = Tree(project).by_key
    for code in "1234":
        tree_edits.describe(tasks[code], user, {"demands_per_year": 150})
    tree_edits.describe(tasks["4.3"], user, {"screened_out_because": "The tanker has left, and nothing is connected."})
    return tasks


def _entry(gtt: str, conditions: dict[int, tuple[float, int]], reason: str = "") -> Entry:
    """The comparisons are wholly consistent."""
    best, *_, worst = conditions
    down = {epc: times for epc, (_, times) in conditions.items()}
    return Entry(
        gtt=gtt,
        epcs=sorted(conditions),
        apoa={epc: apoa for epc, (apoa, _) in conditions.items()},
        best=best,
        worst=worst,
        best_to_others=down,
        others_to_worst={epc: down[worst] // times for epc, times in down.items()},
        reason=reason,
    )
