import re
from importlib import metadata

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.production.servers import ROOT


def listed(file):
    return [Requirement(line) for line in (ROOT / file).read_text().splitlines() if not line.startswith("#")]


def pins():
    found = {}
    for pin in listed("constraints.txt"):
        (only,) = pin.specifier
        assert only.operator == "==" and not pin.url
        if not pin.marker or pin.marker.evaluate() or canonicalize_name(pin.name) not in found:
            found[canonicalize_name(pin.name)] = only.version
    return found


def test_the_pins_satisfy_the_requirements():
    for wanted in listed("requirements.txt"):
        assert pins()[canonicalize_name(wanted.name)] in wanted.specifier, "Run `make pins`"
        assert ">=" in {each.operator for each in wanted.specifier}


def test_what_the_requirements_need_is_pinned_too():
    waiting = [each for each in listed("requirements.txt") if not each.marker or each.marker.evaluate()]
    pinned, seen = pins(), set()
    while waiting:
        wanted = waiting.pop()
        assert pinned[canonicalize_name(wanted.name)] in wanted.specifier, wanted
        for need in set(map(Requirement, metadata.requires(wanted.name) or [])) - seen:
            if not need.marker or any(need.marker.evaluate({"extra": extra}) for extra in ("", *wanted.extras)):
                seen.add(need)
                waiting.append(need)


def test_the_image_and_the_manual_install_with_the_pins():
    for file in ("Dockerfile", "docs/running.md"):
        assert re.search(r"pip install .*--constraint \S*constraints.txt", (ROOT / file).read_text())
    assert "!constraints.txt" in (ROOT / ".dockerignore").read_text().split()
    assert "://" not in (ROOT / "constraints.txt").read_text()
