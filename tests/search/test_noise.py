"""Numbers without a relation are never said to have one."""

import random
from fractions import Fraction

import pytest

from benchmarks import problems
from intrel import algdep, find_relation
from intrel.values.numbers import measured


def noise(rng, count, digits):
    from flint import fmpq

    unit = fmpq(1, 10**digits)
    return [
        measured(rng.randrange(10**digits // 10, 10**digits) * unit, unit) for _ in range(count)
    ]


@pytest.mark.parametrize("seed", range(4))
def test_confidence_is_calibrated(seed):
    """Four seeds make 10,000 inputs."""
    rng, trials = random.Random(seed), 2500
    results = [
        find_relation(noise(rng, rng.randint(2, 6), rng.randint(3, 20))) for _ in range(trials)
    ]
    assert not any(results)
    assert sum(result.candidate is not None for result in results) > trials / 2
    for level in (0.5, 1, 2, 3):
        count = sum((result.confidence or 0) >= level for result in results)
        assert count <= trials * 10**-level + 1


@pytest.mark.parametrize("seed", range(60))
def test_values_that_nearly_coincide(seed):
    rng = random.Random(seed)
    count, shared = rng.randint(3, 12), rng.randint(5, 55)
    values = [1 + x / 10**shared for x in problems.random_reals(rng, count, 60)]
    result = find_relation([problems.decimal(x, 60) for x in values])
    assert not result, result


@pytest.mark.parametrize("seed", range(30))
def test_values_that_nearly_obey_a_relation(seed):
    rng = random.Random(seed)
    count = rng.randint(3, 10)
    relation = problems.random_relation(rng, count, 10)
    values = problems.obeying(relation, problems.random_reals(rng, count - 1, 80))
    values[-1] += problems.random_reals(rng, 1, 80)[0] / 10 ** rng.randint(20, 75)
    assert not find_relation([problems.decimal(x, 80) for x in values])


@pytest.mark.parametrize("seed", range(30))
def test_a_common_phase_is_not_more_digits(seed):
    rng = random.Random(seed)
    reals = problems.random_reals(rng, 5, 30)
    values = [f"{problems.decimal(x, 30)} + ({problems.decimal(3 * x, 30)})*I" for x in reals]
    assert not find_relation(values)


@pytest.mark.parametrize("seed", range(20))
def test_a_number_near_a_root_has_no_polynomial(seed):
    rng = random.Random(seed)
    near = Fraction(rng.randint(1, 5)) + problems.random_reals(rng, 1, 60)[0] / 10 ** rng.randint(
        3, 25
    )
    assert not algdep(problems.decimal(near, 50), rng.randint(2, 12))


@pytest.mark.parametrize("method", ["lll", "pslq"])
def test_large_inputs(method):
    values = [problems.decimal(x, 300) for x in problems.random_reals(random.Random(1), 60, 300)]
    result = find_relation(values, method=method)
    assert result.status == "inconclusive"
    assert 300 < result.norm_bound < 10**6
