"""Whoever holds a personal link can act as its owner, so no log may keep one."""

import logging
import re

_SLASH = "(?:/|%2[Ff])"  # encoded where the link is in a query
_SECRET_PATH = re.compile(rf"({_SLASH}(?:q|join|welcome|reset{_SLASH}[^/%\s]+){_SLASH})[^/\s]+")


class WithoutLinks(logging.Formatter):
    def __init__(self, fmt: str | None = None, *, around: logging.Formatter | None = None) -> None:
        super().__init__(fmt)
        self.around = around

    def format(self, record: logging.LogRecord) -> str:
        return _SECRET_PATH.sub(r"\1…", self.around.format(record) if self.around else super().format(record))


def hide_links(logger: logging.Logger) -> None:
    """For a logger that a server has set up itself. It keeps its format and its destination."""
    for handler in logger.handlers:
        if not isinstance(handler.formatter, WithoutLinks):
            handler.setFormatter(WithoutLinks(around=handler.formatter))
