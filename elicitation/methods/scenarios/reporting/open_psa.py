"""A scenario in the Open-PSA Model Exchange Format, with point values."""

import re
from collections.abc import Mapping
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse

from elicitation.methods.scenarios import inputs, wording
from elicitation.methods.scenarios.analysis.forest import Forest
from elicitation.methods.scenarios.inputs import outline
from elicitation.methods.scenarios.inputs.outline import Node
from elicitation.methods.scenarios.reporting import advice
from elicitation.methods.scenarios.results import ByMethod, Leaf, Scenario
from elicitation.projects import changes, downloads, listed
from elicitation.projects.models import Member
from elicitation.runs import flags, status


def download(member: Member, number: int, method: str | None) -> HttpResponse:
    """By the method that gives the most, unless one is named. A file could not say later that it was out of date."""
    standing = status.standing_for(member)
    if standing.status != "current":
        raise changes.Outdated("There are no current results to export. Try again once they are up to date.")
    scenarios = advice.scenarios_in(standing)
    if not (scenario := next((each for each in scenarios if each.number == number), None)):
        raise Http404("The results have no such scenario.")
    methods = {each.method: each for each in scenario.methods}
    by = methods.get(method or scenario.method or "")
    if problems := scenario.problems or (by and by.problems):
        raise changes.Outdated(f"The scenario has no result to export. {' '.join(problems)}")
    if by is None:
        raise ValidationError({"method": f"Choose from: {', '.join(methods)}."})
    about = [member.project.name, f"{standing.run}{', provisional' * standing.provisional}", member.project.caveat]
    if scenario.flags:
        about.append(f"Flags: {flags.headings(scenario.flags)}")
    content = write(scenario, Forest(scenarios).parts(number), by, ". ".join(filter(None, about)))
    return downloads.attachment(content, "open-psa.xml", scenario.name, by.method)


def write(top: Scenario, parts: list[inputs.Scenario], by: ByMethod, about: str) -> bytes:
    """`parts` is the scenario and those that it includes; `by` is its result by one method."""
    root = Element("opsa-mef")
    _label(root, about)
    tree = SubElement(root, "define-fault-tree", name=f"S{top.number}")
    _label(tree, f"{wording.title(top)} ({by.label})")
    _attributes(tree, {"target": repr(top.target) if top.target else None, "verdict": top.verdict}, top.flags)
    names = _names(by.events)
    for nodes in (part.nodes for part in parts):
        for at, node in enumerate(nodes):
            if node.is_gate:
                _gate(tree, node, [nodes[each].id for each in outline.inputs_of(nodes, at)], names)
    data = SubElement(root, "model-data")
    sources = {node.id: node.source for part in parts for node in part.nodes}
    for event in by.events:
        _event(data, event, names[event.id], sources[event.id])
    indent(root)
    return bytes(tostring(root, "utf-8", xml_declaration=True)) + b"\n"


def _names(events: list[Leaf]) -> dict[str, str]:
    """A name starts with a letter and holds no dot or space. Some tools ignore case, so no two differ only by it."""
    names: dict[str, str] = {}
    taken = set()
    for event_id in sorted(each.id for each in events):
        name = stem = "_".join(re.findall("[a-z0-9]+", event_id.lower()))[:60]
        suffix = 1
        while name in taken:
            suffix += 1
            name = f"{stem}-{suffix}"
        taken.add(name)
        names[event_id] = name
    return names


def _gate(tree: Element, node: Node, inputs: list[str], names: dict[str, str]) -> None:
    gate = SubElement(tree, "define-gate", name=node.id)
    _label(gate, node.name)
    # The format allows no input twice, and no AND or OR of one input.
    inputs = list(dict.fromkeys(inputs))
    formula = SubElement(gate, node.kind) if len(inputs) > 1 else gate
    for each in inputs:
        SubElement(formula, "basic-event" if each in names else "gate", name=names.get(each, each))


def _event(data: Element, event: Leaf, name: str, source: str) -> None:
    element = SubElement(data, "define-basic-event", name=name)
    _label(element, event.caption)
    notes = {"source": source, "task": event.name if event.failure else ""}
    if event.dependence != "zero":
        notes |= {"therp-dependence": event.dependence, "independent-probability": repr(event.own_probability)}
    _attributes(element, notes, event.flags)
    SubElement(element, "float", value=repr(event.probability))


def _attributes(element: Element, notes: Mapping[str, str | None], doubts: list[flags.Flag]) -> None:
    """No two may share a name, so the flags are numbered."""
    notes = {**notes, **{f"flag-{at}-{each.kind}": each.text for at, each in enumerate(doubts, 1)}}
    if given := {name: value for name, value in notes.items() if value}:
        attributes = SubElement(element, "attributes")
        for name, value in given.items():
            SubElement(attributes, "attribute", name=name, value=listed.one_line(value))


def _label(element: Element, text: str) -> None:
    if text := listed.one_line(text):
        SubElement(element, "label").text = text
