"""A revision that release 1 issued opens with its own figures, and with the flags that can be read off them."""

import io

import openpyxl
import pytest

from elicitation.runs.registry import ANALYSES
from elicitation.typed import stored
from tests.cream.studies import (
    ALMOST_POOR,
    HALF_AND_HALF_HEP,
    POOR,
    add_position,
    add_step,
    flags,
    rated_by,
    results,
    through_its_type,
)


def without(found, *names):
    for name in names:
        del found[name]


@pytest.fixture
def old(api):
    """The run of a revision, as release 1 would have stored it."""
    *_, last = rated_by(api, ALMOST_POOR, POOR, POOR)
    api.patch(f"experts/{last.id}/", {"excluded_because": "New here"})
    api.post("cream/factors/from-conditions/")
    add_position(api, "Unrated")
    add_step(api, position=1, basic_probability=0.5), add_step(api, "Wait", position=2)
    results(api)
    api.post("revisions/", {"name": "A"})
    run = api.project.runs.get(kept=True)
    study, inputs = run.results["cream"]["cream"], run.inputs["cream"]
    without(study, "left_out"), without(inputs, "left_out")
    for each, given in zip(study["positions"], inputs["positions"], strict=True):
        without(each, "flags", "disagreement", "turnout", "with_excluded", "with_withdrawn")
        without(given, "dismissal", "silent", "awaited")
    study["positions"][0]["panel"]["disputed"] = False
    for each in inputs["answers"]:
        without(each, "stale", "retranslated")
    for each in study["context"]["steps"]:
        without(each, "flags", "disputed", "uncapped", "removed_factors")
    run.program_version = "0.1.0"
    run.save()
    return run


def test_it_gains_the_keys_and_keeps_its_figures(old):
    study = stored(old.results_for(ANALYSES["cream"]))
    assert through_its_type(study) == study
    (crane, unrated), (lift, wait) = study["positions"], study["context"]["steps"]
    assert (crane["hep"], lift["cfp"], lift["uncapped"]) == pytest.approx((HALF_AND_HALF_HEP, 1, 0.5 * 10**0.75))
    assert [set(flags(each)) for each in (crane, unrated, lift, wait)] == [
        {"agreement", "unchecked"},
        {"missing"},
        {"agreement", "unchecked", "capped"},
        {"missing"},
    ]


def test_it_opens_everywhere(api, pages, old):
    for path in ("results/", "results/positions/1/", "results/context/"):
        assert "run from 0.010 to 0.079" in pages.get(f"/projects/{api.project.pk}/cream/{path}").text
    assert b"run from 0.010 to 0.079" in api.get("exports/cream-positions.csv")
    at = f"revisions/{api.get('revisions/')['results'][0]['id']}/"
    assert api.get(f"{at}exports/report.docx")[:2] == b"PK"
    sheet = openpyxl.load_workbook(io.BytesIO(api.get(f"{at}exports/results.xlsx")))["CREAM positions"]
    assert sheet["E2"].value == pytest.approx(HALF_AND_HALF_HEP)
    api.patch("cream/positions/1/", {"ratings": {"time of day": "night"}})
    results(api)
    assert "Flags of P1 Crane" in str(api.get(f"{at}comparison/"))
