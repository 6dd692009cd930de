"""One search over some of the values, from the first bit to the last."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial

from flint import fmpz_mat

from intrel.search import certificate
from intrel.search.confidence import LOG10_2, confidence_within, dense_parts, support
from intrel.search.effort import stages
from intrel.search.options import SearchOptions
from intrel.search.problem import GUARD_BITS, Row, integer_rows
from intrel.search.reduction import LLL, Reduction
from intrel.search.sample import Sample
from intrel.search.verdict import Vector, height, normalised, squared_norm

SETTLING_BITS = 30
"""A row is set aside if it has no residual while this many bits are still unfed."""

RIVAL_BITS = 64
"""But not while another row's residual is within this many bits of vanishing too."""

OVERSHOOT_BITS = (2, 5, 12, 32)
"""Steps past the last certain bit. Real errors are smaller than their radii, above all when the
least accurate value has a small coefficient, so a relation may show only there."""

SHORTLIST = 3
"""Rows judged at the end of the digits, shortest first, before giving up on longer ones."""


@dataclass(frozen=True)
class Goal:
    """What a search is for."""

    options: SearchOptions
    target: int | None = None
    """The value that the relation must involve."""
    find_all: bool = False
    attempts: int = 1
    """The searches that the caller is trying in all. Each is one more chance of an accident."""

    def is_served_by(self, vector: Vector) -> bool:
        return self.target is None or vector[self.target] != 0


@dataclass(frozen=True)
class Finding:
    """A vector that the digits allow."""

    vector: Vector
    confidence: float
    fed_digits: float
    """When it was first seen."""
    unfed_digits: float


class Hunt:
    """Reduces, and judges every vector that turns up. Its vectors run over all of the sample."""

    def __init__(
        self,
        sample: Sample,
        indices: Sequence[int],
        goal: Goal,
        max_bits: int | None = None,
    ) -> None:
        self.sample, self.indices, self.goal = sample, indices, goal
        self.problem = sample.problem(indices, max_bits)
        self.reduction = Reduction(self.problem, goal.options.method)
        self.relations: list[Finding] = []
        self.candidate: Finding | None = None
        self._vanished: list[Row] = []
        self.first_seen: dict[Vector, int] = {}
        """The bits that had been fed when each vector turned up."""

    @property
    def is_over(self) -> bool:
        if self.goal.find_all:
            return len(self.relations) == self.problem.size
        return any(self.goal.is_served_by(found.vector) for found in self.relations)

    @property
    def fed_bits(self) -> int:
        return self.problem.first_shift - max(self.reduction.shift, self.problem.last_shift)

    def basis(self) -> list[Vector]:
        """Vectors that generate all integer vectors."""
        return self.reduction.settled + [row.vector for row in self._active_rows()]

    def _active_rows(self) -> list[Row]:
        return [row for row in self.reduction.rows() if row not in self._vanished]

    def resume(self, basis: Sequence[Vector], fed_bits: int) -> None:
        """Start from a basis that was reduced with `fed_bits` bits of the same numbers."""
        rows = self.problem.rows(basis)
        self.reduction.load(rows, max(self.problem.first_shift - fed_bits, self.problem.last_shift))
        self._settle(rows)

    def feed(self, bits: int | None = None) -> None:
        """Feed up to `bits` bits in all, or all there are, unless the search ends sooner."""
        last = self.problem.last_shift
        self._feed_to(last if bits is None else max(last, self.problem.first_shift - bits))

    def squeeze(self) -> None:
        """With all bits fed, reduce as hard as the effort allows."""
        for strength in stages(self.problem.size, self.goal.options.effort):
            if not self.is_over:
                self.reduction.polish(strength)
                self._judge_shortest()

    def overshoot(self) -> None:
        """Feed the uncertain bits. This spoils the basis for the norm bound."""
        for bits in OVERSHOOT_BITS:
            if self.is_over:
                return
            self._feed_to(self.problem.last_shift - bits)
            self.reduction.polish(LLL)
            rows = self._judge_shortest()
            if not rows or bits > min(height(row.vector) for row in rows).bit_length() + 2:
                return

    def norm_bound(self) -> int | None:
        """The least norm of a relation that is no combination of the accepted ones."""
        settled, active = self.problem.rows(self.reduction.settled), self.reduction.rows()
        accepted = {found.vector for found in self.relations}
        known = [row for row in settled + active if self._widen(row.vector) in accepted]
        if len(settled) == 1 and not known and self._is_ruled_out(settled[0].vector):
            known = settled
        rest = [row for row in settled + active if row not in known]
        shift = max(self.reduction.shift, 0)
        return certificate.norm_bound(self.problem, known + rest, shift, len(known))

    def _is_ruled_out(self, vector: Vector) -> bool:
        return self.sample.confidence(self._widen(vector)) is None

    def _feed_to(self, shift: int) -> None:
        while not self.is_over and (rows := self.reduction.feed(shift)) is not None:
            self._settle(rows)

    def _settle(self, rows: Sequence[Row]) -> None:
        """Set aside, and judge, the rows whose residuals vanish long before the digits end."""
        shift = self.reduction.shift
        if shift < self.problem.last_shift + SETTLING_BITS:
            return
        vanished = []
        for row in rows:
            excess = height(row.residuals).bit_length() - height(row.vector).bit_length()
            if excess > shift - SETTLING_BITS // 2:
                continue
            if self.problem.allows(row):
                vanished.append(row)
            elif excess < min(GUARD_BITS + RIVAL_BITS, shift - SETTLING_BITS):
                return
        if not vanished:
            return
        settled = _shortened(self.reduction.settled + [row.vector for row in vanished])
        # Together, since a checkpoint saved on Ctrl-C must hold each row once.
        self.reduction.settled, self._vanished = settled, vanished
        self.relations.clear()
        for vector in self.reduction.settled:
            self._judge(vector)
        if not self.is_over:  # Otherwise a new engine would be built for nothing.
            self.reduction.load(self._active_rows(), shift)

    def _judge_shortest(self) -> list[Row]:
        rows = self.reduction.rows()
        failures = 0
        for row in filter(self.problem.allows, sorted(rows, key=lambda r: squared_norm(r.vector))):
            vector = _reduced_against(row.vector, self.reduction.settled)
            if not self._judge(vector, partial(self._crowding_limit, row=row, rows=rows)):
                failures += 1
            if failures == SHORTLIST:
                break
        return rows

    def _judge(self, local: Vector, limit: Callable[[Vector], float] | None = None) -> bool:
        """Record the vector as a relation or a candidate, if it is one. True for a relation."""
        vector = self._widen(local)
        if any(found.vector == vector for found in self.relations):
            return True
        confidence = self.sample.confidence(vector)
        if confidence is None:
            return False
        options = self.goal.options
        toll = math.log10(self.goal.attempts)
        if limit is not None and toll < confidence < math.inf:
            confidence = min(confidence, limit(local))
        fed = self.first_seen.setdefault(vector, self.fed_bits)
        unfed = self.problem.first_shift - self.problem.last_shift - fed
        finding = Finding(vector, confidence - toll, fed * LOG10_2, unfed * LOG10_2)
        if finding.confidence >= options.min_confidence and height(vector) <= (
            options.max_height or math.inf
        ):
            if is_independent(vector, (found.vector for found in self.relations)):
                self.relations.append(finding)
            return True
        if self.goal.is_served_by(vector) and (
            self.candidate is None or finding.confidence > self.candidate.confidence
        ):
            self.candidate = finding
        return False

    def _crowding_limit(self, vector: Vector, row: Row, rows: Sequence[Row]) -> float:
        """The most confidence that is due where some values nearly obey relations they miss."""
        shift = max(self.reduction.shift, 0)
        certain = max(shift, self.problem.last_shift)  # Bits past the radii are no evidence.
        limit = math.inf
        for part in dense_parts(rows, shift):
            generators = _shortened([member.vector for member in part])
            if row in part and any(map(self._is_ruled_out, generators)):
                limit = min(limit, confidence_within(vector, part, certain))
        used = [self.indices[i] for i in support(vector)]
        if limit < self.goal.options.min_confidence and len(used) < len(vector):
            return self._confidence_alone(self._widen(vector), used)
        return limit

    def _confidence_alone(self, vector: Vector, used: Sequence[int]) -> float:
        """The crowding may come from values that the vector does not use: look without them."""
        options = SearchOptions(min_confidence=self.goal.options.min_confidence, effort=0)
        alone = Hunt(self.sample, used, Goal(options, find_all=True))
        alone.feed()
        alone.squeeze()
        spanned = not is_independent(vector, (found.vector for found in alone.relations))
        return min(found.confidence for found in alone.relations) if spanned else 0.0

    def _widen(self, local: Vector) -> Vector:
        vector = [0] * self.sample.size
        for index, entry in zip(self.indices, local, strict=True):
            vector[index] = entry
        return normalised(vector)


def is_independent(vector: Vector, others: Iterable[Vector]) -> bool:
    rows = [list(other) for other in others]
    return not rows or fmpz_mat([*rows, list(vector)]).rank() > len(rows)


def _shortened(vectors: list[Vector]) -> list[Vector]:
    """A reduced basis of the lattice that independent vectors generate."""
    if len(vectors) == 1:
        return vectors
    return integer_rows(fmpz_mat([list(vector) for vector in vectors]).lll())


def _reduced_against(vector: Vector, settled: list[Vector]) -> Vector:
    """The vector less the combination of settled ones that brings it nearest to zero."""
    if not settled:
        return vector
    basis, row = fmpz_mat([list(v) for v in settled]), fmpz_mat([list(vector)])
    multiples = (basis * basis.transpose()).solve(basis * row.transpose())
    return integer_rows(row - fmpz_mat([[x.round() for x in multiples.entries()]]) * basis)[0]
