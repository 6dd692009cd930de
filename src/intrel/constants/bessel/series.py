"""Integrals of products of Bessel functions from 0 to a cut-off, by their differential equation.

Every product I0^a K0^b with a + b = N solves one system (Borwein and Salvy): with theta = t d/dt,

    theta u_k = u_(k+1) + k (N - k + 1) t^2 u_(k-1),   u_0 the product,   u_(N+1) = 0.

Its Frobenius solution t^eps (1 + ...) holds them all, as coefficients of the powers of eps.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from flint import arb, arb_series, ctx, fmpq

from intrel.errors import InputError
from intrel.runtime import Progress
from intrel.values.balls import log2_upper
from intrel.values.series import series_length

LOG2_E = math.log2(math.e)

MAX_CANCELLED_BITS = 2_000_000
"""The series cancels this much at about 50,000 digits, and then takes an hour."""

TAPER_TERMS = 32
"""The working precision is adjusted this often."""


class Weight(NamedTuple):
    """The factor t^power; with `is_derivative`, theta acts on the extra factor I0(z t)."""

    power: fmpq
    is_derivative: bool = False


class _System:
    """The current terms, at t = cutoff, of u_k I0(z t) and, for z not 0, of u_k theta I0(z t)."""

    def __init__(self, count: int, cutoff: int, z_squared: arb | None) -> None:
        self.index = 0
        self._couplings = [k * (count - k + 1) * cutoff**2 for k in range(count + 1)]
        self._mass = None if z_squared is None else z_squared * cutoff**2
        self.plain = [arb_series([0] * k + [1]) for k in range(count + 1)]
        self.derived = [] if z_squared is None else [arb_series([])] * (count + 1)
        gain = float(sum(self._couplings))
        if self._mass is not None:
            gain += (count + 1) * (gain + (count + 1) * float(abs(self._mass).upper()))
        self.halving_index = math.ceil(math.sqrt(2 * gain) / 2)
        """From here on each term at most halves `size`."""

    def advance(self) -> None:
        self.index += 1
        if self._mass is not None:
            self.derived = self._solved(self.derived, [u * self._mass for u in self.plain])
        self.plain = self._solved(self.plain, self.derived)

    def _solved(self, old: list[arb_series], sources: Sequence[arb_series]) -> list[arb_series]:
        theta = arb_series([2 * self.index, 1])
        new: list[arb_series] = []
        for k in reversed(range(len(old))):
            parts = [*new[-1:], *sources[k : k + 1], *([old[k - 1] * self._couplings[k]] if k else [])]
            new.append(sum(parts[1:], parts[0]) / theta)
        return new[::-1]

    def size(self) -> arb:
        """Bounds each series' sum of magnitudes, with u_k weighted by (2n + 1)^-k."""
        with ctx.workprec(32):
            base = arb(2 * self.index + 1)
            weighted = [*enumerate(self.plain), *enumerate(self.derived, start=1)]
            sizes = (abs(c) / base**k for k, series in weighted for c in series.coeffs())
            return sum(sizes, arb(0)).upper()


def integrals_to_cutoff(
    count: int,
    most_k0: int,
    weights: Sequence[Weight],
    cutoff: int,
    bits: int,
    z_squared: arb | None = None,
) -> list[list[arb]]:
    """For each weight, and each b up to `most_k0`: the integral of I0^(count - b) K0^b I0(z t).

    The absolute error is near 2^-bits. `z_squared` is taken as it is, radius and all.
    """
    rate = count + (0 if z_squared is None else math.sqrt(float(abs(z_squared).upper())))
    bits += math.ceil(float(max(w.power for w in weights) + 1) * math.log2(cutoff)) + 8 * most_k0
    full = _working_bits(rate, cutoff, bits)
    with ctx.workprec(full), series_length(most_k0 + 1), Progress("Bessel", 100, "%") as progress:
        system = _System(count, cutoff, z_squared)
        sums = [arb_series([]) for _ in weights]
        partial, precision = list(sums), full
        while True:
            with ctx.workprec(precision):
                for _ in range(TAPER_TERMS):
                    for i, weight in enumerate(weights):
                        term = (system.derived if weight.is_derivative else system.plain)[0]
                        partial[i] += _divided(term, 2 * system.index + weight.power + 1)
                    system.advance()
            sums = [a + b for a, b in zip(sums, partial, strict=True)]
            partial = [arb_series([]) for _ in weights]
            size = system.size()
            if system.index >= system.halving_index and log2_upper(size) < -bits:
                break
            # An error made now grows as the terms still will. Later terms need ever fewer bits.
            growth = _log2_growth_after(2 * system.index, rate * cutoff)
            precision = max(64, min(full, math.ceil(bits + log2_upper(size) + growth) + 96))
            progress.update(min(100, round(100 * system.index / (1.8 * rate * cutoff))))
        left_out = arb(0, size * (4 * system.index + 2))
        scale = (arb_series([0, 1]) * (arb.const_euler() + (arb(cutoff) / 2).log())).exp()
        results = []
        for weight, total in zip(weights, sums, strict=True):
            whole = (total + arb_series([left_out] * (most_k0 + 1))) * scale
            factor = arb(cutoff) ** arb(weight.power + 1)
            results.append([whole[b] * factor * (-1) ** b * math.factorial(b) for b in range(most_k0 + 1)])
    return results


def _working_bits(rate: float, cutoff: int, bits: int) -> int:
    """The terms rise to exp(rate * cutoff) before they cancel."""
    cancelled = math.ceil(rate * cutoff * LOG2_E)
    if cancelled > MAX_CANCELLED_BITS:
        raise InputError("the integrand decays too slowly for this many digits")
    return cancelled + 96 + bits


def cutoff_for(power: float, decay: float, bits: int) -> int:
    """Where the integral of t^power exp(-decay t) to infinity has fallen below 2^-bits."""
    cutoff = max(2.0, bits / LOG2_E / decay)
    for _ in range(20):
        cutoff = (bits / LOG2_E + (max(power, 0) + 1) * math.log(cutoff)) / decay + 2
    return math.ceil(cutoff)


def beyond_cutoff(power: fmpq, decay: arb, cutoff: int) -> arb:
    """A ball around 0 that holds that integral. From t = 2 on, I0 < exp(t) and K0 < exp(-t)."""
    with ctx.workprec(64):
        slope = decay - arb(max(power, fmpq())) / cutoff
        start = arb(cutoff) ** arb(power) * (-decay * cutoff).exp()
        return arb(0, (start / slope).upper()) if slope > 0 else arb.nan()


def _divided(term: arb_series, exponent: fmpq) -> arb_series:
    """By exponent + eps, with short exact numbers only."""
    quotient = term / arb_series([exponent.p, exponent.q])
    return quotient if exponent.q == 1 else quotient * arb(exponent.q)


def _log2_growth_after(order: int, argument: float) -> float:
    """From argument^order/order! up to the largest term of exp(argument)."""
    if order >= argument:
        return 0.0
    return (argument - order * math.log(argument) + math.lgamma(order + 1)) * LOG2_E
