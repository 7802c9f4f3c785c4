"""The operator evaluation's part of the Word report."""

from dataclasses import replace

from elicitation.methods.operators import wording
from elicitation.methods.operators.inputs import Inputs
from elicitation.methods.operators.reporting import evaluation, network
from elicitation.methods.operators.results import Results
from elicitation.runs import flags
from elicitation.runs.documents import Paragraph, Reading, Section


def sections(reading: Reading[Inputs, Results]) -> list[Section]:
    front = Section("Operator evaluation")
    front.say(wording.PURPOSE, "quote")
    front.say(f"This part is about people. Give it only to those who plan their training. {wording.SCALE}")
    front.say(
        "The methods and the scale of grades follow a study of human factors in mine accidents: AHP weights with fuzzy "
        "comprehensive evaluation for a full record, and principal components with a radial basis function network "
        "for a short one. A reliability from 0.40 to 0.85 ranks operators, and is not a probability.",
        "note",
    )
    found = [front]
    if study := reading.results.operator_evaluation:
        found += evaluation.summary(study, reading.labels)
        found.append(Section("Weights of the operator indices", [evaluation.weight_table(study)], appendix=True))
        found += [
            replace(evaluation.of_group(group, study, reading.names), level=2, appendix=True)
            for group in study.groups
            if group.experts or group.outdated
        ]
    if trained := reading.results.operator_network:
        if tested := network.validation(trained):
            tested.blocks[:0] = flags.as_table(network.AGAINST_ALL, trained.flags)
            found += [tested, network.predictions(trained, reading.labels), *network.twins(trained, reading.labels)]
        elif trained.reason:
            found.append(Section("No network was trained", [Paragraph(trained.reason)], level=2))
        if trained.pca:
            found += [network.components(trained, trained.pca), network.loadings(trained, trained.pca)]
        found += network.left_out(trained)
    return sorted(found, key=lambda section: section.appendix) if len(found) > 1 else []
