"""Reads variables, and gathers all that is wrong with them so that one start names everything."""

import difflib
import sys
from collections.abc import Callable, Mapping
from typing import TypeVar

T = TypeVar("T")
Default = TypeVar("Default")

# Gunicorn takes this status to mean that the application cannot load. On most others it retries for ever.
CANNOT_START = 4


class Bad(Exception):
    """The site cannot work with this value. The message gives the cure, and never the value: it may hold a password."""


class Doubtful(Exception):
    """The site can work, with the value `instead` or else the default."""

    def __init__(self, cure: str, instead: object = None) -> None:
        super().__init__(cure)
        self.instead = instead


class Reader:
    def __init__(self, variables: Mapping[str, str]) -> None:
        self.variables = variables
        self.names: set[str] = set()
        self.errors: dict[str, str] = {}
        self.warnings: dict[str, str] = {}

    def text(self, name: str) -> str:
        """As it is, except that `$OTHER` stands for the variable OTHER where there is one."""
        self.names.add(name)
        value, seen = self.variables.get(name, ""), {name}
        while value.startswith("$") and (other := value.lstrip("$")) in self.variables and other not in seen:
            seen.add(other)
            value = self.variables[other]
        return value

    def read(self, name: str, parse: Callable[[str], T], default: Default) -> T | Default:
        if not (text := self.text(name).strip()):
            return default
        try:
            return parse(text)
        except Doubtful as doubt:
            self.warnings[name] = str(doubt)
            return default if doubt.instead is None else doubt.instead  # type: ignore[return-value]
        except Bad as bad:
            if text.startswith("$"):
                self.warnings[name] = "names a variable that is not set, and is ignored. Give the value itself."
            else:
                self.errors[name] = str(bad)
            return default

    def report(self) -> None:
        """Ends the process if any setting is bad."""
        for name in self.variables.keys() - self.names:
            if not name.startswith("HRA_"):
                continue
            unprefixed = list({name.removeprefix("HRA_")} & self.names)
            if meant := unprefixed or difflib.get_close_matches(name, self.names, 1, 0.85):
                self.warnings[name] = f"is not a setting. Did you mean {meant[0]}?"
        lines = [f"Warning: {name} {cure}" for name, cure in self.warnings.items()]
        if self.errors:
            lines += ["HRA Panel cannot start:", *(f"  {name} {cure}" for name, cure in self.errors.items())]
        if lines:
            sys.stderr.write("\n".join(lines) + "\n")
        if self.errors:
            raise SystemExit(CANNOT_START)
