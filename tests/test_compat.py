import random

import mpmath
import pytest
from mpmath import mp

from benchmarks import problems
from intrel import compat


def up_to_sign(vector):
    return {tuple(vector), tuple(-x for x in vector)}


@pytest.mark.parametrize("digits", [14, 15])
def test_the_papers_lindep_session(digits):
    values = ["107.71102484102", "zeta(5,3)", "zeta(8)", "zeta(5)*zeta(3)"]
    assert compat.lindep(values, digits) == [5, -432, 1044, -1260]


@pytest.mark.parametrize("seed", range(15))
def test_lindep_agrees_with_pari(pari, seed):
    count = 2 + seed
    values, relation = problems.planted(count, 5 * count + 20, 100, seed)
    theirs = [int(x) for x in pari(f"lindep([{','.join(values)}], {4 * count + 15})")]
    assert tuple(compat.lindep(values, 4 * count + 15)) in up_to_sign(theirs)
    assert tuple(compat.lindep(values)) == relation


def test_algdep_agrees_with_pari(pari):
    for number in ("sqrt(2) + 3^(1/3)", "sqrt(5) + sqrt(-2)"):
        degree = 6 if "3" in number else 4
        theirs = [int(c) for c in pari(f"localprec(80); Vec(algdep({number}, {degree}, 50))")]
        assert compat.algdep(number, degree, 50) == theirs


@pytest.mark.parametrize("seed", range(40))
def test_pslq_agrees_with_mpmath(seed):
    rng = random.Random(seed)
    count = rng.randint(2, 6)
    with mp.workdps(rng.choice([40, 60])):
        values = [mp.mpf(x) for x in problems.planted(count, 70, rng.choice([5, 300]), seed)[0]]
        assert tuple(compat.pslq(values)) in up_to_sign(mpmath.pslq(values, maxsteps=10**4))


def test_tol_and_maxcoeff_mean_what_they_do_in_mpmath():
    for options in (
        {"tol": 0.01},
        {"tol": 0.001},
        {"tol": 1e-6},
        {"tol": 1e-6, "maxcoeff": 300},
        {},
    ):
        ours, theirs = (pslq([-1, mp.pi], **options) for pslq in (compat.pslq, mpmath.pslq))
        assert ours is theirs is None or tuple(ours) in up_to_sign(theirs)


def test_it_does_not_run_out_of_steps():
    with mp.workdps(120):
        x = mp.root(3, 4) - mp.root(2, 4)
        assert mpmath.findpoly(x, 16, maxcoeff=10**4, maxsteps=20) is None
        assert compat.findpoly(x, 16, maxcoeff=10**4)[::4] == [1, -20, -666, -3860, 1]


def test_findpoly():
    with mp.workdps(30):
        x = (1 + mp.sqrt(7)) / 3
        assert tuple(compat.findpoly(x, 4)) in up_to_sign([3, -2, -2])
        assert compat.findpoly(x, 4, asc=True) == compat.findpoly(x, 4)[::-1]
        assert compat.findpoly(mp.pi, 3) is None
        assert compat.findpoly(0) == [1, 0]


@pytest.mark.parametrize(("values", "message"), [([1], "less than 2"), ([1, 0], "nonzero")])
def test_mpmaths_errors(values, message):
    with pytest.raises(ValueError, match=message):
        compat.pslq(values)
