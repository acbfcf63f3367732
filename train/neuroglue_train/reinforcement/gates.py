"""Gates and adders as clauses. Constant inputs are folded, and cost no variable."""

import itertools
from collections.abc import Iterable

from ..formula import Formula

Bit = int
"""A DIMACS literal, or one of the two constants. A minus sign negates either."""
Word = list[Bit]
"""The least significant bit first."""

TRUE = 1 << 31
FALSE = -TRUE


def is_constant(bit: Bit) -> bool:
    return abs(bit) == TRUE


def constant_word(value: int, width: int) -> Word:
    return [TRUE if value >> place & 1 else FALSE for place in range(width)]


class Circuit:
    def __init__(self) -> None:
        self._variables = 0
        self._clauses: list[list[int]] = []

    def formula(self) -> Formula:
        return Formula.of(self._variables, self._clauses)

    def fresh(self) -> Bit:
        self._variables += 1
        return self._variables

    def require(self, *clauses: Iterable[Bit]) -> None:
        for clause in map(set, clauses):
            if TRUE not in clause and not any(-bit in clause for bit in clause):
                self._clauses.append(sorted(clause - {FALSE}, key=abs))

    def parity(self, *bits: Bit) -> Bit:
        inputs = [bit for bit in bits if not is_constant(bit)]
        sign = -1 if bits.count(TRUE) % 2 else 1
        if len(inputs) < 2:
            return sign * (inputs[0] if inputs else FALSE)
        if len(inputs) > 3:
            return sign * self.parity(self.parity(*inputs[:3]), *inputs[3:])
        output = self.fresh()
        for signs in itertools.product((1, -1), repeat=len(inputs)):
            implied = output if signs.count(-1) % 2 else -output
            self.require([*(sign * bit for sign, bit in zip(signs, inputs, strict=True)), implied])
        return sign * output

    def choice(self, condition: Bit, then: Bit, otherwise: Bit) -> Bit:
        if is_constant(condition) or then == otherwise:
            return then if condition == TRUE else otherwise
        if is_constant(then) and is_constant(otherwise):
            return condition if then == TRUE else -condition
        output = self.fresh()
        for selected, bit in ((condition, then), (-condition, otherwise)):
            self.require([-selected, -bit, output], [-selected, bit, -output])
        return output

    def majority(self, *bits: Bit) -> Bit:
        x, y, z = sorted(bits, key=is_constant)
        if is_constant(y):
            return y if y == z else x
        output = self.fresh()
        for first, second in itertools.combinations(bits, 2):
            self.require([-first, -second, output], [first, second, -output])
        return output

    def add(self, left: Word, right: Word) -> Word:
        """A ripple-carry adder that drops its last carry."""
        total, carry = [], FALSE
        for x, y in zip(left[:-1], right[:-1], strict=True):
            bit, carry = self._add_bits(x, y, carry)
            total.append(bit)
        return [*total, self.parity(left[-1], right[-1], carry)]

    def _add_bits(self, *bits: Bit) -> tuple[Bit, Bit]:
        """The sum and the carry, which share their clauses: ten, or six with a constant input."""
        x, y, z = sorted(bits, key=is_constant)
        if is_constant(y):
            return self.parity(*bits), self.majority(*bits)
        total, carry = self.fresh(), self.fresh()
        if is_constant(z):
            # Negating an adder's inputs negates its outputs, so adding 1 mirrors adding 0.
            x, y, s, c = (bit if z == FALSE else -bit for bit in (x, y, total, carry))
            self.require([-c, x], [-c, -s], [-x, -y, c], [x, y, -s], [x, -y, s], [-x, y, s])
        else:
            for p, q, r, s, c in ((x, y, z, total, carry), (-x, -y, -z, -total, -carry)):
                self.require([-p, -q, c], [-s, -c, r])
                self.require([-p, q, r, s], [p, -q, r, s], [p, q, r, -s])
        return total, carry
