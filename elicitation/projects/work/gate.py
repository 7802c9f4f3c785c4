"""What a view calls before costly work. Outside a request, and inside a job, these calls let it go straight on."""

import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import IO

from django.http import HttpRequest

from elicitation.projects.models import Member, Project
from elicitation.projects.work import memory, sizes, threads, turns

THREADS = 24  # that a web process should have
_PLACES_IN_A_PROCESS = threading.BoundedSemaphore(18)  # the other threads are for saves, light pages and health
_PLACES_WITHOUT_THREADS = 2  # on a whole machine, where each takes a process
_PLACES_OF_AN_ACCOUNT = 8
_AT_WORK = 2  # on a machine; the other places wait
_LONGEST_WAIT = 120


@dataclass(frozen=True)
class Work:
    label: str  # as a page names it
    is_large: bool
    project: Project | None = None
    # For a file that is kept: names all that it is made from, but for the reader's rights.
    key: Callable[[], str] | None = None
    goes_out_of_date: bool = True


class HandedOver(Exception):
    """The request is for a worker. The middleware catches this."""

    def __init__(self, work: Work) -> None:
        super().__init__(work.label)
        self.work = work
        self.key = work.key() if work.key else ""  # here, where the view can still refuse


class Busy(Exception):
    """Nothing was done, and the request may be repeated."""


YOURS_UNDER_WAY = "You have too many large requests under way. Let one finish, then try again."
_OTHERS_UNDER_WAY = "The site is busy with other large requests. Try again in a moment."


@dataclass
class Visit:
    """One request, as the gate sees it."""

    request: HttpRequest
    is_job: bool
    work: Work | None = None  # in a job, what its view would have handed over
    body: bytes | None = None  # if a parser has used the request's stream up
    has_place: bool = False
    has_turn: bool = False
    place: ExitStack = field(default_factory=ExitStack)
    turn: ExitStack = field(default_factory=ExitStack)

    def take_place(self) -> None:
        """A place is a thread that may be busy or wait for long."""
        if self.has_place:
            return
        if not turns.take(self.place, f"place-{self.request.user.pk}", _PLACES_OF_AN_ACCOUNT):
            raise Busy(YOURS_UNDER_WAY)
        if not self.request.META.get("wsgi.multithread"):
            self.has_place = turns.take(self.place, "place", _PLACES_WITHOUT_THREADS)
        elif _PLACES_IN_A_PROCESS.acquire(blocking=False):
            self.place.callback(_PLACES_IN_A_PROCESS.release)
            self.has_place = True
        if not self.has_place:
            raise Busy(_OTHERS_UNDER_WAY)


_visit: ContextVar[Visit | None] = ContextVar("visit", default=None)


@contextmanager
def visiting(request: HttpRequest, is_job: bool = False) -> Iterator[Visit]:
    visit = Visit(request, is_job)
    marker = _visit.set(visit)
    try:
        with visit.place, visit.turn:
            yield visit
    finally:
        _visit.reset(marker)


def current() -> Visit | None:
    return _visit.get()


def is_in_job() -> bool:
    return bool((visit := current()) and visit.is_job)


def take_turn() -> None:
    """For up to a second or so of work: an account does one such thing at a time. Call it outside any transaction."""
    if (visit := current()) is None or visit.is_job or visit.has_turn:
        return
    visit.take_place()
    if not turns.take(visit.turn, f"turn-{visit.request.user.pk}", seconds=_LONGEST_WAIT):
        raise Busy(YOURS_UNDER_WAY)
    if not turns.take(visit.turn, "turn", _AT_WORK, _LONGEST_WAIT):
        raise Busy(_OTHERS_UNDER_WAY)
    visit.turn.enter_context(threads.keeping_busy())
    visit.has_turn = True
    memory.give_back_if_much_is_held()


def take_turn_if_large(project: Project) -> None:
    if not is_in_job() and sizes.is_large(project):
        take_turn()


def hand_over(work: Work) -> None:
    """For longer work: a worker gets the whole request, and runs the view again. So call it before any change."""
    if (visit := current()) is None:
        return
    if not visit.is_job:
        raise HandedOver(work)
    visit.work = work


def hand_over_if_large(project: Project, label: str) -> None:
    if sizes.is_large(project):
        hand_over(Work(label, True, project))


def before_reading(file: IO[bytes], label: str, project: Project | None = None) -> None:
    size = sizes.of_file(file)
    is_large = size > sizes.LARGE_FILE or bool(project and sizes.is_large(project))
    if is_large or size > sizes.FILE_FOR_A_WORKER:
        hand_over(Work(label, is_large, project))
    take_turn()


def rights_of(member: Member) -> str:
    """Members with the same rights may see the same."""
    return member.role if member.can_edit or not member.project.anonymous else f"{member.role}, no names"
