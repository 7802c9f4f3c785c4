import gc

# By default, much of a command's start goes on searching the libraries' objects for garbage.
gc.set_threshold(50_000, 10, 10)

# Loading the Celery app here binds every shared task to it, in web processes and workers alike.
from hra_site.celery import app as celery_app  # noqa: E402

__all__ = ["celery_app"]
