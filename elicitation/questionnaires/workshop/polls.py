"""Answers a phone that asks whether anything has changed, when nothing has.

Thirty phones ask fifty times a second. By the usual way, that would take half of a laptop's web process.
"""

import re
from collections.abc import Callable

from django.core import signing
from django.db import connection
from django.http import HttpRequest, HttpResponseBase, JsonResponse

from elicitation.questionnaires import links

_Handler = Callable[[HttpRequest], HttpResponseBase]
_ROOM = re.compile(r"/q/([^/]+)/room/")
_COUNT = """
    SELECT project.change_count FROM questionnaires_expert expert
    JOIN projects_project project ON project.id = expert.project_id
    WHERE expert.id = %s AND expert.link_key = %s
"""


def middleware(get_response: _Handler) -> _Handler:
    def answer_early(request: HttpRequest) -> HttpResponseBase:
        found = _ROOM.fullmatch(request.path_info)
        if found and (known := request.GET.get("changes")) and known == _changes_for(found[1]):
            return JsonResponse({"changes": known}, headers={"Cache-Control": "no-store"})
        return get_response(request)

    return answer_early


def _changes_for(token: str) -> str | None:
    try:
        expert_id, key = links.read(token)
    except signing.BadSignature:
        return None
    with connection.cursor() as cursor:
        cursor.execute(_COUNT, [expert_id, key])
        return next((str(count) for (count,) in cursor.fetchall()), None)
