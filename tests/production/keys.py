"""One of every key on a running site, to try on the site that its data has gone to."""

import json
import uuid
from urllib.parse import urlsplit

import requests

MAKE = """
import json
from django.contrib.auth.tokens import default_token_generator
from django.test import Client
from django.utils.http import urlsafe_base64_encode
from elicitation.projects import tokens
from elicitation.projects.models import User
user = User.objects.create_user({name!r}, "holder@example.org", {name!r})
(client := Client()).force_login(user, "django.contrib.auth.backends.ModelBackend")
reset = f"/reset/{{urlsafe_base64_encode(str(user.pk).encode())}}/{{default_token_generator.make_token(user)}}/"
print(json.dumps([reset, client.cookies["sessionid"].value, tokens.issue(user, "Test")[1]]))
"""
ALL = {"invitation", "expert", "reset", "session", "token"}


class Keys:
    def __init__(self, site):
        self.name = uuid.uuid4().hex
        self.at = f"projects/{site.api('POST', 'projects/', {'name': 'Keys'})['id']}/"
        self.invitation = site.api("POST", f"{self.at}invitations/", {"email": "new@example.org", "role": "analyst"})
        self.expert = site.api("POST", f"{self.at}experts/", {"name": "A"})
        made = site.command("shell", "--no-imports", "-c", MAKE.format(name=self.name))
        self.reset, self.session, self.token = json.loads(made)

    def end(self, site):
        site.api("DELETE", f"{self.at}invitations/{self.invitation['id']}/")
        site.api("DELETE", f"{self.at}experts/{self.expert['id']}/link/")
        site.command("shut_out", self.name)

    def working_on(self, site):
        def opens(path, **given):
            return requests.get(site.url + urlsplit(path).path, allow_redirects=path == self.reset, **given).status_code

        statuses = {
            "invitation": opens(self.invitation["link"]),
            "expert": opens(self.expert["link"]),
            "reset": opens(self.reset),
            "session": opens("/", cookies={"sessionid": self.session}),
            "token": opens("/api/v1/projects/", headers={"Authorization": f"Token {self.token}"}),
        }
        return {name for name, status in statuses.items() if status == 200}
