"""Needs fonts for Chinese, Japanese, Korean, Devanagari and Thai, which .ci/run installs."""

import io
import os
import subprocess

import numpy as np
import pytest
from matplotlib import font_manager, image

from elicitation.runs import drawing, fonts, lettering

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
    ("language", "one", "other"),
    [("zh-cn", "关闭", "阀门"), ("ja", "バル", "ブを"), ("ko", "밸브", "닫고"), ("hi", "कल", "बद"), ("th", "ปด", "วล")],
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


def test_a_png_names_the_script_that_has_no_font(monkeypatch):
    monkeypatch.setattr(font_manager, "findSystemFonts", list)
    monkeypatch.setattr(fonts, "families_for", fonts.families_for.__wrapped__)
    figures = []

    def draw(figure):
        figures.append(figure)
        figure.text(0.1, 0.5, "关闭 ปิด")

    with_note = image.imread(io.BytesIO(drawing.render(draw, "png")))
    note = " ".join(figures[-1].texts[-1].get_text().split())
    assert "no font for Chinese characters, Thai" in note and "fonts-noto-cjk and fonts-noto-core" in note
    plain = image.imread(io.BytesIO(png("Close")))
    assert with_note[len(plain) :, :, :3].min() < 0.5  # there is ink below the figure


def ink_across(words):
    """How much ink each column of pixels has, from the first that has any to the last."""
    return np.trim_zeros((1 - image.imread(io.BytesIO(png(words)))[:, :, 0]).sum(axis=0))


def starts_with(whole, part):
    """To within where a letter falls between pixels."""
    return np.abs(np.cumsum(whole[: len(part)]) - np.cumsum(part)).max() < 0.06 * part.sum()


@pytest.mark.parametrize(
    ("title", "leftmost", "not_leftmost"),
    [
        ("بستن شیر (V-101) ورودی", "ورودی", "بستن"),
        ("V-101 را ببندید", "ببندید", "V-101"),
        ("ابتدا 888-111", "888-111", "111-888"),
    ],
)
def test_persian_runs_leftwards_around_tags_and_codes(title, leftmost, not_leftmost):
    drawn = ink_across(lettering.shortened(title, 500, 10))
    assert starts_with(drawn, ink_across(leftmost)) and not starts_with(drawn, ink_across(not_leftmost))


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("en", "W" * 120),
        ("zh-cn", "关闭阀门" * 12),
        ("hi", "वाल्व बंद करें " * 6),
        ("th", "ปิดวาล์ว" * 9),
        ("fa", "بستن شیر " * 9),
    ],
)
def test_wrapped_lines_fit_as_they_are_painted_and_lose_nothing(language, text):
    need_font(language)
    lines = lettering.wrapped(text, 100, 10)
    assert max(len(ink_across(line)) for line in lines[:2]) <= 102 * drawing.DPI / 72  # glyphs snap to pixels
    assert "".join(filter(str.isprintable, "".join(lines))).replace(" ", "") == text.replace(" ", "")


def test_what_is_cut_short_says_so():
    assert lettering.wrapped("one two three four", 30, 10, 2) == ["one", "two…"]
    assert lettering.wrapped("one two", 30, 10, 2) == ["one", "two"]
