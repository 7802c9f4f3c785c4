from django.apps import AppConfig


class RiskConfig(AppConfig):
    name = "elicitation.methods.risk"

    def ready(self) -> None:
        from elicitation.methods.declaration import AfterOthers, Analysis, TableExport, declare
        from elicitation.methods.risk import analysis, checklist, examples, inputs, results
        from elicitation.methods.risk.edits.failures import if_tasks_are_deleted
        from elicitation.methods.risk.inputs import actions, failures
        from elicitation.methods.risk.questions import catalogues, introductions, kinds, stages
        from elicitation.methods.risk.reporting import brief, differences, figures, report, summary, workbook
        from elicitation.methods.risk.reporting.actions import sheet as actions_sheet
        from elicitation.methods.risk.uploads import sheets

        declare(
            self,
            title="Risk",
            label="Failures and actions: what can go wrong, how badly, and who is fixing it",
            results_page="risk",
            pages={"failures": "Failures", "actions": "Actions"},
            checklist=checklist.steps,
            examples=[examples.tanker],
            failures=failures.lines,
            stages=[stages.FORESEE],
            kinds=[kinds.Foresee],
            introductions=introductions.INTRODUCTIONS,
            catalogues=catalogues.CATALOGUES,
            if_tasks_are_deleted=if_tasks_are_deleted,
            summaries=[summary.RISK, summary.ACTIONS],
            analysis=Analysis(
                inputs=inputs.Inputs,
                results=results.Results,
                key="risk",
                snapshot=inputs.take,
                is_empty=inputs.is_empty,
                calculate=AfterOthers(analysis.calculate),
                leads=failures.has_severities,
                severities=inputs.severities,
                severity_flags=lambda found: {task.id: task.own_flags for task in found.tasks},
                brief=brief.share,
                gist=summary.gist,
                report=report.sections,
                workbook=workbook.sheets,
                differences=differences.between,
                more_figures=figures.on_request,
                tables=[TableExport("risk", "The tasks by risk, with each method's figures", workbook.ranking)],
                input_tables=[
                    TableExport("failures", "The failure table, which can be uploaded again", sheets.to_edit),
                    TableExport("actions", "Who is doing what, and by when", actions_sheet),
                ],
                labels=actions.owners,
            ),
        )
