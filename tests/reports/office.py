"""Word documents as LibreOffice lays them out."""

import io
import shutil
import subprocess

import docx
import pytest
from docx.shared import Inches

needs_office = pytest.mark.skipif(
    not (shutil.which("soffice") and shutil.which("pdftotext")), reason="needs LibreOffice and poppler-utils"
)


def pages_of(document, folder, on_letter=False, option="-layout"):
    """The text of each page, line by line. With `-bbox`, all words and their places, as one."""
    opened = docx.Document(io.BytesIO(document))
    if on_letter:
        opened.sections[0].page_width, opened.sections[0].page_height = Inches(8.5), Inches(11)
    opened.save(folder / "laid-out.docx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    subprocess.run(
        ["soffice", profile, "--headless", "--convert-to", "pdf", "laid-out.docx"],
        cwd=folder,
        check=True,
        capture_output=True,
    )
    text = subprocess.run(["pdftotext", option, "laid-out.pdf", "-"], cwd=folder, check=True, capture_output=True)
    return text.stdout.decode().removesuffix("\f").split("\f")
