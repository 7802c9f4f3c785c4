"""The analyst's pages that build a scenario. They show the tree as it is now, and need no run."""

from functools import partial

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from elicitation.methods.scenarios import edits, inputs, wording
from elicitation.methods.scenarios.analysis.forest import Forest
from elicitation.methods.scenarios.edits.nodes import Editor
from elicitation.methods.scenarios.forms import study as forms
from elicitation.methods.scenarios.inputs import offers, outline
from elicitation.methods.scenarios.inputs.outline import Node
from elicitation.methods.scenarios.models import Options, Scenario
from elicitation.projects import paging, transactions
from elicitation.projects.form_pages import edited, form_page, options_view
from elicitation.projects.models import Member
from elicitation.projects.pages import carried_out, confirmed, page, posted, project_page, url_of, whole_number
from elicitation.projects.tree import Tree
from elicitation.typed import Json

options = options_view(
    "scenarios", Options, forms.OptionsForm, "Options of the scenarios", back="scenarios", done="scenarios"
)


@project_page("scenarios", analysts_only=True)
def new(request: HttpRequest, member: Member) -> HttpResponse:
    form, made = forms.NewScenarioForm(Tree(member.project), posted(request)), []
    if carried_out(form, lambda values: made.append(edits.add(member.project, member.user, values))):
        return _to_tree(made[0])
    return form_page(request, form, "New scenario", url_of("scenarios", member.project), save="Create it")


@project_page("scenarios", analysts_only=True)
def describe(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    found = get_object_or_404(Scenario, project=member.project, number=number)
    form = forms.ScenarioForm(posted(request, "save"), initial=vars(found).copy())
    back = url_of("scenario", member.project, number)
    save, remove = partial(edits.change, found, member.user), partial(edits.remove, found, member.user)
    if edited(request, member, found, form, save, remove):
        return redirect(url_of("scenarios", member.project) if found.removed else back)
    return form_page(request, form, f"Scenario S{number}", back, remove="Remove the scenario")


@project_page("scenarios", analysts_only=True)
def tree(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    with transactions.reading():  # so that the version is that of the lines shown
        found, forest = _scenario(member, number), Forest(inputs.scenarios_of(member.project, number))
    nodes = forest.scenarios[number].nodes
    places = list(outline.places(nodes))
    followed = {before for _, before in places}
    pages = paging.of(request, list(enumerate(nodes)), holding=(whole_number(request.GET.get("line", "")) or 1) - 1)
    rows = [
        (node, range(node.depth), wording.details(node), places[at][1] is None, at not in followed)
        for at, node in pages
    ]
    return page(
        request, "scenarios/tree.html", scenario=found, rows=rows, pages=pages, problems=forest.problems(number)
    )


@project_page("scenarios", analysts_only=True)
def node(request: HttpRequest, member: Member, number: int, position: int) -> HttpResponse:
    found, nodes = _scenario_and_nodes(member, number, position)
    editor, action = _editor(request, member, found), request.POST.get("action")
    form = forms.to_change(found, nodes, position - 1, posted(request, "save"))

    def save(values: Json) -> None:
        del values["version"]
        parent = values.pop("parent", None)
        editor.change(position, values, parent)

    if action == "remove":
        editor.remove(position)
    elif action in ("up", "down"):
        editor.step(position, str(action))
    elif not carried_out(form, save):
        return form_page(request, form, nodes[position - 1].name, url_of("scenario-tree", member.project, number))
    return _to_tree(found, position)


@project_page("scenarios", analysts_only=True)
def add(request: HttpRequest, member: Member, number: int, position: int) -> HttpResponse:
    found, nodes = _scenario_and_nodes(member, number, position)
    kind = request.GET["kind"] if request.GET.get("kind") in forms.TO_ADD else "task"
    form = forms.TO_ADD[str(kind)](found, posted(request), initial={"version": found.version})

    def save(values: Json) -> None:
        del values["version"]
        _editor(request, member, found).add(position, form.nodes(values))

    if carried_out(form, save):
        return _to_tree(found, position)
    is_on_offer = {
        "figure": offers.may_have_any(member.project),
        "scenario": Scenario.of(member.project).count() > 1,
    }
    return page(
        request,
        "scenarios/add.html",
        scenario=found,
        gate=nodes[position - 1],
        form=form,
        kind=kind,
        kinds=[(name, each.title) for name, each in forms.TO_ADD.items() if is_on_offer.get(name, True)],
        ticked=set(request.POST.getlist("chosen")),
        present={str(each.task) for each in nodes},
    )


def _scenario(member: Member, number: int) -> Scenario:
    return get_object_or_404(Scenario.of(member.project), number=number)


def _scenario_and_nodes(member: Member, number: int, position: int) -> tuple[Scenario, list[Node]]:
    """The version is read first, so that an edit in between makes the form out of date and not wrong."""
    found = _scenario(member, number)
    nodes = edits.nodes_of(found)
    if not 0 < position <= len(nodes):
        raise Http404("That line is no longer in the tree.")
    return found, nodes


def _editor(request: HttpRequest, member: Member, scenario: Scenario) -> Editor:
    version = whole_number(request.POST.get("version", ""))
    return Editor(scenario, member.user, scenario.version if version is None else version, confirmed(request))


def _to_tree(scenario: Scenario, position: int = 1) -> HttpResponse:
    # A long tree opens where the analyst was working.
    anchor = f"?line={position}" * (position > paging.PER_PAGE) + f"#line-{position}" * (position > 10)
    return redirect(reverse("scenario-tree", args=[scenario.project_id, scenario.number]) + anchor)
