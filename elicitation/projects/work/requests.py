"""A request on its way to a worker, which runs the same view as the web server would. No cookie or token goes along."""

import secrets
import shutil
from collections.abc import Iterable
from typing import IO, Any
from urllib.parse import quote

from django.contrib.messages.storage.base import BaseStorage
from django.core.exceptions import PermissionDenied
from django.core.handlers.exception import response_for_exception
from django.core.handlers.wsgi import WSGIRequest
from django.http import Http404, HttpRequest, HttpResponseBase
from django.template.response import SimpleTemplateResponse
from django.urls import resolve
from django.utils.encoding import escape_uri_path

from elicitation.projects.models import Job
from elicitation.projects.work import pieces
from elicitation.typed import Json

PARAMETER = "job"  # in a page's query: answer with that job's reply
_PASSED_ON = ("REQUEST_METHOD", "QUERY_STRING", "CONTENT_TYPE", "HTTP_ACCEPT", "HTTP_REFERER", "CSRF_COOKIE")


class Replayed(WSGIRequest):
    def __init__(self, job: Job) -> None:
        self.job, self.body_file = job, pieces.joined(job, pieces.REQUEST, job.request["pieces"])
        super().__init__(job.request["environ"] | {"wsgi.input": self.body_file})
        self.user = job.user
        self._messages = _Messages(self)

    def get_host(self) -> str:
        return str(self.job.request["host"])  # the web server has checked it

    def answer(self) -> HttpResponseBase:
        self.resolver_match = match = resolve(self.path_info)
        try:
            response = match.func(self, *match.args, **match.kwargs)
        except (Http404, PermissionDenied) as refusal:
            response = response_for_exception(self, refusal)
        return response.render() if isinstance(response, SimpleTemplateResponse) else response

    def unshown_messages(self) -> list[tuple[int, str]]:
        return [(each.level, str(each)) for each in self._messages.unshown()]


class _Messages(BaseStorage):
    _queued_messages: list[Any]

    def _get(self, *args: Any, **kwargs: Any) -> tuple[list[Any], bool]:
        return [], True

    def unshown(self) -> Iterable[Any]:
        return self._queued_messages


def packed(request: HttpRequest, body: bytes | None) -> tuple[Json, IO[bytes]]:
    """What `Replayed` needs, and the body. A form is written out anew, as reading it has used the stream up."""
    environ = {name: request.META[name] for name in _PASSED_ON if name in request.META}
    file = pieces.new_file()
    if body is not None:
        file.write(body)
    elif request.method == "POST":
        environ["CONTENT_TYPE"] = f"multipart/form-data; boundary={_write_form(request, file)}"
    environ |= {
        "PATH_INFO": request.path_info.encode().decode("latin-1"),
        "CONTENT_LENGTH": str(file.tell()),
        "wsgi.url_scheme": request.scheme,
    }
    return {"environ": environ, "host": request.get_host(), "url": address_of(request), "pieces": 0}, file


def address_of(request: HttpRequest) -> str:
    """Without the job whose page it was sent from."""
    query = request.GET.copy()
    query.pop(PARAMETER, None)
    return escape_uri_path(request.path) + f"?{query.urlencode()}" * bool(query)


def _write_form(request: HttpRequest, file: IO[bytes]) -> str:
    boundary = secrets.token_hex(24)

    def start(**names: str) -> None:
        given = "".join(f"; {key}*=utf-8''{quote(name, safe='')}" for key, name in names.items())
        file.write(f"\r\n--{boundary}\r\nContent-Disposition: form-data{given}\r\n\r\n".encode())

    for name, values in request.POST.lists():
        for value in values:
            start(name=name)
            file.write(value.encode())
    for name in request.FILES:
        for upload in request.FILES.getlist(name):
            start(name=name, filename=upload.name or "upload")
            upload.seek(0)
            shutil.copyfileobj(upload, file)
    file.write(f"\r\n--{boundary}--\r\n".encode())
    return boundary
