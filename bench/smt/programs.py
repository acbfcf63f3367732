"""Generates C programs for CBMC, of the kinds that its users check. Some have a fault."""

from random import Random

from bench.smt.problems import Lines, as_families


def _sorting(random: Random) -> Lines:
    """Insertion sort leaves an array sorted, with every element still in it."""
    size, kind = random.randint(6, 7), random.choice(["uint8_t", "int16_t", "int32_t"])
    yield f"""int main(void) {{
  {kind} a[{size}], probe = nondet_word();
  int before = 0, after = 0;
  for (int i = 0; i < {size}; i++) a[i] = nondet_word(), before |= a[i] == probe;
  for (int i = 1; i < {size}; i++)
    for (int j = i; j > 0; j--)
      if (a[j - 1] > a[j]) {{ {kind} moved = a[j]; a[j] = a[j - 1], a[j - 1] = moved; }}
  for (int i = 0; i < {size}; i++) after |= a[i] == probe;
  for (int i = 1; i < {size}; i++) assert(a[i - 1] <= a[i]);
  assert(before == after);
}}"""


def _queue(random: Random) -> Lines:
    """A ring buffer acts as an array that shifts, under any calls."""
    room, steps = random.randint(4, 7), random.randint(20, 28)
    fault = f" && step != {steps - 3}" if random.random() < 0.3 else ""
    yield f"""int main(void) {{
  uint8_t ring[{room}], plain[{room}];
  unsigned first = 0, next = 0, count = 0;
  for (int step = 0; step < {steps}; step++) {{
    if (nondet_word() & 1) {{
      if (count == {room}) continue;
      plain[count++] = ring[next] = nondet_word();
      if (++next == {room}) next = 0;
    }} else if (count > 0) {{
      assert(ring[first] == plain[0]);
      for (int i = 1; i < {room}; i++) plain[i - 1] = plain[i];
      count--;
      if (++first == {room}{fault}) first = 0;
    }}
  }}
}}"""


def _table(random: Random) -> Lines:
    """A hash table with linear probing finds each key that it was given."""
    room, keys = random.choice([8, 16]), random.randint(4, 5)
    shift = random.randint(2, 6)
    yield f"""uint16_t slots[{room}];
unsigned find(uint16_t key) {{
  unsigned place = (key ^ key >> {shift}) % {room};
  for (int i = 0; i < {keys} && slots[place] && slots[place] != key; i++)
    place = (place + 1) % {room};
  return place;
}}
int main(void) {{
  uint16_t keys[{keys}];
  for (int i = 0; i < {keys}; i++) keys[i] = nondet_word() | 256, slots[find(keys[i])] = keys[i];
  for (int i = 0; i < {keys}; i++) assert(slots[find(keys[i])] == keys[i]);
}}"""


def _arithmetic(random: Random) -> Lines:
    """Routines that work bit by bit meet their specifications."""
    bits = random.randint(8, 10)
    root_bits = random.randint(11, 14)
    yield random.choice(
        [
            f"""int main(void) {{
  uint32_t x = nondet_word() % (1u << {bits}), y = nondet_word() % (1u << {bits}) + 1;
  uint32_t quotient = 0, rest = 0;
  for (int i = {bits} - 1; i >= 0; i--) {{
    rest = rest << 1 | (x >> i & 1);
    if (rest >= y) rest -= y, quotient |= 1u << i;
  }}
  assert(rest < y);
  assert(quotient * y + rest == x);
}}""",
            f"""int main(void) {{
  uint32_t x = nondet_word() % (1u << 2 * {root_bits}), root = 0;
  for (int i = {root_bits} - 1; i >= 0; i--)
    if ((root | 1u << i) * (root | 1u << i) <= x) root |= 1u << i;
  assert(root * root <= x);
  assert((root + 1) * (root + 1) > x);
}}""",
        ]
    )


def _parser(random: Random) -> Lines:
    """A decoder of runs stays within its buffers, unless its test of the room is off by one."""
    length, room = random.randint(5, 7) * 2, random.randint(16, 24)
    yield f"""int main(void) {{
  uint8_t packed[{length}], plain[{room}];
  unsigned filled = 0, promised = 0;
  for (int i = 0; i < {length}; i++) packed[i] = nondet_word();
  for (int i = 0; i < {length}; i += 2) {{
    unsigned run = packed[i] % 8;
    if (filled + run > {room + (random.random() < 0.3)}) break;
    promised += run;
    for (unsigned j = 0; j < 7; j++)
      if (j < run) plain[filled++] = packed[i + 1];
    assert(!run || plain[filled - 1] == packed[i + 1]);
  }}
  assert(filled == promised);
}}"""


def _filter(random: Random) -> Lines:
    """A low-pass filter in floating point keeps its bound, if that is not too tight."""
    steps, share = random.randint(3, 6), random.randint(1, 9) / 10
    yield f"""float nondet_float(void);
int main(void) {{
  float state = 0;
  for (int step = 0; step < {steps}; step++) {{
    float sample = nondet_float();
    __CPROVER_assume(sample >= -1 && sample <= 1);
    state = {share}f * state + {1 - share:.1f}f * sample;
    assert(state <= {random.choice([0.9, 1.5, 2.0])}f);
  }}
}}"""


FAMILIES = as_families(
    [_sorting, _queue, _table, _arithmetic, _parser, _filter],
    "#include <assert.h>\n#include <stdint.h>\nuint32_t nondet_word(void);",
)
