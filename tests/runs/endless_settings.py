from hra_site.settings import *  # noqa: F403

CELERY_IMPORTS = ["tests.runs.endless"]
