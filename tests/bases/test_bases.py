import pytest

from intrel import InputError, basis, find_relation
from intrel.bases.primitives import broadhurst_kreimer, mzv_primitives


def test_sizes():
    padovan, fibonacci = [1, 0, 1], [1, 1]
    while len(padovan) < 22:
        padovan.append(padovan[-2] + padovan[-3])
        fibonacci.append(fibonacci[-1] + fibonacci[-2])
    assert [len(basis(f"mzv:{w}")) for w in range(2, 22)] == padovan[2:]
    assert [len(basis(f"alternating:{w}")) for w in range(13)] == fibonacci[:13]
    assert [len(basis(f"deligne:{w}")) for w in range(13)] == fibonacci[:13]
    assert len(basis("deligne:11:im")) == len(basis("deligne:11:re")) == 72
    assert [len(basis(f"binomial:{w}")) for w in (2, 3, 9, 12, 20)] == [1, 2, 10, 17, 129]


def test_the_primitives_are_as_many_as_broadhurst_and_kreimer_say():
    for weight in range(3, 22):
        depths = [len(indices) for indices in mzv_primitives(weight)]
        assert all(sum(indices) == weight for indices in mzv_primitives(weight))
        for depth in range(1, 9):
            assert depths.count(depth) == broadhurst_kreimer(weight, depth)


@pytest.mark.parametrize(
    "spec", ["mzv:14", "mzv:0..7", "alternating:7", "deligne:7", "binomial:11"]
)
def test_a_family_has_no_small_relation(spec):
    assert find_relation(basis(spec), max_height=10**12).status == "excluded"


def test_combinations():
    assert basis("sqrt(3)*mzv:0..2, log(2)") == ["sqrt(3)", "sqrt(3)*zeta(2)", "log(2)"]
    assert basis(["mzv:0..3", "alternating:0..1"]) == ["1", "zeta(2)", "zeta(3)", "log(2)"]
    assert basis("mzv:3*alternating:2/pi") == ["zeta(3)*pi^2/pi", "zeta(3)*log(2)^2/pi"]
    assert basis(["1/2", "1.5", {"c": 2.5}]) == ["1/2", "b2", "c"]


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("mzv:500", "at most 21"),
        ("mzv:" + "9" * 5000, "at most 21"),
        ("mzv:5..3", "upwards"),
        ("mzv:1", "empty"),
        ("mzw:3", "unknown family"),
        ("mzv:3:im", "parts"),
        ("mzv:21*mzv:20", "limit"),
        ("basis.txt", "cannot read basis.txt"),
    ],
    ids=lambda text: text[:15],
)
def test_refusals(spec, message):
    with pytest.raises(InputError, match=message):
        basis(spec)
