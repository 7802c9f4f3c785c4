"""What `hra serve --phones` lets other devices see: the experts' pages, and none that takes a password."""

from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from django.conf import settings
from django.urls import reverse

from elicitation.questionnaires import network

_REFUSAL = (
    b"From this device, only an expert's personal link opens. Scan your code, or ask the analyst for one.\n\n"
    b"Analysts: use the computer that runs the site, or start it with --host 0.0.0.0 in place of --phones.\n"
)


def experts_pages_only(application: WSGIApplication) -> WSGIApplication:
    # An expert's page asks the health route whether it has a signal.
    shared = ("/q/", str(settings.STATIC_URL), reverse("health"), reverse("phone-trial").removesuffix("/"))

    def guarded(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if environ["PATH_INFO"].startswith(shared) or network.is_own(environ["REMOTE_ADDR"]):
            return application(environ, start_response)
        start_response("403 Forbidden", [("Content-Type", "text/plain"), ("Content-Length", str(len(_REFUSAL)))])
        return [] if environ["REQUEST_METHOD"] == "HEAD" else [_REFUSAL]

    return guarded
