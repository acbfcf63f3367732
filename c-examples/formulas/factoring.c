/* Writes the formula "a * b = N, with a and b of BITS bits each", as a schoolbook multiplier.
 *
 *     factoring BITS N
 *
 * Variables 1 to BITS are a, lowest bit first, and the next BITS are b. A prime N of more than
 * BITS bits makes the formula unsatisfiable. */
#include <stdio.h>
#include <stdlib.h>

enum { MAX_BITS = 31 };

/* The circuit is built twice: to count for the header, and to print. */
static int printing, variables, clauses;

static void clause(const int *literals, int length) {
    clauses++;
    if (!printing) return;
    for (int i = 0; i < length; i++) printf("%d ", literals[i]);
    puts("0");
}

#define CLAUSE(...) clause((int[]){__VA_ARGS__}, sizeof((int[]){__VA_ARGS__}) / sizeof(int))

static int and_gate(int x, int y) {
    const int out = ++variables;
    CLAUSE(-out, x), CLAUSE(-out, y), CLAUSE(out, -x, -y);
    return out;
}

static int xor_gate(int x, int y) {
    const int out = ++variables;
    CLAUSE(-out, x, y), CLAUSE(-out, -x, -y), CLAUSE(out, -x, y), CLAUSE(out, x, -y);
    return out;
}

/* Adds `bit` and `*carry` to `*sum`. A 0 stands for a wire that is always false. */
static void add_bit(int *sum, int bit, int *carry) {
    const int x = *sum, y = *carry;
    if (x && y) {
        const int half = xor_gate(x, bit), both = and_gate(x, bit), passed = and_gate(half, y);
        *sum = xor_gate(half, y), *carry = -and_gate(-both, -passed);
    } else if (x || y) {
        *sum = xor_gate(x + y, bit), *carry = and_gate(x + y, bit);
    } else {
        *sum = bit;
    }
}

static void build(int bits, unsigned long long n) {
    int product[2 * MAX_BITS] = {0};
    variables = 2 * bits, clauses = 0;
    for (int row = 0; row < bits; row++) {
        int carry = 0;
        for (int i = 0; i < bits; i++)
            add_bit(&product[row + i], and_gate(1 + i, 1 + bits + row), &carry);
        product[row + bits] = carry;
    }
    for (int i = 0; i < 2 * bits; i++) CLAUSE(n >> i & 1 ? product[i] : -product[i]);
}

int main(int argc, char **argv) {
    char *after_bits = "", *after_n = "";
    const long bits = argc == 3 ? strtol(argv[1], &after_bits, 10) : 0;
    const unsigned long long n = argc == 3 ? strtoull(argv[2], &after_n, 10) : 0;
    if (*after_bits || *after_n || bits < 2 || bits > MAX_BITS || n >> 2 * bits) {
        fprintf(stderr, "usage: factoring BITS N, with BITS from 2 to %d and N below 4^BITS\n",
                MAX_BITS);
        return 1;
    }
    build((int)bits, n);
    printf("c Is %llu the product of two numbers of %ld bits?\n", n, bits);
    printf("c Made by c-examples/formulas/factoring.c: factoring %ld %llu\n", bits, n);
    printf("p cnf %d %d\n", variables, clauses);
    printing = 1;
    build((int)bits, n);
    return 0;
}
