"""Settings that name a file or a folder."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from hra_site import data_dir
from hra_site.environment.reader import Bad, Doubtful, Reader


def data(text: str) -> Path:
    folder, usual = _path(text), data_dir.default_location()
    if text.startswith("$"):
        # Earlier versions ignored such a value, so this site's data may be in the usual place.
        if any(os.path.exists(usual / name) for name in (data_dir.DATABASE, data_dir.SECRET)):
            raise Doubtful(f"starts with $, which is not expanded. The data in {usual} is used. Write the full path.")
        raise Doubtful(f"starts with $, which is not expanded. The data is in {folder}.", folder)
    return folder


@contextmanager
def using_data(env: Reader, folder: Path) -> Iterator[None]:
    """The folder is checked only as it is used: a site with a database, broker and secret of its own needs none."""
    try:
        yield
    except (OSError, UnicodeError, Bad):
        env.errors["HRA_DATA_DIR"] = f"must be a folder whose files this user can read and write, and {folder} is not."


def translations(text: str) -> Path:
    folder = _path(text)
    if not os.path.isdir(folder) or not os.access(folder, os.R_OK | os.X_OK):
        raise Doubtful(f"is not a folder that this user can read. Put the translations in {folder}.", folder)
    return folder


def heartbeat(text: str) -> str:
    try:
        return str(writable_file(_path(text)))
    except Bad as bad:
        raise Doubtful(f"{bad} Until then it is not touched.") from None  # a web process has no use for it


def writable_file(file: Path) -> Path:
    target = file if os.path.exists(file) else file.parent
    if os.path.isdir(file) or not os.path.isdir(file.parent) or not os.access(target, os.W_OK):
        raise Bad("names a file that this user cannot write. Make its folder, or choose another.")
    return file


def _path(text: str) -> Path:
    return Path(os.path.realpath(os.path.expanduser(text)))
