"""What the OpenAPI description says of every operation."""

from typing import Any

from drf_spectacular import openapi

_WARNINGS = "If the change rewords something that was answered, the reply also has `warnings`, a list of texts."


class Schema(openapi.AutoSchema):
    def map_parsers(self) -> list[Any]:
        """A form is taken too, but cannot carry nested values, so it is offered only where a file can be sent."""
        types = super().map_parsers()
        takes_file = "file" in getattr(self.get_request_serializer(), "_declared_fields", ())
        return ["application/json"] if "application/json" in types and not takes_file else types

    def get_request_serializer(self) -> Any:
        own = self.method == "POST" and getattr(self.view, "new_serializer_class", None)
        return own or super().get_request_serializer()

    def get_response_serializers(self) -> Any:
        found = super().get_response_serializers()
        return {201: found} if self.method == "POST" and hasattr(self.view, "new_serializer_class") else found


def add_refusals(result: dict[str, Any], **kwargs: Any) -> dict[str, Any]:
    texts = {"type": "array", "items": {"type": "string"}}
    result["components"]["schemas"]["Refusal"] = {
        "type": "object",
        "description": "The causes, by the field that they concern, or under `detail`.",
        "properties": {"detail": {"oneOf": [{"type": "string"}, texts]}},
        "additionalProperties": True,
    }
    refusal = {
        "description": "400: bad input, or an upload that needs `choices`. 401: no valid token. "
        "403: not an analyst, or a read-only token. 404: no such thing in your projects. "
        "409: out of date, or needs `confirm`. 429: too many requests, or too many large ones at once.",
        "content": {"application/json": {"schema": {"$ref": "#/components/schemas/Refusal"}}},
    }
    too_long = {"description": "The web server's own refusal of an overlong URL.", "content": {"text/html": {}}}
    for operations in result["paths"].values():
        for method, operation in operations.items():
            if method in ("patch", "put") and "200" in operation["responses"]:
                done = operation["responses"]["200"]
                done["description"] = f"{done['description']} {_WARNINGS}".strip()
            operation["responses"] |= {"4XX": refusal, "414": too_long}
    return result
