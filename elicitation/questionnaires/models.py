import secrets
from datetime import datetime, timedelta

from django.core.validators import MaxValueValidator, RegexValidator
from django.db import models
from django.db.models import Q
from django.utils import timezone

from elicitation.formatting import listed
from elicitation.projects.models import Mail, Project, Task
from elicitation.projects.options import MethodOptions
from elicitation.questionnaires import registry

LINK_LASTS = timedelta(days=180)


def new_link_key() -> str:
    return secrets.token_hex(6)


def link_expiry() -> datetime:
    return timezone.now() + LINK_LASTS


class Education(models.TextChoices):
    SCHOOL = "school", "School"
    VOCATIONAL = "vocational", "Trade or vocational"
    BACHELOR = "bachelor", "Bachelor's degree"
    MASTER = "master", "Master's degree"
    DOCTORATE = "doctorate", "Doctorate"


class Expert(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="experts")
    number = models.PositiveIntegerField()  # for the pseudonym; gives away nothing about who joined when
    name = models.CharField(max_length=200)
    email = models.EmailField(blank=True)
    education = models.CharField(max_length=20, choices=Education.choices, blank=True)
    experience_years = models.PositiveSmallIntegerField(null=True, blank=True, validators=[MaxValueValidator(80)])
    field = models.CharField(max_length=200, blank=True)
    language = models.CharField(max_length=35, blank=True, default="")  # as the analyst set it
    chosen_language = models.CharField(max_length=35, blank=True, default="")  # by the expert; it comes first
    groups = models.JSONField(default=list, blank=True)
    branches = models.ManyToManyField(Task, blank=True, related_name="+")  # none: the whole tree
    excluded_because = models.TextField(blank=True, max_length=2000)
    link_key = models.CharField(max_length=32, default=new_link_key)
    link_revoked = models.BooleanField(default=False)
    link_expires_at = models.DateTimeField(default=link_expiry)
    link_known_to = models.CharField(max_length=150, blank=True)  # a former analyst, who could have copied it
    last_mail = models.ForeignKey(Mail, models.SET_NULL, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name

    @property
    def pseudonym(self) -> str:
        return f"Expert {self.number}"

    @property
    def group_labels(self) -> list[str]:
        return [group.label for name, group in registry.GROUPS.items() if name in self.groups]

    @property
    def link_works(self) -> bool:
        return not self.link_revoked and self.link_expires_at > timezone.now()


class Welcome(MethodOptions):
    """What the analyst chose to tell the experts."""

    MOST_PURPOSE = 400  # more would not be read on a phone
    WRITTEN = ("asker", "purpose", "contact_name", "contact_email", "contact_phone")

    asker = models.CharField(max_length=200, blank=True, default="")
    purpose = models.TextField(max_length=MOST_PURPOSE, blank=True, default="")
    contact_name = models.CharField(max_length=200, blank=True, default="")
    contact_email = models.EmailField(blank=True, default="")
    contact_phone = models.CharField(
        max_length=30,
        blank=True,
        default="",
        validators=[
            RegexValidator(r"^\+?[ ()./-]*(\d[ ()./-]*){3,}\Z", "Give one number, in digits, with + if needed.")
        ],
    )

    logged_as = "changed the experts' welcome"

    def __str__(self) -> str:
        return "Welcome"

    @property
    def contact(self) -> list[str]:
        return list(filter(None, (self.contact_name, self.contact_email, self.contact_phone)))

    @property
    def dialled(self) -> str:
        """The number for a phone to call, in whichever script's digits it was typed."""
        is_international = self.contact_phone.startswith("+")
        number = self.contact_phone.replace("(0)", "") if is_international else self.contact_phone
        return "+" * is_international + "".join(str(int(each)) for each in number if each.isdecimal())

    @property
    def gaps(self) -> str:
        told = {"who is asking": self.asker, "why": self.purpose, "whom to contact": self.contact}
        return listed(what for what, given in told.items() if not given)


class Round(models.Model):
    class Scope(models.TextChoices):
        ALL = "all", "Everything"
        MISSING = "missing", "Only what still lacks a usable answer"
        DISPUTED = "disputed", "Only what the panel disagrees on"

    project = models.ForeignKey(Project, models.CASCADE, related_name="rounds")
    method = models.CharField(max_length=30)
    stage = models.CharField(max_length=50)
    number = models.PositiveIntegerField()  # counts the repeats of one stage
    scope = models.CharField(max_length=10, choices=Scope.choices, default=Scope.ALL)
    task_ids = models.JSONField(null=True, blank=True)  # null: every task
    expert_ids = models.JSONField(null=True, blank=True)  # null: every expert
    disputed = models.JSONField(null=True, blank=True)  # the items in dispute when the round opened
    message = models.TextField(blank=True, max_length=2000)
    due_on = models.DateField(null=True, blank=True)
    share_earlier_answers = models.BooleanField(default=False)
    then_open_next = models.BooleanField(default=False)
    send_mail = models.BooleanField(default=True)
    remind_late = models.BooleanField(default=False)
    reminders = models.PositiveSmallIntegerField(default=0)  # sent by itself since the date was set
    reminded_on = models.DateField(null=True, blank=True)
    in_room = models.BooleanField(default=False)  # a workshop is adding its tasks one by one; cleared on closing
    opened_at = models.DateTimeField(default=timezone.now)
    closed_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["project", "method"], condition=Q(closed_at=None, in_room=False), name="one_open_round"
            )
        ]

    def __str__(self) -> str:
        return self.definition.label + (f", round {self.number}" if self.number > 1 else "")

    @property
    def definition(self) -> registry.Stage:
        return registry.STAGES[self.stage]

    @property
    def is_open(self) -> bool:
        return self.closed_at is None

    @property
    def opens_next(self) -> bool:
        return self.then_open_next and bool(self.definition.following)

    @property
    def is_overdue(self) -> bool:
        return self.is_open and self.due_on is not None and self.due_on < timezone.localdate()


class RoundBasis(models.Model):
    """What an open round's questions rested on when they were last planned. Without it, all are planned anew."""

    round = models.OneToOneField(Round, models.CASCADE, primary_key=True, related_name="+")
    marks = models.TextField()

    def __str__(self) -> str:
        return f"Basis of round {self.round_id}"


class Workshop(models.Model):
    """A sitting in a room. Its first votes on a stage make up one round, its second votes another, and so on."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="workshops")
    method = models.CharField(max_length=30)
    language = models.CharField(max_length=20, blank=True)  # of what the room reads; blank: the site's
    started_at = models.DateTimeField(default=timezone.now)
    ended_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project"], condition=Q(ended_at=None), name="one_workshop")]

    def __str__(self) -> str:
        return f"Workshop of {timezone.localtime(self.started_at):%d %b %Y}"


class Vote(models.Model):
    """One task of a round, as it was put to the room."""

    workshop = models.ForeignKey(Workshop, models.CASCADE, related_name="votes")
    round = models.ForeignKey(Round, models.CASCADE, related_name="votes")
    task = models.ForeignKey(Task, models.CASCADE, related_name="+")
    number = models.PositiveIntegerField()  # counts the votes on one task and stage
    turn = models.PositiveIntegerField()  # the highest is on the screen
    revealed_at = models.DateTimeField(null=True, blank=True)
    decided_at = models.DateTimeField(null=True, blank=True)
    decision = models.TextField(blank=True)
    reason = models.TextField(blank=True, max_length=1000)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["round", "task"], name="one_vote_a_round_and_task")]

    def __str__(self) -> str:
        return f"{self.task}: {self.round.definition.label}" + (f", vote {self.number}" if self.number > 1 else "")


class Questionnaire(models.Model):
    """One expert's part in one round."""

    round = models.ForeignKey(Round, models.CASCADE, related_name="questionnaires")
    expert = models.ForeignKey(Expert, models.CASCADE, related_name="questionnaires")
    submitted_at = models.DateTimeField(null=True)  # cleared by a later edit or a new question

    class Meta:
        ordering = ["expert_id"]
        constraints = [models.UniqueConstraint(fields=["round", "expert"], name="one_questionnaire_a_round")]

    def __str__(self) -> str:
        return f"{self.round}: {self.expert}"


class Answer(models.Model):
    """One question put to one expert, with their answer so far.

    The row exists from the moment the question is asked, so a save names it by id and cannot land on another task.
    `value`, `abstained` and `comment` are the expert's working copy. `counted` is the copy that calculations read,
    made on submitting. An uploaded answer has no questionnaire.
    """

    questionnaire = models.ForeignKey(Questionnaire, models.CASCADE, null=True, related_name="answers")
    expert = models.ForeignKey(Expert, models.CASCADE, related_name="answers", db_index=False)
    task = models.ForeignKey(Task, models.CASCADE, null=True, related_name="answers")
    subject = models.CharField(max_length=50, blank=True)  # what is asked about, where that is not a task
    kind = models.CharField(max_length=50)
    question = models.JSONField(default=dict)
    position = models.PositiveIntegerField(default=0)
    withdrawn = models.BooleanField(default=False)  # no longer asked

    value = models.JSONField(default=dict)
    abstained = models.BooleanField(default=False)
    comment = models.TextField(blank=True)
    complete = models.BooleanField(default=False)
    version = models.PositiveIntegerField(default=0)
    saved_at = models.DateTimeField(null=True)
    writer = models.CharField(max_length=40, blank=True)  # the page that saved last, and its count of saves
    sequence = models.PositiveIntegerField(default=0)
    language = models.CharField(max_length=20, blank=True, default="")  # in which it was given; blank for English
    rewordings = models.PositiveIntegerField(default=0)  # how many of that language's `Translation`s its page had
    read_at = models.DateTimeField(null=True)  # when its page was drawn, which with no signal may be days before

    counted = models.JSONField(null=True)
    counted_at = models.DateTimeField(null=True)
    counted_language = models.CharField(max_length=20, blank=True, default="")
    counted_rewordings = models.PositiveIntegerField(default=0)
    counted_read_at = models.DateTimeField(null=True)
    replaced = models.BooleanField(default=False)  # by an upload; kept for the record

    class Meta:
        ordering = ["position", "id"]
        indexes = [
            models.Index(fields=["expert", "kind"], name="answers_by_kind"),  # a method reads only its own
            models.Index(
                fields=["expert", "counted_language", "kind", "replaced"],
                condition=Q(counted_language__gt=""),
                name="translated_answers",  # every page of results looks for them
            ),
        ]

    def __str__(self) -> str:
        return f"{self.expert} on {self.task or self.kind}"

    @property
    def working_copy(self) -> dict[str, object]:
        return {"value": self.value, "abstained": self.abstained, "comment": self.comment}

    @property
    def topic(self) -> tuple[int, int | None, str, str]:
        """Answers on one topic succeed each other: only the latest is in force."""
        return self.expert_id, self.task_id, self.subject, self.kind


class Copying(models.Model):
    """An expert took another of their answers for this one. The latest holds; one with no value takes that back."""

    answer = models.ForeignKey(Answer, models.CASCADE, related_name="copyings")
    source = models.ForeignKey(Answer, models.SET_NULL, null=True, related_name="+")
    value = models.JSONField(null=True)  # as it was copied
    at = models.DateTimeField()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Copy for {self.answer}"


class Translation(models.Model):
    """A project's own words for a catalogue's English. The last row holds, and the others tell what experts read."""

    LONGEST = 2000

    project = models.ForeignKey(Project, models.CASCADE, related_name="translations")
    language = models.CharField(max_length=20)
    entry = models.CharField(max_length=60)  # with `part`, where the English stood, which may since have changed
    part = models.CharField(max_length=30)
    english = models.TextField()
    context = models.CharField(max_length=60, blank=True)
    text = models.TextField(blank=True, max_length=LONGEST)  # blank: put back

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.entry} in {self.language}"
