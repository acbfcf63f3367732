/* A client of ccadical.h. It passes against NeuroGlue and against CaDiCaL 3.0.1 alike. */
#include <ccadical.h>

#include <string.h>

#include "formulas.h"

#define CLAUSE(solver, ...) send(ccadical_add, solver, (const int[]){__VA_ARGS__, 0})
#define CONSTRAIN(solver, ...) send(ccadical_constrain, solver, (const int[]){__VA_ARGS__, 0})

static void send(void (*call)(CCaDiCaL *, int), CCaDiCaL *s, const int *lits) {
    do call(s, *lits);
    while (*lits++);
}

static void add(void *s, int lit) { ccadical_add(s, lit); }

static int solve_pigeons(CCaDiCaL *s) {
    ccadical_assume(s, GUARD);
    return ccadical_solve(s);
}

static void the_older_names_give_a_model(CCaDiCaL *s) {
    CLAUSE(s, 1, 3), CLAUSE(s, -1);
    CHECK(ccadical_sat(s) == 10);
    CHECK(ccadical_deref(s, 1) == -1 && ccadical_deref(s, -1) == -1);
    CHECK(ccadical_val(s, 3) == 3 && ccadical_val(s, -3) == 3);
    CHECK(ccadical_val(s, 2) == -2 && ccadical_val(s, 9) == -9 && ccadical_val(s, -9) == -9);
}

static void failed_minds_the_sign(CCaDiCaL *s) {
    CLAUSE(s, -1, 2), CLAUSE(s, 3, 4);
    ccadical_assume(s, 3), ccadical_assume(s, -2), ccadical_assume(s, 1);
    CHECK(ccadical_solve(s) == 20);
    CHECK(ccadical_failed(s, 1) == 1 && ccadical_failed(s, -2) == 1);
    CHECK(!ccadical_failed(s, -1) && !ccadical_failed(s, 2) && !ccadical_failed(s, 3));
    ccadical_assume(s, 4), ccadical_assume(s, -4);
    CHECK(ccadical_solve(s) == 20 && ccadical_failed(s, 4) && ccadical_failed(s, -4));
    CHECK(ccadical_solve(s) == 10);
}

static void a_constraint_lasts_for_one_solve(CCaDiCaL *s) {
    CLAUSE(s, -1), CLAUSE(s, -2, -3);
    CONSTRAIN(s, 1, 2);
    ccadical_assume(s, 3);
    CHECK(ccadical_solve(s) == 20 && ccadical_constraint_failed(s) && ccadical_failed(s, 3));
    ccadical_assume(s, 3);
    CHECK(ccadical_solve(s) == 10);
    CONSTRAIN(s, 1), CONSTRAIN(s, 2);
    CHECK(ccadical_solve(s) == 10 && ccadical_val(s, 2) == 2);
}

static void units_are_fixed_before_a_solve(CCaDiCaL *s) {
    CLAUSE(s, -1, -2), CLAUSE(s, 3, 4), CLAUSE(s, 1);
    ccadical_assume(s, -3);
    CONSTRAIN(s, -4);
    CHECK(ccadical_fixed(s, 1) == 1 && ccadical_fixed(s, -1) == -1 && ccadical_fixed(s, 2) == -1);
    CHECK(ccadical_fixed(s, 3) == 0 && ccadical_fixed(s, 9) == 0);
    CHECK(ccadical_solve(s) == 20 && ccadical_fixed(s, 1) == 1 && ccadical_failed(s, -3));
    CHECK(ccadical_solve(s) == 10 && ccadical_fixed(s, 2) == -1 && ccadical_val(s, 1) == 1);
}

static void a_limit_lasts_for_one_solve(CCaDiCaL *s) {
    add_guarded_pigeons(s, add);
    ccadical_limit(s, "conflicts", 10);
    CHECK(ccadical_fixed(s, GUARD) == 0 && solve_pigeons(s) == 0);
    ccadical_limit(s, "decisions", 10);
    CHECK(solve_pigeons(s) == 0);
    ccadical_limit(s, "preprocessing", 1), ccadical_limit(s, "localsearch", 0);
    CHECK(solve_pigeons(s) == 20);
}

static void an_early_stop_ends_one_solve(CCaDiCaL *s) {
    add_guarded_pigeons(s, add);
    ccadical_terminate(s);
    CHECK(ccadical_fixed(s, GUARD) == 0 && solve_pigeons(s) == 0);
    CHECK(ccadical_solve(s) == 10);
}

static int stop(void *polls) { return ++*(int *)polls; }

static void count_short(void *count, int *clause) {
    int length = 0;
    while (clause[length]) CHECK(abs(clause[length++]) <= GUARD);
    CHECK(length <= 12);
    ++*(int *)count;
}

static void callbacks_come_and_go(CCaDiCaL *s) {
    int polls = 0, learned = 0;
    add_guarded_pigeons(s, add);
    ccadical_set_terminate(s, &polls, stop);
    CHECK(solve_pigeons(s) == 0 && polls > 0);
    ccadical_set_terminate(s, NULL, NULL);
    ccadical_set_learn(s, &learned, 12, count_short);
    CHECK(solve_pigeons(s) == 20 && learned > 0);
}

static void variables_are_counted_and_frozen(CCaDiCaL *s) {
    CHECK(ccadical_vars(s) == 0 && ccadical_declare_more_variables(s, 3) == 3);
    CHECK(ccadical_declare_one_more_variable(s) == 4 && ccadical_declare_more_variables(s, 0) == 4);
    CLAUSE(s, 1, -7);
    CHECK(ccadical_vars(s) == 7);
    ccadical_freeze(s, 1), ccadical_freeze(s, -1), ccadical_melt(s, 1);
    CHECK(ccadical_frozen(s, -1) == 1 && !ccadical_frozen(s, 7));
    ccadical_melt(s, -1);
    CHECK(!ccadical_frozen(s, 1));
}

static void phases_are_followed(CCaDiCaL *s) {
    ccadical_set_option(s, "lucky", 0), ccadical_set_option(s, "phase", 0);
    ccadical_set_option(s, "seed", 7), ccadical_set_option(s, "checkfrozen", 1);
    CHECK(ccadical_get_option(s, "seed") == 7 && ccadical_get_option(s, "lucky") == 0);
    CLAUSE(s, 1, -2, -3);
    ccadical_phase(s, 2), ccadical_phase(s, 3), ccadical_unphase(s, 3);
    CHECK(ccadical_solve(s) == 10);
    CHECK(ccadical_val(s, 1) == -1 && ccadical_val(s, 2) == 2 && ccadical_val(s, 3) == -3);
}

static void simplifying_may_refute(CCaDiCaL *s) {
    CLAUSE(s, 1, 2), CLAUSE(s, 1, -2), CLAUSE(s, -1, 2), CLAUSE(s, -1, -2);
    CHECK(ccadical_simplify(s) == 20 && ccadical_solve(s) == 20);
}

static void a_proof_goes_to_a_stream(CCaDiCaL *s) {
    char text[100] = "";
    FILE *file = tmpfile();
    ccadical_set_option(s, "binary", 0);
    CHECK(ccadical_trace_proof(s, file, "proof"));
    CLAUSE(s, 1, 2), CLAUSE(s, 1, -2), CLAUSE(s, -1, 2), CLAUSE(s, -1, -2);
    CHECK(ccadical_active(s) == 2 && ccadical_irredundant(s) == 4 && ccadical_solve(s) == 20);
    ccadical_conclude(s), ccadical_close_proof(s);
    rewind(file);
    CHECK(fread(text, 1, sizeof text - 1, file) && strstr(text, "\n0\n"));
    fclose(file);
}

int main(void) {
    void (*const cases[])(CCaDiCaL *) = {
        the_older_names_give_a_model,     failed_minds_the_sign,
        a_constraint_lasts_for_one_solve, units_are_fixed_before_a_solve,
        a_limit_lasts_for_one_solve,      an_early_stop_ends_one_solve,
        callbacks_come_and_go,            variables_are_counted_and_frozen,
        phases_are_followed,              simplifying_may_refute,
        a_proof_goes_to_a_stream,
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        CCaDiCaL *s = ccadical_init();
        ccadical_set_option(s, "quiet", 1);
        cases[i](s);
        ccadical_reset(s);
    }
    puts(ccadical_signature());
    return 0;
}
