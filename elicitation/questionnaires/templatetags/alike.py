from typing import Any

from django import template
from django.utils.safestring import SafeString

register = template.Library()


@register.simple_tag(takes_context=True)
def alike(context: template.Context, name: str, given: dict[str, Any] | None = None, **more: Any) -> SafeString:
    """Like `include … only`. Pages that have a `room` draw it once for the same values."""
    values, room = (given or {}) | more, context.get("room")

    def draw() -> SafeString:
        assert context.template
        return context.template.engine.get_template(name).render(context.new({**values, "room": room}))

    return room.by_value(name, values, draw) if room else draw()
