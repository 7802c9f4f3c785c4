"""The roles that a worksheet's columns can have."""

from functools import partial

from elicitation.projects.outline import CODE_HEADINGS, TITLE_HEADINGS
from elicitation.tables import Column

_one = partial(Column, dash_is_blank=True)
_several = partial(_one, repeats=True)

# The worksheet's own, as an export writes them.
COLUMNS = (
    Column("task", CODE_HEADINGS, required=True, or_else=("title",), label="Task code"),
    Column("title", TITLE_HEADINGS, label="Task title", moves_figures=False),
    _one("expert", ("expert name", "assessor", "judge", "rater"), label="Expert's name"),
    _one("gtt", ("generic task type", "generic task", "task type", "type", "gtt code"), label="Task type"),
    _several(
        "epc",
        (
            "error producing condition",
            "error producing conditions",
            "epcs",
            "epc no",
            "epc number",
            "epc code",
            "condition",
        ),
        label="Condition (EPC)",
    ),
    _several(
        "multiplier", ("epc multiplier", "maximum effect", "max effect", "total heart effect"), label="Multiplier"
    ),
    _several(
        "apoa",
        (
            "assessed proportion of affect",
            "assessed proportion of effect",
            "proportion of affect",
            "proportion of effect",
            "proportion",
            "apoe",
            "poa",
        ),
        label="APOA",
    ),
    _several("importance", ("likert", "rating", "likert rating"), label="Importance"),
    _several("anchor", ("best or worst", "best/worst"), label="Best or worst"),
    _several("best_to_other", ("best to others", "bo", "bto"), label="Best to other"),
    _several("other_to_worst", ("others to worst", "ow", "otw"), label="Other to worst"),
    _several("chosen", ("voted", "selected"), label="Whether the condition applies"),
    _one(
        "nominal",
        (
            "nominal value",
            "nominal hep",
            "gep",
            "generic error probability",
            "nominal human unreliability",
            "generic task unreliability",
        ),
        label="Nominal HEP",
    ),
    _one("recorded_hep", (), label="Recorded HEP, to be stored"),
    Column(
        "note",
        ("notes", "reason", "comment", "comments", "justification", "rationale", "remarks"),
        label="Note",
        moves_figures=False,
        repeats=True,
    ),
    _one("hours", ("idle hours",), label="Idle hours"),
    _one("extra_people", (), label="Extra people"),
    Column("plan", (), label="Plan", moves_figures=False),
)
# What a sheet works out or spells out for itself. It is compared with our reading, and not stored.
CHECKS = (
    _one("hep", label="The sheet's HEP, as a check", moves_figures=False),
    _several("effect", label="Assessed effect, as a check", moves_figures=False),
    _several("epc_name", label="Condition in words, as a check", moves_figures=False),
    _one("gtt_name", label="Task type in words, as a check", moves_figures=False),
)
# Columns whose heading names a condition or an expert.
ACROSS = (
    _several("apoa_of_epc", label="APOA of the condition in the heading", heading_gives_scale=False),
    _several("epc_applies", label="Tick for the condition in the heading"),
    _several("gtt_applies", label="Tick for the task type in the heading"),
    _several("apoa_of_expert", label="APOA by the expert in the heading"),
    _several("gtt_of_expert", label="Task type by the expert in the heading"),
    _several("epc_of_expert", label="Condition by the expert in the heading"),
    _several("importance_of_expert", label="Importance by the expert in the heading"),
    _several("best_to_other_of_expert", label="Best to other by the expert in the heading"),
    _several("other_to_worst_of_expert", label="Other to worst by the expert in the heading"),
)
ROLES = (*COLUMNS, _one("separate_cases", label="Separate cases, each to be a subtask"), *ACROSS, *CHECKS)
BY_EXPERT = {each.name.removesuffix("_of_expert"): each.name for each in ACROSS if each.name.endswith("_of_expert")}
OF_A_CONDITION = ("multiplier", "apoa", "importance", "anchor", "best_to_other", "other_to_worst", "chosen")
