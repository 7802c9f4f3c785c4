from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from elicitation.methods.risk import catalogue
from elicitation.projects.models import Project, Task
from elicitation.projects.options import MethodOptions
from elicitation.tables.faults import quoted
from elicitation.tables.names import name_key

MAX_TEXT = 2000
MAX_SEVERITY_WORDS = 60  # characters
TEXTS = ("description", "consequence", "recovery", "influences", "controls")

_SEVERITY = [MinValueValidator(1), MaxValueValidator(len(catalogue.SEVERITIES))]
_LISTS = list(catalogue.GUIDEWORD_LISTS.items())
_SCALE = range(1, len(catalogue.SEVERITIES) + 1)
_OFF_THE_SCALE = "A severity is a whole number from 1 to 5, the worst."


def default_severities() -> list[str]:
    return list(catalogue.SEVERITIES)


class Options(MethodOptions):
    guideword_list = models.CharField(max_length=10, choices=_LISTS, default="hse")  # for new failures
    severities = models.JSONField(default=default_severities)  # the words for 1 to 5
    severe_from = models.PositiveSmallIntegerField(default=catalogue.SEVERE_FROM, validators=_SEVERITY)

    logged_as = "changed the"

    def __str__(self) -> str:
        return "options of the failure table"

    def clean(self) -> None:
        if faults := self.faults():
            raise ValidationError(faults)

    def faults(self) -> dict[str, str]:
        found, words = _faults_of_list(self.guideword_list), self.severities
        if not isinstance(words, list) or len(words) != len(_SCALE):
            found["severities"] = "Give five words or phrases, for the severities from 1 to 5."
        elif not all(isinstance(each, str) and name_key(each) and len(each) <= MAX_SEVERITY_WORDS for each in words):
            found["severities"] = f"Word each severity in 1 to {MAX_SEVERITY_WORDS} characters."
        elif len(set(map(name_key, words))) < len(words):
            found["severities"] = "Two severities have the same words. Give each its own."
        if self.severe_from not in _SCALE:
            found["severe_from"] = _OFF_THE_SCALE
        return found

    @property
    def scale(self) -> dict[int, str]:
        """Each severity with its words, as in “4 Major”."""
        return {number: f"{number} {words}" for number, words in enumerate(self.severities, 1)}


class Failure(models.Model):
    """One way in which a lowest-level task goes wrong. It is hidden rather than deleted, so no number is used twice."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    task = models.ForeignKey(Task, models.CASCADE, related_name="+")
    number = models.PositiveIntegerField()
    guideword = models.CharField(max_length=3, blank=True)
    guideword_list = models.CharField(max_length=10, choices=_LISTS, default="hse")
    description = models.TextField(max_length=MAX_TEXT)
    consequence = models.TextField(max_length=MAX_TEXT, blank=True)
    severity = models.PositiveSmallIntegerField(null=True, blank=True, validators=_SEVERITY)
    recovery = models.TextField(max_length=MAX_TEXT, blank=True)  # how it could be noticed and put right
    influences = models.TextField(max_length=MAX_TEXT, blank=True)  # what makes it likelier
    controls = models.TextField(max_length=MAX_TEXT, blank=True)  # those in place
    control_level = models.CharField(max_length=10, choices=list(catalogue.LEVELS.items()), blank=True)  # the strongest
    removed = models.BooleanField(default=False)
    version = models.PositiveIntegerField(default=1)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="one_failure_a_number")]

    def __str__(self) -> str:
        return f"F{self.number} {self.description}"

    @classmethod
    def of(cls, project: Project) -> models.QuerySet["Failure"]:
        return cls.objects.filter(project=project, removed=False, task__deleted_at=None)

    @property
    def guideword_in_words(self) -> str:
        return catalogue.code_with_words(self.guideword_list, self.guideword)

    def clean(self) -> None:
        found = _faults_of_list(self.guideword_list)
        if not found and self.guideword and self.guideword not in (codes := catalogue.GUIDEWORDS[self.guideword_list]):
            name = catalogue.GUIDEWORD_LISTS[self.guideword_list]
            found["guideword"] = f"The {name} list has no guideword {quoted(self.guideword)}. Use {', '.join(codes)}."
        if not self.description:
            found["description"] = "Say what goes wrong."
        for name in TEXTS:
            if (length := len(getattr(self, name))) > MAX_TEXT:
                found[name] = f"Keep this to {MAX_TEXT:,} characters. It has {length:,}."
        if self.severity not in (None, *_SCALE):
            found["severity"] = _OFF_THE_SCALE
        if self.control_level not in ("", *catalogue.LEVELS):
            found["control_level"] = f"There is no such level of control. Use {', '.join(catalogue.LEVELS)}."
        if found:
            raise ValidationError(found)


def _faults_of_list(name: str) -> dict[str, str]:
    cause = f"There is no list of guidewords called {quoted(str(name))}. Use {' or '.join(catalogue.GUIDEWORDS)}."
    return {} if name in catalogue.GUIDEWORDS else {"guideword_list": cause}
