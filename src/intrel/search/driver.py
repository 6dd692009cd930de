"""The search from values to verdict: precision, stages, exclusion and checkpoints."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from intrel.errors import InputError
from intrel.limits import MAX_DIGITS, MAX_VALUES
from intrel.runtime import Progress
from intrel.search.checkpoint import SearchCheckpoint
from intrel.search.confidence import LOG10_2, support
from intrel.search.hunt import Finding, Goal, Hunt, is_independent
from intrel.search.options import SearchOptions
from intrel.search.problem import GUARD_BITS, noise_levels
from intrel.search.reduction import LLL
from intrel.search.sample import Points, Sample, measured_bits
from intrel.search.verdict import Status, Vector, Verdict, height, normalised
from intrel.values.value import digits_to_bits

CONFIRMATION_DIGITS = 100
"""Computable values are known to this many digits more than the search is ever fed."""

PRECISION_GROWTH = 1.6
"""Balances evaluations that are repeated against digits that were not needed."""

LAG_DIGITS = 8
"""A relation may have been in reach for one feed before it was seen."""


def search(
    points: Points,
    options: SearchOptions,
    *,
    target: int | None = None,
    find_all: bool = False,
    attempts: int = 1,
    try_subsets: bool = True,
) -> Verdict:
    """Look for integers that combine the values to zero at every point.

    With `try_subsets`, a search that the least accurate values hold back is repeated without them.
    """
    size = len(points[0])
    if size > MAX_VALUES:
        raise InputError(f"{size} values are more than the limit of {MAX_VALUES}")
    goal = Goal(options, target, find_all, attempts)
    known_bits = measured_bits(points)
    if known_bits is None:
        hunt, bound = _raise_precision(points, goal)
    else:
        hunt = _start(Sample(points, known_bits + GUARD_BITS), goal)
        bound = _run(hunt, goal, is_last=True)
        if try_subsets and not _excludes(bound, goal, size):
            _search_accurate_subsets(hunt, goal)
    return _verdict(hunt, goal, bound)


def judge_basis(
    points: Points, options: SearchOptions, propose: Callable[[Sample], Sequence[Vector]]
) -> Verdict:
    """The verdict on a basis of all integer vectors that some other method has reduced."""
    digits = options.max_digits or default_max_digits(len(points[0]))
    bits = measured_bits(points) or digits_to_bits(digits)
    goal = Goal(replace(options, method="pslq"))  # Then nothing more is done to the basis.
    hunt = _start(Sample(points, bits + GUARD_BITS), goal)
    hunt.resume(propose(hunt.sample), hunt.problem.first_shift)
    hunt.squeeze()
    return _verdict(hunt, goal, None if hunt.is_over else hunt.norm_bound())


def assess(
    vector: Vector, points: Points, options: SearchOptions, known: Verdict
) -> Verdict | None:
    """The verdict on a vector derived from a found relation, or None if it does not hold."""
    bits = measured_bits(points) or digits_to_bits(known.digits_checked or CONFIRMATION_DIGITS)
    confidence = Sample(points, bits + GUARD_BITS).confidence(normalised(vector))
    if confidence is None or confidence < options.min_confidence:
        return None
    return replace(known, relation=normalised(vector), relations=(normalised(vector),))


def default_max_digits(size: int) -> int:
    """About twice what the paper's hardest fits need for their number of constants."""
    return min(MAX_DIGITS, max(1000, 20 * size + size**2 // 2))


def _raise_precision(points: Points, goal: Goal) -> tuple[Hunt, int | None]:
    size = len(points[0])
    cap = goal.options.max_digits or max(default_max_digits(size), _digits_of_rationals(points))
    digits = min(cap, 40 + 4 * size + size**2 // 20)
    previous = None
    while True:
        sample = Sample(points, digits_to_bits(digits + CONFIRMATION_DIGITS) + GUARD_BITS)
        hunt = _start(sample, goal, digits_to_bits(digits))
        if previous is not None:
            hunt.first_seen = {f.vector: previous.first_seen[f.vector] for f in previous.relations}
            hunt.resume(previous.basis(), previous.fed_bits)
        bound = _run(hunt, goal, is_last=digits == cap, may_load=previous is None)
        if hunt.is_over or digits == cap or _excludes(bound, goal, size):
            return hunt, bound
        previous, digits = hunt, min(cap, math.ceil(digits * PRECISION_GROWTH))


def _digits_of_rationals(points: Points) -> int:
    """Enough digits to reach every relation among the values that are rational."""
    parts = [part for point in points for value in point for part in value.exact or ()]
    return min(MAX_DIGITS, math.ceil(3 * LOG10_2 * sum(part.height_bits() for part in parts)))


def _start(sample: Sample, goal: Goal, max_bits: int | None = None) -> Hunt:
    if goal.options.method == "pslq" and len(sample.equations) > 1:
        raise InputError(
            "PSLQ searches a single real vector: complex values and several points need"
            " the method lll"
        )
    return Hunt(sample, range(sample.size), goal, max_bits)


def _run(hunt: Hunt, goal: Goal, is_last: bool, may_load: bool = True) -> int | None:
    """Take the hunt through its bits. Returns the norm bound, where one was proved."""
    with _watching(hunt, goal, may_load):
        bound = _try_to_exclude_early(hunt, goal)
        if bound is not None:
            return bound
        hunt.feed()
        if is_last:
            hunt.squeeze()
    if hunt.is_over or not is_last:
        return None
    bound = hunt.norm_bound()
    if not _excludes(bound, goal, hunt.problem.size):
        hunt.overshoot()
    return bound


@contextmanager
def _watching(hunt: Hunt, goal: Goal, may_load: bool) -> Iterator[None]:
    """Show the hunt's progress, and keep its checkpoint."""
    path = goal.options.checkpoint
    checkpoint = SearchCheckpoint(path, hunt) if path else None
    if checkpoint and may_load:
        checkpoint.resume()
    total = round((hunt.problem.first_shift - hunt.problem.last_shift) * LOG10_2)
    with Progress("searching", total, "digits") as progress:

        def on_pause() -> None:
            progress.update(round(hunt.fed_bits * LOG10_2))
            if checkpoint:
                checkpoint.save_if_due()

        hunt.reduction.on_pause = on_pause
        try:
            yield
        finally:
            hunt.reduction.on_pause = lambda: None
            if checkpoint:
                checkpoint.save()


def _try_to_exclude_early(hunt: Hunt, goal: Goal) -> int | None:
    """A height can often be ruled out with a fraction of the digits."""
    size, max_height = hunt.problem.size, goal.options.max_height
    if max_height is None:
        return None
    # The least Gram-Schmidt norm of an LLL basis lies some 0.03 n bits below their mean.
    bits = size * (math.log2(max_height) + math.log2(size) / 2 + 0.04 * size + 3)
    bits /= len(hunt.problem.equations)
    while bits < hunt.problem.first_shift - hunt.problem.last_shift:
        hunt.feed(math.ceil(bits))
        if hunt.is_over:
            return None
        hunt.reduction.polish(LLL)
        if _excludes(bound := hunt.norm_bound(), goal, size):
            return bound
        bits *= 2
    return None


def _excludes(bound: int | None, goal: Goal, size: int) -> bool:
    max_height = goal.options.max_height
    return bound is not None and max_height is not None and bound**2 > size * max_height**2


def _search_accurate_subsets(main: Hunt, goal: Goal) -> None:
    """Add to `main` what turns up when the least accurate values are left out, step by step."""
    indices = list(main.indices)
    while not main.is_over and len(indices := _more_accurate(main.sample, indices)) > 0:
        if goal.target is not None and goal.target not in indices:
            return
        hunt = Hunt(main.sample, indices, goal)
        hunt.feed()
        hunt.squeeze()
        for found in hunt.relations:
            if is_independent(found.vector, (known.vector for known in main.relations)):
                main.relations.append(found)
        candidates = filter(None, (main.candidate, hunt.candidate))
        main.candidate = max(candidates, key=lambda found: found.confidence, default=None)


def _more_accurate(sample: Sample, indices: Sequence[int]) -> list[int]:
    """The values whose radii are so much smaller than the worst that a new search is worth it."""
    levels = noise_levels([[equation[i] for i in indices] for equation in sample.equations])
    worst = max(levels)
    gain = max(8.0, -worst / 8)
    return [i for i, level in zip(indices, levels, strict=True) if level < worst - gain]


def _verdict(hunt: Hunt, goal: Goal, bound: int | None) -> Verdict:
    sample = hunt.sample
    relations = sorted(hunt.relations, key=lambda found: height(found.vector))
    common = Verdict(
        "inconclusive",
        norm_bound=bound,
        relations=tuple(found.vector for found in relations),
        digits_given=sample.digits_given(range(sample.size)),
        digits_used=round(hunt.fed_bits * LOG10_2),
        constraints=len(hunt.problem.equations),
    )
    best = next((found for found in relations if goal.is_served_by(found.vector)), None)
    if best is not None:
        found = _with_relation(common, best, sample, goal.options)
        return found if goal.find_all else replace(found, norm_bound=None)
    status: Status = "excluded" if _excludes(bound, goal, sample.size) else "inconclusive"
    if status == "excluded" or hunt.candidate is None:
        return replace(common, status=status)
    confidence = max(0.0, hunt.candidate.confidence)
    return replace(common, candidate=hunt.candidate.vector, confidence=confidence)


def _with_relation(
    verdict: Verdict, found: Finding, sample: Sample, options: SearchOptions
) -> Verdict:
    verdict = replace(verdict, status="found", relation=found.vector, confidence=found.confidence)
    if found.confidence == math.inf:
        return replace(verdict, digits_given=None, digits_used=0)
    given = sample.digits_given(support(found.vector))
    checked = given if given is not None else sample.digits
    spare = (found.confidence - options.min_confidence) / verdict.constraints
    unfed = found.unfed_digits
    used = math.ceil(checked - max(unfed, min(spare, unfed + LAG_DIGITS)))
    used = min(checked, max(1, math.ceil(found.fed_digits) if given is None else used))
    return replace(verdict, digits_given=given, digits_used=used, digits_checked=checked)
