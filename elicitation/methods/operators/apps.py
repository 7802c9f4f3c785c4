from django.apps import AppConfig


class OperatorsConfig(AppConfig):
    name = "elicitation.methods.operators"

    def ready(self) -> None:
        from elicitation.methods.declaration import Analysis, Bulk, Previewed, declare
        from elicitation.methods.operators import analysis, checklist, examples, inputs, results
        from elicitation.methods.operators.analysis import evaluation, network, release_1
        from elicitation.methods.operators.edits import indices
        from elicitation.methods.operators.inputs import judgements, record
        from elicitation.methods.operators.questions import catalogues, introductions, kinds, stages
        from elicitation.methods.operators.reporting import brief, differences, figures, report, workbook

        declare(
            self,
            title="Operators",
            label="Operator evaluation: who needs which training, by AHP and fuzzy evaluation or a trained network",
            results_page="operator-results",
            pages={"operators": "Operators"},
            checklist=checklist.steps,
            analysts_only=True,
            start=indices.start,
            previewed=Previewed(judgements.for_preview, analysis.headlines),
            examples=[examples.simulated, examples.published],
            stages=stages.STAGES,
            kinds=kinds.KINDS,
            introductions=introductions.INTRODUCTIONS,
            catalogues=catalogues.CATALOGUES,
            analysis=Analysis(
                inputs=inputs.Inputs,
                results=results.Results,
                snapshot=inputs.take,
                is_empty=inputs.is_empty,
                calculate=analysis.calculate,
                blank=analysis.blank,
                parts=(
                    Bulk(
                        name="operator_evaluation",
                        inputs=inputs.Judgements,
                        results=results.Evaluation,
                        fingerprint=judgements.fingerprint,
                        snapshot=judgements.take,
                        calculate=evaluation.calculate,
                    ),
                    Bulk(
                        name="operator_network",
                        inputs=inputs.Record,
                        results=results.Network,
                        fingerprint=record.fingerprint,
                        snapshot=record.take,
                        calculate=network.calculate,
                    ),
                ),
                from_release_1=release_1.load,
                brief=brief.share,
                report=report.sections,
                workbook=workbook.sheets,
                differences=differences.between,
                more_figures=figures.of_results,
                tables=workbook.TABLES,
                input_tables=workbook.INPUT_TABLES,
                labels=inputs.labels,
            ),
        )
