"""Reads the experts' quantiles for the classical model, or names the expert and the item at fault."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from calculations import _checks
from calculations._checks import ROUNDING, Floats, InputError

Mask = NDArray[np.bool_]

LARGEST = 1e100  # So that a widened range cannot overflow, on either scale.
NOT_POSITIVE = "A value on a log scale must be above 0 (at least 1e-100)."


def bin_chances(quantiles: Any) -> Floats:
    levels = _checks.array(quantiles, "quantiles", 0, 1)
    if len(levels) < 2:
        raise InputError("quantiles", "Give at least two quantiles, such as 0.05, 0.5 and 0.95.")
    chances = np.diff(levels, prepend=0, append=1)
    if chances.min() < 1e-6:
        raise InputError("quantiles", "The quantiles must rise, from above 0 to below 1.")
    return chances


def read(assessments: Any, is_log: Mask, levels: int) -> Floats:
    """By item, expert and level, as logs where the scale is; NaN where an expert gave no answer."""
    experts = _checks.items(assessments, "assessments")
    if not experts:
        raise InputError("assessments", "There are no experts.")
    values = np.full((len(is_log), len(experts), levels), np.nan)
    for expert, given in enumerate(experts):
        answers = _checks.items(given, "assessments")
        if len(answers) != len(is_log):
            cause = f"Expected an answer or a gap for each item ({len(is_log)}), not {len(answers)}."
            raise InputError("assessments", f"Expert {expert} (counting from 0): {cause}")
        if answered := {item: answer for item, answer in enumerate(answers) if answer is not None}:
            values[list(answered), expert] = _table(answered, expert, levels)

    _refuse(is_log[:, None, None] & (values < 1 / LARGEST), NOT_POSITIVE)
    _refuse(np.diff(values) < 0, "The quantiles are out of order: each must be above the one before.")
    rounding = np.maximum(ROUNDING * np.abs(values[..., 1:]), 1 / LARGEST**2)
    _refuse(np.diff(values) < rounding, "Two quantiles are equal: each must be above the one before.")
    values[is_log] = np.log(values[is_log])
    return values


def _table(answers: dict[int, Any], expert: int, levels: int) -> Floats:
    try:
        table = _checks.array(list(answers.values()), "assessments", -LARGEST, LARGEST, ndim=(2,))
        if table.shape[1] == levels:
            return table
    except InputError:
        pass  # One answer at a time is slower, but finds the item.
    return np.array([_row(answer, expert, item, levels) for item, answer in answers.items()])


def _row(answer: Any, expert: int, item: int, levels: int) -> Floats:
    try:
        row = _checks.array(answer, "assessments", -LARGEST, LARGEST)
        _checks.same_length(row, "assessments", range(levels), "quantiles")
    except InputError as error:
        raise _fault(expert, item, str(error)) from None
    return row


def _refuse(faulty: Mask, cause: str) -> None:
    if faulty.any():
        expert, item = np.argwhere(faulty.any(axis=2).T)[0]
        raise _fault(expert, item, cause)


def _fault(expert: int, item: int, cause: str) -> InputError:
    return InputError("assessments", f"Expert {expert}, item {item} (counting from 0): {cause}")
