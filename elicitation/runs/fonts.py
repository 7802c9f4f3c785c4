"""Finds installed fonts for the characters that matplotlib's own font lacks, and measures characters."""

import threading
import unicodedata
from collections.abc import Collection
from functools import cache, lru_cache
from pathlib import Path

import matplotlib
from fontTools.unicodedata import script, script_name
from matplotlib import font_manager, ft2font

_HOUSE_FONT = str(Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf"))
_WIDTH_OF_A_BOX = 1.15  # which stands for a character that no font has
_LEEWAY = 1.15  # for a script that an SVG's reader may have in a wider font than ours
_EAST_ASIAN = {"Hani": "Chinese characters", "Hira": "Japanese", "Kana": "Japanese", "Hang": "Korean"}
_OF_NO_SCRIPT = ("Zyyy", "Zinh", "Zzzz")
_MOST_NAMED = 6
_measuring = threading.Lock()  # a font holds one glyph at a time
_measured_in: dict[str, list[str]] = {}  # by script, the file of its font if there is one


@lru_cache(maxsize=256)
def families_for(characters: frozenset[int]) -> tuple[str, ...]:
    """As few as will do."""
    return tuple(_registered(path, _face_for(path, characters)) for path in _files_for(characters))


def advance(char: str) -> float:
    """Its width as a share of the font's size."""
    if unicodedata.east_asian_width(char) in "WF":
        return 1 if unicodedata.category(char) != "So" else 1.3  # an emoji
    with _measuring:
        paths, own = [_HOUSE_FONT], script(char)
        if not _opened(_HOUSE_FONT).get_char_index(ord(char)) and own not in _OF_NO_SCRIPT:
            if own not in _measured_in:
                _measured_in[own] = _files_for(frozenset([ord(char)]))
            paths = _measured_in[own]
        for font in map(_opened, paths):
            if font.get_char_index(ord(char)):
                ems = font.load_char(ord(char), ft2font.LoadFlags.NO_SCALE).horiAdvance / font.units_per_EM
                return ems if paths == [_HOUSE_FONT] else ems * _LEEWAY
    return _WIDTH_OF_A_BOX


def lack_in_words(characters: Collection[int]) -> str:
    """For a figure in which these have no font."""
    scripts = {script(chr(each)) for each in characters}
    named = scripts.difference(_OF_NO_SCRIPT)
    names = sorted({_EAST_ASIAN.get(each) or script_name(each) for each in named})[:_MOST_NAMED]
    packages = ["fonts-noto-cjk"] * bool(named & _EAST_ASIAN.keys()) + ["fonts-noto-core"] * bool(
        named - _EAST_ASIAN.keys()
    )
    if not named:
        names, packages = [f"the symbol U+{min(characters):04X}"], ["fonts-symbola"]
    return (
        f"Boxes stand for text that cannot be drawn: the server has no font for {', '.join(names)}. "
        f"Install one (on Debian or Ubuntu, {' and '.join(packages)}) and restart, or take this figure as SVG."
    )


@cache
def _opened(path: str) -> ft2font.FT2Font:
    return ft2font.FT2Font(path)


def _files_for(characters: frozenset[int]) -> list[str]:
    """The disk is searched because matplotlib's list misses fonts installed after its first run."""
    offers = [offer for path in sorted(font_manager.findSystemFonts()) if (offer := _offer(path, characters))]
    paths, wanted = [], set(characters)
    while offers := [each for each in offers if each[2] & wanted]:
        path, _, covered = max(offers, key=lambda each: (each[1][0], len(each[2] & wanted), each[1]))
        paths.append(path)
        wanted -= covered
    return paths


def _offer(path: str, characters: frozenset[int]) -> tuple[str, tuple[bool, ...], set[int]] | None:
    """A font's path, how well it suits the house style, and what it covers. Of a .ttc file, the first face."""
    try:
        font = ft2font.FT2Font(path)
        font.set_size(10, 200)  # fails for fonts of bitmaps, such as colour emoji
    except (OSError, RuntimeError):
        return None
    name, style = font.family_name.lower(), font.style_name.lower()
    if "lastresort" in name.replace(" ", ""):  # it has a box for everything
        return None
    is_regular = style in ("regular", "book", "normal", "roman", "medium")
    suits = (is_regular, style != "medium", "mono" not in name, "serif" not in name, "sans" in name)
    return path, suits, {each for each in characters if font.get_char_index(each)}


def _face_for(path: str, characters: frozenset[int]) -> int:
    """Noto's collection draws the same Chinese characters in each country's forms, and Japan's comes first."""
    scripts = {script(chr(each)) for each in characters}
    country = " JP" if scripts & {"Hira", "Kana"} else " KR" if "Hang" in scripts else " SC"
    faces = range(ft2font.FT2Font(path).num_faces)
    return next((each for each in faces if ft2font.FT2Font(path, face_index=each).family_name.endswith(country)), 0)


def _registered(path: str, face: int) -> str:
    """Under a name of our own, since its real one may lead matplotlib to another file, or one that has gone."""
    name, known = f"fallback {path} {face}", font_manager.fontManager.ttflist
    if not any(entry.name == name for entry in known):
        known += [
            font_manager.FontEntry(fname=path, index=face, name=name, weight=weight, size="scalable")
            for weight in (400, 700)
        ]
    return name
