"""Terms against Python's own fractions."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from smtbfm.numbers.rational import ratio
from smtbfm.terms.builder import Terms
from smtbfm.terms.model import Model
from smtbfm.terms.sizes import TermError
from smtbfm.terms.sort import REAL
from smtbfm.terms.sums import MAX_INLINED_SUM
from smtbfm.terms.term import FALSE, TRUE

near_word_limits = st.sampled_from([10**9 - 1, 10**9, 2**31, 2**62, 2**63 - 1, 2**63])
fractions = (
    st.fractions(-3, 3, max_denominator=4)
    | st.integers(-(2**70), 2**70).map(Fraction)
    | near_word_limits.flatmap(lambda n: st.sampled_from([n, -n, Fraction(1, n)])).map(Fraction)
)
VARIABLES = 2 * MAX_INLINED_SUM


def number(terms, value):
    return terms.number(value.numerator, value.denominator)


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.randoms(use_true_random=True), st.lists(fractions, min_size=1, max_size=8))
def test_sums_and_atoms_have_the_value_that_fractions_give(rng, numbers):
    terms = Terms()
    pool = [(terms.variable(f"x{i}", REAL), rng.choice(numbers)) for i in range(VARIABLES)]
    model = Model({x: ratio(value.numerator, value.denominator) for x, value in pool}, {})
    for _ in range(20):
        operands = rng.choices(pool[-VARIABLES:], k=rng.choice([1, 2, 3, VARIABLES]))
        factor = rng.choice(numbers)
        total = terms.subtract([number(terms, factor), *[term for term, _ in operands]])
        value = factor * (factor - sum(value for _, value in operands))
        pool.append((terms.multiply(total, number(terms, factor)), value))
    for a, left in pool[-20:]:
        found = model.value(a)
        assert Fraction(found.numerator, found.denominator) == left
        for b, right in [rng.choice(pool), (number(terms, left), left)]:
            atoms = [terms.lt(a, b), terms.le(a, b), terms.eq(a, b), terms.ge(a, b), terms.gt(a, b)]
            expected = [left < right, left <= right, left == right, left >= right, left > right]
            assert [model.value(atom) for atom in atoms] == expected


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.lists(st.tuples(fractions, fractions), min_size=2, max_size=4), st.data())
def test_models_that_take_turns_each_give_their_own_values(points, data):
    terms = Terms()
    x, y = terms.variable("x", REAL), terms.variable("y", REAL)
    smaller = terms.ite(terms.lt(x, y), x, y)
    total = terms.add([smaller, y])
    exact = {value: ratio(value.numerator, value.denominator) for p in points for value in p}
    models = [(Model({x: exact[a], y: exact[b]}, {}), a, b) for a, b in points]
    for model, a, b in data.draw(st.lists(st.sampled_from(models), min_size=8)):
        term, value = data.draw(
            st.sampled_from([(x, a), (smaller, min(a, b)), (total, min(a, b) + b)])
        )
        found = model.value(term)
        assert (found.numerator, found.denominator) == (value.numerator, value.denominator)


def test_atoms_that_differ_in_scale_and_side_are_one_term():
    terms = Terms()
    x, y = terms.variable("x", REAL), terms.variable("y", REAL)
    half = terms.number(1, 2)
    scaled = terms.subtract([terms.multiply(y, half), terms.multiply(half, x)])
    assert terms.le(x, y) is terms.ge(scaled, terms.number(0, 1))
    assert terms.gt(x, y) is terms.not_(terms.le(x, y))
    assert (terms.le(x, x), terms.lt(x, x)) == (TRUE, FALSE)


def test_a_factor_that_cancels_to_a_constant_is_linear():
    terms = Terms()
    variables = [terms.variable(f"x{i}", REAL) for i in range(VARIABLES)]
    zero = terms.subtract([terms.add(variables), terms.add(variables)])
    assert terms.eq(terms.multiply(zero, variables[0]), terms.number(0, 1)) is TRUE
    with pytest.raises(TermError, match="zero"):
        terms.divide(variables[0], zero)
    with pytest.raises(TermError, match="nonlinear"):
        terms.multiply(terms.add(variables), variables[0])


def test_a_collection_keeps_exactly_the_terms_in_use():
    terms = Terms()
    x, y = terms.variable("x", REAL), terms.variable("y", REAL)
    kept = terms.lt(x, y)
    for i in range(30_000):
        terms.lt(terms.subtract([x, y]), terms.number(i, 1))
    terms.collect_garbage()
    assert len(terms) == 3  # the form, the atom and its negation
    assert terms.lt(x, y) is kept
