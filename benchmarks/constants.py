"""The constants, on one thread and with the cache off."""

import intrel
from benchmarks.solvers import pari_session
from benchmarks.timing import header, measure, row
from intrel.bases.primitives import compositions

WEIGHT_21 = ["[9,5,7]", "[7,3,5,3,3]", "[8,6,5,1,1]", "[6,2,3,3,5,1,1]"]


def ours(expressions, digits):
    evaluate_many = intrel.evaluate_many
    evaluate_many(["zeta(2,1)"], 10)  # Imports the kernel.
    return lambda: evaluate_many(expressions, digits, threads=1)[0][:30]


def pari(code, digits):
    session = pari_session(digits)
    return lambda: str(session(f"localprec({digits}); {code}; 0"))


def compare(label, digits, expressions, code):
    timing, theirs = measure(ours, expressions, digits), measure(pari, code, digits)
    row(label, digits, timing, round(timing.megabytes), theirs, theirs.ratio_to(timing))


def polylogarithms():
    header("Constant", "Digits", "intrel", "MB", "PARI", "Ratio")
    for digits in (1000, 10_000):
        compare("zeta(3,5,3)", digits, ["zeta(3,5,3)"], "zetamult([3,5,3])")
    for digits in (1000, 5000):
        alternating = "zeta(3,-6,3,-6,3)"
        compare(alternating, digits, [alternating], "polylogmult([3,6,3,6,3],[1,-1,1,-1,1])")
    arguments = "([7,2,2],[exp(I*pi/3),1,-1])"
    compare(
        "a sixth-root sum",
        1000,
        ["nested_sum" + arguments],
        "polylogmult" + arguments.replace("pi", "Pi"),
    )
    every = [
        f"zeta({','.join(map(str, indices))})"
        for weight in range(2, 13)
        for indices in compositions(weight, range(1, 13))
        if indices[0] > 1
    ]
    compare("all 2,047 MZVs to weight 12", 1000, every, "zetamultall(12)")
    four = ";".join(f"zetamult({indices})" for indices in WEIGHT_21)
    compare("mzv:21 (PARI: four sums)", 8000, intrel.basis("mzv:21"), four)


def bessel_and_modular():
    quadrature = measure(pari, "intnum(t=0,[oo,4],t*besseli(0,t)*besselk(0,t)^5)", 1000)
    print(f"PARI's intnum takes {quadrature} s for 1,000 digits of M(1,5,1).\n")
    header("Constants", "Digits", "intrel", "MB", "intnum's time over ours")
    level_6 = [f"eichler({f},{s},1/2,1/sqrt(12))" for f in ("f4_6", "fhat4_6") for s in (1, 2)]
    level_24 = [
        f"im(eichler({f}6_24_{k},{s},1/4,0))"
        for f in ("f", "fhat")
        for k in range(1, 6)
        for s in range(1, 6)
        if k < 3 or s != 3  # Those others vanish.
    ]
    for label, digits, expressions in (
        ("M(1,5,1)", 1000, ["bessel_moment(1,5,1)"]),
        ("M(1,5,1)", 10_000, ["bessel_moment(1,5,1)"]),
        ("the 4 Eichler integrals of level 6", 10_000, level_6),
        ("the 44 of level 24 that are not zero", 1000, level_24),
    ):
        timing = measure(ours, expressions, digits)
        row(label, digits, timing, round(timing.megabytes), quadrature.ratio_to(timing))
