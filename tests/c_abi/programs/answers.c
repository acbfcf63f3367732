/* What the IPASIR calls return, also when they are misused. */
#include "support.h"

static void signature_is_an_identifier(void) {
    const char *signature = ipasir_signature();
    CHECK(!strncmp(signature, "neuroglue_", 10) && strlen(signature) >= 15);
    CHECK(strspn(signature + 10, "0123456789_") == strlen(signature + 10));
}

static void values_follow_the_sign(void) {
    void *s = ipasir_init();
    CLAUSE(s, 3), CLAUSE(s, -4);
    CHECK(ipasir_val(s, 3) == 0);
    CHECK(ipasir_solve(s) == 10);
    CHECK(ipasir_val(s, 3) == 3 && ipasir_val(s, -3) == 3);
    CHECK(ipasir_val(s, 4) == -4 && ipasir_val(s, -4) == -4);
    CHECK(ipasir_val(s, 0) == 0 && ipasir_val(s, INT32_MIN) == 0);
    CHECK(SOLVE(s, 4) == 20 && ipasir_val(s, 3) == 0);
    ipasir_release(s);
}

static void a_model_outlasts_add_and_assume(void) {
    void *s = ipasir_init();
    CLAUSE(s, 1), CLAUSE(s, -2);
    CHECK(ipasir_solve(s) == 10);
    CLAUSE(s, 3, 4), CLAUSE(s, 2);
    ipasir_assume(s, -1);
    CHECK(ipasir_val(s, 1) == 1 && ipasir_val(s, 2) == -2 && ipasir_val(s, 3) == -3);
    ipasir_release(s);
}

static void an_unseen_variable_is_false(void) {
    void *s = ipasir_init();
    CLAUSE(s, 1, 2);
    CHECK(SOLVE(s, -9, 8) == 10);
    CHECK(ipasir_val(s, 9) == -9 && ipasir_val(s, 8) == 8);
    CHECK(ipasir_val(s, 4) == -4 && ipasir_val(s, -4) == -4);
    CHECK(ipasir_val(s, INT32_MAX) == -INT32_MAX);
    ipasir_release(s);
}

static void failed_takes_either_sign(void) {
    void *s = ipasir_init();
    CLAUSE(s, 2);
    CHECK(SOLVE(s, 5, -2) == 20);
    CLAUSE(s, 77);
    CHECK(ipasir_failed(s, -2) == 1 && ipasir_failed(s, 2) == 1);
    CHECK(!ipasir_failed(s, 77) && !ipasir_failed(s, 5));
    CHECK(!ipasir_failed(s, 0) && !ipasir_failed(s, INT32_MIN));
    CHECK(SOLVE(s, 6, 6, -6) == 20 && ipasir_failed(s, 6) && !ipasir_failed(s, 2));
    CHECK(ipasir_solve(s) == 10 && !ipasir_failed(s, 6));
    ipasir_release(s);
}

static void the_empty_clause_fails_no_assumption(void) {
    void *s = ipasir_init();
    CHECK(ipasir_solve(s) == 10);
    ipasir_add(s, 0);
    CHECK(ipasir_solve(s) == 20);
    CLAUSE(s, 1);
    CHECK(SOLVE(s, 1) == 20 && !ipasir_failed(s, 1));
    ipasir_release(s);
}

static void opposite_units_are_refuted_in_silence(void) {
    void *s = ipasir_init();
    CLAUSE(s, 1), CLAUSE(s, -1);
    CHECK(ipasir_solve(s) == 20 && !*neuroglue_last_error(s));
    ipasir_release(s);
}

static void the_next_free_variables_are_unconstrained(void) {
    void *s = ipasir_init();
    add_endless(s);
    set(s, "conflicts", "10000");
    CHECK(SOLVE(s, ENDLESS) == 0);
    for (int sign = -1; sign <= 1; sign += 2) {
        for (int fresh = 1; fresh <= 500; fresh++) ipasir_assume(s, sign * (ENDLESS + fresh));
        CHECK(SOLVE(s, -ENDLESS) == 10);
    }
    ipasir_release(s);
}

static void a_null_handle_is_ignored(void) {
    double value = 7;
    ipasir_add(NULL, 1), ipasir_assume(NULL, 1), ipasir_release(NULL);
    ipasir_set_terminate(NULL, NULL, NULL), ipasir_set_learn(NULL, NULL, 1, NULL);
    CHECK(!ipasir_solve(NULL) && !ipasir_val(NULL, 1) && !ipasir_failed(NULL, 1));
    neuroglue_add(NULL, 1), neuroglue_assume(NULL, 1), neuroglue_release(NULL);
    neuroglue_set_terminate(NULL, NULL, NULL), neuroglue_set_learn(NULL, NULL, 1, NULL);
    CHECK(!neuroglue_solve(NULL) && !neuroglue_val(NULL, 1) && !neuroglue_failed(NULL, 1));
    neuroglue_terminate(NULL);
    CHECK(neuroglue_set_model_path(NULL, NULL) == NEUROGLUE_ERROR_NULL);
    CHECK(neuroglue_set_temperature(NULL, 1) == NEUROGLUE_ERROR_NULL);
    CHECK(neuroglue_set_kappa(NULL, 1) == NEUROGLUE_ERROR_NULL);
    CHECK(neuroglue_set_option(NULL, "seed", "1") == NEUROGLUE_ERROR_NULL);
    CHECK(neuroglue_trace_proof(NULL, "proof", "drat") == NEUROGLUE_ERROR_NULL);
    CHECK(neuroglue_get_stat(NULL, "solves", &value) == NEUROGLUE_ERROR_NULL && value == 7);
    CHECK(error_says(NULL, "NULL"));
}

static void closing_an_open_clause_mends_it(void) {
    void *s = ipasir_init();
    ipasir_add(s, 1);
    CHECK(ipasir_solve(s) == 0 && ipasir_solve(s) == 0 && error_says(s, "open"));
    ipasir_add(s, 0);
    CHECK(ipasir_solve(s) == 10 && ipasir_val(s, 1) == 1);
    ipasir_release(s);
}

static void assuming_zero_changes_nothing(void) {
    void *s = ipasir_init();
    ipasir_assume(s, 0), ipasir_assume(s, 0);
    CHECK(error_says(s, "not a literal") && SOLVE(s, 1) == 10);
    ipasir_release(s);
}

static void the_least_integer_poisons(void) {
    void (*const calls[])(void *, int32_t) = {ipasir_add, ipasir_assume};
    for (size_t i = 0; i < COUNT(calls); i++) {
        void *s = ipasir_init();
        CHECK(SOLVE(s, 1) == 10);
        calls[i](s, INT32_MIN);
        CLAUSE(s, 1);
        CHECK(ipasir_solve(s) == 0 && SOLVE(s, 1) == 0 && ipasir_val(s, 1) == 0);
        CHECK(error_says(s, "-2147483648"));
        ipasir_release(s);
    }
}

static void a_full_arena_poisons(void) {
    void *s = ipasir_init();
    set(s, "arena_limit", "4096");
    CLAUSE(s, 1, 2, 3);
    CHECK(ipasir_solve(s) == 10);
    add_endless(s);
    CHECK(SOLVE(s, ENDLESS) == 0 && error_says(s, "arena_limit"));
    CHECK(SOLVE(s, -ENDLESS) == 0);
    ipasir_release(s);
}

int main(int argc, char **argv) {
    const struct test_case cases[] = {
        CASE(signature_is_an_identifier),
        CASE(values_follow_the_sign),
        CASE(a_model_outlasts_add_and_assume),
        CASE(an_unseen_variable_is_false),
        CASE(failed_takes_either_sign),
        CASE(the_empty_clause_fails_no_assumption),
        CASE(opposite_units_are_refuted_in_silence),
        CASE(the_next_free_variables_are_unconstrained),
        CASE(a_null_handle_is_ignored),
        CASE(closing_an_open_clause_mends_it),
        CASE(assuming_zero_changes_nothing),
        CASE(the_least_integer_poisons),
        CASE(a_full_arena_poisons),
    };
    return run_case(cases, COUNT(cases), argc, argv);
}
