"""The results, as a run stores them and the API gives them. Operators, indices and indicators go by their numbers."""

from typing import Annotated, Literal

from elicitation.methods.operators.inputs import Labels, Method, Named, Rating
from elicitation.runs.flags import Flag
from elicitation.typed import Typed, about

Basis = Literal["ahp", "bwm", "mixed", "equal"]
Numbers = tuple[float, ...]
Matrix = tuple[Numbers, ...]
Distribution = Annotated[Numbers | None, about("The shares at grades 1 to 5.")]


class Expert(Typed):
    """One expert's weights for a group."""

    id: Annotated[int, about("The expert's.")]
    method: Method
    counted: bool
    weights: Numbers
    cr: Annotated[float, about("Saaty's ratio for AHP; the input-based ratio for BWM.")]
    threshold: float
    consistent: bool


class Group(Typed):
    """Indices that are compared with each other."""

    index: Annotated[int | None, about("Whose sub-indices these are. Null: the indices themselves.")]
    items: list[int]
    basis: Annotated[Basis, about("`equal` where no comparisons count.")]
    weights: Annotated[Numbers, about("In the order of `items`.")]
    matrix: Annotated[Matrix | None, about("The panel's: row over column.")]
    eigenvalue: float | None
    cr: Annotated[float | None, about("Only where every expert who counts used AHP.")]
    consistent: bool | None
    experts: list[Expert]
    outdated: Annotated[list[int], about("Experts who compared other indices than today's.")]
    disputed: Annotated[bool, about("Comparisons are inconsistent, or the experts are far apart.")]


class SubIndex(Named):
    weight: Annotated[float, about("Within its index.")]
    overall: float


class Index(Named):
    weight: float
    sub_indices: list[SubIndex]


class OnIndex(Typed):
    """How one operator stands on one index."""

    number: int
    distribution: Distribution
    reliability: float | None
    shortfall: Annotated[float, about("What the operator would gain with this index all at grade 1.")]
    sub_indices: Annotated[tuple[float | None, ...], about("The reliability of each.")]


class Operator(Typed):
    number: int
    grade: Annotated[int | None, about("1 is strongly reliable. Null below a coverage of 0.8.")]
    nearest_grade: Annotated[int | None, about("By value rather than by the largest share.")]
    reliability: Annotated[float | None, about("From 0.40 to 0.85. It ranks operators, and is not a probability.")]
    distribution: Distribution
    coverage: Annotated[float, about("The share of the weight that is graded.")]
    bounds: Annotated[tuple[float, float], about("Of the reliability, whatever the missing grades are.")]
    ratings: list[Rating]
    indices: list[OnIndex]
    weakest: Annotated[list[int], about("Up to three indices, lowest reliability first.")]
    disputed: Annotated[list[int], about("Sub-indices on which assessors differ by two grades or more.")]
    flags: Annotated[list[Flag], about("Those of the weights, then the operator's own.")] = []


class TrainingNeed(Typed):
    index: int
    mean: float | None
    operators: Annotated[list[int], about("Those below 0.6 on this index, lowest first.")]


class Evaluation(Typed):
    """The fuzzy comprehensive evaluation."""

    groups: list[Group]
    indices: list[Index]
    operators: list[Operator]
    training_needs: list[TrainingNeed]
    flags: Annotated[list[Flag], about("What stands against the weights.")] = []


class UsedIndicator(Named):
    reverse: bool
    order: list[str]
    missing: Annotated[int, about("How many of the analysed operators lack it.")]


class UnusedIndicator(Named):
    reason: str


class Components(Typed):
    eigenvalues: Numbers
    shares: Numbers
    cumulative: Numbers
    kept: int
    loadings: Annotated[Matrix, about("A row an indicator, a column a kept component.")]
    fills: Annotated[Numbers, about("What stands in for a missing value of each indicator.")]
    lows: Annotated[Numbers | None, about("With `highs`, where values are clipped.")]
    highs: Numbers | None
    means: Numbers
    scales: Annotated[Numbers, about("Standard deviations; negative for a reversed indicator.")]


class Model(Typed):
    grades: Annotated[tuple[int, ...], about("What each output stands for.")]
    centres: Matrix
    width: Annotated[float, about("σ.")]
    weights: Annotated[Matrix, about("A row a centre, a column a grade.")]
    biases: Numbers
    reach: Annotated[float, about("The furthest that a row it learnt from lies from its nearest centre.")]
    reach_unclipped: float | None = None
    ranges: Annotated[Matrix, about("Each indicator's lowest and highest value in training.")] = ()
    residual_reach: Annotated[
        float | None, about("The furthest from the kept components that an operator is still familiar.")
    ] = None


class Validation(Typed):
    accuracy: float
    interval: Annotated[tuple[float, float], about("Wilson's 95% interval.")]
    baseline: Annotated[float, about("The accuracy of always guessing the commonest grade.")]
    commonest: int
    p_value: float
    beats_baseline: bool
    confusion: Annotated[tuple[tuple[int, ...], ...], about("A row a true grade, in the order of the model's grades.")]
    folds: int
    operators: list[int]
    actual: Annotated[list[int], about("In the order of `operators`, as is `predicted`.")]
    predicted: tuple[int, ...]
    twins: Annotated[
        list[list[int]], about("Sets of operators with the same indicators. Each counts once, except in `confusion`.")
    ] = []


class Prediction(Typed):
    number: int
    grade: int | None
    reliability: float | None
    outputs: Annotated[Numbers | None, about("One for each of the model's grades. They are not probabilities.")]
    filled: Annotated[list[int], about("The indicators that were missing.")]
    unfamiliar: bool
    warnings: Annotated[list[str], about("The flags' texts. Show them wherever the grade is shown.")]
    flags: Annotated[list[Flag], about("Those of the network, then the operator's own.")] = []


class Network(Typed):
    """The principal components of the record, and the network that learns from them."""

    labels: Annotated[Labels, about("Where the grades that it learns come from.")]
    variance: float
    components: int | None
    clip: float | None
    operators: Annotated[int, about("How many the record has.")]
    analysed: Annotated[int, about("How many the components come from.")]
    grade_counts: Annotated[list[int], about("How many there are to learn from, at grades 1 to 5.")]
    indicators: list[UsedIndicator]
    left_out: list[UnusedIndicator]
    reason: Annotated[str | None, about("Why there is no network.")]
    pca: Components | None
    model: Model | None
    validation: Validation | None
    warnings: Annotated[list[str], about("The flags' texts.")]
    predictions: list[Prediction]
    flags: Annotated[list[Flag], about("What stands against every predicted grade.")] = []


class Results(Typed):
    operator_notice: Annotated[str, about("What these results may be used for.")]
    operator_evaluation: Annotated[Evaluation | None, about("For analysts only.")] = None
    operator_network: Annotated[Network | None, about("For analysts only.")] = None
