from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("questionnaires", "0004_answers_by_kind"),
    ]

    operations = [
        migrations.AddField(
            model_name="expert",
            name="chosen_language",
            field=models.CharField(blank=True, default="", max_length=35),
        ),
        migrations.AddField(
            model_name="expert",
            name="language",
            field=models.CharField(blank=True, default="", max_length=35),
        ),
    ]
