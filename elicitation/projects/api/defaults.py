"""The paging and JSON parsing that the settings name."""

import json
from typing import Any

from django.conf import settings
from rest_framework import exceptions, pagination, parsers

from elicitation.projects.work import gate


class Pages(pagination.PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 1000


class JSONParser(parsers.JSONParser):
    def parse(self, stream: Any, media_type: str | None = None, parser_context: Any = None) -> Any:
        body = stream.read(settings.DATA_UPLOAD_MAX_MEMORY_SIZE + 1)
        if len(body) > settings.DATA_UPLOAD_MAX_MEMORY_SIZE:
            raise exceptions.ParseError("The JSON is larger than 4 MB.")
        try:
            data = json.loads(body)
            json.dumps(data, allow_nan=False, ensure_ascii=False).encode()  # what no database could store
        except RecursionError as error:
            raise exceptions.ParseError("The JSON is nested too deeply.") from error
        except ValueError as error:
            raise exceptions.ParseError(f"The body is not valid JSON of finite numbers and text: {error}") from error
        if visit := gate.current():
            visit.body = body
        return data
