from django.apps import AppConfig


class OperatorsConfig(AppConfig):
    name = "elicitation.methods.operators"

    def ready(self) -> None:
        from elicitation.methods.declaration import Analysis, Bulk, Previewed, declare
        from elicitation.methods.operators import (
            examples,
            headlines,
            index_system,
            snapshot,
            stages,
            steps,
            wording,
        )
        from elicitation.methods.operators.analysis import evaluation, network, release_1
        from elicitation.methods.operators.kinds.best_worst import WeighByBwm
        from elicitation.methods.operators.kinds.grade import Grade
        from elicitation.methods.operators.kinds.pairwise import WeighByAhp
        from elicitation.methods.operators.reporting import differences, report, sheets
        from elicitation.methods.operators.reporting.network import figures
        from elicitation.typed import Json

        without_parts = {"operator_notice": wording.PURPOSE, snapshot.EVALUATION: None, snapshot.NETWORK: None}

        def blank(project: object) -> Json:
            return without_parts

        declare(
            self,
            title="Operators",
            label="Operator evaluation: who needs which training, by AHP and fuzzy evaluation or a trained network",
            results_page="operator-results",
            pages={"operators": "Operators"},
            checklist=steps.checklist,
            analysts_only=True,
            start=index_system.start,
            previewed=Previewed(headlines.take, headlines.of),
            examples=[examples.simulated, examples.published],
            stages=stages.STAGES,
            kinds=[WeighByAhp, WeighByBwm, Grade],
            analysis=Analysis(
                inputs=Json,
                results=Json,
                snapshot=lambda project: {},
                calculate=lambda inputs, seed: without_parts,
                parts=(
                    Bulk(
                        snapshot.EVALUATION,
                        Json,
                        Json,
                        snapshot.evaluation_fingerprint,
                        snapshot.of_evaluation,
                        evaluation.calculate,
                    ),
                    Bulk(
                        snapshot.NETWORK,
                        Json,
                        Json,
                        snapshot.network_fingerprint,
                        snapshot.of_network,
                        network.calculate,
                    ),
                ),
                figures=lambda results: {},
                more_figures=figures,
                is_empty=snapshot.is_empty,
                blank=blank,
                report=report.sections,
                workbook=sheets.workbook,
                differences=differences.between,
                tables=sheets.TABLES,
                input_tables=sheets.INPUT_TABLES,
                labels=snapshot.labels,
                from_release_1=lambda stored: release_1.add_keys(stored) or stored,
            ),
        )
