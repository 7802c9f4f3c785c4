"""Needs fonts for Chinese, Devanagari and Thai, which .ci/run installs."""

import os
import subprocess

import pytest
from matplotlib import font_manager

from elicitation.runs import drawing, fonts

pytestmark = pytest.mark.painted


def png(words, **style):
    return drawing.render(lambda figure: figure.text(0.1, 0.5, words, **style), "png")


def need_font(language):
    try:
        found = subprocess.run(["fc-list", f":lang={language}"], capture_output=True, check=True).stdout
    except OSError:
        found = b""
    if not found and not os.environ.get("CI"):
        pytest.skip(f"no font for {language} is installed")


@pytest.mark.parametrize(
    ("language", "one", "other"), [("zh-cn", "关闭", "阀门"), ("hi", "कल", "बद"), ("th", "ปด", "วล")]
)
@pytest.mark.parametrize("weight", ["normal", "bold"])
def test_names_are_drawn_though_matplotlib_has_not_listed_their_font(monkeypatch, language, one, other, weight):
    need_font(language)
    own = [each for each in font_manager.fontManager.ttflist if "mpl-data" in each.fname]
    monkeypatch.setattr(font_manager.fontManager, "ttflist", own)
    fonts.families_for.cache_clear()
    # Two letters of one script get the same box, so only real glyphs differ.
    assert png(one, weight=weight) != png(other, weight=weight)


def test_a_character_that_no_font_has_still_gives_a_figure(monkeypatch, tmp_path):
    (tmp_path / "damaged.ttf").write_bytes(b"not a font")
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda: [str(tmp_path / "damaged.ttf")])
    assert png("\U00013000").startswith(b"\x89PNG")


def test_a_figure_that_needs_no_fallback_is_drawn_once_without_a_search(monkeypatch):
    calls = []
    monkeypatch.setattr(fonts, "families_for", calls.append)
    drawing.render(lambda figure: calls.append(figure.text(0, 0, "Vérifier ξ Клапан").get_text()), "png")
    assert calls == ["Vérifier ξ Клапан"]
