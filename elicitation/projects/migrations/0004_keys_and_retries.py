import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import elicitation.projects.models


class Migration(migrations.Migration):
    dependencies = [
        ("projects", "0003_remembered_layouts"),
    ]

    operations = [
        migrations.AddField(
            model_name="installation",
            name="welcome_key",
            field=models.CharField(blank=True, max_length=32),
        ),
        migrations.AddField(
            model_name="invitation",
            name="created_by",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.CASCADE, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="invitation",
            name="key",
            field=models.CharField(default=elicitation.projects.models.new_key, max_length=32),
        ),
        migrations.AddField(
            model_name="invitation",
            name="takes_old_link",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="mail",
            name="attempts",
            field=models.PositiveSmallIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="mail",
            name="due_at",
            field=models.DateTimeField(default=django.utils.timezone.now),
        ),
        migrations.AddField(
            model_name="member",
            name="key",
            field=models.CharField(default=elicitation.projects.models.new_key, max_length=32),
        ),
    ]
