from django.apps import AppConfig


class ReportsConfig(AppConfig):
    name = "elicitation.reports"

    def ready(self) -> None:
        from elicitation.projects import examples, registry
        from elicitation.questionnaires import erasure
        from elicitation.reports import archive, forgetting, models, revisions, summary

        erasure.removing_comments.connect(forgetting.clean_runs)
        erasure.expert_erased.connect(forgetting.forget_expert)
        examples.MADE_APART.append(archive.made_apart)
        registry.SUMMARIES.insert(0, summary.STATE)
        registry.TABS.append(registry.Tab("Reports", "reports", 70))
        registry.ARCHIVED.append(registry.Archived(models.Revision, relink=revisions.relink, after=("projects.task",)))
