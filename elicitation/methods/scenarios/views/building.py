"""The analyst's pages that build a scenario. They show the tree as it is now, and need no run."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from elicitation.methods.scenarios import edits, forms, offers, outline, snapshot, wording
from elicitation.methods.scenarios.analysis.forest import Forest
from elicitation.methods.scenarios.models import Options, Scenario
from elicitation.methods.scenarios.node_edits import Editor
from elicitation.projects import changes, listed
from elicitation.projects.models import Member
from elicitation.projects.pages import carried_out, confirmed, page, posted, project_page
from elicitation.projects.tree import Tree
from elicitation.typed import Json


@project_page("scenarios", analysts_only=True)
def new(request: HttpRequest, member: Member) -> HttpResponse:
    form, made = forms.NewScenarioForm(Tree(member.project), posted(request)), []
    if carried_out(form, lambda values: made.append(edits.add(member.project, member.user, values))):
        return _to_tree(made[0])
    back = reverse("scenarios", args=[member.project_id])
    return page(request, "scenarios/form.html", form=form, heading="New scenario", button="Create it", back=back)


@project_page("scenarios", analysts_only=True)
def describe(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    found = get_object_or_404(Scenario, project=member.project, number=number)
    if posted(request, "remove"):
        edits.remove(found, member.user)
        return redirect("scenarios", member.project_id)
    back = reverse("scenario", args=[member.project_id, number])
    form = forms.ScenarioForm(posted(request, "save"), initial=vars(found).copy())
    if posted(request, "restore"):
        listed.set_removed(found, member.user, False)
    elif not carried_out(form, lambda values: edits.change(found, member.user, values)):
        return page(request, "scenarios/form.html", form=form, heading=f"Scenario S{number}", back=back, removable=True)
    return redirect(back)


@project_page("scenarios", analysts_only=True)
def options(request: HttpRequest, member: Member) -> HttpResponse:
    initial = {"credit_limit": wording.limit(Options.of(member.project).credit_limit)}
    form, back = forms.OptionsForm(posted(request), initial=initial), reverse("scenarios", args=[member.project_id])
    if carried_out(form, lambda values: edits.set_options(member.project, member.user, values)):
        return redirect(back)
    return page(request, "scenarios/form.html", form=form, heading="Options of the scenarios", back=back)


@project_page("scenarios", analysts_only=True)
def tree(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    with changes.locked(member.project):  # so that the version is that of the lines shown
        found, forest = _scenario(member, number), Forest(snapshot.scenarios_of(member.project))
    nodes = forest.scenarios[number]["nodes"]
    places = list(outline.places(nodes))
    followed = {before for _, before in places}
    rows = [
        {
            "node": node,
            "is_gate": outline.is_gate(node),
            "levels": range(node["depth"]),
            "details": wording.details(node),
            "is_first": before is None,
            "is_last": at not in followed,
        }
        for at, (node, (_, before)) in enumerate(zip(nodes, places, strict=True))
    ]
    return page(request, "scenarios/tree.html", scenario=found, rows=rows, problems=forest.problems(number))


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
        back = reverse("scenario-tree", args=[member.project_id, number])
        return page(request, "scenarios/form.html", form=form, heading=nodes[position - 1]["name"], back=back)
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
        "figure": bool(offers.of_project(member.project)),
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
        ticked=request.POST.getlist("chosen"),
        present={str(each["task"]) for each in nodes},
    )


def _scenario(member: Member, number: int) -> Scenario:
    return get_object_or_404(Scenario.of(member.project), number=number)


def _scenario_and_nodes(member: Member, number: int, position: int) -> tuple[Scenario, list[Json]]:
    """The version is read first, so that an edit in between makes the form out of date and not wrong."""
    found = _scenario(member, number)
    nodes = edits.nodes_of(found)
    if not 0 < position <= len(nodes):
        raise Http404("That line is no longer in the tree.")
    return found, nodes


def _editor(request: HttpRequest, member: Member, scenario: Scenario) -> Editor:
    version = request.POST.get("version", "")
    return Editor(
        scenario, member.user, int(version[:12]) if version.isdecimal() else scenario.version, confirmed(request)
    )


def _to_tree(scenario: Scenario, position: int = 1) -> HttpResponse:
    # A long tree opens where the analyst was working.
    anchor = f"#line-{position}" if position > 10 else ""
    return redirect(reverse("scenario-tree", args=[scenario.project_id, scenario.number]) + anchor)
