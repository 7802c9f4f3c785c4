"""Who reads which translation: the warning before a round, and the note on its results."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from django.db.models import QuerySet

from elicitation.formatting import count_of, listed
from elicitation.projects import changes
from elicitation.projects.models import Project
from elicitation.questionnaires import languages, registry
from elicitation.questionnaires.glossary.sheet import Sheet
from elicitation.questionnaires.languages import Language
from elicitation.questionnaires.models import Answer, Expert, Round
from elicitation.typed import Typed


class Use(Typed):
    """An expert's answers to one method's questions, through a translation that a model made."""

    expert: int  # their number
    method: str
    language: str  # its name


@dataclass(frozen=True)
class Gap:
    language: Language
    text: str


def by_language(project: Project, experts: Iterable[Expert]) -> dict[Language, list[Expert]]:
    """Without English. One who has no language set is taken to keep the one in which they last answered."""
    last = dict(_translated(project).order_by("counted_at").values_list("expert_id", "counted_language"))
    found: dict[Language, list[Expert]] = {}
    for expert in experts:
        answered_in = None if expert.chosen_language or expert.language else languages.find(last.get(expert.pk, ""))
        if (language := answered_in or languages.of(expert)).code != languages.ENGLISH:
            found.setdefault(language, []).append(expert)
    return found


def gaps(project: Project, experts: Iterable[Expert], kinds: Iterable[str]) -> list[Gap]:
    """What these experts would have to read in English, in these kinds of question."""
    return [
        Gap(
            language,
            f"{count_of(len(readers), 'expert')} will read {language.name}, but some of this will be in English: "
            f"{listed((each.label for each in lacking), 5)}.",
        )
        for language, readers in by_language(project, experts).items()
        if (lacking := Sheet(project, language).gaps(set(kinds)))
    ]


def warn_of_gaps(round: Round) -> None:
    invited = Expert.objects.filter(questionnaires__round=round)
    kinds = Answer.objects.filter(questionnaire__round=round).order_by().values_list("kind", flat=True).distinct()
    for gap in gaps(round.project, invited, kinds):
        changes.warn(gap.text)


def uses(project: Project) -> list[Use]:
    given = _translated(project).filter(expert__excluded_because="", replaced=False)
    rows = set(given.values_list("expert__number", "kind", "counted_language").distinct())
    methods = {kind: method for method in project.methods for kind in registry.kinds_of([method])} if rows else {}
    found = {
        (number, methods[kind], language.name)
        for number, kind, code in rows
        if kind in methods and (language := languages.described(code)).model_translated
    }
    return [Use(*each) for each in sorted(found)]


def note(given: Iterable[Use], methods: Collection[str]) -> str:
    if not (own := [each for each in given if each.method in methods]):
        return ""
    who, names = count_of(len({each.expert for each in own}), "expert"), sorted({each.language for each in own})
    return f"{who} answered through a model translation that nobody has reviewed ({listed(names)})."


def _translated(project: Project) -> QuerySet[Answer]:
    return Answer.objects.filter(expert__project=project, counted_language__gt="").order_by()
