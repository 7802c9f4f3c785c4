"""The blasting study's 57 tasks as a worksheet, with the answers of ten simulated experts."""

import csv
import io
import math
import random
from collections import defaultdict
from pathlib import Path

BLASTING = Path(__file__).parent.parent / "tests" / "cases" / "blasting.csv"
COLUMNS = "task,title,expert,gtt,epc,apoa,importance,anchor,best_to_other,other_to_worst"
MOST_TASKS = 4959  # at the lowest level: with their 41 branches, the 5,000 that a project may have


def worksheet(copies: int = 1, both_groups: bool = True, seed: int = 1) -> bytes:
    """Without `both_groups`, five experts give APOAs and five compare."""
    chance, output, published = random.Random(seed), io.StringIO(), defaultdict(list)
    with BLASTING.open(encoding="utf-8") as file:
        for row in filter(lambda row: row["epc"], csv.DictReader(file)):
            published[row["task"]].append(row)
    writer = csv.DictWriter(output, COLUMNS.split(","))
    writer.writeheader()
    for copy in range(1, copies + 1):
        for code, rows in published.items():
            for expert in range(10):
                task = {"task": f"{copy}-{code}", "title": rows[0]["title"], "gtt": rows[0]["gtt"]}
                for row, comparison in zip(rows, _comparisons(rows, chance), strict=True):
                    answer = {"expert": f"Simulated expert {expert + 1}", "epc": row["epc"]}
                    if both_groups or expert < 5:
                        answer["apoa"] = min(round(chance.uniform(0.2, 1) / comparison["best_to_other"] + 0.02, 2), 1)
                    if len(rows) > 1 and (both_groups or expert >= 5):
                        answer |= comparison | {"importance": max(5 - comparison["best_to_other"] // 2, 1)}
                    writer.writerow(task | answer)
    return output.getvalue().encode()


def of_size(tasks: int, experts: int = 10, seed: int = 1) -> bytes:
    """So many lowest-level tasks, 121 to a branch. Half of the experts give APOAs, and half compare."""
    header, *rows = csv.reader(io.StringIO(worksheet(math.ceil(tasks / 57), False, seed).decode()))
    panel = {f"Simulated expert {number}" for number in range(6 - experts // 2, 6 + experts // 2)}
    output, places = io.StringIO(), dict[str, int]()
    writer = csv.writer(output)
    writer.writerow(header)
    for code, title, expert, *answer in rows:
        if (place := places.setdefault(code, len(places))) < tasks and expert in panel:
            writer.writerow([f"{place // 121 + 1}.{place % 121 + 1}", title, expert, *answer])
    return output.getvalue().encode()


def _comparisons(rows: list[dict[str, str]], chance: random.Random) -> list[dict]:
    span = chance.randint(5, 9)
    scattered = [
        {"best": 1, "worst": span}.get(row["anchor"])
        or min(max(round(int(row["best_to_other"] or 1) * chance.lognormvariate(0, 0.3)), 2), span)
        for row in rows
    ]
    return [
        {"anchor": row["anchor"], "best_to_other": down, "other_to_worst": round(span / down)}
        for row, down in zip(rows, scattered, strict=True)
    ]
