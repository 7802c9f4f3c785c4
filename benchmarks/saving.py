"""Many experts, each saving every two seconds, and a health check.

A save's time counts from when it was due, so a backlog shows. They save from a process of their own, so that nothing
else that a benchmark does can hold them up.
"""

import asyncio
import multiprocessing
import random
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, NamedTuple
from urllib.parse import urlencode, urlsplit

EVERY, CHECKS_EVERY, LONGEST = 2.0, 0.5, 600
_GIVES_UP_AFTER = 30
_HEALTH = "/healthz?only=database"


class Reply(NamedTuple):
    due: float  # by time.monotonic, which all processes share
    seconds: float
    is_ok: bool


@dataclass
class Record:
    saves: list[Reply] = field(default_factory=list)
    checks: list[Reply] = field(default_factory=list)
    stored: int = 0


class Panel:
    """A project with a round open, in which each expert keeps changing one answer."""

    def __init__(self, site: Any, size: int) -> None:
        self._site = site
        project = site.analyst.new_study(("task,gtt,epc\n" + "".join(f"{n},E,2\n" for n in range(1, 58))).encode())
        at = f"projects/{project}/"
        listing = "name,group\n" + "".join(f"Simulated {number},traditional\n" for number in range(size))
        site.api("POST", f"{at}experts/upload/", file=listing.encode())
        site.api("POST", f"{at}rounds/", {"stage": "rate"})
        self._first = f"{at}answers/?page_size=1000&task={site.results(project)['tasks'][0]['id']}"
        experts = site.api("GET", f"{at}experts/?page_size=1000")["results"]
        self._homes = {each["id"]: urlsplit(each["link"]).path for each in experts}

    @contextmanager
    def saving(self, instead_to: str | None = None) -> Iterator[Record]:
        """They save until the block ends. The record is filled then."""
        before, record, forking = self._versions(), Record(), multiprocessing.get_context("fork")
        answers = [(instead_to or path, version) for path, version in before.items()]
        stop, (receiving, sending) = forking.Event(), forking.Pipe(duplex=False)
        process = forking.Process(
            target=lambda: sending.send(asyncio.run(_load(self._site.port, answers, stop))), daemon=True
        )
        process.start()
        sending.close()
        try:
            yield record
        finally:
            stop.set()
            record.saves, record.checks = receiving.recv()
            process.join()
        record.stored = sum(self._versions().values()) - sum(before.values())

    def _versions(self) -> dict[str, int]:
        answers = self._site.api("GET", self._first)["results"]
        return {f"{self._homes[each['expert']]}{each['id']}/": each["version"] for each in answers}


async def _load(port: int, answers: list[tuple[str, int]], stop: Any) -> tuple[list[Reply], list[Reply]]:
    start, chance, saves, checks = time.monotonic(), random.Random(1), list[Reply](), list[Reply]()
    end = start + LONGEST

    async def watch() -> None:
        nonlocal end
        while not stop.is_set() and time.monotonic() < end:
            await asyncio.sleep(0.05)
        end = time.monotonic()

    async def is_wanted(due: float) -> bool:
        """One that fell due in time is still sent, however late."""
        await asyncio.sleep(due - time.monotonic())
        return due < end

    async def expert(path: str, version: int, due: float) -> None:
        sequence = 0
        while await is_wanted(due):
            sequence += 1
            fields = {"apoa-2": chance.randint(1, 99) / 100, "comment": version, "version": version}
            saves.append(await _send(port, due, path, fields | {"writer": f"page{start:.0f}", "sequence": sequence}))
            version, due = version + saves[-1].is_ok, due + EVERY

    async def health(due: float) -> None:
        while await is_wanted(due):
            checks.append(await _send(port, due, _HEALTH))
            due = max(due + CHECKS_EVERY, time.monotonic())

    await asyncio.gather(watch(), health(start), *(expert(*each, start + chance.random() * EVERY) for each in answers))
    return saves, checks


async def _send(port: int, due: float, path: str, fields: dict[str, Any] | None = None) -> Reply:
    body = urlencode(fields or {})
    head = f"{'POST' if fields else 'GET'} {path} HTTP/1.0\r\nHost: 127.0.0.1\r\nAccept: application/json\r\n"
    head += f"Content-Length: {len(body)}\r\nContent-Type: application/x-www-form-urlencoded\r\n\r\n"
    try:
        # From when it was due, so that a backlog cannot keep the benchmark going.
        async with asyncio.timeout(due + _GIVES_UP_AFTER - time.monotonic()):
            reader, writer = await asyncio.open_connection("127.0.0.1", port)
            try:
                writer.write((head + body).encode())
                reply = await reader.read()
            finally:
                writer.close()
    except OSError:
        reply = b""
    return Reply(due, time.monotonic() - due, reply[9:12] == b"200")
