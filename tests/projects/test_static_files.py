import re


def test_only_a_file_under_todays_mark_may_be_kept_for_good(client, analyst):
    [address] = re.findall(r'"(/static/[^"]+/site\.css)"', client.get("/sign-in/").text)
    outdated = re.sub("v-[0-9a-f]+", "v-000000000000", address)
    replies = [client.get(each) for each in (address, outdated, "/static/site.css")]
    assert ["immutable" in each["Cache-Control"] for each in replies] == [True, False, False]
    assert all(b"--accent" in b"".join(each.streaming_content) for each in replies)
    missing = client.get(address.replace("site.css", "none.css"))
    assert missing.status_code == 404 and "immutable" not in missing.get("Cache-Control", "")
