"""Guesses a legacy code page.

A table may hold only two or three accented words, too few for a statistical detector. So each code page
is first asked whether it spells them as some language would.
"""

import re
import unicodedata
from itertools import pairwise

from charset_normalizer import from_bytes

from .faults import TableError

_WESTERN = ("àâçéèêëîïôùûüœ", "äöüßé", "áéíóúñüªº", "áàâãçéêíóôõúªº", "àèéìòù", "åäöé", "æøåé")
_CENTRAL = ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíľĺňóôŕšťúýž", "áéíóöőúüű", "ăâîşţ", "čćđšž")
# In order of preference, with the letters beyond ASCII of each language that uses the code page.
_LATIN = (
    ("cp1252", "Western European", _WESTERN),
    ("cp1250", "Central European", _CENTRAL),
    ("cp1254", "Turkish", ("çğıİöşüâ",)),
    ("cp1252", "Icelandic", ("áðéíóúýþæö",)),
    ("cp1257", "Baltic", ("ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž")),
    ("iso8859-2", "Central European", _CENTRAL),
    ("mac-roman", "Western European for Mac", _WESTERN),
    ("cp850", "Western European for DOS", _WESTERN),
)
# With the letters that make up about three quarters of any text.
_ALPHABETS = {
    "cp1251": ("Cyrillic", "оеаинтсрвлкпі"),
    "cp1253": ("Greek", "αοιετσνηυρπκάέίό"),
    "cp1256": ("Arabic", "اليمونرتبةعدف"),
    "cp1255": ("Hebrew", "יוהלמארתבשנע"),
    "koi8-r": ("Cyrillic", "оеаинтсрвлкп"),
    "cp866": ("Cyrillic for DOS", "оеаинтсрвлкп"),
    "cp874": ("Thai", "านรอกเงมยลวดทสตะิี่้ั"),
}
# With the two-byte codes that national standards give to the characters in daily use.
_EAST_ASIAN = {
    "cp949": ("Korean", ((0xB0A1, 0xC8FE),)),
    "gb18030": ("Simplified Chinese", ((0xB0A1, 0xD7F9),)),
    "cp932": ("Japanese", ((0x8158, 0x815B), (0x829F, 0x8396), (0x889F, 0x9872))),
    "cp950": ("Traditional Chinese", ((0xA440, 0xC67E),)),
}
CODE_PAGES = {
    encoding: f"{name} ({encoding})"
    for encoding, name in (
        *((encoding, name) for encoding, name, _ in reversed(_LATIN)),
        *((encoding, name) for encoding, (name, _) in (_ALPHABETS | _EAST_ASIAN).items()),
    )
}
# Korean and Chinese share their codes, so only Korean's commonest syllables tell them apart.
_KOREAN = "이다는을를의에가하고지기한로서사자도리시대인수정전구일부상제어보장동확작업검점압력밸브열김박최"
_PUNCTUATION = "\xa0‘’“”„«»–—…•·°±×÷§€£¥©®™µ²³½¼¾¿¡№،؛؟"
_WORD = re.compile(r"[A-Za-z\x80-\U0010ffff]+")
_SAMPLE_LINES = 300
_PLAUSIBLE = 0.6


def guess_code_page(data: bytes) -> tuple[str, str]:
    """The codec's name, and what a person would call it."""
    lines = [line for line in data.splitlines() if not line.isascii()]
    sample = b"\n".join(list(dict.fromkeys(lines))[:_SAMPLE_LINES])
    scores: dict[tuple[str, str], float] = {}
    for encoding, name, alphabets in _LATIN:
        scores[encoding, name] = _latin_score(_words(sample, encoding), alphabets)
    for encoding, (name, frequent) in _ALPHABETS.items():
        scores[encoding, name] = _alphabet_score(_words(sample, encoding), frequent)
    for encoding, (name, ranges) in _EAST_ASIAN.items():
        scores[encoding, name] = _east_asian_score(_words(sample, encoding), encoding, ranges)
    for guess in sorted(scores, key=lambda each: -scores[each]):
        if scores[guess] >= _PLAUSIBLE and _decodes(data, guess[0]):
            return guess
    detected = from_bytes(sample, cp_isolation=[encoding for encoding, _ in scores]).best()
    if detected and _decodes(data, detected.encoding):
        return detected.encoding, "the likeliest code page"
    raise TableError("The file's encoding could not be worked out. Save it as .xlsx or as “CSV UTF-8”.")


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _words(sample: bytes, encoding: str) -> list[str]:
    text = sample[:50_000].decode(encoding, "replace")
    return [word for word in _WORD.findall(text) if not word.isascii()]


def _well_formed(word: str) -> bool:
    """No capital after a small letter, and no symbol inside."""
    core = word.strip(_PUNCTUATION)
    return all(
        all(unicodedata.category(char)[0] in "LM" for char in part)
        and not any(a.islower() and b.isupper() and not (a + b).isascii() for a, b in pairwise(part))
        for part in re.split("[\xa0’–—…×°²³µ،]", core)
    )


def _latin_score(words: list[str], alphabets: tuple[str, ...]) -> float:
    total = sum(not char.isascii() for word in words for char in word)
    # Latin words are mostly plain letters; a run of accented ones is another script misread.
    good = [word for word in words if _well_formed(word) and not re.search(r"[^\x00-\x7f\xa0]{4}", word)]
    letters = [char for word in good for char in word if not char.isascii()]

    def share(alphabet: str) -> float:
        known = alphabet + alphabet.upper() + _PUNCTUATION
        return sum(char in known for char in letters) / max(1, total)

    # A panel may mix languages, which is likely but less so than one language alone.
    return max(*map(share, alphabets), 0.9 * share("".join(alphabets)))


def _alphabet_score(words: list[str], frequent: str) -> float:
    letters = [char for word in words for char in word if not char.isascii() and char not in _PUNCTUATION]
    good = [word for word in words if _well_formed(word) and not re.search("[A-Za-z]", word)]
    hits = sum(char.lower() in frequent for word in good for char in word)
    # Swapped case is the sign of one Cyrillic code page read as another.
    capitals = sum(char.isupper() for char in letters) / max(1, len(letters))
    return min(0.95, 0.25 + hits / max(1, len(letters))) - 0.1 * capitals


def _east_asian_score(words: list[str], encoding: str, ranges: tuple[tuple[int, int], ...]) -> float:
    def in_daily_use(char: str) -> bool:
        code = char.encode(encoding, "replace")
        if encoding in ("cp949", "gb18030") and code[-1] < 0xA1:
            return False
        return char in "、。，：；（）「」" or any(low <= int.from_bytes(code) <= high for low, high in ranges)

    characters = [char for word in words for char in word if not char.isascii()]
    total = max(1, len(characters))
    weight = 0.97
    if encoding == "cp949":
        # A longer Chinese text soon uses a code that Korean lacks, and loses by that.
        likely = len(set(characters)) >= 10 or sum(char in _KOREAN for char in characters) > total / 5
        weight = 0.98 if likely else 0.96
    return weight * sum(map(in_daily_use, characters)) / total
