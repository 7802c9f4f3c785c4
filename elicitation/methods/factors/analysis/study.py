"""A snapshot, read."""

from collections.abc import Iterator, Sequence

from elicitation.methods.factors.inputs import Answer, Factor, Inputs, Stage

InForce = dict[tuple[int, int], Answer]  # answers by factor number and expert id


class Study:
    def __init__(self, inputs: Inputs) -> None:
        self.inputs = inputs
        self.factors = inputs.factors
        self.experts = [each.id for each in inputs.experts if not each.excluded_because]

    def history(self, stage: Stage) -> list[Answer]:
        included = set(self.experts)
        return [each for each in self.inputs.answers if each.stage == stage and each.expert in included]

    def in_force(self, stage: Stage) -> InForce:
        return _latest(self.history(stage))

    def after_each_round(self, stage: Stage) -> Iterator[tuple[int | None, InForce]]:
        """The answers in force as each round ended. Uploads outside a round count as a round with no number."""
        history = self.history(stage)
        last = {answer.round: at for at, answer in enumerate(history)}
        under_way: set[int] = set()
        for at, answer in enumerate(history):
            number = answer.round
            if number is None:
                ends = not under_way and (at + 1 == len(history) or history[at + 1].round is not None)
            elif ends := at == last[number]:
                under_way.discard(number)
            else:
                under_way.add(number)
            if ends:
                yield number, _latest(history[: at + 1])


def table(answers: InForce, factors: Sequence[Factor], experts: list[int]) -> list[list[int | None]]:
    """A row a factor and a column an expert, with None for no answer or an abstention."""
    values = {key: answer.value for key, answer in answers.items()}
    return [[values.get((factor.number, expert)) for expert in experts] for factor in factors]


def who_answered(answers: InForce, factors: Sequence[Factor], experts: list[int]) -> list[int]:
    return [expert for expert in experts if any((factor.number, expert) in answers for factor in factors)]


def _latest(history: list[Answer]) -> InForce:
    return {(answer.factor, answer.expert): answer for answer in history}
