import secrets
import uuid

from django.contrib.auth.models import AbstractUser
from django.core.serializers.json import DjangoJSONEncoder
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.utils import timezone

MOST_DEMANDS = 1e12


def new_key() -> str:
    return secrets.token_hex(12)


class User(AbstractUser):
    pass


class ApiToken(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    prefix = models.CharField(max_length=12)
    read_only = models.BooleanField(default=False)
    created_at = models.DateTimeField(default=timezone.now)
    last_used_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.name


class Installation(models.Model):
    """The one row of facts about the whole site."""

    examples_promised = models.BooleanField(default=False)
    examples_given = models.BooleanField(default=False)
    welcome_key = models.CharField(max_length=32, blank=True)  # in the link for the first account, until it is used

    def __str__(self) -> str:
        return "Installation"


def default_methods() -> list[str]:
    return ["heart"]


class ProjectManager(models.Manager["Project"]):
    def get_queryset(self) -> models.QuerySet["Project"]:
        return super().get_queryset().filter(deleted_at=None)


class Project(models.Model):
    name = models.CharField(max_length=200)
    description = models.TextField(blank=True, max_length=5000)
    caveat = models.TextField(blank=True, max_length=2000)
    # The analyst's own words in reports.
    scope = models.TextField(blank=True, max_length=10_000, default="")
    assumptions = models.TextField(blank=True, max_length=10_000, default="")
    conclusions = models.TextField(blank=True, max_length=10_000, default="")
    methods = models.JSONField(default=default_methods)
    anonymous = models.BooleanField(default=False)
    created_at = models.DateTimeField(default=timezone.now)
    deleted_at = models.DateTimeField(null=True)
    change_count = models.PositiveBigIntegerField(default=0, db_default=0)  # `changes.locked` alone writes it

    TEXTS = ("scope", "assumptions", "conclusions")

    objects = ProjectManager()
    with_deleted = models.Manager["Project"]()

    def __str__(self) -> str:
        return self.name


class Role(models.TextChoices):
    ANALYST = "analyst", "Analyst"
    VIEWER = "viewer", "Viewer"


class Member(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="members")
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=10, choices=Role.choices)
    key = models.CharField(max_length=32, default=new_key)  # in the invitation links that they are shown

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["project", "user"], name="one_membership")]

    def __str__(self) -> str:
        return self.user.username

    @property
    def can_edit(self) -> bool:
        return self.role == Role.ANALYST


class Mail(models.Model):
    """The outbox. A worker sends from it, so a slow mail server never holds up a page."""

    class State(models.TextChoices):
        QUEUED = "queued"
        SENT = "sent"
        FAILED = "failed"

    project = models.ForeignKey(Project, models.CASCADE, null=True)
    to = models.EmailField()
    subject = models.CharField(max_length=300)
    body = models.TextField()
    reply_to = models.EmailField(blank=True)
    state = models.CharField(max_length=10, choices=State.choices, default=State.QUEUED, db_index=True)
    error = models.TextField(blank=True)
    created_at = models.DateTimeField(default=timezone.now)
    claimed_at = models.DateTimeField(null=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    due_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.subject


class Invitation(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="invitations")
    email = models.EmailField()
    role = models.CharField(max_length=10, choices=Role.choices)
    created_at = models.DateTimeField(default=timezone.now)
    mail = models.ForeignKey(Mail, models.SET_NULL, null=True, related_name="+")
    created_by = models.ForeignKey(User, models.CASCADE, null=True, related_name="+")
    key = models.CharField(max_length=32, default=new_key)
    takes_old_link = models.BooleanField(default=False)  # one made before version 0.3, which signs only the id

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.email


class Task(models.Model):
    """A step of the job. Answers point at its id, so they follow it through every move and new code."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="tasks")
    parent = models.ForeignKey("self", models.CASCADE, null=True, related_name="children")
    code = models.CharField(max_length=100)
    key = models.CharField(max_length=100)  # the code in the one spelling that `codes.key` gives
    title = models.CharField(max_length=500)
    plan = models.TextField(blank=True, max_length=5000)
    setting = models.TextField(blank=True, max_length=5000)
    workload = models.TextField(blank=True, max_length=5000)
    people = models.TextField(blank=True, max_length=5000)
    # Both pass from a branch to its tasks.
    demands_per_year = models.FloatField(
        null=True, blank=True, validators=[MinValueValidator(0.0), MaxValueValidator(MOST_DEMANDS)]
    )
    screened_out_because = models.TextField(blank=True, max_length=2000, default="")  # blank: it is assessed
    version = models.PositiveIntegerField(default=0)
    deleted_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["project", "key"], condition=Q(deleted_at=None), name="one_task_a_code")
        ]

    def __str__(self) -> str:
        return f"{self.code} {self.title}".strip()


class Upload(models.Model):
    """A file that waits between its preview and the analyst's go-ahead."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="uploads")
    name = models.CharField(max_length=255)
    content = models.BinaryField()
    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.name


class Job(models.Model):
    """A request that a worker answers, and its reply."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    token = models.ForeignKey(ApiToken, models.CASCADE, null=True, related_name="+")
    project = models.ForeignKey(Project, models.CASCADE, null=True, related_name="jobs")
    rights = models.CharField(max_length=30, blank=True)  # that a reader must have in the project
    watchers = models.ManyToManyField(User, related_name="awaited_jobs")  # their pages link to it until they look
    label = models.CharField(max_length=300)
    is_large = models.BooleanField()
    is_shared = models.BooleanField()  # a file for anyone of those rights
    key = models.CharField(max_length=64, blank=True)  # by which later requests find that file
    request = models.JSONField()
    created_at = models.DateTimeField(default=timezone.now)

    due_since = models.DateTimeField(null=True, db_index=True)  # null: it is still being stored, or has finished
    seen_at = models.DateTimeField(null=True)  # by a worker that had no lane free for it
    claim = models.UUIDField(null=True)
    claimed_until = models.DateTimeField(null=True)
    attempts = models.PositiveIntegerField(default=0)
    step = models.CharField(max_length=200, blank=True)
    has_stored = models.BooleanField(default=False)  # a change, which must not be made twice

    finished_at = models.DateTimeField(null=True)
    change_count = models.PositiveBigIntegerField(null=True)  # the project's, when the work began
    reply = models.JSONField(null=True)
    error = models.TextField(blank=True)

    class Meta:
        ordering = ["created_at"]
        constraints = [models.UniqueConstraint(fields=["project", "key"], condition=~Q(key=""), name="one_job_a_key")]

    def __str__(self) -> str:
        return self.label

    @property
    def is_out_of_date(self) -> bool:
        return self.project is not None and self.change_count not in (None, self.project.change_count)

    @property
    def can_be_repeated(self) -> bool:
        """By following a link."""
        return self.request["environ"]["REQUEST_METHOD"] == "GET" and not self.request["url"].startswith("/api/")

    @property
    def is_file(self) -> bool:
        return self.reply is not None and "Content-Disposition" in self.reply["headers"]


class Piece(models.Model):
    job = models.ForeignKey(Job, models.CASCADE, related_name="pieces")
    part = models.CharField(max_length=36)  # the request's body, or the reply of the attempt with this claim
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.part


class RememberedLayout(models.Model):
    """How the analyst chose to read a table, for the next one with the same headings."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="layouts")
    kind = models.CharField(max_length=40)
    digest = models.CharField(max_length=64)  # of the headings, which may be people's names
    choices = models.JSONField()

    def __str__(self) -> str:
        return self.kind


class Activity(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="activity")
    username = models.CharField(max_length=150, blank=True)  # blank: the program itself
    action = models.CharField(max_length=200)
    subject = models.TextField(blank=True)
    subject_key = models.CharField(max_length=80, blank=True)
    before = models.JSONField(null=True, encoder=DjangoJSONEncoder)
    after = models.JSONField(null=True, encoder=DjangoJSONEncoder)
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.action} {self.subject}"
