from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from elicitation.projects.api.base import ProjectView, Strict
from elicitation.projects.api.typed_schema import TypedField
from elicitation.questionnaires.glossary import edits, sheet, usual_texts
from elicitation.questionnaires.glossary.sheet import Sheet


class TranslatedLanguageSerializer(serializers.Serializer):
    language = serializers.CharField(help_text="Its code.")
    name = serializers.CharField()
    model_translated = serializers.BooleanField(
        help_text="A model made the site's translation, and nobody reviewed it."
    )
    gaps = serializers.ListField(
        child=serializers.CharField(), help_text="The keys of the entries that experts read partly in English."
    )


class TranslatedLanguagesSerializer(serializers.Serializer):
    languages = TranslatedLanguageSerializer(many=True)


class TranslatedTextsSerializer(TranslatedLanguageSerializer):
    catalogues = TypedField(list[sheet.Section])
    other_texts = TypedField(list[usual_texts.Pair])


class TranslatedEntrySerializer(Strict):
    key = serializers.CharField(read_only=True)
    label = serializers.CharField(read_only=True)  # type: ignore[assignment]  # a serializer is a field too
    texts = serializers.DictField(
        child=serializers.CharField(allow_blank=True),
        write_only=True,
        help_text="By `part`. A blank one is put back, and one left out stays.",
    )
    version = serializers.CharField(required=False, help_text="If sent, an entry changed since is refused with 409.")
    lines = TypedField(list[sheet.Line], read_only=True)


class _View(ProjectView):
    analysts_only = True

    def sheet(self) -> Sheet:
        return Sheet(self.project, edits.language_named(self.kwargs["language"]))


class Languages(_View):
    serializer_class = TranslatedLanguagesSerializer

    @extend_schema(operation_id="translations_languages")
    def get(self, request: Request, project_id: int) -> Response:
        """The languages other than English in which experts can answer."""
        return self.reply({"languages": [_in_short(Sheet(self.project, each)) for each in edits.translated_into()]})


class Texts(_View):
    serializer_class = TranslatedTextsSerializer

    @extend_schema(operation_id="translations_texts")
    def get(self, request: Request, project_id: int, language: str) -> Response:
        """All that an expert reads in this language, beside its English."""
        own = self.sheet()
        texts = {"catalogues": list(own.sections()), "other_texts": usual_texts.others(self.project, own.language)}
        return self.reply(_in_short(own) | texts)


class OneEntry(_View):
    serializer_class = TranslatedEntrySerializer

    def get(self, request: Request, project_id: int, language: str, entry: str) -> Response:
        return self.reply(self.sheet().item(edits.find(self.project, entry)[1]))

    def put(self, request: Request, project_id: int, language: str, entry: str) -> Response:
        """Rewords the translation for this project. Answers that were given on the earlier words are flagged."""
        edits.reword(self.project, self.user, edits.language_named(language), entry, **self.valid())
        return self.get(request, project_id, language, entry)

    def delete(self, request: Request, project_id: int, language: str, entry: str) -> Response:
        """Puts the site's translation back."""
        edits.put_back(self.project, self.user, edits.language_named(language), entry)
        return Response(status=204)


def _in_short(own: Sheet) -> dict[str, Any]:
    return {
        "language": own.language.code,
        "name": own.language.name,
        "model_translated": own.language.model_translated,
        "gaps": [each.key for each in own.gaps()],
    }
