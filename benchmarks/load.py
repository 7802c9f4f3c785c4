"""Experts saving: with nobody else busy, and then while one other account does each kind of heavy work.

For a quick try: python -m benchmarks.load embedded upload exports --share 0.1
"""

import argparse
import signal
import time
from typing import Any

from benchmarks.heavy_work import KINDS, OtherAccount, Spell, Work
from benchmarks.running_site import STACKS, p95, running, verdict
from benchmarks.saving import EVERY, Panel, Record
from tests.production.crowd import Crowd

EXPERTS = {"embedded": 30, "production": 200}
P95_ALONE, P95, SLOWEST = 0.2, 0.5, 3.0


def judged(record: Record, spell: Spell, target: float) -> tuple[float, str]:
    """The p95 of the saves that fell due in a spell, and all their figures in words."""
    end = max(spell.end, spell.start + EVERY)
    saves, checks = ([each for each in all if spell.start <= each.due <= end] for all in (record.saves, record.checks))
    times, errors = [each.seconds for each in saves], sum(not each.is_ok for each in saves + checks)
    # A check that was held up since before the spell counts too.
    health = max(each.seconds for each in record.checks if each.due <= end and each.due + each.seconds >= spell.start)
    lost = len(record.saves) - record.stored
    is_met = not errors and not lost and p95(times) < target and max(*times, health) <= SLOWEST
    return p95(times), (
        f"{len(saves):,} saves, {errors} errors, {f'{lost:,} NOT' if lost else 'all'} stored; "
        f"p95 {p95(times) * 1e3:,.0f} ms, slowest {max(times):.2f} s, slowest health check {health:.2f} s "
        f"(target: no error, p95 under {target * 1e3:.0f} ms, none over {SLOWEST:.0f} s; {verdict(is_met)})"
    )


def alone(panel: Panel) -> float:
    with panel.saving(instead_to="/empty") as empty:
        time.sleep(2 * EVERY)
    with panel.saving() as record:
        start = time.monotonic()
        time.sleep(5 * EVERY)
    baseline, figures = judged(record, Spell("", start, time.monotonic(), ""), P95_ALONE)
    print(f"  with nobody else busy; an empty view has p95 {p95([each.seconds for each in empty.saves]) * 1e3:.1f} ms")
    print(f"    {figures}", flush=True)
    return baseline


def beside(panel: Panel, work: Work, baseline: float) -> None:
    with panel.saving() as record:
        spells = work()
        time.sleep(max(spells[-1].start + EVERY - time.monotonic(), 0))
    for spell in spells:
        print(f"  while another account {spell.work}: {spell.outcome}")
        print(f"    {judged(record, spell, P95)[1]}; alone p95 {baseline * 1e3:.0f} ms", flush=True)


def with_redis_hung(site: Any) -> None:
    crowd = Crowd(site)
    site.redis.signal_all(signal.SIGSTOP)
    for _ in range(4):
        crowd.goes_on()
    crowd.leave()
    site.redis.signal_all(signal.SIGCONT)
    slowest = max(taken for _, taken in crowd.replies)
    print(
        f"  with Redis hung: the slowest of {len(crowd.replies)} saves and submissions took {slowest:.2f} s "
        f"(target under 2 s: {verdict(slowest < 2)})"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    known = [*STACKS, *KINDS, "redis"]
    parser.add_argument("names", nargs="*", help=f"only these stacks and kinds of work: {', '.join(known)}")
    parser.add_argument("--share", type=float, default=1, help="of the large studies' size")
    given = parser.parse_args()
    if unknown := set(given.names) - set(known):
        parser.error(f"{', '.join(sorted(unknown))}: choose from {', '.join(known)}")
    stacks, kinds = ([each for each in all if each in given.names] or all for all in (STACKS, [*KINDS, "redis"]))
    for stack in stacks:
        smaller = "" if given.share == 1 else f"; the studies have {given.share:.0%} of their full size"
        print(f"{EXPERTS[stack]} experts each saving every {EVERY:.0f} s, {stack}{smaller}", flush=True)
        with running(STACKS[stack]) as site:
            panel, other = Panel(site, EXPERTS[stack]), OtherAccount(site, given.share)
            baseline = alone(panel)
            for kind in (each for each in kinds if each in KINDS):
                try:
                    beside(panel, getattr(other, kind)(), baseline)
                except (AssertionError, OSError) as error:
                    print(f"  {kind}: the work itself failed, with {error} (target: no error; {verdict(False)})")
            if stack == "production" and "redis" in kinds:
                with_redis_hung(site)


if __name__ == "__main__":
    main()
