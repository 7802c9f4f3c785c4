from django.apps import AppConfig


class HeartConfig(AppConfig):
    name = "elicitation.methods.heart"

    def ready(self) -> None:
        from elicitation.methods.declaration import Analysis, Previewed, TableExport, declare
        from elicitation.methods.heart import (
            analysis,
            examples,
            figures,
            judgements,
            release_1,
            snapshot,
            stages,
            steps,
        )
        from elicitation.methods.heart.analysis import points
        from elicitation.methods.heart.questions.kinds import compare, identify, rate
        from elicitation.methods.heart.reporting import differences, report, results_table, workbook
        from elicitation.methods.heart.uploads import writing
        from elicitation.typed import Json

        declare(
            self,
            title="HEART",
            label="HEART and HEART-BWM: error probabilities of tasks",
            results_page="dashboard",
            pages={"judgements": "Judgements", "catalogue": "Catalogue"},
            checklist=steps.checklist,
            answers_by_task=judgements.count_by_task,
            previewed=Previewed(snapshot.take, points.headlines),
            examples=[examples.simulated_panel, examples.blasting, examples.chlorine],
            groups=stages.GROUPS,
            stages=stages.STAGES,
            kinds=[identify.Identify, rate.Importance, rate.Apoa, compare.Compare],
            analysis=Analysis(
                inputs=Json,
                results=Json,
                snapshot=snapshot.take,
                calculate=analysis.calculate,
                figures=figures.of_results,
                is_empty=snapshot.is_empty,
                blank=snapshot.blank_results,
                report=report.sections,
                workbook=workbook.sheets,
                differences=differences.between,
                more_figures=figures.on_request,
                from_release_1=lambda stored: release_1.fill_in(stored) or stored,
                tables=[
                    TableExport("results", "Each task's HEPs, intervals and flags", results_table.sheet),
                ],
                input_tables=[
                    TableExport("worksheet", "The judgements in force, ready to upload again", writing.sheet),
                ],
            ),
        )
