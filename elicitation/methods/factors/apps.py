from django.apps import AppConfig


class FactorsConfig(AppConfig):
    name = "elicitation.methods.factors"

    def ready(self) -> None:
        from elicitation.methods.declaration import Analysis, Previewed, declare
        from elicitation.methods.factors import analysis, checklist, examples, inputs, results
        from elicitation.methods.factors.analysis import release_1
        from elicitation.methods.factors.questions import catalogues, introductions, kinds, stages
        from elicitation.methods.factors.reporting import brief, differences, figures, report, workbook

        declare(
            self,
            title="Factors",
            label="Factor study: weights of reliability factors from marks of 1 to 10",
            results_page="factor-results",
            pages={"factors": "Factors"},
            checklist=checklist.steps,
            stages=stages.STAGES,
            kinds=kinds.KINDS,
            introductions=introductions.INTRODUCTIONS,
            catalogues=catalogues.CATALOGUES,
            examples=[examples.dispatchers],
            previewed=Previewed(inputs.take, analysis.headlines),
            analysis=Analysis(
                inputs=inputs.Inputs,
                results=results.Results,
                key="factors",
                snapshot=inputs.take,
                is_empty=inputs.is_empty,
                calculate=analysis.calculate,
                from_release_1=release_1.load,
                brief=brief.share,
                report=report.sections,
                workbook=workbook.sheets,
                differences=differences.between,
                figures=figures.of_results,
            ),
        )
