"""Run by `test_overtaken.py` on a real database: draws pages while another connection writes between their queries."""

import re
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import count

from django.db import connection
from django.utils import timezone

from elicitation.projects import lifecycle
from elicitation.projects.models import User
from elicitation.questionnaires.models import Answer, Round
from tests.support import Api

_elsewhere = ThreadPoolExecutor(1)


def overtaken(draw, write, undo):
    """What `draw` gives when `write` lands before its first query, before its second, and so on, and last never."""
    for place in count():
        queries = count()

        def interrupt(execute, *arguments, place=place, queries=queries):
            if next(queries) == place:
                _elsewhere.submit(write).result()
            return execute(*arguments)

        with connection.execute_wrapper(interrupt):
            yield draw()
        undo()
        if next(queries) <= place:
            return


def check():
    user = User.objects.create_user("analyst")
    api = Api(user, lifecycle.create(user, name="Study"))
    api.upload("task,title\n1,Close\n2,Open")
    expert = api.expert("A", "bwm")
    api.open("identify")
    expert.answer("1", {"gtt": "E", "epcs": "none"})
    last = Answer.objects.filter(pk=expert.question("2").pk)
    blank = last.values("value", "complete").get()
    writes = {
        "the last answer arrives": (
            lambda: last.update(value=expert.question("1").value, complete=True),
            lambda: last.update(**blank),
        ),
        "it is withdrawn": (lambda: last.update(withdrawn=True), lambda: last.update(withdrawn=False)),
        "the round closes": (
            lambda: Round.objects.update(closed_at=timezone.now()),
            lambda: Round.objects.update(closed_at=None),
        ),
    }

    def draw(address):
        return re.sub(r'"at-[\d.]+', "", expert.client.get(address).text)  # less the time at which it was read

    for address in (expert.home, expert.review_url(), f"{expert.home}{last.get().pk}/", f"{expert.home}contents/"):
        for name, (write, undo) in writes.items():
            after, *between, before = overtaken(partial(draw, address), write, undo)
            assert len(between) > 3 and set(between) <= {after, before}, (address, name)
    after, *_, before = overtaken(partial(draw, expert.review_url()), *writes["it is withdrawn"])
    assert "1 of 2 questions still" in before and "1 of 1 question still" not in after and before != after
    _elsewhere.submit(lambda: connection.close()).result()
