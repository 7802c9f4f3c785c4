import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("scenarios", "0004_make_measures_actions")]

    operations = [
        migrations.AlterField(
            model_name="measure",
            name="as_action",
            field=models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, related_name="+", to="risk.action"),
        ),
        migrations.RemoveField(model_name="measure", name="action"),
        migrations.RemoveField(model_name="measure", name="owner"),
        migrations.DeleteModel(name="Owner"),
    ]
