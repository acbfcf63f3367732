"""Gates and counting constraints that several families share."""

import itertools
from collections.abc import Sequence

from ..reinforcement.gates import FALSE, TRUE, Bit, Circuit, Word

# Above this many bits, a counter takes fewer clauses than one for each pair.
_MOST_PAIRWISE = 12


class Encoder(Circuit):
    def word(self, width: int) -> Word:
        return [self.fresh() for _ in range(width)]

    def both(self, left: Bit, right: Bit) -> Bit:
        if FALSE in (left, right) or left == -right:
            return FALSE
        if TRUE in (left, right) or left == right:
            return right if left == TRUE else left
        output = self.fresh()
        self.require([-output, left], [-output, right], [output, -left, -right])
        return output

    def either(self, left: Bit, right: Bit) -> Bit:
        return -self.both(-left, -right)

    def is_less(self, left: Word, right: Word) -> Bit:
        result = FALSE
        for x, y in zip(left, right, strict=True):
            result = self.majority(-x, y, result)
        return result

    def require_different(self, left: Word, right: Word) -> None:
        self.require(list(map(self.parity, left, right)))

    def at_most_one(self, bits: Sequence[Bit]) -> None:
        if len(bits) > _MOST_PAIRWISE:
            self.at_most(1, bits)
        else:
            self.require(*([-x, -y] for x, y in itertools.combinations(bits, 2)))

    def exactly_one(self, bits: Sequence[Bit]) -> None:
        self.require(bits)
        self.at_most_one(bits)

    def at_most(self, most: int, bits: Sequence[Bit]) -> None:
        """The sequential counter (Sinz, CP 2005)."""
        reached = [TRUE] + [FALSE] * most
        for index, bit in enumerate(bits):
            self.require([-bit, -reached[most]])
            after = [TRUE, *(self.fresh() if n <= index else FALSE for n in range(most))]
            for count in range(1, most + 1):
                self.require([-reached[count], after[count]])
                self.require([-bit, -reached[count - 1], after[count]])
            reached = after

    def total(self, bits: Sequence[Bit], cap: int) -> Word:
        """The totalizer (Bailleux and Boufkhad, CP 2003): bit n is true if over n of them are."""
        if len(bits) == 1:
            return list(bits)
        left, right = (
            self.total(it, cap) for it in (bits[: len(bits) // 2], bits[len(bits) // 2 :])
        )
        counts = self.word(min(len(bits), cap))
        for (i, x), (j, y) in itertools.product(
            enumerate([TRUE, *left]), enumerate([TRUE, *right])
        ):
            if 0 < i + j <= len(counts):
                self.require([-x, -y, counts[i + j - 1]])
        return counts
