"""The real settings, kept away from any real data, mail server and queue."""

import atexit
import os
import shutil
import tempfile
import uuid

os.environ["HRA_DATA_DIR"] = tempfile.mkdtemp(prefix="hra-tests-")
atexit.register(shutil.rmtree, os.environ["HRA_DATA_DIR"], ignore_errors=True)
os.environ["HRA_QUEUE"] = f"hra-tests-{uuid.uuid4().hex}"
os.environ["OPENBLAS_NUM_THREADS"] = "1"  # its idle threads spin on the core that another test needs
for name in ("EMAIL_URL", "HRA_BASE_URL", "SECRET_KEY"):
    os.environ.pop(name, None)

from hra_site.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # saves each test client from indexing the static files
