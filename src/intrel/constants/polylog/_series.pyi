"""Power series of iterated integrals, summed in fixed point. See native/polylog/series.hpp."""

from collections.abc import Sequence

class SeriesTree:
    def __init__(
        self,
        nodes: Sequence[tuple[int, tuple[int, int, int, int], int]],
        planes: int,
        ratio: float,
        bits: int,
        instruction_set: str,
        /,
    ) -> None: ...
    def advance(self, seconds: float, /) -> bool: ...
    @property
    def terms(self) -> int: ...
    @property
    def terms_done(self) -> int: ...
    @property
    def scale(self) -> int: ...
    def sum(self, index: int, plane: int, /) -> int: ...
