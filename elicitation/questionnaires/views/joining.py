"""Getting experts' phones to their links: cards, one code on the screen, and an address to try."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import translation
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from elicitation.projects.models import Member
from elicitation.projects.pages import page, posted, project_page
from elicitation.questionnaires import languages, links, reach
from elicitation.questionnaires.cards import Card


@project_page("experts", analysts_only=True)
@never_cache
def cards(request: HttpRequest, member: Member) -> HttpResponse:
    found = reach.check(request)
    if request.method == "POST":
        if "replaced" in request.POST:
            reach.forget_outdated(request)
        elif (address := request.POST.get("address", "")) in found.choices:
            reach.give_out(request, address)
        else:
            messages.error(request, "This computer no longer has that address. Choose another.")
        return redirect("expert-cards", member.project_id)
    everyone = [Card(expert, found.address) for expert in member.project.experts.all()]
    if printed := [card for card in everyone if card.link]:
        reach.give_out(request, found.address)
    copied = list(links.copied(member.project))
    shown = {"copied": copied, "copied_by": sorted({expert.link_known_to for expert in copied})}
    return page(request, "questionnaires/cards.html", cards=everyone, printed=printed, reach=found, **shown)


@project_page("experts", analysts_only=True)
@never_cache
def code(request: HttpRequest, member: Member, expert_id: int) -> HttpResponse:
    """Only a POST shows it, so neither a link nor the browser's history can put it on a projector."""
    found = reach.check(request)
    card = Card(get_object_or_404(member.project.experts, pk=expert_id), found.address)
    if is_shown := bool(posted(request, "show") and card.link):
        reach.give_out(request, found.address)
    later = (Card(expert, found.address) for expert in member.project.experts.filter(pk__gt=expert_id))
    following = next((each.expert for each in later if each.link), None)
    return page(request, "questionnaires/code.html", card=card, is_shown=is_shown, following=following, reach=found)


@require_safe
@never_cache
def trial(request: HttpRequest) -> HttpResponse:
    language = languages.find(request.GET.get("language", "")) or languages.of(None, request)
    with translation.override(language.locale):
        return render(request, "questionnaires/trial.html")
