"""A job's reply, as it is kept and as it is given out."""

import gzip
import io
import re
from contextlib import nullcontext
from typing import Any

from django.http import (
    HttpRequest,
    HttpResponse,
    HttpResponseBase,
    HttpResponseRedirect,
    StreamingHttpResponse,
)

from elicitation.projects.models import Job
from elicitation.projects.work import pieces
from elicitation.typed import Json

_TEXT = re.compile(r"text/|application/(json|xml)|image/svg")
_STREAMED_ABOVE = 32 * 2**20


def store(job: Job, part: str, response: Any) -> Json:
    is_text, size = bool(_TEXT.match(response.get("Content-Type", ""))), 0
    with pieces.new_file() as file:
        with gzip.GzipFile(fileobj=file, mode="wb", compresslevel=3, mtime=0) if is_text else nullcontext(file) as sink:
            for chunk in response:
                size += sink.write(chunk)
        count = pieces.store(job, part, file)
    return {
        "status": response.status_code,
        "headers": {name: value for name, value in response.items() if name != "Content-Length"},
        "part": part,
        "pieces": count,
        "size": size,
        "is_gzip": is_text,
    }


def given(job: Job, request: HttpRequest) -> HttpResponseBase:
    reply = job.reply
    response = HttpResponseRedirect(where) if (where := reply["headers"].get("Location")) else _body(job, request)
    response.status_code = reply["status"]
    for name, value in reply["headers"].items():
        response[name] = value
    return response


def _body(job: Job, request: HttpRequest) -> HttpResponseBase:
    reply, file = job.reply, pieces.joined(job, job.reply["part"], job.reply["pieces"])
    # A page is left to the middleware, which pads it against attacks on its length.
    is_page = reply["headers"].get("Content-Type", "").startswith("text/html")
    stays_packed = reply["is_gzip"] and not is_page and "gzip" in request.headers.get("Accept-Encoding", "")
    headers = {"Content-Encoding": "gzip", "Vary": "Accept-Encoding"} if stays_packed else {}
    source = gzip.GzipFile(fileobj=file, mode="rb") if reply["is_gzip"] and not stays_packed else file
    if reply["size"] <= _STREAMED_ABOVE:
        with file:
            return HttpResponse(source.read(), headers=headers)
    headers["Content-Length"] = str(file.seek(0, io.SEEK_END) if stays_packed else reply["size"])
    file.seek(0)
    return StreamingHttpResponse(iter(lambda: source.read(2**18), b""), headers=headers)
