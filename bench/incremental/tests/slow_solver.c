/* An IPASIR library for tests: plain backtracking, slowed down so that small inputs take time.
 * The environment variable FAULT makes it lie ("unsat", "model", "core") or hang ("hang").
 * Digits in it name single solves of the process that are to answer "unsatisfiable". */
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "ipasir.h"

enum { CAPACITY = 4096 };

typedef struct {
    int literals[CAPACITY], size, assumptions[CAPACITY], assumed, variables;
    signed char values[CAPACITY];
} Solver;

static int has_fault(const char *name) {
    const char *fault = getenv("FAULT");
    return fault && strcmp(fault, name) == 0;
}

static int must_deny(void) {
    static int solves = 0;
    const char *fault = getenv("FAULT");
    return has_fault("unsat") || (fault && ++solves < 10 && strchr(fault, '0' + solves));
}

static int is_false(const Solver *solver, int literal) {
    return solver->values[abs(literal)] * literal < 0;
}

static int has_conflict(const Solver *solver) {
    for (int index = 0; index < solver->assumed; index++)
        if (is_false(solver, solver->assumptions[index])) return 1;
    for (int index = 0, all_false = 1; index < solver->size; index++) {
        int literal = solver->literals[index];
        if (literal == 0 && all_false) return 1;
        all_false = literal == 0 || (all_false && is_false(solver, literal));
    }
    return 0;
}

static int search(Solver *solver, int variable) {
    if (has_conflict(solver)) return 0;
    if (variable > solver->variables) return 1;
    for (signed char value = -1; value <= 1; value += 2) {
        solver->values[variable] = value;
        if (search(solver, variable + 1)) return 1;
    }
    return solver->values[variable] = 0;
}

static void append(Solver *solver, int *list, int *size, int literal) {
    if (*size == CAPACITY || abs(literal) >= CAPACITY) abort();
    if (abs(literal) > solver->variables) solver->variables = abs(literal);
    list[(*size)++] = literal;
}

const char *ipasir_signature(void) { return "slow"; }
void *ipasir_init(void) { return calloc(1, sizeof(Solver)); }
void ipasir_release(void *handle) { free(handle); }

void ipasir_add(void *handle, int32_t literal) {
    Solver *solver = handle;
    append(solver, solver->literals, &solver->size, literal);
}

void ipasir_assume(void *handle, int32_t literal) {
    Solver *solver = handle;
    append(solver, solver->assumptions, &solver->assumed, literal);
}

int ipasir_solve(void *handle) {
    Solver *solver = handle;
    for (clock_t end = clock() + CLOCKS_PER_SEC / 200; clock() < end || has_fault("hang");) {}
    memset(solver->values, 0, sizeof solver->values);
    int satisfiable = !must_deny() && search(solver, 1);
    solver->assumed = 0;
    return satisfiable ? 10 : 20;
}

int32_t ipasir_val(void *handle, int32_t literal) {
    int variable = abs(literal);
    return ((Solver *)handle)->values[variable] > 0 && !has_fault("model") ? variable : -variable;
}

int ipasir_failed(void *handle, int32_t literal) {
    (void)handle, (void)literal;
    return !has_fault("core");
}
