from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from elicitation.methods.cream.analysis import positions
from elicitation.methods.cream.api.fields import AllRatings
from elicitation.methods.cream.results import Figures
from elicitation.projects.api.base import Calculator, Strict
from elicitation.typed import dump


class CreamConditionsSerializer(Strict):
    cpcs = AllRatings(help_text="For each condition: probabilities by level, one level, or a score from 0 to 100.")


class Cream(Calculator):
    serializer_class = CreamConditionsSerializer

    @extend_schema(responses=Figures)
    def post(self, request: Request) -> Response:
        """Basic and fuzzy Bayesian CREAM for one position, with diagnosis and the ranking of improvements."""
        return Response(dump(positions.figures(self.valid()["cpcs"])))
