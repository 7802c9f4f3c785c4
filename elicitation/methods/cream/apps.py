from django.apps import AppConfig


class CreamConfig(AppConfig):
    name = "elicitation.methods.cream"

    def ready(self) -> None:
        from elicitation.methods.cream import analysis, checklist, examples, inputs, results
        from elicitation.methods.cream.analysis import offered, release_1
        from elicitation.methods.cream.edits import positions
        from elicitation.methods.cream.questions import catalogues, introductions, kinds, stages
        from elicitation.methods.cream.reporting import brief, differences, figures, report, workbook
        from elicitation.methods.cream.uploads import ratings
        from elicitation.methods.declaration import Analysis, Previewed, TableExport, declare

        declare(
            self,
            title="CREAM",
            label="CREAM: error probabilities from working conditions",
            results_page="cream-results",
            pages={"cream": "CREAM"},
            checklist=checklist.steps,
            stages=stages.STAGES,
            kinds=kinds.KINDS,
            introductions=introductions.INTRODUCTIONS,
            catalogues=catalogues.CATALOGUES,
            examples=[examples.steelmaking, examples.mine_alarm],
            previewed=Previewed(inputs.take, analysis.headlines),
            answers_by_task=positions.count_by_task,
            analysis=Analysis(
                inputs=inputs.Inputs,
                results=results.Results,
                key="cream",
                snapshot=inputs.take,
                is_empty=inputs.is_empty,
                calculate=analysis.calculate,
                from_release_1=release_1.load,
                probabilities=offered.probabilities,
                take_flags=offered.with_flags,
                brief=brief.share,
                report=report.sections,
                workbook=workbook.sheets,
                differences=differences.between,
                figures=figures.of_results,
                more_figures=figures.on_request,
                tables=[
                    TableExport("cream-positions", "Each position's control modes and HEP", workbook.positions),
                    TableExport("cream-steps", "Each step's context index and failure probability", workbook.steps),
                ],
                input_tables=[
                    TableExport("cream-ratings", "The CREAM ratings in force, ready to upload again", ratings.sheet),
                ],
            ),
        )
