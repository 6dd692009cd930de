"""Inputs on which other tools fail their users."""

import math
from fractions import Fraction

import pytest
from flint import arb, ctx, fmpz_poly
from helpers import DATA, P63, assert_equal

from benchmarks import problems
from intrel import InputError, algdep, evaluate, find_relation, fit

P63_BASIS = "zeta(5,3), zeta(8), zeta(5)*zeta(3)"


def digits(count, *expressions):
    return [str(evaluate(expression, count)) for expression in expressions]


def test_broadhursts_relation():
    assert find_relation(DATA / "broadhurst_q.txt").relation == (15, 144, -448, 126, 168)


@pytest.mark.parametrize("method", ["lll", "pslq"])
def test_the_search_does_not_give_up(method):
    relation = find_relation(problems.radicals(4, 4, 120), method=method).relation
    assert relation == (1, 0, 0, 0, -3860, 0, 0, 0, -666, 0, 0, 0, -20, 0, 0, 0, 1)


def test_noise_is_not_a_relation():
    values = digits(38, "pi", "e", "log(2)")
    result = find_relation(values)
    assert (result.status, result.relation) == ("inconclusive", None)
    assert 10**11 < result.norm_bound < 10**13
    assert result.digits_needed > 38
    assert find_relation(values, max_height=10**6).status == "excluded"
    assert find_relation(values, max_height=10**14).status == "inconclusive"


def test_a_float_has_53_bits():
    assert not find_relation([math.pi, math.e, math.log(2)])
    assert find_relation([math.log(2), math.log(3), math.log(6)]).relation == (1, 1, -1)


def test_barely_enough_digits():
    result = fit("107.71102484102", P63_BASIS)
    assert (result.status, result.candidate) == ("inconclusive", (5, -432, 1044, -1260))
    assert fit(P63[:26], P63_BASIS).relation == (5, -432, 1044, -1260)


def test_a_relation_above_the_maximum_height_is_not_found():
    assert fit(P63, P63_BASIS, max_height=100).status == "excluded"
    assert fit(P63, P63_BASIS, max_height=1259).status == "inconclusive"
    assert fit(P63, P63_BASIS, max_height=1260).status == "found"


def test_tiny_values():
    assert find_relation(digits(30, "pi*1e-40", "2*pi*1e-40")).relation == (2, -1)
    assert not find_relation([*digits(30, "pi*1e-24"), 1, *digits(30, "e")])
    assert not find_relation(digits(30, "pi*1e-24", "1", "e"))
    assert not find_relation(digits(30, "pi*1e-400", "1", "e"))
    assert find_relation(digits(30, "pi*1e-24", "e", "7*e")).relation == (0, 7, -1)
    assert find_relation(digits(30, "pi*1e-400", "e", "3*pi*1e-400")).relation == (3, 0, -1)


def test_an_exact_zero():
    result = find_relation([0, 1, "pi"])
    assert (result.relation, result.confidence) == ((1, 0, 0), math.inf)
    assert "the first value, x1, is zero" in str(result)
    assert len(find_relation([0, 0], all=True).relations) == 2


def test_exact_and_complex_values():
    assert find_relation(["1", "1+2i", "i"]).relation == (1, -1, 2)
    assert find_relation([Fraction(10**400 + 1, 7), 3]).relation == (21, -(10**400) - 1)
    with pytest.raises(InputError, match="single real vector"):
        find_relation(["1", "1+2i", "i"], method="pslq")


def test_one_poor_value_does_not_hide_the_others():
    assert find_relation(["1.4142", *digits(40, "log(8)", "log(2)")]).relation == (0, 1, -3)


def test_a_dependent_basis_does_not_hide_the_target():
    result = fit("pi", [f"acot({k})" for k in range(2, 11)])
    assert_equal(result.expression, "pi")
    inside = [note.partition(": ")[2] for note in result.notes if "inside the basis" in note]
    assert inside == ["acot(2) - acot(3) - acot(7) = 0", "acot(3) - acot(5) - acot(8) = 0"]


@pytest.mark.parametrize("value", ["(1+sqrt(-3))/2", evaluate("(1+sqrt(-3))/2", 30)])
def test_the_polynomial_is_irreducible(value):
    assert algdep(value, 6).polynomial == (1, -1, 1)


def test_a_generous_degree_costs_no_digits():
    assert algdep(evaluate("(1001/997)^(1/3)", 30), 20).polynomial == (-1001, 0, 0, 997)


def test_fewer_good_digits_than_printed():
    (value,) = digits(30, "sqrt(2) + 2^-33")
    result = algdep(value, 2, digits=10)
    assert (result.relation or result.candidate) == (2, 0, -1)
    assert not algdep(value, 2)


def test_asking_more_than_the_input_has():
    with pytest.raises(InputError, match=r"50 digits .* only 15"):
        fit("3.14159265358979", "pi", digits=50)


@pytest.mark.parametrize("method", ["lll", "pslq"])
def test_the_fourth_bifurcation(method):
    """The check values come from a resultant, with no search."""
    with ctx.workdps(10_050):
        alpha = problems.logistic_alpha(10_000).str(10_000, radius=False)
    polynomial = fmpz_poly(list(algdep(alpha, 120, method=method).polynomial))
    assert (polynomial.degree(), polynomial[0], polynomial[119]) == (120, 257**30, 240)
    assert (polynomial(1) % 1000000007, polynomial(2) % 1000000007) == (608744058, 74353161)


def test_numbers_of_100000_digits():
    text = evaluate("pi", 100_000)
    assert (len(text), text[-9:]) == (100_001, "549362465")
    assert fit(text, "pi/7").coefficients == (7,)
    result = find_relation([10**5000 + 1, 3])
    assert result.to_json()["relation"] == ["3", "-1" + "0" * 4999 + "1"]


def test_the_callers_precision_is_left_alone():
    with ctx.workprec(17):
        assert fit(P63, "mzv:8")
        assert (ctx.prec, ctx.cap, arb(2).sqrt().rel_accuracy_bits() < 20) == (17, 10, True)
