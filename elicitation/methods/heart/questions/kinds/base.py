from functools import cached_property

from elicitation.methods.heart import catalogue
from elicitation.questionnaires.registry import QuestionKind


class HeartKind(QuestionKind):
    script = "heart/questions.js"

    @cached_property
    def catalogue(self) -> catalogue.Catalogue:
        return catalogue.of(self.project).translated()

    def name_of(self, epc: int | str) -> str:
        return self.catalogue.conditions[int(epc)].name
