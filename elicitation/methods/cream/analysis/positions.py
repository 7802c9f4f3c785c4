"""Basic and fuzzy Bayesian CREAM for each position."""

from bisect import bisect_right
from collections.abc import Mapping

from calculations import cream
from elicitation.methods.cream import inputs
from elicitation.methods.cream.analysis import disagreement, panel, set_aside, study
from elicitation.methods.cream.analysis.flags import positions as flags
from elicitation.methods.cream.catalogue import CPCS, effects_of
from elicitation.methods.cream.results import Condition, Figures, Pooled, Position
from elicitation.typed import fields_of, taken_from

_NO_FIGURES = Figures(None, None, None, None, None, None, None)


def assess_all(ratings: inputs.Ratings) -> list[Position]:
    answers, (excluded, withdrawn) = study.in_force(ratings), study.set_aside(ratings)
    most_raters = max((len(study.given(answers[each.number])) for each in ratings.positions), default=0)
    assessed = []
    for each in ratings.positions:
        found = _assess(each, answers[each.number])
        found.with_excluded = set_aside.described(excluded[each.number], found)
        found.with_withdrawn = set_aside.described(withdrawn[each.number], found)
        found.disagreement = disagreement.find(found, each.dismissal)
        if found.disagreement and found.panel:
            found.panel.disputed = True
        found.flags = flags.of(found, most_raters)
        assessed.append(found)
    heps = sorted(each.hep for each in assessed if each.hep)
    for found in assessed:
        if found.hep:
            # The worst is first. HEPs that differ only by rounding share a rank.
            found.rank = len(heps) - bisect_right(heps, found.hep * (1 + 1e-12)) + 1
    return assessed


def figures(cpcs: Mapping[str, cream.Rating]) -> Figures:
    basic = cream.basic(cpcs)
    named = dict(vars(basic), effects=effects_of(basic.effects), adjusted_effects=effects_of(basic.adjusted_effects))
    more = {"basic": named, "diagnoses": cream.diagnose(cpcs), "improvements": cream.improvements(cpcs)}
    return taken_from(Figures, vars(cream.infer(cpcs)) | more)


def _assess(position: inputs.Position, answers: list[inputs.Answer]) -> Position:
    pools = study.pooled(study.given(answers))
    cpcs = study.combined(position, pools)
    missing = [cpc for cpc in CPCS if cpc not in cpcs]
    return Position(
        **fields_of(_NO_FIGURES if missing else figures(cpcs)),
        number=position.number,
        name=position.name,
        description=position.description,
        task=position.task,
        reason=position.reason,
        rank=None,
        missing=missing,
        overridden=bool(pools and position.ratings),
        conditions=[
            Condition(
                cpc=cpc,
                source="analyst" if cpc in position.ratings else "panel" if pools else None,
                distribution=cpcs.get(cpc),
                panel=taken_from(Pooled, pools[cpc]) if pools else None,
            )
            for cpc in CPCS
        ],
        panel=panel.describe(answers, pools),
        turnout=panel.turnout(answers, position),
    )
