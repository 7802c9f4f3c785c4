import re
from collections.abc import Iterator
from typing import cast

from django.http import HttpResponse, StreamingHttpResponse
from django.utils.http import content_disposition_header

Content = bytes | Iterator[bytes]

_OFFICE = "application/vnd.openxmlformats-officedocument"
_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "gz": "application/gzip",
    "json": "application/json",
    "png": "image/png",
    "svg": "image/svg+xml",
    "xml": "application/xml",
    "xlsx": f"{_OFFICE}.spreadsheetml.sheet",
    "docx": f"{_OFFICE}.wordprocessingml.document",
}


def attachment(content: Content, name: str, *prefixes: str) -> HttpResponse:
    """The prefixes are users' text, of which only letters and digits reach the file's name."""
    words = ("-".join(re.findall(r"[^\W_]+", prefix))[:50] for prefix in prefixes)
    disposition = content_disposition_header(True, "-".join(filter(None, (*words, name))))
    headers = {"Content-Disposition": disposition, "Cache-Control": "no-store"}
    kind = HttpResponse if isinstance(content, bytes) else StreamingHttpResponse
    return cast(HttpResponse, kind(content, content_type=_TYPES[name.rpartition(".")[2]], headers=headers))
