from elicitation.methods.operators.questions.kinds.best_worst import WeighByBwm
from elicitation.methods.operators.questions.kinds.grade import Grade
from elicitation.methods.operators.questions.kinds.pairwise import WeighByAhp

KINDS = (WeighByAhp, WeighByBwm, Grade)
