"""The words on which a factor's mark rests, for translating."""

from elicitation.methods.factors.questions.kinds import ENDS, Mark
from elicitation.questionnaires.glossary import catalogues

CATALOGUES = [catalogues.scale("mark-scale", "marks", [Mark.name], ENDS)]
