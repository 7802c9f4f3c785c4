from django.apps import AppConfig


class QuestionnairesConfig(AppConfig):
    name = "elicitation.questionnaires"

    def ready(self) -> None:
        from elicitation.projects import background, changes, mail, members, registry
        from elicitation.questionnaires import counted, invitations, links, models, reminders, rounds, translations

        translations.install()
        registry.TABS += [registry.Tab("Experts", "experts", 40), registry.Tab("Rounds", "rounds", 50)]
        registry.ARCHIVED += [
            registry.Archived(
                models.Expert, secret_fields=("link_key", "link_expires_at", "link_known_to", "last_mail")
            ),
            registry.Archived(
                models.Round,
                secret_fields=("remind_late", "reminders", "reminded_on"),  # a copy must not mail the panel by itself
                relink=rounds.relink,
                after=("projects.task", "questionnaires.expert"),
            ),
            registry.Archived(models.Workshop),
            registry.Archived(models.Vote, "workshop__project"),
            registry.Archived(models.Welcome),
            registry.Archived(models.Questionnaire, "round__project"),
            registry.Archived(models.Answer, "expert__project", secret_fields=("writer", "sequence")),
            registry.Archived(models.Copying, "answer__expert__project"),
            registry.Archived(models.Translation),
        ]
        registry.LARGE_ABOVE.append((lambda project: models.Answer.objects.filter(expert__project=project), 20_000))
        registry.ANSWER_COUNTERS.append(counted.given_by_task)
        registry.FAILURE_JUDGEMENT_COUNTERS.append(counted.given_on_failures)
        registry.EXPERT_ANSWER_CHECKS.append(counted.any_given)
        registry.OPEN_ROUND_CHECKS.append(lambda project: project.rounds.filter(closed_at=None).exists())
        background.SWEEPS.append(reminders.send_due)
        mail.OUTDATED.append(invitations.is_outdated)
        members.analyst_left.connect(links.mark_as_known)
        changes.project_changed.connect(rounds.follow_change)
