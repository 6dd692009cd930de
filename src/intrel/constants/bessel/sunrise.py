"""The four-loop sunrise integrals M_{m,n}(z) and N_{m,n}(z), off the mass shell."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from flint import arb, fmpq

from intrel.constants.bessel.series import Weight, beyond_cutoff, cutoff_for, integrals_to_cutoff

BESSEL_COUNT = 5


class Sunrise(NamedTuple):
    m: int
    n: int
    is_derivative: bool
    """N, which is z dM/dz, rather than M."""

    @property
    def weight(self) -> Weight:
        return Weight(fmpq(2 * self.n + 1), self.is_derivative)

    def decay(self, z_squared: arb) -> arb:
        """A lower bound on the rate at which the integrand falls."""
        return BESSEL_COUNT - 2 * self.m - max(z_squared.upper(), arb(0)).sqrt()

    def slope_bound(self, z_squared: arb) -> arb:
        """Bounds the derivative in z^2.

        That of the extra factor is below t^2 (1 + |z| t) exp(|Re z| t), I0 is below exp(t), and
        K0 is below sqrt(pi/(2t)) exp(-t).
        """
        decay, k0_count = self.decay(z_squared), BESSEL_COUNT - self.m
        exponent = 2 * self.n + 4 - arb(k0_count) / 2
        factor = (arb.pi() / 2).sqrt() ** k0_count * exponent.gamma() / decay**exponent
        return factor * (1 + (1 + abs(z_squared)) * exponent / decay)


def sunrises(wanted: Sequence[Sunrise], z_squared: arb, bits: int) -> list[arb]:
    """All at one mass, from one series."""
    cutoff = max(cutoff_for(2 * s.n + 2, float(s.decay(z_squared)), bits + 16) for s in wanted)
    weights = sorted({each.weight for each in wanted})
    most_k0 = BESSEL_COUNT - min(each.m for each in wanted)
    heads = integrals_to_cutoff(BESSEL_COUNT, most_k0, weights, cutoff, bits + 16, z_squared)
    size = 1 + abs(z_squared)  # |z t I1(z t)| is below size * t * exp(|Re z| t).
    return [
        heads[weights.index(each.weight)][BESSEL_COUNT - each.m]
        + size * beyond_cutoff(fmpq(2 * each.n + 2), each.decay(z_squared), cutoff)
        for each in wanted
    ]
