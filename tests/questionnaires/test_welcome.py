"""The first page and the invitation say who asks, why, how long, by when, who sees and whom to contact."""

import pytest
from django.utils import timezone

from elicitation.methods.heart import examples
from elicitation.projects import registry as projects
from elicitation.projects.models import Activity, Mail
from elicitation.questionnaires import registry
from elicitation.questionnaires.models import Answer
from elicitation.questionnaires.welcome import outlook, practice
from elicitation.questionnaires.welcome.introductions import INTRODUCTIONS
from tests.support import Api, Panellist, new_member, words_on

WRITTEN = {
    "asker": "The <b>quarry's</b> safety team",
    "purpose": "To choose what to fix first.",
    "contact_name": "The safety office",
    "contact_email": "safety@example.org",
    "contact_phone": "+44 (0)1632 960-001",
}


@pytest.fixture
def expert(api):
    api.upload("task,gtt,epc\n1,E,2\n,,15\n,,33\n2,E,2\n,,15")
    return api.expert("A", "bwm", email="a@example.org")


def home(expert):
    return words_on(expert.client.get(expert.home))


def test_the_first_page_and_the_invitation_tell_the_same(api, expert, settings):
    settings.MAIL_ENABLED = True
    assert api.patch("welcome/", WRITTEN) == WRITTEN
    api.open("identify", due_on="2099-03-05")
    page = expert.client.get(expert.home)
    # Two questions of 75 seconds.
    told = [*WRITTEN.values(), "about 3 minutes", "submit by 5 March 2099", "Expect 2 more rounds", "workshop's screen"]
    for text in (words_on(page), Mail.objects.get().body):
        assert [each for each in told if each not in text] == []
    assert 'href="tel:+441632960001"' in page.text and "<b>quarry" not in page.text
    assert Activity.objects.filter(action="changed the experts' welcome").count() == 1


def test_with_nothing_written_no_account_is_given_away(api, analyst, expert):
    analyst.username = analyst.email = "private@example.org"
    analyst.save()
    api.open("identify")
    page = expert.client.get(expert.home)
    assert "private@" not in page.text
    for words in ("The analysts of the study", "The person who gave you this link", "No closing date"):
        assert words in words_on(page)


@pytest.mark.parametrize("description", ["For the new permit.", "Long. " * 100 + "End."])
def test_the_description_is_shown_once(api, expert, description):
    api.patch("", {"description": description})
    assert home(expert).count(description) == 1


def test_before_any_round_it_welcomes_and_offers_what_will_be_asked(expert):
    assert "Who is asking" in home(expert) and "Nothing to answer" not in home(expert)
    shown = expert.client.get(f"{expert.home}practice/").text
    assert [kind for kind in registry.KINDS if f'data-practice="{kind}"' in shown] == [
        "identify",
        "importance",
        "compare",
    ]


def test_once_begun_it_steps_back_and_counts_what_is_left(api, expert):
    api.open("identify")
    assert "About this study" not in home(expert)
    expert.answer("1", {"gtt": "E", "epcs": "none"})
    words = home(expert)
    assert "The rest takes about 2 minutes" in words
    assert words.index("Continue") < words.index("About this study") < words.index("Who is asking")


@pytest.mark.parametrize(
    ("groups", "own_anchors", "said"),
    [(["bwm"], True, "Expect 1 more round "), (["traditional"], False, "Expect 1 more round "), ([], False, None)],
)
def test_only_rounds_that_will_ask_this_expert_are_announced(api, expert, groups, own_anchors, said):
    api.patch("heart/options/", {"own_anchors": own_anchors})
    other = api.expert("B", *groups)
    api.open("identify")
    assert said in home(other) if said else "Expect" not in home(other)


def test_a_date_that_has_passed(api, expert, project):
    api.open("identify")
    project.rounds.update(due_on=timezone.localdate().replace(year=2020, month=1, day=2))
    assert "It was due on 2 January 2020, but you can still submit." in home(expert)


@pytest.mark.parametrize(
    ("seconds", "said"),
    [(1, "1 minute."), (601, "15 minutes"), (3600, "60 minutes"), (3601, "75 minutes"), (7201, "3 hours")],
)
def test_time_is_rounded_up(seconds, said):
    assert f"about {said}" in outlook.time_in_words(seconds, False)


@pytest.mark.parametrize("anonymous", [False, True])
def test_what_is_said_of_names_is_what_a_viewer_gets(api, project, expert, anonymous):
    api.patch("", {"anonymous": anonymous})
    [seen] = Api(new_member(project, "viewer"), project).get("experts/")["results"]
    assert (seen["name"] != "A") == ("without your name" in home(expert)) == anonymous
    assert ("can see them with your name" in home(expert)) != anonymous


def test_viewers_are_not_said_to_see_a_private_method(api):
    api.patch("", {"methods": ["operators"]})
    expert = api.expert("A")
    assert "Others with access" not in home(expert)
    api.patch("", {"methods": ["heart", "operators"]})
    assert "no access to these rounds: Weigh the indices in pairs" in home(expert)


def test_a_stage_that_was_skipped_is_not_announced(api, expert):
    other = api.expert("B", "traditional")
    api.open("rate")
    # Two tasks to read, and five conditions: 80 seconds.
    assert "about 2 minutes" in home(other) and "rounds may follow" not in home(other)


def test_in_a_workshop_it_welcomes_and_offers_all_that_the_room_will_ask(api, expert):
    api.post("workshop/")
    assert "Who is asking" in home(expert) and "Nothing to answer" not in home(expert)
    words = words_on(expert.client.get(f"{expert.home}practice/"))
    assert words.count("See a reasoned answer") == 3 and "Join the workshop" in words


@pytest.mark.parametrize(
    "bad", [{"contact_email": "nobody"}, {"contact_phone": "javascript:1"}, {"purpose": "x" * 401}, {"asker": "a\x00"}]
)
def test_bad_input_is_refused_by_field(api, pages, project, bad):
    assert api.patch("welcome/", bad, 400).keys() == bad.keys()
    form = pages.post(f"/projects/{project.pk}/welcome/", WRITTEN | bad).context["form"]
    assert form.errors.keys() == bad.keys() and form["contact_name"].value() == WRITTEN["contact_name"]
    assert not any(api.get("welcome/").values())


def test_a_preview_saves_nothing_and_the_nudge_goes_once_it_is_written(api, pages, project, expert):
    at = f"/projects/{project.pk}/"
    preview = pages.post(f"{at}welcome/", WRITTEN | {"preview": ""}).text.partition('id="preview"')[2]
    assert "mailto:safety@example.org" in preview
    assert "who is asking, why, whom to contact" in words_on(pages.get(f"{at}stages/identify/open/"))
    assert pages.post(f"{at}welcome/", WRITTEN).status_code == 302
    assert "Write the welcome" not in words_on(pages.get(f"{at}stages/identify/open/"))
    assert api.get(f"/projects/{api.post('duplicate/')['id']}/welcome/") == WRITTEN


def test_every_kind_of_question_has_a_time_and_a_sound_example(api, project):
    api.patch("", {"methods": list(projects.METHODS)})
    assert INTRODUCTIONS.keys() == registry.KINDS.keys()
    for name, introduction in INTRODUCTIONS.items():
        example = introduction.practice(project)
        value = example.kind.clean(example.details, example.value)
        assert name == "conditions" or not example.kind.lacks(example.details, value)  # it tries one of nine
        assert not example.kind.advice(example.details, value)
        assert practice.shown(project, name)["reasoned"] and example.reasons


@pytest.mark.parametrize("method", ["heart", "risk", "factors", "cream", "operators", "evidence"])
def test_every_method_offers_practice_that_stores_nothing(api, project, method):
    api.patch("", {"methods": ["heart", "risk"] if method == "risk" else [method]})
    expert = api.expert("A", *["bwm", "traditional"] * (method == "heart"))
    if method == "risk":
        api.upload("task,title\n1,Close")
        api.open("foresee")
    if method == "operators":
        api.post("operators/", {"name": "Simulated operator"})
    before = list(Answer.objects.values())
    page = expert.client.post(f"{expert.home}practice/", {"gtt": "E", "description-1": "Typed"})
    wanted = {"heart": 4, "risk": 1, "factors": 3, "cream": 1, "operators": 3, "evidence": 1}[method]
    assert words_on(page).count("See a reasoned answer") == wanted
    assert list(Answer.objects.values()) == before


def test_the_example_is_labelled_simulated(analyst):
    assert "This welcome is simulated" in home(Panellist(examples.simulated_panel(analyst).experts.last().pk))
