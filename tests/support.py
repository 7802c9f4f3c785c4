"""Short ways for tests to act as a REST client or an expert."""

import csv
import html
import io
import json
import re
from pathlib import Path

import docx
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from elicitation.projects import tokens
from elicitation.projects.models import Activity, Member, User
from elicitation.questionnaires import links
from elicitation.questionnaires.models import Answer, Expert
from elicitation.runs import calculating

CASES = Path(__file__).parent / "cases"
INPUTS = Path(__file__).parent / "inputs"
ANALYSTS = INPUTS / "analysts"


def expected(name):
    with (CASES / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def as_file(content, name="upload.csv"):
    content = content.read_bytes() if isinstance(content, Path) else content
    return SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)


def words_on(response):
    """A page as its reader sees it."""
    assert response.status_code == 200
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", response.text)).split())


def words_in(report):
    paragraphs = docx.Document(io.BytesIO(report)).element.body.iter("{*}p")
    return " ".join(" ".join(each.text for each in paragraphs).split())


def rows_in(table):
    return list(csv.DictReader(io.StringIO(table.decode("utf-8-sig"))))


def flagged(figure, kind):
    return " ".join(flag["text"] for flag in figure["flags"] if flag["kind"] == kind)


def screen(api, code, because="No hazard here"):
    """A blank reason brings the task back."""
    api.patch(f"tasks/{api.task_ids()[code]}/?confirm=true", {"screened_out_because": because})


def new_member(project, role, name=None):
    user = User.objects.create_user(name or role)
    Member.objects.create(project=project, user=user, role=role)
    return user


def signed_in(user):
    client = Client()
    client.force_login(user)
    return client


class Api:
    """Paths are relative to the project, unless they start with a slash."""

    def __init__(self, user, project=None, read_only=False):
        self.project = project
        self.client = Client(headers={"Authorization": f"Token {tokens.issue(user, 'test', read_only)[1]}"})

    def url(self, path):
        return f"/api/v1{path}" if path.startswith("/") else f"/api/v1/projects/{self.project.pk}/{path}"

    def call(self, method, path, data=None, status=None):
        body = {} if method == "get" else {"data": data or {}, "content_type": "application/json"}
        return self._checked(getattr(self.client, method)(self.url(path), **body), status)

    def get(self, path, status=None):
        return self.call("get", path, status=status)

    def post(self, path, data=None, status=None):
        return self.call("post", path, data, status)

    def put(self, path, data, status=None):
        return self.call("put", path, data, status)

    def patch(self, path, data, status=None):
        return self.call("patch", path, data, status)

    def delete(self, path, status=None):
        return self.call("delete", path, status=status)

    def upload(self, content, path="worksheet/", status=None, choices=None):
        chosen = {"choices": json.dumps(choices)} if choices else {}
        return self._checked(self.client.post(self.url(path), {"file": as_file(content), **chosen}), status)

    def answer(self, content, *answers, path="worksheet/"):
        """Uploads a file that must ask, even if confirmed, and then again with the answers in the order asked."""
        before = Activity.objects.count()
        questions = self.upload(content, f"{path}?confirm=true", 400)["questions"]
        assert Activity.objects.count() == before
        return self.upload(
            content, path, choices=dict(zip((each["choice"] for each in questions), answers, strict=True))
        )

    def heps(self, method="heart"):
        return {code: task[method] and task[method]["hep"] for code, task in self.by_code().items()}

    def results(self):
        """After doing a worker's part."""
        calculating.calculate_if_due(self.project.pk)
        results = self.get("results/")
        assert results["status"] == "current", results["error"]
        return results

    def by_code(self):
        return {task["code"]: task for task in self.results()["tasks"]}

    def task_ids(self):
        return {task["code"]: task["id"] for task in self.get("tasks/")["results"]}

    def titles(self):
        return {task["code"]: task["title"] for task in self.get("tasks/")["results"]}

    def expert(self, name, *groups, **profile):
        return Panellist(self.post("experts/", {"name": name, "groups": groups, **profile})["id"])

    def open(self, stage, **options):
        return self.post("rounds/", {"stage": stage, **options})["id"]

    @staticmethod
    def _checked(response, status):
        assert response.status_code == status if status else response.status_code < 300, response.content
        return response.json() if response.get("Content-Type") == "application/json" else response.content


class Panellist:
    """An expert at their link, with no cookies and no script."""

    def __init__(self, expert_id):
        self.id = expert_id
        self.home = f"/q/{links.token_of(Expert.objects.get(pk=expert_id))}/"
        self.client = Client(enforce_csrf_checks=True)

    def question(self, code=None, kind=None):
        answers = Answer.objects.filter(expert_id=self.id, withdrawn=False, task__code=code)
        return answers.filter(**({"kind": kind} if kind else {})).latest("pk")

    def asked(self):
        answers = Answer.objects.filter(expert_id=self.id, withdrawn=False, questionnaire__round__closed_at=None)
        return [(answer.task and answer.task.code, answer.kind) for answer in answers.exclude(questionnaire=None)]

    def page(self, code=None, kind=None):
        return self.client.get(f"{self.home}{self.question(code, kind).pk}/")

    def autosave(self, answer, fields):
        return self.client.post(f"{self.home}{answer.pk}/", fields, headers={"Accept": "application/json"})

    def answer(self, code, fields, kind=None):
        answer = self.question(code, kind)
        response = self.autosave(answer, {"version": answer.version, **fields})
        assert response.status_code == 200, response.content
        return response.json()

    def review_url(self):
        round_id = Expert.objects.get(pk=self.id).questionnaires.latest("pk").round_id
        return f"{self.home}review/{round_id}/"

    def submit(self, status=302, **fields):
        url = self.review_url()
        response = self.client.post(url, {"seen": self.client.get(url).context["seen"], **fields})
        assert response.status_code == status, response.context["refused"]
        return response
