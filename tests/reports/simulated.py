"""Seeded random HEART studies that use every column of the worksheet and every kind of override."""

import csv
import hashlib
import io
import json
import random

TITLES = [
    "=1+1",
    "+SUM(A1)",
    "-20 °C",
    "@cmd",
    "'quoted",
    'say "so", then; go',
    "<b>&amp;</b>",
    "<r>x</r>",
    "Pay $5 then $x^$",
    "关闭阀门",
    "فحص",
    "007",
    "1-1",
    "Total",
    "",
]


def random_study(api, seed):
    chance = random.Random(seed)
    api.put("catalogue/conditions/39/", {"multiplier": 2.5, "reason": "Site", "name": "Ice"})
    api.put("catalogue/conditions/34/", {"multiplier": 1.2, "reason": "Site"})
    api.put("catalogue/types/E/", {"nominal": 0.015, "reason": "Site"})
    rows = []
    for code in chance.sample(["1.1", "1.2", "1.10", "2", "3-1-1", "3-1-2", "12-1"], 5):
        epcs = chance.sample([2, 3, 14, 15, 34, 37, 39], chance.randint(0, 4))
        rows.append({"task": code, "title": chance.choice(TITLES), "hours": chance.choice([None, 3.5])})
        for person in chance.sample(["", "A", "=B", "007", "Émile"], chance.randint(0, 5)):
            rows += [row | {"task": code, "expert": person} for row in _judgement(chance, epcs, person)]
    text = io.StringIO()
    writer = csv.DictWriter(text, list(dict.fromkeys(name for row in rows for name in row)))
    writer.writeheader()
    writer.writerows(rows)
    api.upload(text.getvalue())


def _judgement(chance, epcs, person):
    rows = [{"gtt": chance.choice("EEF"), "note": chance.choice(TITLES)}]
    gives_apoas, compares = chance.random() < 0.7, len(epcs) > 1 and chance.random() < 0.7
    span = chance.randint(2, 9)
    for place, epc in enumerate(epcs):
        row = {"epc": epc, "chosen": "no" if person and chance.random() < 0.15 else ""}
        if gives_apoas:
            row["apoa"] = chance.choice([round(chance.random(), 12), 0, 1, 0.125])
        if not person and epc == 3:
            row["multiplier"] = 7
        if compares:
            pair = {0: (1, span), 1: (span, 1)}.get(place, (chance.randint(1, 9), chance.randint(1, 9)))
            row |= {"best_to_other": pair[0], "other_to_worst": pair[1], "importance": chance.randint(1, 5)}
        rows.append(row)
    return rows


def resealed(exported):
    """With the checksum as release 1 worked it out."""
    values = json.loads(json.dumps([exported["project"], exported["tables"]]), parse_int=float)
    return json.dumps(exported | {"checksum": hashlib.sha256(json.dumps(values, sort_keys=True).encode()).hexdigest()})
