"""An open round is replanned task by task. It must ask just what a plan of the whole study would."""

import random
from contextlib import suppress
from unittest import mock

import pytest
from django.core.exceptions import ValidationError
from django.db import connection

from elicitation.methods.heart import inputs
from elicitation.methods.heart.analysis.choices import choose
from elicitation.methods.heart.analysis.study import Study
from elicitation.methods.heart.edits import judgements
from elicitation.methods.heart.inputs.entry import Entry
from elicitation.methods.heart.models import Options
from elicitation.projects import changes, lifecycle, tree_edits
from elicitation.projects.models import Mail
from elicitation.projects.tree import Tree
from elicitation.questionnaires import answering, counted, experts, planning, registry, rounds
from elicitation.questionnaires.models import Answer

EPCS = [2, 3, 15]


def whole_stage(project, stage):
    """From the whole snapshot, as the results see it: (task, kind, details, group)."""
    study = Study(inputs.take(project))
    for task in study.tasks:
        choices = choose(study, task)
        epcs, anchors = choices.epcs or [], choices.asked_anchors
        if stage == "identify":
            yield task.id, "identify", {}, None
        if stage == "rate" and epcs:
            yield task.id, "apoa", {"epcs": epcs}, "traditional"
        if stage == "rate" and len(epcs) > 1:
            yield task.id, "importance", {"epcs": epcs}, "bwm"
        if len(epcs) > 1 and (stage == "compare" or (stage == "rate" and study.own_anchors)):
            if len(anchors) == 2:
                yield task.id, "compare", {"epcs": epcs, **anchors}, "bwm"
            elif study.own_anchors or task.comparisons:
                yield task.id, "compare", {"epcs": epcs}, "bwm"


def expected(round):
    project, found = round.project, []
    tree, kinds, questions = Tree(project), registry.Kinds(project), list(whole_stage(project, round.stage))
    earlier = [each for each in counted.latest(counted.history(project)) if each.round_id != round.pk]
    outdated = round.definition.outdated(project, earlier)
    serving = {each.topic: each for each in earlier if each.id not in outdated and round.scope == "missing"}
    for expert in project.experts.filter(excluded_because=""):
        tops, own = list(expert.branches.all()), []
        for task_id, kind, details, group in questions:
            task, given = tree.by_id[task_id], serving.get((expert.pk, task_id, "", kind))
            is_theirs = group in (None, *expert.groups) and (not tops or {task, *tree.ancestors(task)} & set(tops))
            if is_theirs and not (given and (given.abstained or kinds[kind].is_usable(details, given.value))):
                own.append((task_id, kind, details))
        found += [(expert.pk, position, *question) for position, question in enumerate(own)]
    return found


def asked(round):
    rows = Answer.objects.filter(questionnaire__round=round, withdrawn=False).order_by("expert", "position")
    return list(rows.values_list("expert", "position", "task", "kind", "question"))


class Changes:
    """Each method makes one at random."""

    def __init__(self, api, user, seed):
        self.api, self.project, self.user, self.random = api, api.project, user, random.Random(seed)

    def _task(self, leaf=False):
        tree = Tree(self.project)
        return self.random.choice(tree.leaves if leaf else tree.tasks)

    def _expert(self):
        return self.random.choice(list(self.project.experts.all()))

    def _some(self, items, least=0):
        return sorted(self.random.sample(items, self.random.randint(least, len(items))))

    def _value(self, answer):
        epcs = answer.question.get("epcs")
        if answer.kind == "identify":
            return {"gtt": "E", "epcs": self._some(EPCS, 1)}
        if answer.kind != "compare":
            return {answer.kind: {str(epc): self.random.randint(1, 5 if answer.kind != "apoa" else 1) for epc in epcs}}
        best, worst = answer.question.get("best", epcs[0]), answer.question.get("worst", epcs[-1])
        down, up = ({str(epc): 1 if epc == end else 2 for epc in epcs} for end in (best, worst))
        return {"best": best, "worst": worst, "best_to_others": down, "others_to_worst": up}

    def submit(self, expert=None):
        kinds = registry.Kinds(self.project)
        for questionnaire in (expert or self._expert()).questionnaires.filter(round__closed_at=None):
            for answer in questionnaire.answers.filter(withdrawn=False):
                if (chance := self.random.random()) < 0.8:
                    given = {"value": self._value(answer), "abstained": chance < 0.1}
                    answering.save(answer, kinds[answer.kind], given, answering.Origin(None))
            with suppress(ValidationError):
                answering.submit(questionnaire, leave_unanswered=True)

    def add_task(self):
        tree_edits.add(self.project, self.user, self._task().pk, {"title": "New"}, True)

    def move_task(self):
        tree_edits.step(self.project, self.user, self._task().pk, self.random.choice(["up", "down", "in", "out"]), True)

    def delete_or_restore_task(self):
        if gone := tree_edits.restorable(self.project):
            tree_edits.restore(gone[0], self.user, True)
        else:
            tree_edits.delete(self.project, self.user, self._task(leaf=True).pk, True)

    def screen_or_bring_back(self):
        task = self.project.tasks.exclude(screened_out_because="").first() or self._task()
        tree_edits.describe(task, self.user, {"screened_out_because": "" if task.screened_out_because else "Harmless"})

    def reword_task(self):
        tree_edits.describe(
            self._task(), self.user, {self.random.choice(["title", "setting"]): self.random.choice("ab")}
        )

    def judge(self):
        epcs = self._some(EPCS)
        entry = Entry(gtt="E", epcs=epcs, best=epcs[0] if epcs and self.random.random() < 0.5 else None, reason="Seen")
        judgements.save(self._task(leaf=True), self.user, self.random.choice([entry, Entry()]))

    def change_catalogue(self):
        values = {"multiplier": self.random.randint(2, 20), "name": self.random.choice(["", "Other"]), "reason": "Ours"}
        self.api.put(f"catalogue/conditions/{self.random.choice(EPCS)}/?confirm=true", values)

    def switch_anchors(self):
        Options.change(self.project, self.user, {"own_anchors": not Options.of(self.project).own_anchors})

    def change_expert(self):
        expert = self._expert()
        choices = [
            {"groups": self._some(["bwm", "traditional"], 1)},
            {"branches": [self._task().pk][: self.random.randint(0, 1)]},
            {"excluded_because": "" if expert.excluded_because else "Away"},
        ]
        experts.change(expert, self.user, self.random.choice(choices))

    def add_expert(self):
        experts.add(self.project, self.user, {"name": f"New {self.random.random()}", "groups": ["bwm"]})

    def upload(self):
        code, epcs = self._task(leaf=True).code, self._some(EPCS, 2)
        rows = "".join(f"\n{code},A,E,{epc},{self.random.randint(1, 5)}" for epc in epcs)
        self.api.upload(f"task,expert,gtt,epc,importance{rows}", "worksheet/?confirm=true")


@pytest.fixture
def panel(api):
    api.upload("task,title\n1,Job\n1.1,a\n1.2,b\n2,Other\n2.1,a\n2.2,b\n3,Last")
    return [api.expert(name, "traditional", "bwm") for name in "ABC"]


@pytest.mark.parametrize("scope", ["all", "missing"])
@pytest.mark.parametrize("stage", ["identify", "rate", "compare"])
def test_after_any_change_a_round_asks_what_a_whole_plan_would(api, analyst, project, panel, stage, scope):
    some = Changes(api, analyst, f"{stage} {scope}")
    judgements.save(project.tasks.get(code="3"), analyst, Entry(epcs=EPCS, best=2, worst=3, reason="Seen"))
    for earlier in ("identify", "rate", "compare"):
        round = rounds.open_round(project, analyst, earlier)
        for expert in list(project.experts.all())[:2]:
            some.submit(expert)
        rounds.close(round, analyst)
    round = rounds.open_round(project, analyst, stage, scope=scope)
    names = [name for name in vars(Changes) if not name.startswith("_")] * 2
    some.random.shuffle(names)
    for name in names:
        with suppress(ValidationError):
            getattr(some, name)()
        rounds.reopen(round, analyst)
        assert asked(round) == expected(round), name


def test_a_change_plans_only_the_tasks_that_it_bears_on(api, analyst, project, panel):
    api.upload("task,gtt,epc\n1.1,E,2\n1.2,E,3")
    api.open("rate")
    task = project.tasks.get(code="1.2")
    with mock.patch.object(planning, "questions_by_expert", wraps=planning.questions_by_expert) as plan:
        tree_edits.describe(task, analyst, {"title": "Other words"})
        panel[0].answer("1.1", {"apoa-2": "0.5"})
        panel[0].submit(leave_unanswered="on")
        api.patch(f"experts/{panel[1].id}/", {"name": "Bea"})
        judgements.save(task, analyst, Entry(gtt="E", epcs=[2, 3]))
    assert [call.args[1] for call in plan.call_args_list] == [{task.pk}]
    assert panel[1].asked() == [("1.1", "apoa"), ("1.2", "apoa"), ("1.2", "importance")]


@pytest.mark.parametrize("is_overtaken", [False, True])
def test_a_round_is_planned_before_the_lock_and_again_if_the_study_changed(analyst, project, panel, is_overtaken):
    plan_as_usual, changing_as_usual, depths = planning.questions_by_expert, changes.changing, []

    def plan(round, *only):
        depths.append(len(connection.atomic_blocks))
        return plan_as_usual(round, *only)

    def changing(project):
        if is_overtaken:
            with changing_as_usual(project):
                project.tasks.create(code="4", key="4")
        return changing_as_usual(project)

    outside = len(connection.atomic_blocks)
    with mock.patch.object(planning, "questions_by_expert", plan), mock.patch.object(changes, "changing", changing):
        round = rounds.open_round(project, analyst, "identify")
    assert depths == [outside, outside + 1][: 1 + is_overtaken]
    assert len(asked(round)) == 3 * (5 + is_overtaken)


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("meanwhile", ["nothing", "a task is added", "the id is taken"])
def test_a_change_of_the_panel_is_planned_in_a_rehearsal(api, analyst, project, panel, settings, meanwhile):
    settings.MAIL_ENABLED = True
    round, other = rounds.open_round(project, analyst, "identify"), lifecycle.create(analyst, name="Other")
    changing_as_usual = changes.changing

    def changing(project, dry_run=False):
        if not dry_run and meanwhile == "a task is added":
            with changes.locked(project):
                project.tasks.create(code="4", key="4")
        if not dry_run and meanwhile == "the id is taken":
            other.experts.create(number=1, name="Elsewhere")
        return changing_as_usual(project, dry_run=dry_run)

    with (
        mock.patch.object(planning, "questions_by_expert", wraps=planning.questions_by_expert) as plan,
        mock.patch.object(changes, "changing", changing),
    ):
        experts.add(project, analyst, {"name": "D", "email": "d@example.org"})
    if connection.vendor == "sqlite":  # PostgreSQL never gives an id twice
        assert plan.call_count == (1 if meanwhile == "nothing" else 2)
    assert asked(round) == expected(round) and len({row[0] for row in asked(round)}) == 4
    assert [each.to for each in Mail.objects.all()] == ["d@example.org"]
    experts.change(project.experts.get(name="A"), analyst, {"excluded_because": "Away"})
    assert asked(round) == expected(round) and len({row[0] for row in asked(round)}) == 3
