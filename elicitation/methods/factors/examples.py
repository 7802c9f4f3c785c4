"""The example study."""

from importlib.resources import files

from elicitation.methods.factors import edits
from elicitation.methods.factors.uploads import marks
from elicitation.projects import changes, lifecycle
from elicitation.projects.models import Project, User
from elicitation.tables import Source

_SIMULATED_SCORES = {
    "Simulated control room A": (0.9, 0.8, 0.7, 0.6),
    "Simulated control room B": (0.6, 0.9, 0.8, 0.9),
    "Simulated control room C": (0.7, 0.5, 0.6, 0.8),
}


def dispatchers(user: User) -> Project:
    project = lifecycle.create(
        user,
        name="Example: mine dispatchers",
        methods=["factors"],
        description=(
            "Seven experts' marks for four factors, from Moraru, Băbuț and Cioca, “Development and application "
            "of a human reliability assessment model for mine dispatchers in a Romanian hard coal basin”."
        ),
        caveat=(
            "The marks are the paper's. Its printed W of 0.7 and its second iteration do not follow from them, "
            "so the figures here differ; its conclusion holds. The control rooms and their scores are simulated."
        ),
    )
    with changes.changing(project):
        marks.apply(project, user, Source((files(__package__) / "cases" / "dispatchers.csv").read_bytes()))
        for name, scores in _SIMULATED_SCORES.items():
            edits.add_assessment(project, user, {"name": name, "scores": dict(zip("1234", scores, strict=True))})
    return project
