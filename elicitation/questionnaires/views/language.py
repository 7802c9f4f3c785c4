import re

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.urls import reverse

from elicitation.questionnaires import languages
from elicitation.questionnaires.models import Expert
from elicitation.questionnaires.views.answering import expert_page


@expert_page
def switch(request: HttpRequest, expert: Expert, token: str) -> HttpResponse:
    """`expert_page` has stored the choice. This leads back, and only ever to a page of the same link."""
    if request.method != "POST" or request.headers.get("Accept") == "application/json":
        return JsonResponse({"language": languages.active().code})
    home, back = reverse("expert-home", args=[token]), request.POST.get("back", "")
    return redirect(back if re.fullmatch(re.escape(home) + r"[\w/?=&-]{0,200}", back) else home)
