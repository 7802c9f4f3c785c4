"""QR codes, drawn on the server."""

import segno


def picture(text: str) -> str:
    """A `data:` address for an <img>, so that no link is ever in a picture's own address or in a cache."""
    return segno.make_qr(text, error="m").svg_data_uri(omitsize=True, light="#fff", svgclass=None, lineclass=None)
