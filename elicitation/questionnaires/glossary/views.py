from collections.abc import Iterable
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.http import urlencode

from elicitation.projects.changes import Outdated
from elicitation.projects.models import Member
from elicitation.projects.pages import page, project_page, url_of
from elicitation.questionnaires.glossary import edits, readers, usual_texts
from elicitation.questionnaires.glossary.sheet import Item, Section, Sheet
from elicitation.tables.names import near_key

_NARROWING = ("find", "show")


@project_page("experts", analysts_only=True)
def first_language(request: HttpRequest, member: Member) -> HttpResponse:
    """The one that most of the panel reads."""
    read = readers.by_language(member.project, member.project.experts.filter(excluded_because=""))
    if not (language := max(edits.translated_into(), key=lambda each: len(read.get(each, ())), default=None)):
        messages.info(request, "This site has no language but English.")
        return redirect("experts", member.project_id)
    return redirect("translation", member.project_id, language.code)


@project_page("experts", analysts_only=True)
def side_by_side(request: HttpRequest, member: Member, language: str) -> HttpResponse:
    project, sheet = member.project, Sheet(member.project, edits.language_named(language))
    find, show = request.GET.get("find", "").strip()[:200], request.GET.get("show", "")
    words, sections = [near_key(word) for word in find.split()], list(sheet.sections())
    items = [item for section in sections for item in section.entries]

    def is_found(texts: Iterable[str]) -> bool:
        whole = near_key(" ".join(texts)) if words else ""
        return all(word in whole for word in words)

    def is_shown(item: Item) -> bool:
        texts = (text for line in item.lines for text in (item.label, line.english, line.text))
        return {"gaps": item.has_gaps, "own": item.is_reworded}.get(show, True) and is_found(texts)

    shown = (Section(each.title, list(filter(is_shown, each.entries))) for each in sections)
    others = [] if show in ("gaps", "own") else usual_texts.others(project, sheet.language)
    read = readers.by_language(project, project.experts.filter(excluded_because=""))
    return page(
        request,
        "questionnaires/translation.html",
        shown_in=sheet.language,
        choices=[(each, len(read.get(each, ()))) for each in edits.translated_into()],
        sections=[each for each in shown if each.entries],
        others=[each for each in others if is_found([each.english, each.text])],
        gaps=sum(each.has_gaps for each in items),
        reworded=sum(each.is_reworded for each in items),
        find=find,
        show=show,
        narrowing=_narrowing(request),
    )


@project_page("experts", analysts_only=True)
def reword(request: HttpRequest, member: Member, language: str, entry: str) -> HttpResponse:
    project, chosen = member.project, edits.language_named(language)
    catalogue, found = edits.find(project, entry)
    back = f"{url_of('translation', project, language)}{_narrowing(request)}#{entry}"
    sent = {each.part: request.POST[name] for each in found.texts if (name := f"text-{each.part}") in request.POST}
    version, trouble = request.POST.get("version", ""), dict[str, Any]()
    if request.method == "POST":
        try:
            if "put_back" in request.POST:
                edits.put_back(project, member.user, chosen, entry, version)
            else:
                edits.reword(project, member.user, chosen, entry, sent, version)
            messages.success(request, f"Saved the {chosen.name} of {found.label}.")
            return redirect(back)
        except Outdated as refusal:
            trouble = {"conflict": refusal.messages[0]}
        except ValidationError as refusal:
            trouble = {"faults": {part: " ".join(causes) for part, causes in refusal.message_dict.items()}}
    item = Sheet(project, chosen).item(edits.find(project, entry)[1])
    return page(
        request,
        "questionnaires/reword.html",
        shown_in=chosen,
        item=item,
        title=catalogue.title,
        rows=[
            (line, sent.get(line.part, line.text * line.is_translated), trouble.get("faults", {}).get(line.part, ""))
            for line in item.lines
        ],
        conflict=trouble.get("conflict", ""),
        warning=edits.on_answers(project, chosen, catalogue),
        back=back,
    )


def _narrowing(request: HttpRequest) -> str:
    """So that one who works through a search comes back to it."""
    query = urlencode({name: request.GET[name] for name in _NARROWING if request.GET.get(name)})
    return query and f"?{query}"
