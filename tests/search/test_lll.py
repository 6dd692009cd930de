import random

import pytest
from flint import fmpq, fmpz_mat

from intrel import InputError, lll


def assert_reduced(rows, delta):
    """The definition, in exact arithmetic."""
    stars = []
    for row in rows:
        star, ratios = list(map(fmpq, row)), []
        for other in stars:
            ratios.append(dot(row, other) / dot(other, other))
            star = [x - ratios[-1] * y for x, y in zip(star, other, strict=True)]
        assert all(abs(ratio) <= fmpq(51, 100) for ratio in ratios)
        if stars:
            assert dot(star, star) >= (delta - ratios[-1] ** 2) * dot(stars[-1], stars[-1])
        stars.append(star)


def dot(a, b):
    return sum((x * y for x, y in zip(a, b, strict=True)), fmpq())


@pytest.mark.parametrize("seed", range(30))
def test_any_lattice(seed):
    rng = random.Random(seed)
    count, width, percent = rng.randint(1, 9), rng.randint(1, 7), rng.choice([26, 75, 99])
    rows = [[rng.randint(-(10**30), 10**30) for _ in range(width)] for _ in range(count)]
    rows.insert(rng.randrange(count), rng.choice([[0] * width, [3 * x for x in rows[0]]]))
    basis, transform = lll(rows, percent / 100, transform=True)
    assert len(basis) == fmpz_mat(rows).rank()
    assert abs(fmpz_mat(transform).det()) == 1
    zeros = [[0] * width] * (len(rows) - len(basis))
    assert fmpz_mat(transform) * fmpz_mat(rows) == fmpz_mat(basis + zeros)
    assert_reduced(basis, fmpq(percent, 100) - fmpq(1, 1000))
    assert fmpz_mat(lll(rows, percent / 100)).hnf() == fmpz_mat(basis).hnf()


def test_empty_and_zero_lattices():
    assert lll([]) == lll([[]]) == lll([[0, 0]]) == []
    assert lll([[0, 0], [0, 0]], transform=True) == ([], [[1, 0], [0, 1]])


@pytest.mark.parametrize(
    ("matrix", "delta", "message"),
    [([[1, 2], [3]], 0.9, "row 2"), ([[1.5]], 0.9, "row 1"), ([[1]], 1, "delta"), (5, 0.9, "rows")],
)
def test_refusals(matrix, delta, message):
    with pytest.raises(InputError, match=message):
        lll(matrix, delta)
