"""Small studies with figures that can be checked by hand."""

import math

from elicitation.questionnaires.models import Answer

# Type F's nominal HEP is 0.003, the median of the worked examples.
WORKSHEET = "task,title,gtt,epc\n1,Close the inlet,F,none\n2,Close the outlet,F,none\n3,Sign the permit,F,none"
TOLD = {"period": "2025", "source": "records", "definition": "Left open"}


def count(api, code, errors, demands, **told):
    values = {"task": api.task_ids()[code], "errors": errors, "demands": demands, **TOLD, **told}
    return api.post("evidence/counts/", values)["number"]


def evidence(api):
    return api.results()["evidence"]


def by_code(api):
    return {task["code"]: task for task in evidence(api)["tasks"]}


def chance(x):
    """The worked example's linear values as probabilities. Scores do not depend on such a change of scale."""
    return math.exp((x - 40) / 5)


def estimate(expert, ranges):
    """By a task's code or a seed's number: the low, best and high probability, or None to abstain."""
    for answer in Answer.objects.filter(expert_id=expert.id, withdrawn=False, questionnaire__round__closed_at=None):
        own = ranges.get(answer.task.code if answer.task else int(answer.subject))
        fields = dict(zip(("low", "best", "high"), (f"{1 / p:.6f}" for p in own), strict=True)) if own else None
        reply = expert.autosave(answer, {"version": answer.version, **(fields or {"abstained": "on"})})
        assert reply.status_code == 200, reply.content
    expert.submit()


def worked_example(api):
    """Two experts, three seeds, and task 1 as the target."""
    for number, truth in enumerate((3, 8, 5), 1):
        api.post("evidence/seeds/", {"name": f"Known {'ABC'[number - 1]}", "truth": chance(truth)})
    experts = [api.expert("Ana Wide"), api.expert("Ben Narrow")]
    api.open("estimate")
    given = [
        {1: (1, 4, 6), 2: (5, 7, 10), 3: (2, 6, 9), "1": (10, 20, 30)},
        {1: (4, 5, 6), 2: (6, 7, 7.5), 3: (4, 4.5, 6), "1": (22, 25, 28)},
    ]
    for expert, ranges in zip(experts, given, strict=True):
        estimate(expert, {key: tuple(map(chance, each)) for key, each in ranges.items()})
    return experts
