"""One of everything that a route can name, for the tests that walk all routes."""

import re
import uuid

from django.utils import timezone

from elicitation.projects.models import ApiToken, User
from elicitation.questionnaires.models import Answer

# Routes of the methods that a viewer may not even read, as patterns.
ANALYSTS_ONLY = [r"^projects/.*/factors/(marks/$|options/|<int:number>/|assessments/<)"]
ANALYSTS_ONLY += [r"/cream/accidents/", r"^projects/.*/cream/(context/options/|(positions|steps)/<)"]

ANALYSTS_ONLY.append(r"^projects/.*/evidence/(options/|seed-tasks/|(counts|seeds)/<)")
ANALYSTS_ONLY.append(r"/operators/")
ANALYSTS_ONLY.append(r"^projects/.*/workshop/")
ANALYSTS_ONLY.append(r"^projects/.*/failures/(options/|<)")
ANALYSTS_ONLY.append(r"^projects/.*/actions/<int:action_id>/(close/)?$")


ANALYSTS_ONLY += [r"^projects/.*/(scenarios/(options/|<int:number>/(edit|tree)/)|plans/<int:number>/)"]


def furnish(api):
    """Fills the project, and returns a value for each route argument. A key may be "word in the route:argument"."""
    api.upload("task,title,expert,gtt,epc,apoa,best_to_other,other_to_worst\n1,Close,A,E,2,0.1,1,3\n,,,,15,0.5,3,1")
    api.put("catalogue/types/X/", {"nominal": 0.1, "name": "Ours", "reason": "Site"})
    api.put("catalogue/conditions/39/", {"multiplier": 2, "name": "Ice", "reason": "Site"})
    User.objects.create_user("colleague")
    expert = api.expert("B", "bwm")
    arguments = {
        "project_id": api.project.pk,
        "task_id": api.task_ids()["1"],
        "expert_id": expert.id,
        "token": expert.home.split("/")[2],
        "job_id": str(uuid.uuid4()),
        "uidb64": "MQ",
        "round_id": api.open("identify"),
        "stage": "identify",
        "member_id": api.post("members/", {"username": "colleague", "role": "viewer"})["id"],
        "invitation_id": api.post("invitations/", {"email": "new@example.org", "role": "viewer"})["id"],
        "token_id": ApiToken.objects.earliest("pk").pk,
        "code": "X",
        "language": "fa",
        "entry": "epc-39",
        "catalogue:number": 39,
        "figures:name": "scatter",
        "exports:name": "results.csv",
    }
    expert.answer("1", {"gtt": "E", "epcs": [2, 15]})
    expert.submit()
    arguments["answer_id"] = Answer.objects.get(expert_id=expert.id).pk

    arguments["factors:number"] = api.post("factors/", {"name": "Training"})["number"]
    api.post("factors/assessments/", {"name": "Control room"})

    arguments["cream:number"] = api.post("cream/positions/", {"name": "Crane driver"})["number"]
    api.upload("Report,Lighting\nA-1,yes", "cream/accidents/upload/", choices={"column:A": "accident"})
    api.post("cream/steps/", {"name": "Lift", "function": "execution", "basic_probability": 0.01})
    arguments["accident_id"] = api.get("cream/accidents/")["results"][0]["id"]
    tree = {"gate": "or", "children": [{"task": arguments["task_id"]}]}
    arguments["scenarios:number"] = api.post("scenarios/", {"name": "Left open", "tree": tree})["number"]
    arguments["plans:number"] = api.post("plans/", {"name": "More time", "measures": [{"epc": 2, "reduction": 1}]})[
        "number"
    ]
    arguments["position"] = 1

    api.upload("operator,Test\nW1,1\nW2,2", "operators/record/")
    arguments["operators:number"] = 1

    failure = api.post("failures/", {"task": arguments["task_id"], "description": "Left open", "severity": 4})
    arguments |= {"failure_id": failure["id"], "failures:number": failure["number"]}
    arguments["action_id"] = api.post("actions/", {"description": "Fit an interlock", "failures": [failure["id"]]})[
        "id"
    ]

    counted = {"task": arguments["task_id"], "errors": 3, "demands": 200}
    arguments["counts:number"] = api.post("evidence/counts/", counted)["number"]
    arguments["seeds:number"] = api.post("evidence/seeds/", {"name": "Misreads a gauge", "truth": 0.005})["number"]

    workshop = api.project.workshops.create(method="heart", ended_at=timezone.now())
    held = {"round_id": arguments["round_id"], "task_id": arguments["task_id"]}
    arguments["vote_id"] = workshop.votes.create(**held, number=1, turn=1).pk
    arguments["run_id"] = api.results()["run"]["id"]
    return arguments | {"revision_id": api.post("revisions/", {"name": "A"})["id"]}


def argument(route, name, arguments):
    specific = (value for key, value in arguments.items() if key.endswith(f":{name}") and key.split(":")[0] in route)
    return next(specific, None) or arguments[name]


def is_analysts_only(route):
    return any(re.search(pattern, route) for pattern in ANALYSTS_ONLY)
