import gc
import logging
import os

from django.core.wsgi import get_wsgi_application
from django.urls import reverse

from hra_site import celery_app, logs

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "hra_site.settings")
application = get_wsgi_application()

# Here, so that it needs no flag on gunicorn's command line.
for name in ("gunicorn.error", "gunicorn.access"):
    logs.hide_links(logging.getLogger(name))

# Loads every view now. Frozen, the libraries no longer add 150 ms to the request that meets a full collection.
reverse("health")
# Likewise, or the first change would wait a fifth of a second for Celery.
_ = celery_app.amqp, celery_app.backend
gc.freeze()
