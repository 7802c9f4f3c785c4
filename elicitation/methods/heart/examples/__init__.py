"""The example studies."""

from importlib.resources import files

from elicitation.methods.heart import catalogue
from elicitation.methods.heart.examples import simulation
from elicitation.methods.heart.inputs.entry import Entry
from elicitation.methods.heart.uploads import reading, storing
from elicitation.projects import changes, lifecycle, tree_edits, tree_merge
from elicitation.projects.models import Project, User
from elicitation.projects.tree import Tree
from elicitation.tables import Source

_ALIABADI = "Mirzaei Aliabadi, Mohammadfam, Soltanian and Najafi 2022, Safety and Health at Work 13(3)"


def case(name: str) -> bytes:
    return (files("elicitation.methods.heart") / "cases" / name).read_bytes()


def blasting(user: User) -> Project:
    project = lifecycle.create(
        user,
        name="Example: blasting in an iron ore mine",
        description=f"The 57 tasks of {_ALIABADI}, doi 10.1016/j.shaw.2022.03.010.",
        caveat="The paper prints neither its experts' comparisons nor its traditional APOAs. The comparisons here are "
        "reconstructed from its printed weights, so any inconsistency is the reconstruction's and not its experts'. "
        "The traditional HEPs are recorded as printed.",
    )
    storing.apply(project, user, Source(case("blasting.csv")))
    return project


def chlorine(user: User) -> Project:
    project = lifecycle.create(
        user,
        name="Example: chlorine transport",
        description="A traditional HEART study of nine tasks, with the figures of “Appendix 12.10”, a published "
        "assessment of carrying chlorine drums by truck.",
    )
    storing.apply(project, user, Source(case("chlorine.csv")))
    return project


def simulated_panel(user: User, leave_one_open: bool = True) -> Project:
    project = lifecycle.create(
        user,
        name="Example: blasting, with a simulated panel",
        description="Blasting in an iron ore mine, from planning to the all-clear. The panel is simulated.",
        caveat=f"Simulated: no person gave these answers. They are random variations on the study of {_ALIABADI}, "
        "made to show how a panel works. Do not use the figures.",
    )
    sheet = reading.read(Source(case("blasting.csv")), catalogue.STANDARD)
    with changes.changing(project):
        tree_merge.apply(project, user, tree_merge.plan(project, sheet.tasks.values()))
        tree = Tree(project)
        scenario = {
            "setting": "An open-pit bench in daylight, with dust and machine noise.",
            "people": "A shot-firer and two helpers.",
        }
        tree_edits.describe(tree.by_key["6"], user, scenario | {"plan": "Do 6-1, then 6-2, then 6-3."})
        published = {task.pk: reading.entry_for(sheet, task.key, Entry()) for task in tree.leaves}
        simulation.hold_rounds(project, user, published, leave_one_open)
    return project
