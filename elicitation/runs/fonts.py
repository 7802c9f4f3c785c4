"""Finds installed fonts for the characters that matplotlib's own font lacks."""

from functools import lru_cache

from matplotlib import font_manager, ft2font


@lru_cache(maxsize=256)
def families_for(characters: frozenset[int]) -> tuple[str, ...]:
    """As few as will do. The disk is searched because matplotlib's list misses fonts installed after its first run."""
    offers = [offer for path in sorted(font_manager.findSystemFonts()) if (offer := _offer(path, characters))]
    families, wanted = [], set(characters)
    while offers := [each for each in offers if each[2] & wanted]:
        path, _, covered = max(offers, key=lambda each: (each[1][0], len(each[2] & wanted), each[1]))
        families.append(_registered(path))
        wanted -= covered
    return tuple(families)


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


def _registered(path: str) -> str:
    """Under a name of our own, since its real one may lead matplotlib to another file, or one that has gone."""
    name, known = f"fallback {path}", font_manager.fontManager.ttflist
    if not any(entry.name == name for entry in known):
        known += [
            font_manager.FontEntry(fname=path, name=name, weight=weight, size="scalable") for weight in (400, 700)
        ]
    return name
