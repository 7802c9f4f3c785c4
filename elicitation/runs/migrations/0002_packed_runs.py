from typing import Any

import msgspec
from django.db import migrations, models
from django.db.models.functions import Cast

import elicitation.runs.packed


def pack(apps: Any, schema_editor: Any) -> None:
    runs = apps.get_model("runs", "Run").objects.using(schema_editor.connection.alias)
    for pk in list(runs.values_list("pk", flat=True)):
        run = runs.filter(pk=pk)
        inputs, results = run.values_list(*(Cast(name, models.TextField()) for name in ("inputs", "results"))).get()
        run.update(
            packed_inputs=msgspec.Raw(inputs),
            packed_results=msgspec.Raw(results),
            methods=list(msgspec.json.decode(inputs, type=dict[str, msgspec.Raw])),
            inputs={},
            results={},
        )
    if schema_editor.connection.vendor == "postgresql":
        schema_editor.execute("SET CONSTRAINTS ALL IMMEDIATE")  # a table with checks pending cannot be altered


class Migration(migrations.Migration):
    dependencies = [("runs", "0001_initial")]

    operations = [
        migrations.AddField("run", "packed_inputs", elicitation.runs.packed.PackedField(null=True)),
        migrations.AddField("run", "packed_results", elicitation.runs.packed.PackedField(null=True)),
        migrations.AddField("run", "methods", models.JSONField(default=list)),
        migrations.AddField("run", "erasures", models.PositiveIntegerField(default=0)),
        migrations.RunPython(pack),
        migrations.RemoveField("run", "inputs"),
        migrations.RemoveField("run", "results"),
        migrations.RenameField("run", "packed_inputs", "inputs"),
        migrations.RenameField("run", "packed_results", "results"),
        migrations.AlterField("run", "inputs", elicitation.runs.packed.PackedField()),
        migrations.AlterField("run", "results", elicitation.runs.packed.PackedField()),
        migrations.AddField("schedule", "seen_at", models.DateTimeField(null=True)),
        migrations.AddField("schedule", "seconds", models.FloatField(default=0)),
    ]
