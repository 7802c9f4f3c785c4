"""The factors that occur together in accident records, by the Apriori algorithm."""

from collections import Counter
from math import comb

from efficient_apriori import generate_rules_apriori, itemsets_from_transactions

from elicitation.methods.cream.inputs import Options
from elicitation.methods.cream.results import FrequentSet, Patterns, Rule

MOST_CANDIDATES = 5000
MOST_LISTED = 200


def find(accidents: list[list[int]], counts: Counter[int], options: Options) -> Patterns:
    """Sets come most frequent first, and rules by lift."""
    total = len(accidents)
    frequent = sum(count / total >= options.min_support for count in counts.values())
    size = _largest_affordable(frequent, options.max_set_size)
    by_size, _ = itemsets_from_transactions(accidents, options.min_support, size)
    sets = sorted(
        (each for found in by_size.values() for each in found.items()),
        key=lambda each: (-each[1], len(each[0]), each[0]),
    )
    rules = [
        Rule(list(rule.lhs), list(rule.rhs), rule.count_full, rule.support, rule.confidence, lift)
        for rule in generate_rules_apriori(by_size, options.min_confidence, total)
        # From whole numbers, so that independent factors have a lift of exactly 1.
        if (lift := rule.count_full * total / (rule.count_lhs * rule.count_rhs)) >= options.min_lift
    ]
    rules.sort(key=lambda r: (-r.lift, -r.confidence, -r.count, r.antecedent, r.consequent))
    return Patterns(
        frequent_sets=[FrequentSet(list(factors), count, count / total) for factors, count in sets[:MOST_LISTED]],
        rules=rules[:MOST_LISTED],
        sets_found=len(sets),
        rules_found=len(rules),
        size_searched=size,
        # A larger set can be frequent only if one of this size is.
        cut_short=size < options.max_set_size and size in by_size,
    )


def _largest_affordable(factors: int, wanted: int) -> int:
    """The bound goes by the worst case and not by the clock, so that a run can be reproduced."""
    sizes = range(1, wanted + 1)
    return max(size for size in sizes if sum(comb(factors, each) for each in sizes[:size]) <= MOST_CANDIDATES)
