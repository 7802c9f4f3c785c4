from django.apps import AppConfig


class EvidenceConfig(AppConfig):
    name = "elicitation.methods.evidence"

    def ready(self) -> None:
        from elicitation.methods.declaration import AfterOthers, Analysis, Check, ForViewers, TableExport, declare
        from elicitation.methods.evidence import analysis, checklist, edits, examples, inputs, results
        from elicitation.methods.evidence.analysis import offered
        from elicitation.methods.evidence.questions import introductions, kinds, stages
        from elicitation.methods.evidence.reporting import beside, brief, differences, figures, report, workbook
        from elicitation.methods.heart import examples as heart_examples

        declare(
            self,
            title="Evidence",
            label="Evidence: site counts and experts' direct estimates, to check the HEPs against",
            results_page="evidence-results",
            checklist=checklist.steps,
            pages={"evidence": "Evidence"},
            stages=stages.STAGES,
            kinds=kinds.KINDS,
            introductions=introductions.INTRODUCTIONS,
            extended_examples={heart_examples.simulated_panel: examples.simulated_panel},
            answers_by_task=edits.counts_by_task,
            if_tasks_are_deleted=edits.if_tasks_are_deleted,
            if_a_task_is_moved=edits.if_a_task_is_moved,
            why_it_stays_on=inputs.why_it_stays_on,
            analysis=Analysis(
                inputs=inputs.Inputs,
                results=results.Results,
                key="evidence",
                snapshot=inputs.take,
                is_empty=inputs.is_empty,
                calculate=AfterOthers(analysis.calculate),
                probabilities=offered.probabilities,
                check=Check(offered.against_heps, "evidence/beside.html", beside.shown),
                for_viewers=ForViewers(inputs.for_viewers, results.for_viewers),
                brief=brief.share,
                report=report.sections,
                workbook=workbook.sheets,
                differences=differences.between,
                more_figures=figures.on_request,
                tables=[TableExport("evidence", "Each judged HEP beside its task's evidence", workbook.by_task)],
            ),
        )
