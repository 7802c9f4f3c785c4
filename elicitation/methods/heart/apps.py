from django.apps import AppConfig


class HeartConfig(AppConfig):
    name = "elicitation.methods.heart"

    def ready(self) -> None:
        from elicitation.methods.declaration import Analysis, Previewed, TableExport, declare
        from elicitation.methods.heart import analysis, checklist, examples, inputs, results
        from elicitation.methods.heart.analysis import offered, release_1
        from elicitation.methods.heart.edits import judgements
        from elicitation.methods.heart.questions import catalogues, introductions, kinds, stages
        from elicitation.methods.heart.reporting import brief, differences, figures, report, results_table, workbook
        from elicitation.methods.heart.uploads import writing

        declare(
            self,
            title="HEART",
            label="HEART and HEART-BWM: error probabilities of tasks",
            results_page="dashboard",
            pages={"judgements": "HEART judgements", "catalogue": "HEART catalogue"},
            checklist=checklist.steps,
            groups=stages.GROUPS,
            stages=stages.STAGES,
            kinds=kinds.KINDS,
            introductions=introductions.INTRODUCTIONS,
            catalogues=catalogues.CATALOGUES,
            examples=[examples.simulated_panel, examples.blasting, examples.chlorine],
            answers_by_task=judgements.count_by_task,
            previewed=Previewed(inputs.take, analysis.headlines, analysis.differing_headlines),
            analysis=Analysis(
                inputs=inputs.Inputs,
                results=results.Results,
                snapshot=inputs.take,
                is_empty=inputs.is_empty,
                blank=results.blank,
                calculate=analysis.calculate,
                recalculate=analysis.calculate,
                from_release_1=release_1.load,
                task_heps=offered.for_diagram,
                take_flags=offered.with_flags,
                brief=brief.share,
                report=report.sections,
                workbook=workbook.sheets,
                differences=differences.between,
                figures=figures.of_results,
                more_figures=figures.on_request,
                tables=[TableExport("results", "Each task's HEPs, intervals and flags", results_table.sheet)],
                input_tables=[
                    TableExport("worksheet", "The judgements in force, ready to upload again", writing.sheet)
                ],
            ),
        )
