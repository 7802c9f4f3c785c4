"""Apart from the changes to the tables, which PostgreSQL refuses in a transaction that has written to them."""

from collections import Counter
from typing import Any

from django.db import migrations
from django.db.migrations.exceptions import IrreversibleError


def make_actions(apps: Any, schema_editor: Any) -> None:
    Action, Owner = apps.get_model("risk", "Action"), apps.get_model("risk", "Owner")
    owners = {  # with their numbers, by which stored runs know them
        each.pk: Owner.objects.create(project_id=each.project_id, number=each.number, name=each.name)
        for each in apps.get_model("scenarios", "Owner").objects.order_by("pk")
    }
    numbers = Counter[int]()
    for measure in apps.get_model("scenarios", "Measure").objects.select_related("plan").order_by("pk"):
        plan = measure.plan
        numbers[plan.project_id] += 1
        measure.as_action = Action.objects.create(
            project_id=plan.project_id,
            number=numbers[plan.project_id],
            description=measure.action,
            owner=owners.get(measure.owner_id),
            status="proposed",
            conditions=[measure.epc],
            task_id=measure.task_id,
            removed=plan.removed,
        )
        measure.save(update_fields=["as_action"])


def refuse_to_lose_any(apps: Any, schema_editor: Any) -> None:
    if apps.get_model("risk", "Owner").objects.exists() or apps.get_model("risk", "Action").objects.exists():
        raise IrreversibleError("Measures have become actions. To go back, restore a backup.")


class Migration(migrations.Migration):
    dependencies = [("scenarios", "0003_link_measures_to_actions")]

    operations = [migrations.RunPython(make_actions, refuse_to_lose_any)]
