from django.apps import AppConfig


class EvidenceConfig(AppConfig):
    name = "elicitation.methods.evidence"

    def ready(self) -> None:
        from elicitation.methods.declaration import AfterOthers, Analysis, declare
        from elicitation.methods.evidence import analysis, checklist, edits, inputs, results
        from elicitation.methods.evidence.questions import catalogues, introductions, kinds, stages
        from elicitation.runs.briefs import Brief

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
            catalogues=catalogues.CATALOGUES,
            if_tasks_are_deleted=edits.if_tasks_are_deleted,
            analysis=Analysis(
                inputs=inputs.Inputs,
                results=results.Results,
                key="evidence",
                snapshot=inputs.take,
                is_empty=inputs.is_empty,
                calculate=AfterOthers(analysis.calculate),
                brief=lambda reading, room: Brief(name="Evidence"),
                report=lambda reading: [],
                workbook=lambda reading: [],
                differences=lambda earlier, later: [],
            ),
        )
