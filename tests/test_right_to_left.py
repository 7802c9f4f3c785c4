"""Which words of a page are marked as reading leftwards. The browser tests measure where they land."""

import pytest

from hra_site.right_to_left import marked

A, B = "بستن", "שלום"


@pytest.mark.parametrize(
    "html",
    [
        "<p>The task “1.1 [{A} (V-101) {A}]” and “[{B}]” disagree.</p>",
        "<td>6-3-2 [{A} (V-101)], by HEART</td>",
        "<td>[{A} ({B})] has no result (see [{B}])</td>",
        "<p>&lt;b&gt;[{A} &amp; {A}]&#x27;</p>",
        "<bdi>{A} (V-101) {A}</bdi>",
        "<bdi>[V-101 {A} {A}]</bdi>",
        "<bdi>Close the [{A}] valve</bdi>",
        '<input value="{A}"><textarea>{A}</textarea><select><option>{A}</option></select><title>{A}</title>',
        "<svg><text>{A}</text></svg><b>[{A}]</b>",
    ],
)
def test_the_words_in_square_brackets_are_marked(html):
    html = html.format(A=A, B=B)
    wanted = html.replace("[", '<span class="leftwards">').replace("]", "</span>")
    assert marked(html.replace("[", "").replace("]", "")) == wanted


def test_a_page_keeps_its_true_length(api, pages, project):
    api.post("tasks/", {"title": f"V-101 {A} {A} {A}"})
    page = pages.get(f"/projects/{project.pk}/judgements/")
    assert "leftwards" in page.text and int(page["Content-Length"]) == len(page.content)
