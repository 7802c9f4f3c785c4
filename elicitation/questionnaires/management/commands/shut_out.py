from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django.db import transaction

from elicitation.formatting import count_of
from elicitation.projects import accounts, leaving
from elicitation.projects.models import Project, User
from elicitation.questionnaires import invitations, links
from elicitation.questionnaires.models import Expert


class Command(BaseCommand):
    help = "Shuts someone who has left out of every project, and says which are left with no analyst."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("user", help="a username or an email address")
        parser.add_argument("--hand-to", metavar="USER", help="make this account the analyst where none is left")
        parser.add_argument("--renew-links", action="store_true", help="renew the experts' links that they could copy")
        parser.add_argument("--undo", action="store_true", help="open the account again, with no password or project")

    @transaction.atomic
    def handle(self, *args: Any, **options: Any) -> None:
        user, heir = _account(options["user"]), options["hand_to"] and _account(options["hand_to"])
        if options["undo"]:
            User.objects.filter(pk=user.pk).update(is_active=True)
            self.stdout.write(f"{user} can be added to projects again. Give them a password with: hra changepassword")
            return
        if heir and (heir == user or not heir.is_active):
            raise CommandError(f"{heir} is shut out, so cannot take a project over.", returncode=2)
        for project, note in leaving.shut_out(user):
            self._say(project, note)
        for expert in Expert.objects.filter(email__iexact=user.email, link_revoked=False).exclude(email=""):
            links.revoke(expert, None)
            self._say(expert.project, f"Their link as the expert {expert} is revoked.")
        for project in leaving.former_projects(user) if options["renew_links"] else ():
            if renewed := invitations.renew_copied_links(project, None):
                self._say(project, f"Renewed {count_of(len(renewed), 'link')}.")
        self.stdout.write(f"{user} is shut out: their password, sessions, tokens and invitations have ended.")
        orphans = list(leaving.left_without_analyst(user))
        for project in orphans:
            if heir:
                leaving.hand_over(project, heir)
            self._say(project, f"{heir} is now its analyst." if heir else "No analyst is left.")
        if not heir:
            cure = "To give them one, run this again with --hand-to USER."
            self.stdout.write(cure if orphans else "Every project of theirs still has an analyst.")

    def _say(self, project: Project, text: str) -> None:
        self.stdout.write(f"Project {project.pk}, “{project}”{', deleted' * bool(project.deleted_at)}: {text}")


def _account(typed: str) -> User:
    if user := User.objects.filter(username=accounts.username_for(typed)).first():
        return user
    raise CommandError(f"No account is called “{typed}”, or has that address.", returncode=2)
