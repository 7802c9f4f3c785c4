"""Simulated HEART studies with every irregularity that a snapshot can have, and changes to them."""

import random

from elicitation import typed
from elicitation.methods.heart import catalogue
from elicitation.methods.heart.inputs import Inputs

GROUPS = ([], ["traditional"], ["bwm"], ["bwm", "traditional"])
STAGES = {"identify": ["identify"], "rate": ["importance", "apoa", "compare"], "compare": ["compare"]}


class Simulated:
    def __init__(self, seed, most_tasks=9, most_experts=12):
        self.chance = chance = random.Random(seed)
        self.kinds = chance.choice(
            [["identify", "apoa"], ["identify", "compare"], *[["identify", *STAGES["rate"]]] * 4]
        )
        self.groups = chance.choice([GROUPS, GROUPS, [[]]])
        self.presence, self.dissent = chance.choice([0.3, 0.8, 1]), chance.choice([0, 0.1, 0.4])
        self.truths, self.last_id = {}, 0
        self.data = {
            "model": chance.choice(["linear", "ratio"]),
            "own_anchors": chance.random() < 0.3,
            "catalogue": typed.dump(catalogue.STANDARD.listing()),
            **{name: [] for name in ("experts", "rounds", "tasks", "answers")},
        }
        for _ in range(chance.randint(1, most_experts)):
            self.add_expert()
        for _ in range(chance.randint(1, most_tasks)):
            self.add_task()
        for _ in range(chance.randint(0, 3)):
            self.hold_round()

    def inputs(self):
        return typed.load(Inputs, typed.stored(self.data))

    def change(self):
        """Makes one change, and gives its name."""
        changes = [
            *(self.add_expert, self.remove_expert, self.exclude, self.regroup, self.reorder_experts),
            *(self.add_task, self.remove_task, self.move_task, self.judge, self.retitle, self.dismiss),
            *(self.answer, self.abstain, self.remove_answer, self.reword, self.hold_round, self.let_newcomer_vote),
            *(self.change_option, self.change_catalogue),
        ]
        (change := self.chance.choice(changes))()
        return change.__name__

    def add_expert(self):
        expert = {"id": self._id(), "groups": self.chance.choice(self.groups), "excluded_because": ""}
        self._insert("experts", expert | ({"excluded_because": "Biased"} if self._sometimes(0.1) else {}))
        return expert

    def remove_expert(self):
        self._remove("experts", "expert")

    def exclude(self):
        expert = self._any("experts")
        expert["excluded_because"] = "" if expert["excluded_because"] else "Biased"

    def regroup(self):
        self._any("experts")["groups"] = self.chance.choice(GROUPS)

    def reorder_experts(self):
        self.chance.shuffle(self.data["experts"])

    def add_task(self):
        chance, number = self.chance, self._id()
        epcs = sorted(chance.sample(range(1, 39), chance.choice([0, 1, 2, 2, 3, 3, 3, 4, 5, 9])))
        self.truths[number] = chance.choice("ABCDEFGHM"), epcs
        task = {"id": number, "code": str(number), "title": "A task", "entry": {}, "put_to_panel": self._sometimes(0.5)}
        self._insert("tasks", task | {"silent": {"apoa": chance.randint(1, 4)} if self._sometimes(0.2) else {}})
        if self._sometimes(0.4):
            self.judge(self._task(number))
        self._ask([task], self.kinds, None)

    def remove_task(self):
        self._remove("tasks", "task")

    def move_task(self):
        self._insert("tasks", self.data["tasks"].pop())

    def judge(self, task=None):
        chance, task = self.chance, task or self._any("tasks")
        gtt, epcs = self.truths[task["id"]]
        parts = [
            {"gtt": chance.choice([gtt, "G"])},
            {"epcs": chance.choice([epcs, epcs[1:]])},
            chance.choice([self._value("apoa", gtt, epcs), {"recorded_hep": chance.choice([0.001, 0.5])}]),
            self._value("importance", gtt, epcs) if "importance" in self.kinds else {},
            self._value("compare", gtt, epcs) if len(epcs) > 1 and "compare" in self.kinds else {},
            {"nominals": {gtt: 0.01}, "multipliers": dict.fromkeys(epcs[:1], 2.5), "hours": 3.0, "extra_people": 2},
        ]
        task["entry"] = {name: each for part in parts if self._sometimes(0.35) for name, each in part.items()}

    def retitle(self):
        self._any("tasks")["title"] += "!"

    def dismiss(self):
        dismissal = {"extent": {"factor": 1e6, "experts": 20, "named": []}, "reason": "Considered"}
        self._any("tasks")["dismissed"] = {self.chance.choice(["views", "heart", "heart_bwm"]): dismissal}

    def answer(self):
        self._give(self._any("experts"), self._any("tasks"), self.chance.choice(["identify", *STAGES["rate"]]), None)

    def abstain(self):
        if self.data["answers"]:
            self.data["answers"].append(self._any("answers") | {"value": None})

    def remove_answer(self):
        if self.data["answers"]:
            self.data["answers"].remove(self._any("answers"))

    def reword(self):
        if self.data["answers"]:
            self._any("answers").update(self.chance.choice([{"stale": True}, {"reworded": ["EPC 2"]}]))

    def hold_round(self):
        stage = self.chance.choice(list(STAGES))
        number = 1 + sum(each["stage"] == stage for each in self.data["rounds"])
        self.data["rounds"].append(held := {"id": self._id(), "stage": stage, "number": number})
        tasks = [task for task in self.data["tasks"] if self._sometimes(0.5)]
        self._ask(tasks, [kind for kind in STAGES[stage] if kind in self.kinds], held["id"])

    def let_newcomer_vote(self):
        expert, task = self.add_expert(), self._any("tasks")
        for kind in self.kinds:
            self._give(expert, task, kind, None)

    def change_option(self):
        self.data |= self.chance.choice(
            [{"model": "linear"}, {"model": "ratio"}, {"own_anchors": not self.data["own_anchors"]}]
        )

    def change_catalogue(self):
        for each in self.data["catalogue"]["types"]:
            each["p95"] = min(each["p95"] * 1.1, 1)

    def _ask(self, tasks, kinds, round_id):
        for task in tasks:
            for expert in self.data["experts"]:
                for kind in kinds:
                    if self._sometimes(self.presence):
                        self._give(expert, task, kind, round_id)

    def _give(self, expert, task, kind, round_id):
        gtt, epcs = self.truths[task["id"]]
        if self._sometimes(self.dissent):
            gtt, epcs = self.chance.choice("ACEG"), sorted({*epcs} ^ {self.chance.choice([1, 2, *epcs])})
        if kind == "identify" or len(epcs) > (kind == "compare"):
            value = None if self._sometimes(self.dissent / 4) else self._value(kind, gtt, epcs)
            who = {"expert": expert["id"], "task": task["id"], "kind": kind, "round": round_id}
            self.data["answers"].append(who | {"value": value, "comment": "Why" * self._sometimes(0.1)})

    def _value(self, kind, gtt, epcs):
        chance, given = self.chance, [epc for epc in epcs if not self._sometimes(self.dissent / 2)]
        if kind == "identify":
            return {"gtt": None if self._sometimes(0.05) else gtt, "epcs": None if self._sometimes(0.05) else epcs}
        if kind == "importance":
            return {"importance": {epc: chance.randint(1, 5) for epc in given}}
        if kind == "apoa":
            return {"apoa": {epc: chance.randint(0, 10) / 10 for epc in given}}
        (best, worst), span = chance.sample(epcs, 2), chance.randint(1, 9)
        first, second = ({epc: chance.randint(1, min(span + 1, 9)) for epc in epcs} for _ in range(2))
        first, second = first | {best: 1, worst: span}, second | {best: span, worst: 1}
        return {"best": best, "worst": worst, "best_to_others": first, "others_to_worst": second}

    def _remove(self, name, field):
        if len(self.data[name]) > 1:
            self.data[name].remove(gone := self._any(name))
            self.data["answers"] = [each for each in self.data["answers"] if each[field] != gone["id"]]

    def _insert(self, name, item):
        self.data[name].insert(self.chance.randint(0, len(self.data[name])), item)

    def _task(self, number):
        return next(task for task in self.data["tasks"] if task["id"] == number)

    def _any(self, name):
        return self.chance.choice(self.data[name])

    def _sometimes(self, share):
        return self.chance.random() < share

    def _id(self):
        self.last_id += 1
        return self.last_id
