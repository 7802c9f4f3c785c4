import io
import re

import openpyxl
import pytest

from elicitation.questionnaires.models import Answer, Expert
from elicitation.questionnaires.registry import STAGES
from tests import every_stage


def filled(content, answer_for):
    """`answer_for` takes a row's field and the options of its drop-down."""
    book = openpyxl.load_workbook(io.BytesIO(content))
    sheet = book.worksheets[1]
    lists = {str(rule.sqref): rule.formula1.split("!")[1] for rule in sheet.data_validations.dataValidation}
    for row in (row for row in sheet.iter_rows(min_row=2) if re.match(r"\S+ (?!shown-|read-)", row[3].value or "")):
        span = lists.get(row[2].coordinate, "").replace("$", "")
        cells = book["Lists"][span if ":" in span else f"{span}:{span}"] if span else []
        row[2].value = answer_for(row[3].value.partition(" ")[2], [each[0].value for each in cells])
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def second_choices(field, options):
    if field in ("abstained", "nothing", "comment", "same_as"):
        return None
    if not options:
        return {"low": "۹", "best": "۳"}.get(field, "۱")
    return options[field not in ("keep", "best") and not field.startswith(("best_", "others_"))]


@pytest.mark.long
def test_every_stage_gives_the_same_answers_in_every_language_even_after_a_switch(site):
    at, _ = every_stage.prepare(site)
    for language in ("es", "fa", "zh-hans"):
        site.api("POST", f"{at}experts/", {"name": language, "groups": ["traditional", "bwm"], "language": language})
    for stage in STAGES:
        round, given = site.api("POST", f"{at}rounds/?confirm=true", {"stage": stage})["id"], []
        for expert in Expert.objects.all():
            content = site.api("GET", f"{at}rounds/{round}/experts/{expert.pk}/workbook.xlsx")
            Expert.objects.filter(pk=expert.pk).update(chosen_language="en")
            report = site.api("POST", f"{at}workbooks/?confirm=true", file=filled(content, second_choices))
            Expert.objects.filter(pk=expert.pk).update(chosen_language="")
            assert not any("ignored" in note for note in report["notes"])
            given.append(list(Answer.objects.filter(questionnaire__round=round, expert=expert).values_list("value")))
        assert given[0] == given[1] == given[2] == given[3] and all(value for (value,) in given[0]), stage
        if site.api("GET", f"{at}rounds/{round}/")["closed_at"] is None:
            site.api("POST", f"{at}rounds/{round}/close/?confirm=true")


class TestAPersianWorkbook:
    @pytest.fixture
    def upload(self, api):
        api.upload("task,title\n1,Close")
        self.expert = api.expert("A", language="fa")
        self.blank = api.get(f"rounds/{api.open('identify')}/experts/{self.expert.id}/workbook.xlsx")

        def upload(status=None, **by_field):
            content = filled(self.blank, lambda field, options: by_field.pop(field, lambda _: None)(options))
            return api.upload(content, "workbooks/", status)

        return upload

    def test_runs_leftwards_and_has_the_english_beside_it(self, upload):
        guide, questions, choices, _ = openpyxl.load_workbook(io.BytesIO(self.blank)).worksheets
        assert questions.sheet_view.rightToLeft and questions["E3"].value == "Which description fits this task best?"
        assert "not reviewed" in list(guide.values)[-1][1] and "none: None applies" in dict(choices.values).values()

    def test_is_read_after_a_rewording_and_with_persian_digits(self, upload):
        upload(gtt=lambda _: "E: واژه‌های دیگر", epcs=lambda _: "۱۵")
        assert self.expert.question("1").value == {"gtt": "E", "epcs": [15]}

    def test_takes_a_choices_words_alone(self, upload):
        upload(abstained=lambda options: options[0].rpartition(": ")[2])
        assert self.expert.question("1").abstained

    def test_is_refused_in_english_where_value_and_words_disagree(self, upload):
        faults = upload(400, gtt=lambda options: options[4].replace("E:", "A:"))["faults"]
        assert "is not one of the choices" in faults[0]["message"] and self.expert.question("1").version == 0
