"""What the panel said about each position, and how far it agrees."""

from statistics import fmean

from calculations import concordance, cream
from elicitation.methods.cream import inputs
from elicitation.methods.cream.analysis import disagreement, study
from elicitation.methods.cream.results import Agreement, Answer, Panel, Position, RoundAgreement, Turnout


def describe(answers: list[inputs.Answer], pools: dict[str, cream.Pooled]) -> Panel | None:
    if not answers:
        return None
    agreed = _agreement_on(pools)
    return Panel(
        hep=cream.infer({cpc: each.distribution for cpc, each in pools.items()}).hep if pools else None,
        agreement=agreed,
        disputed=agreed is not None and (disagreement.is_low(agreed) or any(each.opposed for each in pools.values())),
        answers=[
            Answer(each.expert, each.ratings, each.comment, cream.infer(each.ratings).hep if each.ratings else None)
            for each in answers
        ],
    )


def turnout(answers: list[inputs.Answer], position: inputs.Position) -> Turnout:
    rated = [each for each in answers if each.ratings]
    return Turnout(
        rated=len(rated),
        abstained=len(answers) - len(rated),
        silent=position.silent,
        awaited=position.awaited,
        stale=sum(each.stale for each in rated),
        retranslated=sum(each.retranslated for each in rated),
    )


def agreement(ratings: inputs.Ratings, positions: list[Position]) -> Agreement:
    panels = [each.panel for each in positions if each.panel and each.panel.hep]
    heps = [{answer.expert: answer.hep for answer in each.answers if answer.hep} for each in panels]
    experts = sorted({expert for row in heps for expert in row})
    table = [[row.get(expert) for expert in experts] for row in heps]
    order = concordance.kendall_w(table or [[None]], permutations=0)
    answered = {answer.expert for answer in ratings.answers}
    return Agreement(
        experts=experts,
        mean=_mean([each.agreement for each in panels]),
        w=order.w,
        p_value=order.p_value,
        left_out=[experts[at] for at in order.left_out if experts],
        by_round=[_after_round(ratings, number) for number in sorted({answer.round for answer in ratings.answers})],
        excluded=[each for each in ratings.experts if each.excluded_because and each.id in answered],
    )


def _after_round(ratings: inputs.Ratings, number: int) -> RoundAgreement:
    by_position = study.in_force(ratings, number).values()
    return RoundAgreement(number, _mean([_agreement_on(study.pooled(study.given(own))) for own in by_position]))


def _agreement_on(pools: dict[str, cream.Pooled]) -> float | None:
    return _mean([each.agreement for each in pools.values()])


def _mean(figures: list[float | None]) -> float | None:
    known = [each for each in figures if each is not None]
    return fmean(known) if known else None
