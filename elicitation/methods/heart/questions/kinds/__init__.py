from elicitation.methods.heart.questions.kinds import compare, identify, rate

KINDS = (identify.Identify, rate.Importance, rate.Apoa, compare.Compare)
