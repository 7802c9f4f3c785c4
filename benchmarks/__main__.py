"""Runs every benchmark, or those named, each in a process of its own."""

import os
import platform
import subprocess
import sys

NAMES = [
    "bwm",
    "study",
    "scenario",
    "cream",
    "operators",
    "evidence",
    "pages",
    "taps",
    "releases",
    "load",
    "workshop",
    "largest",
    "workers",
]

if unknown := set(sys.argv[1:]) - set(NAMES):
    raise SystemExit(f"There is no benchmark called {', '.join(unknown)}. Choose from: {', '.join(NAMES)}.")
print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}", flush=True)
broken = [
    name for name in sys.argv[1:] or NAMES if subprocess.run([sys.executable, "-m", f"benchmarks.{name}"]).returncode
]
if broken:
    raise SystemExit(f"Did not finish: {', '.join(broken)}")
