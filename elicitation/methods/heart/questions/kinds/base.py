from functools import cached_property

from elicitation.methods.heart import catalogue
from elicitation.questionnaires.registry import QuestionKind


class HeartKind(QuestionKind):
    script = "heart/questions.js"

    @cached_property
    def untranslated(self) -> catalogue.Catalogue:
        """All that a save needs."""
        return catalogue.of(self.project)

    @cached_property
    def catalogue(self) -> catalogue.Catalogue:
        return self.untranslated.translated()

    def name_of(self, epc: int | str) -> str:
        return str(catalogue.to_translate(self.untranslated.conditions[int(epc)].name))
