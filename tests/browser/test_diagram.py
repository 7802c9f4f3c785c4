import pytest
from playwright.sync_api import expect

from tests.browser.conftest import DESKTOP, PHONE
from tests.browser.test_every_page import look

TITLES = [
    "W" * 120,
    "关闭进料阀门并确认压力表读数为零",
    "بستن شیر ورودی (V-101) و بررسی فشار",
    "Check the earthing clamp",
]
# Each text that crosses the side of a box.
OVERFLOWING = """svg => {
  const edges = query => [...svg.querySelectorAll(query)].map(each => [each, each.getBoundingClientRect()]);
  const boxes = edges("rect").map(([, box]) => box);
  const crosses = (text, box) => box.top < text.top && text.bottom < box.bottom
    && [box.left, box.right].some(side => text.left < side - 1 && side + 1 < text.right);
  return edges("text").filter(([, text]) => boxes.some(box => crosses(text, box))).map(([each]) => each.textContent);
}"""


@pytest.mark.parametrize("device", [PHONE, DESKTOP], ids=["phone", "desktop"])
def test_an_analyst_goes_down_a_large_diagram_and_back(site, new_page, device):
    project = site.api("POST", "projects/", {"name": "Turnaround"})["id"]
    rows = ["task,title,plan,gtt,epc,apoa"]
    for stage in range(1, 11):
        rows.append(f"{stage},Stage {stage},Do {stage}.1 to {stage}.10 in order,,,")
        rows += [f"{stage}.{n // 5 + 1}.{n % 5 + 1},{TITLES[n % 4]},,E,2,{n / 50}" for n in range(50)]
    site.api("POST", f"projects/{project}/worksheet/", file="\n".join(rows).encode())
    site.results(project)
    page = new_page(device, signed_in=True)
    page.goto(f"/projects/{project}/tasks/")
    page.get_by_role("link", name="Diagram").click()
    look(page, "diagram-500")
    page.get_by_role("link", name="3 Stage 3").click()
    expect(page.get_by_text("50 lowest-level tasks in this branch")).to_be_visible()
    look(page, "diagram-500-branch")
    assert page.locator(".hta svg:visible").evaluate(OVERFLOWING) == []
    with page.expect_download() as download:
        page.get_by_role("link", name="PNG").click()
    assert download.value.suggested_filename == "Turnaround-3-hta.png"
    page.get_by_role("navigation", name="Branches above").get_by_role("link", name="Turnaround").click()
    expect(page.get_by_text("500 lowest-level tasks")).to_be_visible()
