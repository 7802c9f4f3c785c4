"""Imported by a worker under test: the first project's calculation never ends, and has a short time limit."""

from django.conf import settings

from elicitation.runs import calculating, scheduling

_claim, _calculate = scheduling.claim, calculating._calculate


def claim(project_id):
    settings.CALCULATION_SECONDS = 0.2 if project_id == 1 else 600
    return _claim(project_id)


def calculate(project, token):
    while project.pk == 1:
        pass
    _calculate(project, token)


scheduling.claim, calculating._calculate = claim, calculate
