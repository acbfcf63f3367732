/* The calls of model checkers and SMT solvers, beyond IPASIR. */
#include "support.h"

#define CONSTRAIN(solver, ...) constrain(solver, (const int32_t[]){__VA_ARGS__, 0})
#define OK(call) CHECK((call) == NEUROGLUE_OK)

static void constrain(void *s, const int32_t *literals) {
    do neuroglue_constrain(s, *literals);
    while (*literals++);
}

static int option_is(void *s, const char *name, const char *expected) {
    const char *value = NULL;
    OK(neuroglue_get_option(s, name, &value));
    return !strcmp(value, expected);
}

static int file_is(const char *path, const char *expected) {
    char text[256] = "";
    FILE *file = fopen(path, "r");
    CHECK(file && fread(text, 1, sizeof text - 1, file) && !fclose(file));
    return !strcmp(text, expected);
}

static int count_and_stop(void *calls) {
    return ++*(int *)calls;
}

static void a_constraint_lasts_for_one_solve(void) {
    void *s = ipasir_init();
    CLAUSE(s, -1, 3);
    CONSTRAIN(s, 1, 2);
    CHECK(SOLVE(s, -2) == 10 && ipasir_val(s, 3) == 3 && !neuroglue_constraint_failed(s));
    CONSTRAIN(s, 1, 2);
    CHECK(SOLVE(s, 4, -2, -3) == 20 && neuroglue_constraint_failed(s));
    CHECK(ipasir_failed(s, 2) && ipasir_failed(s, 3) && !ipasir_failed(s, 4));
    CHECK(SOLVE(s, -2, -3) == 10 && !neuroglue_constraint_failed(s));

    CONSTRAIN(s, 2);
    CHECK(SOLVE(s, 1, -3) == 20 && !neuroglue_constraint_failed(s));
    CONSTRAIN(s, 2);
    CONSTRAIN(s, -2);
    CHECK(ipasir_solve(s) == 10 && ipasir_val(s, 2) == -2);
    neuroglue_constrain(s, 0);
    CHECK(ipasir_solve(s) == 20 && neuroglue_constraint_failed(s));
    neuroglue_constrain(s, 0);
    neuroglue_terminate(s);
    CHECK(ipasir_solve(s) == 0 && ipasir_solve(s) == 10);
    ipasir_release(s);
}

static void closing_an_open_constraint_mends_it(void) {
    void *s = ipasir_init();
    neuroglue_constrain(s, -1);
    CHECK(ipasir_solve(s) == 0 && error_says(s, "open"));
    neuroglue_constrain(s, 0);
    CHECK(SOLVE(s, 1) == 20);
    ipasir_release(s);
}

static void a_limit_lasts_for_one_solve(void) {
    const char *names[] = {"conflicts", "decisions", "ticks"};
    for (size_t i = 0; i < COUNT(names); i++) {
        void *s = ipasir_init();
        add_pigeons(s, 6);
        OK(neuroglue_limit(s, names[i], 20));
        CHECK(ipasir_solve(s) == 0 && statistic(s, names[i]) >= 20 && statistic(s, "conflicts") < 30);
        CHECK(option_is(s, names[i], "-1") && ipasir_solve(s) == 20);
        ipasir_release(s);
    }
}

static void a_limit_takes_the_place_of_its_option(void) {
    void *s = ipasir_init();
    CLAUSE(s, 1, 2, 3);
    set(s, "lucky", "0");
    set(s, "decisions", "0");
    OK(neuroglue_limit(s, "decisions", -7));
    CHECK(ipasir_solve(s) == 10 && ipasir_solve(s) == 0);
    OK(neuroglue_limit(s, "decisions", INT64_MAX));
    CHECK(ipasir_solve(s) == 10);
    ipasir_release(s);
}

/* cvc5/cvc5#12809 */
static void assumptions_use_up_no_limit(void) {
    void *s = ipasir_init();
    CLAUSE(s, -1, 2);
    OK(neuroglue_limit(s, "decisions", 0));
    CHECK(SOLVE(s, 1, -2) == 20);
    ipasir_release(s);
}

static void only_implied_literals_are_fixed(void) {
    void *s = ipasir_init();
    CLAUSE(s, 1);
    CLAUSE(s, -1, -2);
    CHECK(SOLVE(s, 3) == 10);
    CHECK(neuroglue_fixed(s, 1) == 1 && neuroglue_fixed(s, -1) == -1);
    CHECK(neuroglue_fixed(s, 2) == -1 && neuroglue_fixed(s, -2) == 1);
    CHECK(!neuroglue_fixed(s, 3) && !neuroglue_fixed(s, 4));
    CHECK(!neuroglue_fixed(s, 0) && !neuroglue_fixed(s, INT32_MIN));
    ipasir_release(s);
}

static void a_phase_lasts_until_it_is_lifted(void) {
    void *s = ipasir_init();
    CLAUSE(s, 1, 2);
    OK(neuroglue_phase(s, -1));
    for (int round = 0; round < 2; round++) {
        CHECK(ipasir_solve(s) == 10 && ipasir_val(s, 1) == -1);
        CHECK(SOLVE(s, 1, 2) == 10);
    }
    OK(neuroglue_unphase(s, 1));
    CHECK(SOLVE(s, 2) == 10 && ipasir_val(s, 1) == 1);
    ipasir_release(s);
}

static void simplifying_spares_frozen_variables(void) {
    void *s = ipasir_init();
    CLAUSE(s, 1, 2);
    CLAUSE(s, -2, 3);
    for (int32_t variable = 1; variable <= 3; variable++) OK(neuroglue_freeze(s, variable));
    OK(neuroglue_freeze(s, -2));
    OK(neuroglue_melt(s, 2));
    CHECK(neuroglue_frozen(s, -2) && !neuroglue_frozen(s, 4));
    CHECK(neuroglue_simplify(s, 2) == 0 && statistic(s, "eliminated") == 0);
    OK(neuroglue_melt(s, 2));
    OK(neuroglue_melt(s, 2));
    CHECK(!neuroglue_frozen(s, 2));
    CHECK(neuroglue_simplify(s, 2) == 0 && statistic(s, "eliminated") == 1);
    CHECK(statistic(s, "decisions") == 0 && SOLVE(s, -1) == 10 && ipasir_val(s, 2) == 2);
    ipasir_assume(s, -1);
    ipasir_assume(s, -3);
    CHECK(neuroglue_simplify(s, 0) == 20 && ipasir_failed(s, 1) && ipasir_solve(s) == 10);
    ipasir_release(s);
}

static void variables_are_named_or_reserved(void) {
    void *s = ipasir_init();
    CHECK(neuroglue_variables(s) == 0);
    CLAUSE(s, -7, 2);
    OK(neuroglue_reserve(s, 5));
    CHECK(neuroglue_variables(s) == 7);
    OK(neuroglue_reserve(s, INT32_MAX));
    CHECK(ipasir_solve(s) == 10 && neuroglue_variables(s) == INT32_MAX);
    ipasir_release(s);
}

static void an_xor_is_dumped_as_clauses_and_bars_a_proof(void) {
    void *s = ipasir_init(), *proved = ipasir_init(), *reader = ipasir_init();
    const int32_t pair[] = {1, -2}, five[] = {3, 4, 5, 6, 7};
    OK(neuroglue_add_xor(s, pair, 2));
    OK(neuroglue_write_dimacs(s, "cnf"));
    CHECK(file_is("cnf", "p cnf 2 2\n-1 2 0\n1 -2 0\n"));
    CHECK(neuroglue_trace_proof(s, "cnf", "drat") == NEUROGLUE_ERROR_STATE && error_says(s, "XOR"));
    CHECK(file_is("cnf", "p cnf 2 2\n-1 2 0\n1 -2 0\n"));
    CHECK(neuroglue_add_xor(s, NULL, 1) == NEUROGLUE_ERROR_NULL);
    OK(neuroglue_add_xor(s, five, 5));
    CHECK(SOLVE(s, 3, 4, -5, -6) == 10 && ipasir_val(s, 7) == 7 && neuroglue_variables(s) == 7);
    CHECK(ipasir_val(s, 8) == -8 && SOLVE(s, 8, 3, 4, -5, -6, -7) == 20 && !ipasir_failed(s, 8));
    OK(neuroglue_add_xor(s, NULL, 0));
    CHECK(ipasir_solve(s) == 20);

    FILE *file = fopen("xor", "w");
    CHECK(file && fputs("p cnf 2 2\n1 0\nx1 2 0\n", file) >= 0 && !fclose(file));
    OK(neuroglue_read_dimacs(reader, "xor", NULL, 1, NULL));
    CHECK(ipasir_solve(reader) == 10 && ipasir_val(reader, 2) == -2);
    OK(neuroglue_trace_proof(proved, "/dev/null", "drat"));
    CHECK(neuroglue_add_xor(proved, pair, 2) == NEUROGLUE_ERROR_STATE);
    CHECK(neuroglue_read_dimacs(proved, "xor", NULL, 1, NULL) == NEUROGLUE_ERROR_STATE);
    CHECK(SOLVE(proved, -1, 2) == 10);
    ipasir_release(s), ipasir_release(proved), ipasir_release(reader);
}

static void a_dump_holds_the_closed_clauses(void) {
    void *s = ipasir_init();
    CLAUSE(s, -2);
    CHECK(SOLVE(s, 1) == 10);
    CLAUSE(s, 1, 3);
    ipasir_add(s, 4);
    CHECK(neuroglue_write_dimacs(s, "no/folder") == NEUROGLUE_ERROR_FILE);
    CHECK(neuroglue_write_dimacs(s, "/dev/full") == NEUROGLUE_ERROR_FILE);
    OK(neuroglue_write_dimacs(s, "cnf"));
    CHECK(file_is("cnf", "p cnf 4 2\n-2 0\n1 3 0\n") && ipasir_val(s, 1) == 1);

    neuroglue_constrain(s, INT32_MIN);
    CHECK(neuroglue_write_dimacs(s, "cnf") < 0 && file_is("cnf", "p cnf 4 2\n-2 0\n1 3 0\n"));
    CHECK(!neuroglue_clone(s) && error_says(s, "not a literal"));
    ipasir_release(s);
}

static void a_clone_searches_alike_and_lives_alone(void) {
    void *s = ipasir_init();
    refocus_often(s);
    add_endless(s);
    OK(neuroglue_limit(s, "conflicts", 100));
    CHECK(SOLVE(s, ENDLESS) == 0);
    OK(neuroglue_limit(s, "conflicts", 100));
    ipasir_assume(s, ENDLESS);
    void *clone = neuroglue_clone(s);
    CHECK(clone && option_is(clone, "refocus_interval", "20"));
    CHECK(ipasir_solve(s) == 0 && ipasir_solve(clone) == 0 && statistic(clone, "conflicts") >= 200);
    CHECK(statistic(s, "ticks") == statistic(clone, "ticks"));

    CLAUSE(s, ENDLESS);
    CHECK(SOLVE(s, -ENDLESS) == 20);
    ipasir_release(s);
    CHECK(SOLVE(clone, -ENDLESS) == 10);
    ipasir_release(clone);
}

static void a_clone_has_no_callback_proof_or_stop(void) {
    int calls = 0;
    void *s = ipasir_init();
    OK(neuroglue_trace_proof(s, "proof", "lidrup"));
    CHECK(SOLVE(s, -1) == 10);
    FILE *proof = fopen("proof", "r");
    CHECK(proof && !fseek(proof, 0, SEEK_END));
    ipasir_set_terminate(s, &calls, count_and_stop);
    neuroglue_terminate(s);

    void *clone = neuroglue_clone(s);
    CHECK(ipasir_val(clone, 1) == -1 && SOLVE(clone, 1) == 10 && calls == 0);
    ipasir_release(clone);
    CHECK(fgetc(proof) == EOF && !fclose(proof));
    CHECK(ipasir_solve(s) == 0 && calls == 0);
    ipasir_release(s);
}

static void options_read_back(void) {
    CHECK(!setenv("NEUROGLUE_OPTIONS", "seed=7", 1));
    void *s = ipasir_init();
    OK(neuroglue_set_kappa(s, 2.5));
    set(s, "preset", "paper");
    CHECK(option_is(s, "seed", "7") && option_is(s, "kappa", "2.5"));
    CHECK(option_is(s, "mode", "stable") && option_is(s, "model", "embedded"));
#ifdef WITH_NET
    OK(neuroglue_set_model_path(s, MODEL_FILE));
    CHECK(option_is(s, "model", MODEL_FILE));
#endif
    ipasir_release(s);
}

static void bad_requests_are_refused(void) {
    int (*const hints[])(void *, int32_t) = {neuroglue_phase, neuroglue_unphase, neuroglue_freeze,
                                             neuroglue_melt};
    const char *value = NULL;
    void *s = ipasir_init();
    CHECK(SOLVE(s, 1) == 10);
    for (size_t i = 0; i < COUNT(hints); i++) {
        CHECK(hints[i](s, 0) == NEUROGLUE_ERROR_ARGUMENT);
        CHECK(hints[i](s, INT32_MIN) == NEUROGLUE_ERROR_ARGUMENT);
        CHECK(hints[i](NULL, 1) == NEUROGLUE_ERROR_NULL);
    }
    CHECK(neuroglue_limit(s, "tick", 0) == NEUROGLUE_ERROR_ARGUMENT && error_says(s, "'ticks'"));
    CHECK(neuroglue_get_option(s, "sed", &value) == NEUROGLUE_ERROR_ARGUMENT && !value);
    CHECK(neuroglue_simplify(s, -1) == NEUROGLUE_ERROR_ARGUMENT && error_says(s, "'rounds'"));
    CHECK(neuroglue_reserve(s, -1) == NEUROGLUE_ERROR_ARGUMENT);
    CHECK(neuroglue_limit(s, NULL, 0) == NEUROGLUE_ERROR_NULL);
    CHECK(neuroglue_get_option(s, "seed", NULL) == NEUROGLUE_ERROR_NULL);
    CHECK(neuroglue_write_dimacs(s, NULL) == NEUROGLUE_ERROR_NULL);
    CHECK(ipasir_val(s, 1) == 1 && ipasir_solve(s) == 10);
    ipasir_release(s);

    neuroglue_constrain(NULL, 1);
    CHECK(!neuroglue_constraint_failed(NULL) && !neuroglue_fixed(NULL, 1));
    CHECK(!neuroglue_frozen(NULL, 1) && !neuroglue_variables(NULL) && !neuroglue_clone(NULL));
    CHECK(neuroglue_simplify(NULL, 1) == NEUROGLUE_ERROR_NULL);
}

static int meddle(void *s) {
    CHECK(!neuroglue_clone(s) && error_says(s, "callback"));
    CHECK(neuroglue_simplify(s, 1) == NEUROGLUE_ERROR_BUSY);
    CHECK(neuroglue_freeze(s, 1) == NEUROGLUE_ERROR_BUSY);
    return 1;
}

static void a_callback_may_only_stop_a_simplification(void) {
    void *s = ipasir_init();
    CLAUSE(s, 1);
    ipasir_set_terminate(s, s, meddle);
    CHECK(neuroglue_simplify(s, 1) == 0 && !neuroglue_frozen(s, 1));
    ipasir_set_terminate(s, NULL, NULL);
    CHECK(neuroglue_simplify(s, 1) == 10 && ipasir_val(s, 1) == 1);
    ipasir_release(s);
}

int main(int argc, char **argv) {
    const struct test_case cases[] = {
        CASE(a_constraint_lasts_for_one_solve),
        CASE(closing_an_open_constraint_mends_it),
        CASE(a_limit_lasts_for_one_solve),
        CASE(a_limit_takes_the_place_of_its_option),
        CASE(assumptions_use_up_no_limit),
        CASE(only_implied_literals_are_fixed),
        CASE(a_phase_lasts_until_it_is_lifted),
        CASE(simplifying_spares_frozen_variables),
        CASE(variables_are_named_or_reserved),
        CASE(an_xor_is_dumped_as_clauses_and_bars_a_proof),
        CASE(a_dump_holds_the_closed_clauses),
        CASE(a_clone_searches_alike_and_lives_alone),
        CASE(a_clone_has_no_callback_proof_or_stop),
        CASE(options_read_back),
        CASE(bad_requests_are_refused),
        CASE(a_callback_may_only_stop_a_simplification),
    };
    return run_case(cases, COUNT(cases), argc, argv);
}
