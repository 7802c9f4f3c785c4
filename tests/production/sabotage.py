"""Loaded by the workers under test. A file in the folder that SABOTAGE names makes their calculations hang or raise."""

import os
import time
from datetime import timedelta
from pathlib import Path

from elicitation.runs import calculating, scheduling

_honest = calculating._results_from


def _results_from(inputs, seed, earlier):
    folder = Path(os.environ["SABOTAGE"])
    if (folder / "raise").exists():
        raise ArithmeticError("sabotaged")
    while (folder / "hang").exists():
        (folder / f"hanging-{os.getpid()}").touch()
        time.sleep(0.05)
    return _honest(inputs, seed, earlier)


calculating._results_from = _results_from
scheduling._CLAIM_LASTS = timedelta(seconds=6)  # only to shorten the wait after a kill
