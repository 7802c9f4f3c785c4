"""The migration that makes each plan's measures actions, on a database as release 0.5 left it."""

import pytest
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from elicitation.methods.risk.inputs.actions import owners
from elicitation.methods.risk.models import Action
from elicitation.methods.scenarios.edits import plans
from elicitation.methods.scenarios.models import Plan


def migrated(targets=None):
    executor = MigrationExecutor(connection)
    executor.migrate(targets or executor.loader.graph.leaf_nodes())
    return executor.loader.project_state(targets).apps


@pytest.mark.django_db(transaction=True)
def test_no_measure_and_no_owner_is_lost(api, project):
    api.post("outline/", {"text": "1 Unload"})
    task, other = api.task_ids()["1"], api.post("/projects/", {"name": "Other"})["id"]
    try:
        then = migrated([("scenarios", "0002_options_and_branch")])
        old_plan, old_owner, old_measure = (
            then.get_model("scenarios", name).objects for name in ("Plan", "Owner", "Measure")
        )
        old_owner.create(project_id=project.pk, number=1, name="Named only by a revision")
        depot = old_owner.create(project_id=project.pk, number=2, name="Depot")
        live = old_plan.create(project_id=project.pk, number=1, name="Time")
        old_measure.create(plan=live, epc=2, reduction=0.5, task_id=task, action="More\ntime", owner=depot, cost=9)
        old_measure.create(
            plan=old_plan.create(project_id=other, number=1, name="Gone", removed=True), epc=3, reduction=1
        )
        old_measure.create(plan=live, epc=15, reduction=1)
    finally:
        migrated()
    assert plans.measures_of(Plan.objects.get(name="Time")) == [
        {"epc": 2, "reduction": 0.5, "task": task, "action": "More\ntime", "owner": "Depot", "cost": 9},
        {"epc": 15, "reduction": 1, "task": None, "action": "", "owner": "", "cost": None},
    ]
    assert owners(project) == {1: "Named only by a revision", 2: "Depot"}
    assert list(Action.objects.order_by("pk").values_list("project", "number", "status", "conditions", "removed")) == [
        (project.pk, 1, "proposed", [2], False),
        (other, 1, "proposed", [3], True),
        (project.pk, 2, "proposed", [15], False),
    ]
