"""hta.svg and hta.png, which need no results."""

from collections.abc import Mapping
from functools import partial

from django.http import Http404
from rest_framework import serializers

from elicitation.projects import changes, transactions
from elicitation.projects.models import Member
from elicitation.projects.pages import whole_number
from elicitation.projects.work import gate
from elicitation.reports import editions, keeping
from elicitation.reports.diagram import files, subject
from elicitation.reports.models import Revision
from elicitation.runs import status

NAMES = ("hta.svg", "hta.png")


class DiagramQuery(serializers.Serializer):
    branch = serializers.CharField(required=False, help_text="For `hta.svg` and `hta.png`: the code of one branch.")
    sheet = serializers.IntegerField(required=False, min_value=1, help_text="For those too: one sheet's number.")


def made(member: Member, name: str, revision: Revision | None, query: Mapping[str, str]) -> bytes:
    branch, sheet = query.get("branch", ""), query.get("sheet", "")
    if not (number := whole_number(sheet)) and sheet:
        raise Http404(f"There is no sheet “{sheet[:20]}”. Give its number, counting from 1.")
    if keeping.is_large(member, revision):
        key = partial(_key, member, revision, name, branch, number)
        gate.hand_over(gate.Work("The task diagram", True, member.project, key, goes_out_of_date=revision is None))
    gate.take_turn()
    shown = subject.of_edition(editions.of_revision(member, revision)) if revision else subject.today(member)
    return files.picture(shown, name.rpartition(".")[2], branch, number)


def _key(member: Member, revision: Revision | None, *asked: object) -> str:
    if revision:
        return keeping.digest(asked, revision.pk)
    with transactions.reading():
        return keeping.digest(asked, changes.count_so_far(member.project), status.standing_for(member).marker)
