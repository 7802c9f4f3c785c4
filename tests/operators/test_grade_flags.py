"""Flags that depend on a network's outputs, on a network small enough to work by hand."""

import pytest

from calculations import pca, rbf
from elicitation.methods.operators.analysis.flags import network as network_flags

# One indicator, clipped at ±1. Grade 1's output is exp(−x² / 2), and grade 5's is 0.55.
COMPONENTS = pca.Components((1,), (1,), (1,), 1, ((1,),), (0,), (-1,), (1,), (0,), (1,))
NETWORK = rbf.Network(COMPONENTS, (1, 5), ((0,),), 1, ((1, 0),), (0, 0.55), 1, 3, ((-3, 3),))


@pytest.mark.parametrize(
    ("value", "texts"),
    [
        (0, []),
        (1, ["Grade 5 fits almost as well."]),  # 0.607
        (2, ["Without clipping, the grade would be 5.", "Grade 5 fits almost as well."]),  # 0.135 as given
    ],
)
def test_a_grade_that_could_as_well_be_much_worse(value, texts):
    (found,) = rbf.predict(NETWORK, [[value]])
    assert found.grade == 1
    assert [each.text for each in network_flags.of_grade(found, NETWORK, ["Incidents"], [])] == texts
