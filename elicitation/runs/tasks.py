from celery import shared_task

from elicitation.runs import calculating


@shared_task
def calculate(project_id: int) -> None:
    calculating.calculate_in_turn(project_id)
