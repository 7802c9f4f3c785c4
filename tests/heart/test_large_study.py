"""A large study's pages read only some of its tasks, and must say what they would if they read them all."""

from functools import partial

import pytest

from elicitation.methods.heart import inputs
from elicitation.methods.heart.analysis.study import Study
from elicitation.methods.heart.checklist import needs
from elicitation.methods.heart.edits import judgements
from elicitation.methods.heart.edits.catalogue import is_in_use
from elicitation.methods.heart.inputs import part
from elicitation.methods.heart.inputs.entry import Entry
from elicitation.methods.heart.views import previewing, results
from elicitation.projects import changes, paging, previews
from tests.support import signed_in, words_on

HEADER = "task,title,expert,gtt,epc,apoa\n"
TIED = (2, 9)


def rows(number, is_tied):
    return f"{number},Step {number},A,E,2,0.2\n{number},,B,{'D' if is_tied else 'E'},2,0.2\n"


def worksheet(tied=TIED):
    return HEADER + "".join(rows(number, number in tied) for number in range(1, 11))


@pytest.fixture
def large(api, monkeypatch):
    """Ten tasks, which the limits make many."""
    monkeypatch.setattr(needs, "MOST_TO_ASSESS", 2)
    monkeypatch.setattr(paging, "PER_PAGE", 3)
    api.upload(worksheet())
    return api.task_ids()


def undecided(project):
    found = needs.of(project)
    return [int(task.code) for task in found.tasks if found.by_task[task.id].undecided]


def codes_on(response):
    return [task.code for task in response.context["shown"].page]


def test_a_current_run_says_what_each_task_needs(api, project, large, monkeypatch):
    api.post("tasks/", {"title": "Not judged"})
    api.results()
    whole = needs._assessed(Study(inputs.take(project)))
    monkeypatch.setattr(needs, "_assessed", None)
    assert needs.of(project).by_task == whole
    assert undecided(project) == [2, 9]
    assert [each.gaps for each in whole.values()] == [[]] * 10 + [["choices"]]


def test_changes_since_the_run_count_at_once(api, project, large):
    api.results()
    api.put(f"tasks/{large['2']}/judgement/", {"gtt": "D", "reason": "Seen on site"})
    assert undecided(project) == [9]
    api.upload(worksheet(tied=(2, 5, 9)), "worksheet/?confirm=true")
    assert undecided(project) == [5, 9]


def test_no_count_is_given_while_too_much_has_changed(api, project, analyst, large):
    def words(path):
        return words_on(signed_in(analyst).get(f"/projects/{project.pk}/{path}"))

    assert "still being counted" in words("judgements/")
    assert "is being counted" in words("")
    api.results()
    assert "2 tasks for the analyst to decide" in words("judgements/?page=2")
    api.put("catalogue/types/E/", {"nominal": 0.5, "reason": "Site"})
    assert needs.of(project).by_task is None


def test_part_of_a_study_uses_the_methods_of_the_whole(api, project):
    api.post("outline/", {"text": "\n".join(f"{number} Step" for number in range(1, 7))})
    ids = list(api.task_ids().values())

    def uses():
        study = part.study_of(project, ids[:1])
        assert [task.id for task in study.tasks] == ids[:1]
        return study.uses_traditional, study.uses_bwm

    assert uses() == (True, False)
    for task_id in ids[1:5]:
        api.put(f"tasks/{task_id}/judgement/", {"gtt": "E", "epcs": [2, 15], "best": 2})
    for task_id in ids[1:4]:
        api.delete(f"tasks/{task_id}/?confirm=true")
    assert uses() == (False, True)
    api.put(f"tasks/{ids[5]}/judgement/", {"gtt": "E", "epcs": [2], "apoa": {"2": 0.5}})
    assert uses() == (True, True)


@pytest.mark.parametrize("path", ["tasks", "judgements"])
def test_a_task_can_be_reached_in_a_paged_list(api, project, analyst, large, path):
    def shown(query):
        return codes_on(signed_in(analyst).get(f"/projects/{project.pk}/{path}/?{query}"))

    assert shown("") == ["1", "2", "3"]
    assert shown(f"task={large['6']}") == ["4", "5", "6"]
    assert shown(f"task={large['10']}") == ["7", "8", "9", "10"]
    assert shown(f"task={large['10']}&page=1") == ["1", "2", "3"]
    assert shown("find=01.") == ["1"]
    assert shown("find=STEP+1") == ["1", "10"]
    assert shown("find=valve&task=x&page=-1") == []


def test_an_edit_leads_back_to_the_page_of_its_task(project, analyst, large):
    client, tasks = signed_in(analyst), f"/projects/{project.pk}/tasks/"
    moved = client.post(f"{tasks}{large['3']}/change/", {"action": "down"}, follow=True)
    assert moved.redirect_chain[0][0].endswith(f"#task-{large['3']}")
    assert f'id="task-{large["3"]}"' in moved.text
    deleted = client.post(f"{tasks}{large['6']}/change/", {"action": "delete", "confirm": "1"}, follow=True)
    assert codes_on(deleted) == ["4", "5", "7", "8", "9", "10"]


def test_the_dashboard_reaches_every_flagged_task(api, project, analyst, large, monkeypatch):
    monkeypatch.setattr(results, "_MOST_LISTED", 1)
    api.results()
    client, url = signed_in(analyst), f"/projects/{project.pk}/results/heart/"
    assert 'href="?show=decide#all-tasks">See all 2 tasks' in client.get(url).text
    assert codes_on(client.get(f"{url}?show=decide&sort=-task")) == ["9", "2"]
    assert codes_on(client.get(f"{url}?show=nonsense&find=7")) == ["7"]


def test_a_long_entry_of_the_log_is_cut_in_the_list_and_whole_on_its_own(project, analyst):
    changes.log(project, analyst, "renumbered the tasks", after={f"name {each}": each for each in range(201)})
    client, url = signed_in(analyst), f"/projects/{project.pk}/activity/"
    listed = words_on(client.get(url))
    assert "Show all 201 values" in listed
    assert "name 200" not in listed
    assert "name 200" in words_on(client.get(f"{url}?entry={project.activity.first().pk}"))


def test_a_condition_is_not_in_use_for_its_digits_alone(api, project):
    api.upload(f"{HEADER}1,Close,A,E,15,0.2\n1,,B,E,15,0.2\n")
    assert [key for key in (1, 2, 5, 15, "A", "E") if is_in_use(project, key)] == [15, "E"]


@pytest.mark.parametrize(("given", "moved"), [({"gtt": "C"}, {"1"}), ({"epcs": [2, 15], "best": 2}, {"1", "2"})])
def test_a_preview_of_one_task_shows_what_that_of_the_whole_study_does(api, project, analyst, given, moved):
    """A first best condition makes it a HEART-BWM study, which gives the other task a figure too."""
    api.upload(HEADER + rows(1, False) + rows(2, False))
    task = project.tasks.get(code="1")
    change = partial(judgements.save, task, analyst, Entry(reason="Seen on site", **given))
    with pytest.raises(previews.NeedsToBeSeen) as need:
        previewing.require_seen(task, {}, change)
    assert need.value.preview.moves == previews.of_change(project, change).moves
    assert {each.name.split()[0] for each in need.value.preview.moves} == moved
