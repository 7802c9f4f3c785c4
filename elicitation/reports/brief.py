"""The brief for whoever signs: each method's share, in as much room as four pages leave."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from elicitation.formatting import count_of, shortened
from elicitation.reports import contents
from elicitation.reports.editions import Edition
from elicitation.reports.word import heights
from elicitation.runs import flags
from elicitation.runs.briefs import Brief, Room
from elicitation.runs.documents import Block, Paragraph, Picture, Section, Table

MOST_PAGES = 4
_ROOMS = (
    *(Room(rows, letters) for rows, letters in ((15, 400), (15, 250), (12, 200), (10, 180))),
    *(Room(rows, letters) for rows, letters in ((9, 160), (8, 160), (7, 140), (6, 120), (5, 100), (4, 90), (3, 80))),
    *(Room(rows, letters, False) for rows, letters in ((4, 70), (3, 60), (2, 50), (1, 40))),
)
_LAST_RESORT = Room(1, 30, False)
_LINE = 80  # letters: what a paragraph costs at least
_NO_FAILURES = (
    "The study records no failures and no severities. Its figures say how likely an error is, and not how much it "
    "would matter."
)
_ABOUT_CUTS = "Text that ends in “…” is cut short. The full report of the same run has all that is left out here."


def subtitle(edition: Edition) -> str:
    return contents.subtitle(edition, "Human reliability brief")


def sections(edition: Edition) -> list[Section]:
    pages = partial(heights.pages, edition.text("name"), subtitle(edition))
    for room in (*_ROOMS, _LAST_RESORT):
        found = _sections(edition, room, with_tables=True)
        # A picture that has to wait for the next page leaves a gap, which its tables can fill.
        for each in (found, list(map(_with_pictures_last, found))):
            if pages(each) <= MOST_PAGES:
                return each
    return _sections(edition, _LAST_RESORT, with_tables=False)


def _with_pictures_last(section: Section) -> Section:
    return replace(section, blocks=sorted(section.blocks, key=lambda block: isinstance(block, Picture)))


def _sections(edition: Edition, room: Room, with_tables: bool) -> list[Section]:
    briefs = contents.briefs(edition, room)
    is_ranked = any(each.ranks_by_risk for each in briefs)
    failures = [block for each in briefs for block in each.failures] or [Paragraph(_NO_FAILURES)]
    likely = [block for each in briefs for block in each.unless_ranked * (not is_ranked) + each.likelihoods]
    actions = [block for each in briefs for block in each.actions] or [
        Paragraph("No action has been recorded."),
        *(block for each in briefs for block in each.unless_actions),
    ]
    body = [
        Section("What can go wrong" + ", and how likely it is" * is_ranked, failures),
        Section("Other estimates" if is_ranked else "How likely it is", likely),
        Section("What is being done", actions),
    ]
    if not with_tables:
        left_out = "There is no room here for the tables of failures, figures and actions. They are in the full report."
        body = [Section("", [Paragraph(left_out, "quote")])]
    found = [
        _opening(edition, briefs, room),
        *body[:2],
        _doubts(edition, briefs, room),
        *body[2:],
        _conclusions(edition, room),
        _signing(edition),
    ]
    return [section for section in found if section.blocks]


def _opening(edition: Edition, briefs: list[Brief], room: Room) -> Section:
    section = Section("In short")
    if scope := edition.text("scope"):
        section.blocks += _prose(f"Scope: {scope}", 4 * room.letters)
    else:
        section.blocks += _prose(edition.text("description"), 3 * room.letters)
    section.blocks += _prose(edition.text("caveat"), 8 * room.letters, "quote")
    section.blocks += [Paragraph(each, "quote") for each in contents.warnings(edition, room)]
    section.blocks += contents.findings(briefs)
    return section


def _prose(text: str, letters: int, style: str = "") -> list[Block]:
    kept: list[str] = []
    for line in Paragraph(text).lines:
        if letters < _LINE // 2:
            break
        kept.append(shortened(line, letters))
        letters -= max(len(line), _LINE)
    blocks: list[Block] = [Paragraph(line, style) for line in kept]
    whole, shown = ("".join(each.split()) for each in (text, "".join(kept)))
    if whole != shown:
        share = min(max(1 - len(shown) / len(whole), 0.01), 0.99)
        blocks.append(Paragraph(f"Cut short: the other {share:.0%} of this text is in the full report.", "note"))
    return blocks


def _doubts(edition: Edition, briefs: list[Brief], room: Room) -> Section:
    """Every kind of flag is named and counted, however little room there is."""
    section = Section("How sure it is")
    rows = [
        [heading, "\n".join(lines)]
        for kind, heading in flags.KINDS.items()
        if (lines := [line for each in briefs for line in _of_kind(each, kind, room)])
    ]
    if room is _LAST_RESORT:
        rows = [[heading, lines.replace("\n", " ")] for heading, lines in rows]
    if rows:
        section.blocks.append(Table("What stands against the figures", ["Flag", "Where"], rows, text_columns=2))
    else:
        section.say("No figure is flagged. That does not show that the judgements behind them are right.")
    if screened := contents.screened_out(edition):
        if len(screened) <= room.rows // 3:
            reasons = (
                f"{room.cut(f'{it.code} {it.title}')} (“{room.cut(it.screened_out_because)}”)" for it in screened
            )
            which = "; ".join(reasons)
        else:
            which = f"{room.named(task.code for task in screened)}. The full report gives the reasons"
        section.say(f"Screened out with any subtasks, and so in no figure: {which}.")
    if excluded := sum(bool(each["excluded_because"]) for each in edition.context["experts"]):
        section.say(f"The analyst excluded {count_of(excluded, 'expert')}. The full report says why.")
    section.blocks += [Paragraph(each.limits, "detail") for each in briefs if each.limits]
    if assumptions := edition.text("assumptions"):
        section.blocks += _prose(f"The analyst's assumptions: {assumptions}", 5 * room.letters)
    return section


def _of_kind(brief: Brief, kind: str, room: Room) -> Iterator[str]:
    of_whole = list(dict.fromkeys(each.text for each in brief.flags if each.kind == kind))
    by_text: dict[str, list[str]] = {}
    for code, own in brief.flagged.items():
        for text in {each.text: None for each in own if each.kind == kind and each.text not in of_whole}:
            by_text.setdefault(text, []).append(code)
    concerned = {code for codes in by_text.values() for code in codes}
    codes = [code for code in brief.flagged if code in concerned]
    if room is _LAST_RESORT:
        counts = ["as a whole"] * bool(of_whole) + [count_of(len(codes), brief.noun)] * bool(codes)
        yield from [f"{brief.name}: {', '.join(counts)}."] * bool(counts)
        return
    yield from (f"{brief.name}: {room.cut(text, 2)}" for text in of_whole[: room.few])
    if rest := len(of_whole[room.few :]):
        yield f"{brief.name}: {count_of(rest, 'more such flag')}."
    if len(by_text) <= room.rows // 3:
        yield from (f"{brief.name}, {room.named(own)}: {room.cut(text, 2)}" for text, own in by_text.items())
    else:
        yield f"{brief.name}, {count_of(len(codes), brief.noun)}: {room.named(codes)}."


def _conclusions(edition: Edition, room: Room) -> Section:
    """Short ones stay above the signatures, so that nobody signs an otherwise empty page."""
    text = edition.text("conclusions")
    blocks = _prose(text, 14 * room.letters, "quote") or [Paragraph("The analyst has written no conclusions.")]
    return Section("The analyst's conclusions", blocks, stays_with_next=len(text) + _LINE * len(blocks) < 15 * _LINE)


def _signing(edition: Edition) -> Section:
    facts = {row[0]: row[1] for row in contents.provenance(edition)}
    issued = f"Revision {facts['Revision']}. " * bool(edition.revision)
    section = Section("Signatures", [contents.signatures()])
    section.say(
        f"{_ABOUT_CUTS} {issued}Run {facts['Run'].removeprefix('Number ')}, by {facts['Program']}. "
        f"SHA-256 of its inputs: {edition.run.digest}.",
        "note",
    )
    return section
