"""A position whose task is screened out is listed with the reason, and keeps its ratings."""

import pytest

from tests.cream.studies import NEUTRAL, OPPORTUNISTIC_HEP, POOR, add_position, add_step, next_step, positions, results
from tests.support import rows_in, screen, words_in, words_on


@pytest.fixture(autouse=True)
def rated(api):
    for title in ("Lift", "Pour", "Sweep"):
        api.post("tasks/", {"title": title})
    ids = api.task_ids()
    add_position(api, "Crane", task=ids["1"], ratings=POOR)
    add_position(api, "Ladle", task=ids["2"], ratings=NEUTRAL)


def page(pages, api, path):
    return words_on(pages.get(f"/projects/{api.project.pk}/{path}"))


def test_it_is_listed_with_its_reason_wherever_it_would_stand(api, pages):
    screen(api, "1", "Now a robot")
    found = results(api)
    assert [(each["name"], each["because"]) for each in found["screened_out"]] == [("Crane", "Now a robot")]
    assert found["left_out"] == [] and list(positions(api)) == ["Ladle"]
    texts = [
        page(pages, api, path)
        for path in ("cream/", "cream/positions/1/", "cream/results/", "cream/results/positions/1/")
    ]
    for text in (*texts, words_in(api.get("exports/report.docx"))):
        assert "Now a robot" in text and "deleted" not in text and "could be more error-prone" not in text
    last = rows_in(api.get("exports/cream-positions.csv"))[-1]
    assert (last["position"], last["hep"], last["flags"]) == ("Crane", "", "Screened out: Now a robot")
    screen(api, "1", "")
    assert positions(api)["Crane"]["hep"] == pytest.approx(OPPORTUNISTIC_HEP, rel=1e-3)


def test_it_is_no_work_to_do(api, pages):
    for code in "123":
        screen(api, code)
    assert next_step(api) == "Results" and "from the tree" not in page(pages, api, "cream/")


def test_a_step_that_takes_its_conditions_from_it_has_no_result(api, pages):
    pages.post(f"/projects/{api.project.pk}/cream/context/", {"add_nine": "1"})
    add_step(api, position=1)
    screen(api, "1", "Now a robot")
    [step] = results(api)["context"]["steps"]
    assert step["cfp"] is None and step["reason"].endswith("whose task is screened out: Now a robot")


def test_revisions_do_not_show_its_ratings_as_taken_away(api, pages):
    api.results()
    earlier = api.post("revisions/", {"name": "A"})["id"]
    screen(api, "1", "Now a robot")
    api.results()
    later = api.post("revisions/", {"name": "B"})["id"]
    text = page(pages, api, f"revisions/compare/?earlier={earlier}&later={later}")
    assert "Screened out" in text and "Now a robot" in text and "by the analyst" not in text
