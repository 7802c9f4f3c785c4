from tests.browser.conftest import PHONE


def test_an_answer_given_on_a_page_from_before_a_rewording_is_flagged(site, new_page):
    project = site.api("POST", "projects/", {"name": "Line isolation"})["id"]
    at = f"projects/{project}/"
    site.api("POST", f"{at}outline/", {"text": "1 Close the valve"})
    expert = site.api("POST", f"{at}experts/", {"name": "Simulated A", "language": "es"})
    round_id = site.api("POST", f"{at}rounds/", {"stage": "identify"})["id"]
    page = new_page(PHONE)
    page.goto(f"{expert['link']}{site.api('GET', f'{at}answers/')['results'][0]['id']}/")
    site.api("PUT", f"{at}translations/es/type-E/", {"texts": {"name": "Cosa de todos los días"}})
    page.locator("[name=gtt][value=E]").check()
    with page.expect_response(lambda reply: "epcs=none" in (reply.request.post_data or "")):
        page.locator("[name=epcs][value=none]").check()
    site.api("POST", f"{at}rounds/{round_id}/submit/", {"expert": expert["id"]})
    flags = [each["text"] for each in site.results(project)["tasks"][0]["flags"]]
    assert "The translation of Type E was reworded after 1 expert used it in an answer. Ask again." in flags
