from django.apps import AppConfig
from django.db.models import Q
from django.db.models.signals import post_migrate


class RunsConfig(AppConfig):
    name = "elicitation.runs"

    def ready(self) -> None:
        from elicitation.projects import background, changes, registry
        from elicitation.runs import scheduling, views
        from elicitation.runs.models import Part, Run

        changes.project_changed.connect(scheduling.mark_due)
        post_migrate.connect(scheduling.mark_due_after_upgrade, sender=self)
        registry.TABS += [
            registry.Tab(
                "Results",
                "results",
                10,
                parts_of=lambda method: {method.results_page: method.title},
                stays_with=views.opens_on_its_own,
            ),
            registry.Tab("Assessment", "assessment", 30, parts_of=lambda method: method.pages),
        ]
        registry.ARCHIVED.append(
            registry.Archived(
                Run, secret_fields=("methods", "erasures"), only=Q(kept=True), relink=Run.mark_as_imported
            )
        )
        issued = Run.parts.through.objects.filter(run__kept=True).values("part")
        registry.ARCHIVED.append(registry.Archived(Part, only=Q(pk__in=issued)))
        background.AFTER_A_JOB.append(scheduling.nudge_overdue)
        background.UNDER_WAY.append(scheduling.under_way)
        background.SWEEPS.append(scheduling.nudge_overdue)
