"""Simulated ratings and records, and short ways to put them into a study."""

from elicitation.methods.cream.analysis import offered
from elicitation.methods.cream.results import Results
from elicitation.questionnaires.models import Answer
from elicitation.typed import load, stored
from tests.calculations.cream_network import LEVELS

RATINGS, ACCIDENTS = "cream/ratings/", "cream/accidents/upload/"

NEUTRAL = {cpc: levels[1] for cpc, levels in LEVELS.items()} | {"time of day": "day"}  # tactical
POOR = NEUTRAL | {"organisation": "deficient", "interface": "inappropriate", "time of day": "night"}  # opportunistic
# The centroids of the triangles (−3, −2, −1) and (−2, −1, −0.3).
TACTICAL_HEP, OPPORTUNISTIC_HEP = 0.01, 10**-1.1
# Clipped at a half they have the areas 0.75 and 0.6375, and the moments −1.5 and −0.711875.
HALF_AND_HALF_HEP = 10 ** (-2.211875 / 1.3875)
# One condition short of POOR, and so still tactical.
ALMOST_POOR = POOR | {"time of day": "day"}
# Tactical clipped at 2/3 has the area 0.888889 and the moment −1.777778; opportunistic at 1/3, 0.472222 and −0.532037.
A_THIRD_POOR_HEP = 10 ** (-2.309815 / 1.361111)
WORST = {cpc: levels[-1] for cpc, levels in LEVELS.items()}  # scrambled
# The trapezium (−1, −0.3, 0, 0) has the area 0.65 and the moment −0.231667.
SCRAMBLED_HEP = 10 ** (-0.231667 / 0.65)

# Light is in 4 of 5, Noise in 3 and Heat in 2.
RECORDS = "accident,Light,Noise,Heat\nA1,yes,yes,no\nA2,x,x,\nA3,1,1,1\nA4,yes,no,no\nA5,,,yes"


def results(api):
    return api.results()["cream"]


def positions(api):
    return {each["name"]: each for each in results(api)["positions"]}


def add_position(api, name="Crane", **values):
    return api.post("cream/positions/", {"name": name, **values})["number"]


def add_step(api, name="Lift", **values):
    return api.post("cream/steps/", {"name": name, "function": "execution", "basic_probability": 0.01} | values)


def probabilities(api):
    return offered.probabilities(load(Results, results(api)))


def through_its_type(study):
    """The schema comes from that type, and a key that the type lacks is lost here."""
    return stored(load(Results, study))


def flags(found):
    """The texts by kind."""
    kinds = {each["kind"] for each in found["flags"]}
    return {kind: " ".join(each["text"] for each in found["flags"] if each["kind"] == kind) for kind in kinds}


def next_step(api):
    return next(step["name"] for step in api.get("steps/")["results"] if not step["done"])


def rated_by(api, *ratings, **values):
    """A position called Crane, with one simulated expert for each set of ratings."""
    add_position(api, **values)
    panel = [api.expert(f"Simulated expert {number}") for number in range(1, len(ratings) + 1)]
    hold(api, panel, [[each] for each in ratings])
    return panel


def fields(ratings):
    return {f"cpcs-{cpc.replace(' ', '_')}": rating for cpc, rating in ratings.items()}


def asked(expert):
    open_ones = Answer.objects.filter(expert_id=expert.id, withdrawn=False, questionnaire__round__closed_at=None)
    return list(open_ones.order_by("position"))


def hold(api, panel, ratings, **options):
    """`ratings` has for each expert a list with an entry for each position asked. None abstains."""
    api.open("conditions", **options)
    for expert, own in zip(panel, ratings, strict=True):
        for answer, given in zip(asked(expert), own, strict=True):
            body = fields(given) if given else {"abstained": "yes"}
            assert expert.autosave(answer, {"version": answer.version, **body}).status_code == 200
        expert.submit()
