"""A project in which every stage of every method has something to ask. What the analyst typed is in Persian."""

from elicitation.projects.registry import METHODS

TYPED = "شیر ورودی را ببندید"
WORKSHEET = f"task,title,gtt,epc,anchor\n1,{TYPED},E,2,best\n,,,15,\n,,,33,worst\n2,{TYPED},F,2,best\n,,,17,worst\n"


def prepare(site):
    """The project's path in the API, and its one expert's link."""
    at = f"projects/{site.api('POST', 'projects/', {'name': TYPED, 'methods': list(METHODS)})['id']}/"
    site.api("POST", f"{at}worksheet/", file=WORKSHEET.encode())
    task = site.api("GET", f"{at}tasks/")["results"][0]["id"]
    site.api("PATCH", f"{at}tasks/{task}/", {"plan": TYPED, "setting": TYPED})
    site.api("POST", f"{at}failures/", {"task": task, "description": TYPED, "consequence": TYPED})
    for listing in ("factors/", "cream/positions/", "operators/"):
        site.api("POST", at + listing, {"name": TYPED})
    site.api("POST", f"{at}evidence/seeds/", {"name": TYPED, "description": TYPED, "truth": 0.02})
    return at, site.api("POST", f"{at}experts/", {"name": "کارشناس", "groups": ["traditional", "bwm"]})["link"]
