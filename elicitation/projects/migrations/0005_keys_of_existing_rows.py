import secrets

from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.models import F


def give_keys(apps: Apps, editor: BaseDatabaseSchemaEditor) -> None:
    members, invitations = (apps.get_model("projects", name).objects for name in ("Member", "Invitation"))
    apps.get_model("projects", "Mail").objects.update(due_at=F("created_at"))
    for member in members.all():
        members.filter(pk=member.pk).update(key=secrets.token_hex(12))
    for invitation in invitations.all():
        log = apps.get_model("projects", "Activity").objects.filter(subject_key=f"projects.invitation:{invitation.pk}")
        made = list(log.filter(action__startswith="invited").order_by("pk").values_list("username", flat=True))
        maker = members.filter(project=invitation.project_id, role="analyst", user__username__in=made[-1:]).first()
        if made and maker is None:
            invitation.delete()  # its maker is no longer an analyst
            continue
        invitation.key, invitation.created_by_id = secrets.token_hex(12), maker and maker.user_id
        # An id that was given out twice has two holders, whose links are the same.
        invitation.takes_old_link = len(made) <= 1
        invitation.save()


class Migration(migrations.Migration):
    dependencies = [("projects", "0004_keys_and_retries")]
    operations = [migrations.RunPython(give_keys, migrations.RunPython.noop)]
