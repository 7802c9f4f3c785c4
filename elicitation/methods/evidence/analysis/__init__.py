from elicitation.methods.evidence.results import Results


def calculate(given, seed, others):
    return Results(given.error_factor, {}, [], 0, None, [], [], [])
