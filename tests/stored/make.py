"""Stores today's formats for later versions to open: python -m tests.stored.make NEW_FOLDER"""

import gzip
import json
import os
import sys
import tempfile
from pathlib import Path

import django

SECRET_KEY = "signs only the links of the stored test database"
TOO_LARGE = ("simulated_panel", "blasting")


def main(folder):
    folder.mkdir()  # never over an old one
    with tempfile.TemporaryDirectory() as scratch:
        os.environ.update(DJANGO_SETTINGS_MODULE="hra_site.settings", HRA_DATA_DIR=scratch, SECRET_KEY=SECRET_KEY)
        os.environ.update(DATABASE_URL="", CELERY_BROKER_URL="")
        django.setup()
        for name, content in files(Path(scratch)).items():
            (folder / f"{name}.gz").write_bytes(gzip.compress(content, mtime=0))


def files(scratch):
    # These need Django to be set up first.
    from django.core.management import call_command  # noqa: PLC0415
    from django.test.utils import setup_test_environment  # noqa: PLC0415

    from elicitation.projects import lifecycle, registry  # noqa: PLC0415
    from elicitation.projects.models import Project, User  # noqa: PLC0415
    from tests import samples, support  # noqa: PLC0415

    setup_test_environment()
    call_command("migrate", verbosity=0)
    user = User.objects.create_user("analyst")
    api = support.Api(user, lifecycle.create(user, name="Simulated: one of everything", methods=list(registry.METHODS)))
    arguments = samples.furnish(api)
    worksheet = api.get("exports/worksheet.csv")
    hold_workshop(support.Api(user, lifecycle.create(user, name="Simulated: a workshop", methods=["heart"])))
    gather_evidence(support.Api(user, lifecycle.create(user, name="Simulated: evidence", methods=["heart"])))
    for create_example in registry.EXAMPLES:
        if create_example.__name__ not in TOO_LARGE:
            create_example(user)
    studies = []
    for api.project in Project.objects.order_by("pk"):
        results = api.results()
        api.post("revisions/", {"name": "Stored"})
        studies.append({"id": api.project.pk, "results": results, "archive": api.get("exports/archive.json")})
    call_command("backup", scratch / "backup")
    return {
        "studies.json": json.dumps({"link": f"/q/{arguments['token']}/", "studies": studies}).encode(),
        "worksheet.csv": worksheet,
        "hra.sqlite3": (scratch / "backup" / "hra.sqlite3").read_bytes(),
    }


def hold_workshop(api):
    """With a welcome, narrowed conditions, a reworded translation, a second vote, a copy and a decision."""
    api.upload("task,title\n1,Close the inlet\n2,Close the outlet")
    api.patch("welcome/", {"asker": "A simulated safety team"})
    api.put("catalogue/on-offer/", {"epcs": [2, 15], "reason": "Simulated"})
    api.put("translations/es/epc-2/", {"texts": {"name": "Prisa"}})
    expert = api.expert("Simulated expert", "traditional", language="es")
    api.post("workshop/", {"language": "es"})
    for code, task in api.task_ids().items():
        for stage, fields in (("identify", {"gtt": "E", "epcs": [2]}), ("rate", {"apoa-2": "0.5"})):
            vote = api.post("workshop/votes/", {"task": task, "stage": stage})["id"]
            copied = {"start": expert.question("1").pk} if (code, stage) == ("2", "rate") else {}
            expert.answer(code, {**fields, **copied, "done": "yes"})
            api.post(f"workshop/votes/{vote}/reveal/")
    api.post(f"workshop/votes/{vote}/decision/", {"reason": "Simulated"})
    api.post(f"workshop/votes/{vote}/repeat/")


def gather_evidence(api):
    """Counts with a conflict and a removal, both sorts of seed, and an updated HEP in a scenario."""
    from tests.evidence import studies  # noqa: PLC0415

    api.upload("task,title,gtt,epc,apoa,anchor" + "".join(f"\n{n},Close valve {n},F,2,0.1,best" for n in "123"))
    studies.count(api, "1", 0, 200)
    studies.count(api, "2", 60, 200, source="drill")
    api.delete(f"evidence/counts/{studies.count(api, '3', 2, 50)}/")
    api.put("evidence/seed-tasks/", {"tasks": [api.task_ids()["2"]]})
    api.patch("evidence/options/", {"weights": "item", "cutoff": None})
    studies.worked_example(api)
    api.results()
    leaf = {"method": "evidence", "key": "count-1-heart"}
    api.post("scenarios/", {"name": "A spill", "tree": {"gate": "or", "children": [leaf]}})


if __name__ == "__main__":
    main(Path(sys.argv[1]))
