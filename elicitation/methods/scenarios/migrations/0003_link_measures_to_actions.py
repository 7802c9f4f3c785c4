import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("risk", "0001_initial"), ("scenarios", "0002_options_and_branch")]

    operations = [
        migrations.AddField(
            model_name="measure",
            name="as_action",
            field=models.OneToOneField(
                null=True, on_delete=django.db.models.deletion.CASCADE, related_name="+", to="risk.action"
            ),
        ),
    ]
