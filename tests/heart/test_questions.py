import pytest


@pytest.fixture
def expert(api):
    api.upload("task,gtt,epc,anchor\n1,E,2,best\n,,15,\n,,17,\n,,33,worst")
    return api.expert("A", "bwm", "traditional")


def test_apoas_are_read_as_people_type_them(api, expert):
    api.open("rate")
    expert.answer("1", {"apoa-2": "0,3", "apoa-15": "5%", "apoa-17": "0"}, "apoa")
    assert expert.question("1", "apoa").value == {"apoa": {"2": 0.3, "15": 0.05, "17": 0}}
    assert "0 to 1" in expert.autosave(expert.question("1", "apoa"), {"apoa-2": "30"}).json()["errors"]["apoa-2"]


def test_best_over_worst_is_asked_once(api, expert):
    api.open("compare")
    assert expert.page("1").text.count("<fieldset") == 2 * 4 - 3
    assert expert.answer("1", {"best_to_others-33": 8})["lacks"] == "4 comparisons still to make."
    assert expert.question("1").value["others_to_worst"] == {"2": 8, "33": 1}


def test_a_contradiction_is_explained_with_values_that_fit_and_may_be_kept(api, expert):
    api.open("compare")
    fields = {
        "best_to_others-33": 4,
        "best_to_others-15": 4,
        "others_to_worst-15": 4,
        "best_to_others-17": 2,
        "others_to_worst-17": 2,
    }
    advice = expert.answer("1", fields)["advice"]
    # The threshold is 0.1529 × (16 − 4) = 1.8 either side of 4, which only 1 × 4 meets.
    assert "“Inexperience”" in advice and "come to 16. But you also said: “Too little time” matters 4 times" in advice
    assert "fit with 1 for the first, or with 1 for the second" in advice
    assert "put “No independent check” ahead of “Inexperience”" in advice
    expert.submit()
    result = api.by_code()["1"]["heart_bwm"]
    assert result["consistent"] is False and result["input_cr"] == pytest.approx(1)


def test_with_own_anchors_rating_and_comparing_are_one_round(api):
    api.upload("task,gtt,epc\n1,E,2\n,,15\n,,33")
    api.patch("heart/options/", {"own_anchors": True})
    expert = api.expert("A", "bwm")
    api.open("rate")
    assert expert.asked() == [("1", "importance"), ("1", "compare")]
    fields = {"best": 15, "worst": 2, "compared_with_best": 15, "compared_with_worst": 2}
    fields |= {"best_to_others-2": 4, "best_to_others-33": 2, "others_to_worst-33": 2}
    assert expert.answer("1", fields | {"best": 33}, "compare")["lacks"]  # those numbers were against another best
    assert expert.answer("1", fields, "compare")["lacks"] == ""
    expert.submit(leave_unanswered="on")
    assert api.by_code()["1"]["heart_bwm"]["weights"] == pytest.approx({"2": 1 / 7, "15": 4 / 7, "33": 2 / 7})


def test_a_client_records_and_submits_answers(api, expert):
    round = api.open("compare")
    (answer,) = api.get(f"answers/?round={round}")["results"]
    url, value = (
        f"answers/{answer['id']}/",
        {"best_to_others": {"15": 2, "17": 2, "33": 4}, "others_to_worst": {"15": 2, "17": 2}},
    )
    assert "best_to_others-15" in api.put(url, {"value": {"best_to_others": {"15": 10}}}, 400)
    assert api.put(url, {"value": value})["complete"]
    api.put(url, {"abstained": True, "version": 0}, 409)
    api.post(f"rounds/{round}/submit/", {"expert": expert.id})
    assert api.by_code()["1"]["heart_bwm"]["weights"]["2"] == pytest.approx(4 / 9)


def test_advice_never_compares_a_condition_with_itself(api):
    api.upload("task,gtt,epc,anchor\n1,E,2,best\n,,15,worst\n,,17,")
    expert = api.expert("A", "bwm")
    api.open("compare")
    advice = expert.answer("1", {"best_to_others-15": 3, "best_to_others-17": 9, "others_to_worst-17": 9})["advice"]
    assert (
        "come to 81. But you also said: “Too little time” matters 3 times" in advice and "To fit, choose" not in advice
    )
