"""What stands against a task's place in the ranking, and against the whole."""

from collections import defaultdict
from collections.abc import Sequence

from elicitation.formatting import count_of, listed
from elicitation.methods.risk import inputs
from elicitation.methods.risk.inputs.actions import Action
from elicitation.methods.risk.results import Failure, Task
from elicitation.runs.flags import Flag

_MOST_NAMED = 8


def of_task(failures: Sequence[inputs.Failure], has_hep: bool) -> list[Flag]:
    unrated = [each for each in failures if each.severity is None]
    if len(unrated) == len(failures):
        return []
    found = []
    if unrated:
        found.append(Flag("missing", f"No severity is given for {_numbers(unrated)}, so the task could rank higher."))
    if not has_hep:
        found.append(Flag("missing", "It has no HEP, so it is ranked first within its severity."))
    return found


def of_actions(actions: Sequence[Action]) -> defaultdict[int, list[Flag]]:
    """By task id."""
    found = defaultdict(list)
    for action in actions:
        for task_id in action.to_judge_again:
            found[task_id].append(judge_again_after(action.number))
    return found


def judge_again_after(action: int) -> Flag:
    return Flag("decide", f"Action {action} has closed. Judge the task again, or say that its judgement stands.")


def of_demands(per_year: float | None) -> list[Flag]:
    text = "Its demands a year are 0, so it shows no errors whatever its HEP. If it is rare, give a fraction."
    return [Flag("decide", text)] * (per_year == 0)


def of_study(tasks: Sequence[Task], failures: Sequence[Failure], screened_out: Sequence[str]) -> list[Flag]:
    ranked, found = [each for each in tasks if each.rank], []
    if ranked and (unranked := [each for each in tasks if not each.rank]):
        text = f"{count_of(len(unranked), 'task')} with no severity, which could be the worst"
        found.append(Flag("missing", f"The ranking leaves out {text}: {_codes(unranked)}."))
    if unlikely := [each for each in ranked if not each.likelihoods]:
        text = f"No HEP yet for {count_of(len(unlikely), 'ranked task')}, put first within a severity"
        found.append(Flag("missing", f"{text}: {_codes(unlikely)}."))
    if unrated := [each for each in failures if each.severity is None and each.standing == "assessed"]:
        found.append(Flag("missing", f"No severity is given for {_numbers(unrated)}."))
    if stranded := [each for each in failures if each.standing == "on_branch"]:
        text = f"The ranking leaves out {_numbers(stranded)}, as the task has gained subtasks"
        found.append(Flag("decide", f"{text}. Move each failure to the subtask in which it happens."))
    if screened_out:
        text = f"The ranking leaves out {count_of(len(screened_out), 'screened-out task')}"
        rated = [each for each in failures if each.standing == "screened_out"]
        worst = max((each.severity or 0 for each in rated), default=0)
        held = f", with {_numbers(rated)}" * bool(rated) + f" (severity up to {worst})" * bool(worst)
        found.append(Flag("screened", f"{text}{held}: {listed(screened_out, _MOST_NAMED)}."))
    return found


def _numbers(failures: Sequence[inputs.Failure]) -> str:
    return listed((f"F{each.number}" for each in failures), _MOST_NAMED)


def _codes(tasks: Sequence[Task]) -> str:
    return listed((each.code for each in tasks), _MOST_NAMED)
