"""Where translations lie, and which of them a language tag means. The settings use this, so it needs none."""

from collections.abc import Collection
from pathlib import Path

from django.utils.translation import to_language

SHIPPED = Path(__file__).resolve().parent / "locale"
_TRADITIONAL = {"hant", "tw", "hk", "mo"}
_SAME_AS = {"cmn": "zh", "pes": "fa", "prs": "fa"}


def shipped() -> dict[str, Path]:
    """The .po files that come with the program, by language code."""
    return _by_code(SHIPPED, "django.po")


def compiled_in(folder: Path) -> dict[str, Path]:
    """A site's own .mo files, by language code."""
    return _by_code(folder, "django.mo")


def nearest(tag: str, codes: Collection[str]) -> str | None:
    """The one of `codes` that serves a reader of `tag`, such as es for es-419 and zh-hans for zh_CN."""
    first, *rest = tag.strip().lower().replace("_", "-").split("-")
    parts = [_SAME_AS.get(first, first), *rest]
    wanted = ["-".join(parts[:length]) for length in range(len(parts), 0, -1)]
    if parts[0] == "zh":
        # Most who read one script manage the other better than they do English.
        scripts = [["zh-hans", "zh-cn"], ["zh-hant", "zh-tw", "zh-hk"]]
        own, other = reversed(scripts) if "hans" not in rest and _TRADITIONAL & set(rest) else scripts
        wanted = [*wanted[:-1], *own, "zh", *other]
    wanted += sorted(code for code in codes if code.startswith(parts[0] + "-"))
    return next((code for code in wanted if code in codes), None)


def _by_code(folder: Path, name: str) -> dict[str, Path]:
    return {to_language(file.parts[-3]).lower(): file for file in sorted(folder.glob(f"*/LC_MESSAGES/{name}"))}
