import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from django.utils.text import slugify

from tests.served import serving

DOCS = Path(__file__).parent.parent / "docs"


@pytest.mark.production
def test_the_script_runs_a_whole_study(tmp_path):
    manual = (DOCS / "api.md").read_text(encoding="utf-8")
    script, printed = (re.search(f"```{kind}\n(.*?)```", manual, re.DOTALL)[1] for kind in ("python", "text"))
    with serving(tmp_path) as site:
        env = os.environ | {"HRA_URL": site.url, "HRA_TOKEN": site.command("api_token", "me", "--create-user").strip()}
        done = subprocess.run([sys.executable, "-c", script], env=env, cwd=tmp_path, capture_output=True, text=True)
    assert (done.stderr, done.stdout) == ("", printed)
    # By hand: 0.02 × (10 × 0.4 + 1) × (2 × 0.5 + 1), and the same with the weights 3/4 and 1/4.
    assert printed == "1.1: HEART 0.200, HEART-BWM 0.255\n"
    assert "word/document.xml" in zipfile.ZipFile(tmp_path / "report.docx").namelist()


def test_the_worksheet_in_the_manual(api):
    api.upload(re.search("```csv\n(.*?)```", (DOCS / "files.md").read_text(encoding="utf-8"), re.DOTALL)[1])
    heps = [task["heart"]["hep"] for task in api.results()["tasks"]]
    assert heps == pytest.approx([0.02 * 2 * 2, 0.003 * 1.8])


def test_every_link_in_the_manual_leads_somewhere():
    for page in (DOCS.parent / "README.md", *DOCS.rglob("*.md")):
        for path, heading in re.findall(r"\]\((?!http)([\w./-]*)#?([\w-]*)\)", page.read_text(encoding="utf-8")):
            target = page.parent / path if path else page
            assert target.exists(), f"{page.name} links to {path}"
            if heading:
                headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
                assert heading in map(slugify, headings), f"{page.name} links to {path}#{heading}"
