"""Static files have a mark of their content in their address, so a browser may keep them for good.

An expert's page has some thirty. A phone would otherwise ask after each again on every page, and could mix two
versions after an upgrade. The mark is a folder, so that a script's relative imports inherit it.
"""

import re
from collections.abc import Callable
from functools import cache
from hashlib import sha256
from pathlib import Path
from urllib.parse import urljoin

from django.conf import settings
from django.contrib.staticfiles import finders
from django.contrib.staticfiles.storage import StaticFilesStorage
from django.http import HttpRequest, HttpResponseBase
from django.utils.encoding import filepath_to_uri

from elicitation import VERSION

_Handler = Callable[[HttpRequest], HttpResponseBase]
_MARKED = re.compile(r"/static/v-([0-9a-f]{12})(/.*)")


@cache
def mark() -> str:
    digest = sha256(VERSION.encode())
    for _name, path in sorted((name, at.path(name)) for each in finders.get_finders() for name, at in each.list([])):
        digest.update(Path(path).read_bytes())
    return digest.hexdigest()[:12]


class MarkedStorage(StaticFilesStorage):
    def url(self, name: str | None) -> str:
        return super().url(name) if settings.DEBUG else _marked(self.base_url, mark(), name)


@cache
def _marked(base_url: str, mark: str, name: str | None) -> str:
    return urljoin(base_url, filepath_to_uri(f"v-{mark}/{name}"))


def middleware(get_response: _Handler) -> _Handler:
    """Stands before WhiteNoise. A page from before an upgrade gets today's files, but may not keep them."""

    def unmark(request: HttpRequest) -> HttpResponseBase:
        if not (found := _MARKED.fullmatch(request.path_info)):
            return get_response(request)
        request.path_info = f"/static{found[2]}"
        response = get_response(request)
        if found[1] == mark() and response.status_code in (200, 304):
            response["Cache-Control"] = "max-age=31536000, public, immutable"
        return response

    return unmark
