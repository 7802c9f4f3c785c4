from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("questionnaires", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="expert",
            name="link_known_to",
            field=models.CharField(blank=True, max_length=150),
        ),
        migrations.AddField(
            model_name="round",
            name="remind_late",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="round",
            name="reminded_on",
            field=models.DateField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="round",
            name="reminders",
            field=models.PositiveSmallIntegerField(default=0),
        ),
    ]
