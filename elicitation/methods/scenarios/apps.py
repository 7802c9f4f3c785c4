from django.apps import AppConfig


class ScenariosConfig(AppConfig):
    name = "elicitation.methods.scenarios"

    def ready(self) -> None:
        from elicitation.methods.declaration import AfterOthers, Analysis, TableExport, declare
        from elicitation.methods.heart import examples as heart_examples
        from elicitation.methods.scenarios import (
            analysis,
            differences,
            drawings,
            edits,
            examples,
            release_1,
            report,
            snapshot,
            steps,
            workbook,
        )
        from elicitation.typed import Json

        def blank(project: object) -> Json:
            return {"scenarios": [], "plans": []}

        declare(
            self,
            title="Scenarios",
            label="Scenarios and plans: fault trees of tasks, and saved improvements",
            results_page="scenarios",
            pages={},
            checklist=steps.checklist,
            if_tasks_are_deleted=edits.if_tasks_are_deleted,
            extended_examples={heart_examples.chlorine: examples.chlorine},
            analysis=Analysis(
                inputs=Json,
                results=Json,
                snapshot=snapshot.take,
                calculate=AfterOthers(analysis.calculate),
                figures=lambda results: {},
                is_empty=snapshot.is_empty,
                blank=blank,
                report=report.sections,
                workbook=workbook.sheets,
                differences=differences.between,
                more_figures=drawings.on_request,
                tables=[TableExport("scenarios", "Each scenario's probability by each method", workbook.scenarios)],
                labels=snapshot.owners,
                from_release_1=lambda stored: release_1.fill_in(stored) or stored,
            ),
        )
