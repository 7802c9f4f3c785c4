"""Loaded by the workers under test. A file in the folder that SABOTAGE names makes their calculations hang or raise."""

import os
import time
from datetime import timedelta
from pathlib import Path

from elicitation.projects.work import doing, requests
from elicitation.runs import calculating, scheduling

_honest, _honest_answer = calculating._results_from, requests.Replayed.answer


def _results_from(inputs, seed, earlier):
    folder = Path(os.environ["SABOTAGE"])
    if (folder / "raise").exists():
        raise ArithmeticError("sabotaged")
    while (folder / "hang").exists() or ((folder / "hang-if-large").exists() and len(inputs["heart"]) > 50_000):
        (folder / f"hanging-{os.getpid()}").touch()
        time.sleep(0.05)
    return _honest(inputs, seed, earlier)


def _answer(request):
    folder = Path(os.environ["SABOTAGE"])
    while (folder / "hang-in-job").exists():
        (folder / f"in-job-{os.getpid()}").touch()
        time.sleep(0.05)
    return _honest_answer(request)


calculating._results_from, requests.Replayed.answer = _results_from, _answer
scheduling._CLAIM_LASTS = doing._CLAIM_LASTS = timedelta(seconds=6)  # only to shorten the wait after a kill
