"""A job's reply, as it is kept and as it is given out."""

import gzip
import re
from contextlib import nullcontext
from typing import Any

from django.http import FileResponse, HttpRequest, HttpResponse, HttpResponseBase, HttpResponseRedirect

from elicitation.projects.models import Job
from elicitation.projects.work import pieces
from elicitation.typed import Json

_TEXT = re.compile(r"text/|application/(json|xml)|image/svg")
_STREAMED_ABOVE = 8 * 2**20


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
    reply, file = job.reply, pieces.joined(job, job.reply["part"], job.reply["pieces"])
    is_streamed = reply["size"] > _STREAMED_ABOVE
    stays_packed = is_streamed and reply["is_gzip"] and "gzip" in request.headers.get("Accept-Encoding", "")
    response: HttpResponseBase
    if "Location" in reply["headers"]:
        response = HttpResponseRedirect(reply["headers"]["Location"])
        file.close()
    elif not is_streamed:
        with file:
            response = HttpResponse(gzip.decompress(file.read()) if reply["is_gzip"] else file.read())
    elif reply["is_gzip"] and not stays_packed:
        plain = gzip.GzipFile(fileobj=file, mode="rb")
        response = FileResponse(iter(lambda: plain.read(2**18), b""), headers={"Content-Length": reply["size"]})
    else:
        response = FileResponse(file, headers={"Content-Encoding": "gzip"} if stays_packed else None)
        response.block_size = 2**18
    response.status_code = reply["status"]
    for name, value in reply["headers"].items():
        response[name] = value
    return response
