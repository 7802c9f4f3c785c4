"""A position's disagreement, for its pages and for the report."""

from elicitation.methods.cream import wording
from elicitation.runs.documents import Section, Table
from elicitation.typed import Json


def section(position: Json) -> Section:
    shown, found = Section("Where the experts disagree"), position["disagreement"]
    if not found:
        return shown
    shown.say(f"{wording.dispute(found)} {wording.cautious_view(position)}".strip())
    if view := found["cautious_view"]:
        rows = [
            [
                each["cpc"].capitalize(),
                wording.rating(each["cpc"], view["ratings"][each["cpc"]]),
                wording.rating(each["cpc"], each["distribution"]),
            ]
            for each in position["conditions"]
            if each["cpc"] in view["ratings"]
        ]
        header = ["Condition", "Their rating", "The whole panel's"]
        shown.blocks.append(Table("What the more cautious rate worse", header, rows, text_columns=3))
    if found["status"] == "overridden":
        shown.say("The analyst's own ratings settle it.")
    elif found["status"] == "dismissed":
        shown.say(f"The analyst dismissed it: {found['reason']}", "quote")
    elif found["lapsed"]:
        shown.say(f"{wording.LAPSED} Its reason was: {found['reason']}", "quote")
    return shown
