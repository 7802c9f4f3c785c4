import json

import pytest

from elicitation.methods.scenarios.models import Scenario
from elicitation.projects import lifecycle
from tests.scenarios.studies import add, both, either, event, mean_of, task
from tests.support import Api


def test_a_tree_comes_back_as_it_was_sent(api, ids):
    add(api, either())
    step = task(ids["1.2"], dependence="low", reason="Same room")
    tree = either(both(task(ids["1.1"]), step) | {"label": "Checks"}, event("Never", 0.0), {"scenario": 1}) | {
        "label": ""
    }
    reply = add(api, tree, target=0.01)
    assert reply["tree"] == tree and "scenarios" in api.get("")["methods"]
    logged = api.get("activity/")["count"]
    assert api.patch("scenarios/2/", reply) == reply and api.get("activity/")["count"] == logged


def test_starting_from_a_branch_or_from_nothing(chlorine):
    ids = chlorine.task_ids()
    tree = chlorine.post("scenarios/", {"name": "Branch", "branch": ids["1"]})["tree"]
    detect = either(task(ids["1.1.1"]), task(ids["1.1.2"])) | {"label": "Detect a loose clamp"}
    assert tree == either(detect, task(ids["1.2"])) | {"label": ""}
    assert chlorine.post("scenarios/", {"name": "Leaf", "branch": ids["3.1"]})["tree"]["children"] == [task(ids["3.1"])]
    assert chlorine.post("scenarios/", {"name": "Nothing"})["problems"] == ["“G1 Nothing” is an empty gate."]


def test_a_refusal_names_the_cause_and_stores_nothing(api, ids, analyst):
    theirs = Api(analyst, lifecycle.create(analyst, name="Theirs"))
    theirs.upload("task\n1")
    add(theirs, either())
    foreign, deep = theirs.task_ids()["1"], either()
    for _ in range(31):
        deep = either(deep)
    for values, cause in (
        ({"tree": either(task(foreign))}, "no task with the id"),
        ({"tree": either({"scenario": 2})}, "no scenario with the number 2"),
        ({"tree": either({"scenario": 1})}, "cycle"),
        ({"tree": either(task(ids["1"]))}, "has subtasks"),
        ({"tree": task(ids["2"])}, "must be a gate"),
        ({"tree": either({"event": "A", "probability": 0.1})}, "needs this too"),
        ({"tree": either(event("\u200b", 0.1))}, "needs a name"),
        ({"tree": either(event("A", 0.1), event("a", 0.2))}, "same probability"),
        ({"tree": either(task(ids["2"], probability=0.1))}, "cannot have this"),
        ({"tree": deep}, "30 levels"),
        ({"branch": foreign}, "no task with the id"),
        ({"branch": ids["1"], "tree": either()}, "not both"),
        ({"target": 2}, "less than or equal to 1"),
        ({"demands_per_year": -1}, "greater than or equal to 0"),
    ):
        assert cause in json.dumps(api.post("scenarios/", {"name": "A", **values}, 400)[next(iter(values))])
    assert not Scenario.of(api.project) and api.get("")["methods"] == ["heart"]


def test_a_cycle_is_refused_by_name(api):
    add(api, either(), "A")
    add(api, either({"scenario": 1}), "B")
    add(api, either({"scenario": 2}), "C")
    [cause] = api.patch("scenarios/1/", {"tree": either({"scenario": 3})}, 400)["tree"]
    assert all(part in cause for part in ("“A” includes “C”", "“C” includes “B”", "“B” includes “A”"))


def test_removing_and_restoring(api):
    add(api, either(event("A", 0.1)), "Inner")
    add(api, either({"scenario": 1}), "Outer")
    assert "part of “Outer”" in api.delete("scenarios/1/", 400)["detail"]
    api.delete("scenarios/2/")
    api.delete("scenarios/1/")
    assert api.get("scenarios/?removed=true")["count"] == 2
    assert api.post("scenarios/2/restore/")["problems"] == ["“S1 Inner” has been removed."]
    assert api.results()["scenarios"][0]["probability"] is None
    api.post("scenarios/1/restore/")
    assert api.results()["scenarios"][1]["probability"] == 0.1


def test_an_edit_is_logged_and_one_from_an_older_copy_is_refused(api):
    version = add(api, either(event("A", 0.1), event("B", 0.2)))["version"]
    api.patch("scenarios/1/", {"tree": either(event("A", 0.1), event("B", 0.3)), "version": version})
    entry = api.get("activity/")["results"][0]
    assert (entry["before"], entry["after"]) == tuple(
        {"line 3": f"› B; given as {p}, source: Simulated"} for p in (0.2, 0.3)
    )
    api.patch("scenarios/1/", {"tree": either(), "version": version}, 409)


class TestOnThePages:
    @pytest.fixture(autouse=True)
    def start(self, api, ids, pages):
        self.api, self.pages, self.at = api, pages, f"/projects/{api.project.pk}/scenarios/"
        self.close, self.check, self.drain = (task(ids[code]) for code in ("1.1", "1.2", "2"))

    def post(self, path, **data):
        version = self.api.get("scenarios/1/")["version"]
        return self.pages.post(f"{self.at}1/{path}", {"version": version, **data})

    def tree(self):
        def bare(node):
            return {"gate": node["gate"], "children": list(map(bare, node["children"]))} if "gate" in node else node

        return bare(self.api.get("scenarios/1/")["tree"])

    def test_building_from_nothing(self):
        assert self.pages.post(f"{self.at}new/", {"name": "Leak", "target": "1E-2"}).url == f"{self.at}1/tree/"
        assert "is an empty gate" in self.pages.get(f"{self.at}1/tree/").text
        self.post("tree/1/new/?kind=gate", kind="and")
        self.post("tree/1/new/?kind=event", label="Valve", probability="1%", source="Simulated")
        self.post("tree/2/new/", chosen=[self.close["task"], self.check["task"]])
        assert "dependence" not in self.pages.get(f"{self.at}1/tree/3/").context["form"].fields
        assert "failure of “1.1 Close”" in self.pages.get(f"{self.at}1/tree/4/").text
        self.post("tree/4/", save="", dependence="low", parent=2)
        assert self.tree() == either(both(self.close, self.check | {"dependence": "low"}), event("Valve", 0.01))
        assert self.api.get("scenarios/1/")["target"] == 0.01

    def test_moving_lines(self):
        add(self.api, either(both(self.close, self.check), self.drain, both()))
        self.post("tree/2/", action="down")
        assert self.tree() == either(self.drain, both(self.close, self.check), both())
        self.post("tree/3/", save="", kind="or", parent=6)
        assert self.tree() == either(self.drain, both(either(self.close, self.check)))
        self.post("tree/6/", save="", parent=1)
        self.post("tree/6/", action="up")
        assert self.tree() == either(self.drain, self.check, both(either(self.close)))
        for position, action in ((2, "up"), (4, "down"), (1, "remove"), (1, "up")):
            self.post(f"tree/{position}/", action=action)
        assert "parent" in self.post("tree/4/", save="", kind="and", parent=5).context["form"].errors
        assert "Only a gate" in self.post("tree/2/new/", chosen=[self.drain["task"]]).text
        assert self.tree() == either(self.drain, self.check, both(either(self.close)))

    def test_what_loses_or_changes_more_than_it_says_asks_first(self):
        tree = either(both(self.drain, self.close, self.check | {"dependence": "high"}))
        add(self.api, tree)
        assert "also removes the 3 lines" in self.post("tree/2/", action="remove").text
        assert "It will depend on “2 Drain” instead" in self.post("tree/4/", action="remove").text
        assert self.tree() == tree
        self.post("tree/4/", action="remove", confirm="")
        assert self.tree() == either(both(self.drain, self.check | {"dependence": "high"}))

    def test_an_edit_from_an_older_page_changes_nothing(self):
        add(self.api, either(self.close, self.check))
        self.post("tree/2/", action="down")
        self.post("tree/2/", action="remove", version=1)
        assert "Somebody changed" in self.post("tree/1/", save="", kind="and", version=1).text
        assert self.tree() == either(self.check, self.close)

    def test_an_event_changes_wherever_it_stands(self):
        add(self.api, either(event("A", 0.1), both(event("a", 0.1), event("B", 0.2))))
        refused = self.post("tree/2/", save="", label="A", probability="3", source="Kept text", parent=1)
        assert "from 0 to 1" in refused.context["form"].errors["probability"][0] and "Kept text" in refused.text
        self.post("tree/2/", save="", label="C", probability="0.3", source="Simulated", parent=1)
        assert self.tree() == either(event("C", 0.3), both(event("C", 0.3), event("B", 0.2)))

    def test_including_removing_and_restoring(self):
        add(self.api, either())
        add(self.api, either(self.drain))
        self.post("tree/1/new/?kind=scenario", chosen=2)
        assert self.tree() == either({"scenario": 2})
        assert "cycle" in self.pages.post(f"{self.at}2/tree/1/new/?kind=scenario", {"chosen": 1}).text
        self.post("edit/", remove="")
        assert self.pages.get(f"{self.at}1/").status_code == 404
        self.post("edit/", restore="")
        self.post("edit/", save="", name="Again", demands_per_year="12")
        assert self.api.results()["scenarios"][0]["failures_per_year"] == pytest.approx(12 * 1.5 * mean_of("D"), 1e-3)

    def test_switching_the_method_off_keeps_everything(self):
        add(self.api, either(self.drain))
        self.api.patch("", {"methods": ["heart"]})
        assert "scenarios" not in self.api.results()
        assert all("This method is switched off" in self.pages.get(self.at + path).text for path in ("", "1/"))
        self.api.patch("", {"methods": ["heart", "scenarios"]})
        assert self.api.results()["scenarios"][0]["probability"] == pytest.approx(0.135)
