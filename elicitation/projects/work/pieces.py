"""A job's request and reply, in the database, which is all that web servers and workers share.

They are cut into pieces, so that neither a transaction nor a process need hold a large one whole.
"""

import tempfile
from typing import IO

from elicitation.projects import transactions
from elicitation.projects.models import Job, Piece

REQUEST = "request"
_SIZE = 4 * 2**20


def new_file() -> IO[bytes]:
    return tempfile.SpooledTemporaryFile(_SIZE)


def store(job: Job, part: str, file: IO[bytes]) -> int:
    """Gives their number."""
    file.seek(0)
    count = 0
    while content := file.read(_SIZE):
        if count:
            transactions.let_others_write()
        Piece.objects.create(job=job, part=part, content=content)
        count += 1
    return count


def joined(job: Job, part: str, count: int) -> IO[bytes]:
    """Raises `Piece.DoesNotExist` if the job was discarded meanwhile."""
    ids, file = list(job.pieces.filter(part=part).order_by("pk").values_list("pk", flat=True)), new_file()
    if len(ids) != count:
        raise Piece.DoesNotExist
    for pk in ids:
        file.write(Piece.objects.values_list("content", flat=True).get(pk=pk))
    file.seek(0)
    return file
