"""The key that signs links and sessions, and those whose signatures are still honoured."""

import os
from pathlib import Path

from hra_site import data_dir
from hra_site.environment import folders
from hra_site.environment.reader import Reader

_SHORT = 20


def current_and_former(env: Reader, folder: Path) -> tuple[str, list[str]]:
    key, former = env.text("SECRET_KEY"), [env.text("HRA_FORMER_SECRET_KEY")]
    stored = folder / data_dir.SECRET
    with folders.using_data(env, folder):
        if not key:
            key = data_dir.stored_secret(folder)
            if not key:
                env.errors["SECRET_KEY"] = f"is not set, and {stored} is empty. Restore that file, or delete it."
        elif key.startswith("$") and os.path.exists(stored):
            # Earlier versions ignored such a key, and signed with this one.
            former.append(data_dir.stored_secret(folder))
            env.warnings["SECRET_KEY"] = f"starts with $, so links signed with {stored} work too. See docs/running.md."
    if 0 < len(key.strip()) < _SHORT or key.isspace():
        env.warnings["SECRET_KEY"] = "is short enough to guess. See docs/running.md for how to change it."
    return key, [each for each in former if each]
