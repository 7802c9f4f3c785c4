from rest_framework import serializers

from elicitation.projects.api.base import OptionsView, Strict
from elicitation.questionnaires.models import Welcome


class WelcomeSerializer(Strict, serializers.ModelSerializer):
    class Meta:
        model = Welcome
        fields = Welcome.WRITTEN
        extra_kwargs = {
            "asker": {"help_text": "Who is asking. Left empty, experts are told that the study's analysts are."},
            "purpose": {"help_text": "Why. Left empty, the project's description serves, if it is as short."},
        }


class ExpertsWelcome(OptionsView):
    """What experts are told on their first page and in their invitation."""

    serializer_class = WelcomeSerializer
    model = Welcome
