from django.apps import AppConfig


class ScenariosConfig(AppConfig):
    name = "elicitation.methods.scenarios"

    def ready(self) -> None:
        from elicitation.methods.declaration import AfterOthers, Analysis, TableExport, declare
        from elicitation.methods.heart import examples as heart_examples
        from elicitation.methods.risk.inputs import actions
        from elicitation.methods.risk.inputs import plans as planned_actions
        from elicitation.methods.scenarios import analysis, checklist, edits, examples, inputs, results
        from elicitation.methods.scenarios.analysis import release_1
        from elicitation.methods.scenarios.edits import archiving, plans
        from elicitation.methods.scenarios.reporting import brief, differences, figures, report, workbook

        planned_actions.PLACES.append(plans.places)
        planned_actions.action_reworded.connect(plans.outdate_copies)
        declare(
            self,
            title="Scenarios",
            label="Scenarios and plans: fault trees of tasks, and saved improvements",
            results_page="scenarios",
            checklist=checklist.steps,
            extended_examples={heart_examples.chlorine: examples.chlorine},
            if_tasks_are_deleted=edits.if_tasks_are_deleted,
            reshaped=archiving.MEASURES,
            analysis=Analysis(
                inputs=inputs.Inputs,
                results=results.Results,
                snapshot=inputs.take,
                is_empty=inputs.is_empty,
                blank=results.blank,
                calculate=AfterOthers(analysis.calculate),
                from_release_1=release_1.load,
                brief=brief.share,
                report=report.sections,
                workbook=workbook.sheets,
                differences=differences.between,
                more_figures=figures.on_request,
                tables=[TableExport("scenarios", "Each scenario's probability by each method", workbook.scenarios)],
                labels=actions.owners,
            ),
        )
