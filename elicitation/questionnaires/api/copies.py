"""What an answer says of having been copied from another."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from elicitation.questionnaires import copies
from elicitation.questionnaires.models import Answer


class SameAsSerializer(serializers.Serializer):
    answer = serializers.IntegerField(source="source.pk", allow_null=True, help_text="The one that was copied.")
    changed = serializers.BooleanField(help_text="This answer is no longer what was copied.")
    source_changed = serializers.BooleanField(help_text="The expert's answer there is no longer what was copied.")


class AnswerList(serializers.ListSerializer):
    def to_representation(self, data: Any) -> Any:
        answers = list(data)
        self.context["copies"] = _copies_among(answers, self.context)
        return super().to_representation(answers)


@extend_schema_field(SameAsSerializer(allow_null=True))
class SameAsField(serializers.Field):
    def __init__(self) -> None:
        about = "Null, unless the expert began by copying another of their answers."
        super().__init__(source="*", read_only=True, allow_null=True, help_text=about)

    def to_representation(self, value: Answer) -> Any:
        found = self.context["copies"] if "copies" in self.context else _copies_among([value], self.context)
        return SameAsSerializer(found[value.pk]).data if value.pk in found else None


def _copies_among(answers: list[Answer], context: Any) -> dict[int, copies.Copy]:
    member = context["view"].member
    return copies.of(member.project, answers, submitted=not member.can_edit)
