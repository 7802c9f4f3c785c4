from django.apps import AppConfig
from django.db.models.signals import post_save


class ProjectsConfig(AppConfig):
    name = "elicitation.projects"

    def ready(self) -> None:
        from elicitation.projects import (
            accounts,
            background,
            backstage,
            changes,
            kept_forms,
            mail,
            models,
            registry,
            uploads,
        )
        from elicitation.projects.work import doing, memory, queue, sizes

        memory.configure()
        registry.TABS += [
            registry.Tab("Overview", "project", 0, analysts_only=True),
            registry.Tab("Tasks", "tasks", 20),
            registry.Tab("Settings", "project-settings", 90, analysts_only=True),
        ]
        registry.ARCHIVED += [
            registry.Archived(models.Task),
            registry.Archived(models.RememberedLayout),
            registry.Archived(models.Activity, relink=changes.relink_subject, after=("*",)),
        ]
        post_save.connect(accounts.follow_password, models.User)
        changes.project_changed.connect(doing.note_change)
        registry.LARGE_ABOVE.append((lambda project: project.tasks.all(), sizes.MOST_TASKS))
        background.SWEEPS += [queue.nudge_waiting, queue.discard_old]
        background.UNDER_WAY.append(queue.under_way)
        background.SWEEPS += [mail.resend_stuck, uploads.discard_old, kept_forms.discard_old, backstage.erase_abandoned]
