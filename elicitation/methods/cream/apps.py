from django.apps import AppConfig


class CreamConfig(AppConfig):
    name = "elicitation.methods.cream"

    def ready(self) -> None:
        from elicitation.methods.cream import (
            analysis,
            examples,
            figures,
            kinds,
            offered,
            positions,
            snapshot,
            stages,
            steps,
        )
        from elicitation.methods.cream.analysis import headlines, release_1
        from elicitation.methods.cream.reporting import differences, report, workbook
        from elicitation.methods.cream.uploads import ratings
        from elicitation.methods.declaration import Analysis, Previewed, TableExport, declare
        from elicitation.typed import Json

        def blank(project: object) -> Json:
            return {"cream": None}

        declare(
            self,
            title="CREAM",
            label="CREAM: error probabilities from working conditions",
            results_page="cream-results",
            pages={"cream": "CREAM"},
            checklist=steps.checklist,
            answers_by_task=positions.count_by_task,
            previewed=Previewed(snapshot.take, headlines.of),
            examples=[examples.steelmaking, examples.mine_alarm],
            stages=[stages.CONDITIONS],
            kinds=[kinds.Conditions],
            analysis=Analysis(
                inputs=Json,
                results=Json,
                snapshot=snapshot.take,
                calculate=analysis.calculate,
                figures=figures.of_results,
                is_empty=snapshot.is_empty,
                blank=blank,
                report=report.sections,
                workbook=workbook.sheets,
                differences=differences.between,
                more_figures=figures.on_request,
                probabilities=offered.probabilities,
                from_release_1=lambda stored: release_1.bring_up_to_date(stored) or stored,
                tables=[
                    TableExport("cream-positions", "Each position's control modes and HEP", workbook.positions),
                    TableExport("cream-steps", "Each step's context index and failure probability", workbook.steps),
                ],
                input_tables=[
                    TableExport("cream-ratings", "The CREAM ratings in force, ready to upload again", ratings.sheet),
                ],
            ),
        )
