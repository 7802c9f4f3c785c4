"""What this version offers to programs, and what it needs of them, one fact a line.

Each VERSION.txt has the lines that its release added. To write one: python -m tests.released.interface VERSION
"""

import dataclasses
import inspect
import os
import pkgutil
import re
import sys
from importlib import import_module
from pathlib import Path

import django
from django.core.management import get_commands, load_command_class
from django.urls import URLResolver, get_resolver

import calculations

FOLDER = Path(__file__).parent


def released():
    return {line for file in FOLDER.glob("*.txt") for line in file.read_text(encoding="utf-8").splitlines()}


def lines():
    return {*_routes(get_resolver().url_patterns), *_operations(), *_commands(), *_python()}


def openapi():
    from drf_spectacular.generators import SchemaGenerator  # noqa: PLC0415 (it needs the settings)

    return SchemaGenerator().get_schema(public=True)


def _routes(patterns, prefix="/"):
    for each in patterns:
        if isinstance(each, URLResolver):
            yield from _routes(each.url_patterns, prefix + str(each.pattern))
        else:
            yield "route " + re.sub(
                r"<(?:(\w+):)?\w+>", lambda found: f"<{found[1] or 'str'}>", f"{prefix}{each.pattern}"
            )


def operation_name(verb, path):
    return f"{verb.upper()} {re.sub(r'{[^}]+}', '{}', path).removeprefix('/api/v1')}"


def _operations():
    schema = openapi()
    for path, operations in schema["paths"].items():
        for verb, operation in operations.items():
            name = operation_name(verb, path)
            yield f"operation {name}"
            for each in operation.get("parameters", ()):
                if each["in"] == "query":
                    yield f"takes {name} ?{each['name']}"
                    if each.get("required"):
                        yield f"needs {name} ?{each['name']}"
            for body in operation.get("requestBody", {}).get("content", {}).values():
                for field, is_required in _fields(body["schema"], schema):
                    yield f"takes {name} {field}"
                    if is_required and field.count(".") == 1:
                        yield f"needs {name} {field}"
            for reply in replies_of(operation):
                yield from (f"gives {name} {field}" for field, _ in _fields(reply, schema))


def replies_of(operation):
    done = (reply for status, reply in operation["responses"].items() if status.startswith("2"))
    return [each["schema"] for reply in done for each in reply.get("content", {}).values() if "schema" in each]


def _fields(shape, schema, path="", within=()):
    """As paths such as .tasks[].heart.effects.*, where * is any key of a mapping."""
    if (name := shape.get("$ref", "").rpartition("/")[2]) and name not in within:
        yield from _fields(schema["components"]["schemas"][name], schema, path, (*within, name))
    for each in (*shape.get("allOf", ()), *shape.get("anyOf", ()), *shape.get("oneOf", ())):
        yield from _fields(each, schema, path, within)
    for name, each in shape.get("properties", {}).items():
        yield f"{path}.{name}", name in shape.get("required", ())
        yield from _fields(each, schema, f"{path}.{name}", within)
    if "items" in shape:
        yield from _fields(shape["items"], schema, f"{path}[]", within)
    if isinstance(shape.get("additionalProperties"), dict):
        yield f"{path}.*", False
        yield from _fields(shape["additionalProperties"], schema, f"{path}.*", within)


def _commands():
    for name, app in get_commands().items():
        if app.startswith(("elicitation", "hra_site")):
            yield f"command {name}"
            actions = load_command_class(app, name).create_parser("hra", name)._actions
            for place, each in enumerate(each for each in actions if not each.option_strings):
                yield f"argument {name} {place}"
                if each.nargs not in ("?", "*"):
                    yield f"needs {name} argument {place}"
            for each in (each for each in actions if each.container.title != "positional arguments"):
                for flag in each.option_strings:
                    yield from (f"flag {name} {flag} {choice}".strip() for choice in ("", *(each.choices or ())))
                    if each.required:
                        yield f"needs {name} {flag}"


def _python():
    public = [
        f"calculations.{each.name}" for each in pkgutil.iter_modules(calculations.__path__) if each.name[0] != "_"
    ]
    for module in map(import_module, ["calculations", *public]):
        for name in module.__all__:
            yield from _named(f"{module.__name__}.{name}", getattr(module, name))


def _named(name, thing):
    yield f"python {name}"
    is_ours = getattr(thing, "__module__", "").startswith("calculations")
    if is_ours and inspect.isclass(thing):
        yield from (
            (f"python {name}.{each.name}" for each in dataclasses.fields(thing))
            if dataclasses.is_dataclass(thing)
            else ()
        )
        for member, value in vars(thing).items():
            if not member.startswith("_"):
                yield from _named(f"{name}.{member}", value)
    if is_ours and (inspect.isfunction(thing) or inspect.isclass(thing)):
        for place, each in enumerate(inspect.signature(thing).parameters.values()):
            yield f"parameter {name} {each.name}" + f" {place}" * (each.kind is not each.KEYWORD_ONLY)
            # A result's class may gain fields: only the package makes those.
            if each.default is each.empty and inspect.isfunction(thing):
                yield f"needs {name} {each.name}"


if __name__ == "__main__":
    os.environ.update(DJANGO_SETTINGS_MODULE="hra_site.settings", _HRA_STATELESS="1")
    django.setup()
    added = sorted(lines() - released())
    with (FOLDER / f"{sys.argv[1]}.txt").open("a", encoding="utf-8") as file:
        print(*added, sep="\n", file=file)
