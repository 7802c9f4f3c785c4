from functools import cached_property

from django.utils.translation import gettext as _

from elicitation.methods.operators.catalogue import TEXTS
from elicitation.methods.operators.models import Index
from elicitation.questionnaires.glossary import words as glossary
from elicitation.questionnaires.registry import QuestionKind
from elicitation.typed import Json


class IndexKind(QuestionKind):
    """Its details name indices by number, so that mending a word does not ask the question again."""

    @cached_property
    def indices(self) -> dict[int, Index]:
        """In the expert's language, so never to be saved."""
        found = {index.number: index for index in Index.objects.filter(project=self.project)}
        for each in found.values():
            each.name, each.description = (str(glossary.as_worded(it, TEXTS)) for it in (each.name, each.description))
        return found

    def name_of(self, number: int) -> str:
        return self.indices[number].name


class WeighingKind(IndexKind):
    """The details are the "index" whose sub-indices are weighed, or 0 for the indices, and the "items"."""

    def title(self, details: Json) -> str:
        if details["index"]:
            return _("The parts of “%(index)s”") % {"index": self.name_of(details["index"])}
        return _("What makes an operator reliable?")
