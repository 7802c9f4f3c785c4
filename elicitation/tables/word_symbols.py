"""Signs from the Symbol and Wingdings fonts, which a .docx stores under the codes of other characters."""

UNKNOWN = "\ufffd"  # never nothing: a cell with a sign in it is not blank
_SYMBOL = (
    {code: chr(code) for code in b" !#%&()+,./0123456789:;<=>?[]_{|}"}
    | dict(zip(b"abcdefghijklmnopqrstuvwxyz", "αβχδεφγηιϕκλμνοπθρστυϖωξψζ", strict=True))
    | dict(zip(b"ABCDEFGHIJKLMNOPQRSTUVWXYZ", "ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ", strict=True))
    | dict(zip(b"*-\xa3\xac\xae\xb0\xb1\xb3\xb4\xb7\xb8\xb9\xbb\xd6\xd7", "*-≤←→°±≥×•÷≠≈√·", strict=True))
)
_FONTS = {
    "symbol": _SYMBOL,
    "wingdings": dict(zip(b" \xfc\xfe\xfb\xfdx\xa8oq\xa7l\xe0\xe8\xd8", " ✓☑✗☒☒☐☐☐▪●→→➢", strict=True)),
    "wingdings 2": dict(zip(b" PROQST\xa3", " ✓☑✗☒☒☒☐", strict=True)),
    "wingdings 3": {32: " "},
    "webdings": {32: " ", ord("a"): "✓", ord("r"): "✗"},
}


def in_font(text: str, font: str) -> str:
    """The characters that the text shows as, in that font."""
    signs = _FONTS.get(font.lower())
    if signs is None:
        return text
    return "".join(
        signs.get(ord(char) & 0xFF, UNKNOWN) if " " <= char <= "\xff" or "\uf020" <= char <= "\uf0ff" else char
        for char in text
    )
