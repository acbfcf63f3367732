/* Propagators, listeners and tracers, and the calls that look into the formula. */
#include "support.h"

enum { HOLES = 5, PLACES = HOLES * (HOLES + 1) };

/* Knows that a hole holds one pigeon, and observes the places of all but the first only late. */
struct holes {
    void *solver;
    int32_t lemma[2];
    int has_lemma, decisions;
};

static int check_holes(void *data, const int32_t *model, size_t length) {
    struct holes *holes = data;
    CHECK(neuroglue_force_backtrack(holes->solver, 1000) == NEUROGLUE_OK);
    if (length < PLACES) {
        for (int32_t place = 1; place <= PLACES; place++) neuroglue_observe(holes->solver, place);
        return 1;
    }
    for (int first = 0; first < PLACES; first++)
        for (int second = first + HOLES; second < PLACES; second += HOLES)
            if (model[first] > 0 && model[second] > 0) {
                holes->lemma[0] = -model[first], holes->lemma[1] = -model[second];
                return !(holes->has_lemma = 1);
            }
    return 1;
}

static int give_lemma(void *data, const int32_t **literals, size_t *length) {
    struct holes *holes = data;
    if (!holes->has_lemma) return NEUROGLUE_LEMMA_NONE;
    holes->has_lemma = 0, *literals = holes->lemma, *length = 2;
    return holes->lemma[0] % 2 ? NEUROGLUE_LEMMA_KEPT : NEUROGLUE_LEMMA_FORGETTABLE;
}

static void count_decisions(void *data, const int32_t *literals, size_t length) {
    struct holes *holes = data;
    for (size_t i = 0; i < length; i++) holes->decisions += neuroglue_is_decision(holes->solver, literals[i]);
    CHECK(neuroglue_variables(holes->solver) == PLACES + 1 && !neuroglue_fixed(holes->solver, 1000));
    CHECK(neuroglue_force_backtrack(holes->solver, 0) == NEUROGLUE_ERROR_STATE);
    CHECK(neuroglue_freeze(holes->solver, 1) == NEUROGLUE_ERROR_BUSY);
    CHECK(neuroglue_observe(holes->solver, 0) == NEUROGLUE_ERROR_ARGUMENT);
}

/* The last pigeon needs a hole only under the assumption PLACES + 1. */
static void solve_holes(int is_lazy) {
    struct holes holes = {.solver = ipasir_init()};
    void *s = holes.solver;
    const NeurogluePropagator propagator = {.data = &holes, .is_lazy = is_lazy, .assigned = count_decisions,
                                            .next_lemma = give_lemma, .check_model = check_holes};
    set(s, "check", "1");
    refocus_often(s);
    CHECK(neuroglue_trace_proof(s, "lidrup", "lidrup") == NEUROGLUE_OK);
    CHECK(neuroglue_connect_propagator(s, &propagator) == NEUROGLUE_OK);
    for (int32_t place = 1; place <= PLACES; place++) {
        if (place <= HOLES) neuroglue_observe(s, place);
        ipasir_add(s, place);
        if (place == PLACES) ipasir_add(s, -(PLACES + 1));
        if (place % HOLES == 0) ipasir_add(s, 0);
    }
    CHECK(SOLVE(s, PLACES + 1) == 20 && ipasir_failed(s, PLACES + 1));
    CHECK(ipasir_solve(s) == 10 && ipasir_val(s, PLACES + 1) < 0 && !neuroglue_flip(s, 1));
    CHECK((holes.decisions == 0) == is_lazy && statistic(s, "rejected_models") > 10);
    CHECK(statistic(s, "refocuses") > 0);
    ipasir_release(s);
}

static void a_propagator_completes_the_formula(void) { solve_holes(0); }
static void a_lazy_propagator_only_checks(void) { solve_holes(1); }

static int reject(void *data, const int32_t *model, size_t length) {
    (void)model, (void)length;
    if (data) neuroglue_terminate(data);
    return 0;
}

static void a_breach_is_named_unless_the_host_stops(void) {
    void *s = ipasir_init();
    NeurogluePropagator propagator = {.data = s, .check_model = reject};
    CHECK(neuroglue_connect_propagator(s, &propagator) == NEUROGLUE_OK);
    CHECK(ipasir_solve(s) == 0 && !*neuroglue_last_error(s));
    propagator.data = NULL;
    CHECK(neuroglue_connect_propagator(s, &propagator) == NEUROGLUE_OK);
    CHECK(ipasir_solve(s) == 0 && error_says(s, "rejected a model with nothing new"));
    void *clone = neuroglue_clone(s);
    CHECK(neuroglue_connect_propagator(s, NULL) == NEUROGLUE_OK);
    CHECK(neuroglue_connect_propagator(s, NULL) == NEUROGLUE_OK);
    CHECK(ipasir_solve(s) == 10 && ipasir_solve(clone) == 10);
    CHECK(neuroglue_force_backtrack(s, 0) == NEUROGLUE_ERROR_STATE);
    ipasir_release(s), ipasir_release(clone);
}

static char heard[256];

static void hear(void *data, int32_t lit) {
    CHECK(neuroglue_fixed(data, lit) == 1 && !neuroglue_is_decision(data, lit));
    sprintf(heard + strlen(heard), "%d ", (int)lit);
}

static void the_listener_hears_of_new_units_once(void) {
    void *s = ipasir_init();
    CLAUSE(s, 9);
    CHECK(neuroglue_report(s) == NEUROGLUE_OK && neuroglue_set_fixed_listener(s, s, hear) == NEUROGLUE_OK);
    CLAUSE(s, -1, -2), CLAUSE(s, 3, 4), CLAUSE(s, 3, -4);
    CHECK(neuroglue_report(s) == NEUROGLUE_OK && !*heard);
    CLAUSE(s, -9, 1, 1);
    CHECK(neuroglue_report(s) == NEUROGLUE_OK && !strcmp(heard, "1 -2 "));
    CHECK(SOLVE(s, -3) == 20 && neuroglue_simplify(s, 1) >= 0);
    CLAUSE(s, 1, 2, 9, 3);
    CHECK(ipasir_solve(s) == 10 && !strcmp(heard, "1 -2 3 "));
    ipasir_release(s);
}

static void note_event(void *data, const NeuroglueProofEvent *event) {
    (void)data;
    sprintf(heard + strlen(heard), "%c%d/%d/%d ", " ildwrqmce"[event->kind], (int)event->id, (int)event->length,
            (int)event->hint_count);
}

static void a_tracer_gets_each_clause_when_asked_and_the_conclusion(void) {
    void *s = ipasir_init();
    CHECK(neuroglue_set_tracer(s, NULL, note_event) == NEUROGLUE_OK);
    CLAUSE(s, -1, 2);
    CHECK(neuroglue_report(s) == NEUROGLUE_OK && !strcmp(heard, "i1/2/0 "));
    CLAUSE(s, -2, 3);
    CHECK(SOLVE(s, 1, -3) == 20 && !strcmp(heard, "i1/2/0 i2/2/0 q0/2/0 l3/2/2 c4/2/1 "));
    CHECK(neuroglue_set_tracer(s, NULL, NULL) == NEUROGLUE_OK);
    CHECK(neuroglue_set_tracer(s, NULL, note_event) == NEUROGLUE_ERROR_STATE);
    ipasir_release(s);
}

static int count_literals(void *data, const int32_t *literals, size_t length) {
    (void)literals;
    return (*(size_t *)data += length) < 100;
}

static void the_formula_can_be_looked_into(void) {
    void *s = ipasir_init();
    const int32_t *literals;
    size_t length, count = 0;
    int64_t size;
    add_pigeons(s, HOLES), CLAUSE(s, 40);
    ipasir_assume(s, 7), neuroglue_reset_assumptions(s), ipasir_assume(s, 1);
    neuroglue_constrain(s, -1), neuroglue_reset_constraint(s);
    CHECK(!neuroglue_assumptions(s, &literals, &length) && length == 1 && literals[0] == 1);
    CHECK(neuroglue_simplify(s, 0) == 0);
    /* The unit, the assumption, and the other pigeons' absence from its hole */
    CHECK(!neuroglue_implied(s, &literals, &length) && length == 2 + HOLES);
    const int32_t split = abs(neuroglue_lookahead(s));
    CHECK(split > HOLES && split <= PLACES && split % HOLES != 1);
    CHECK(!neuroglue_get_size(s, "variables", &size) && size == PLACES);
    CHECK(!neuroglue_get_size(s, "irredundant", &size) && size == (HOLES + 1) * (1 + HOLES * HOLES / 2.0));
    CHECK(neuroglue_get_size(s, "redundnt", &size) == NEUROGLUE_ERROR_ARGUMENT && error_says(s, "redundant"));
    CHECK(neuroglue_visit_witnesses(s, 1, &count, count_literals) == 1 && count == 1);
    CHECK(neuroglue_visit_clauses(s, &count, count_literals) == 0 && count < 100 + HOLES);
    CHECK(neuroglue_visit_clauses(s, NULL, NULL) == NEUROGLUE_ERROR_NULL);
    ipasir_release(s);
}

static void a_flip_keeps_a_model(void) {
    void *s = ipasir_init();
    CLAUSE(s, 1, 2, 3), CLAUSE(s, -1, 2);
    CHECK(SOLVE(s, 1, 2, -3) == 10 && !neuroglue_flippable(s, 2) && neuroglue_flippable(s, 1));
    CHECK(ipasir_val(s, 1) > 0 && neuroglue_flip(s, 1) && ipasir_val(s, 1) < 0);
    CHECK(!neuroglue_flip(s, 2) && neuroglue_flip(s, 3) && neuroglue_flip(s, -2) && !neuroglue_flip(s, 3));
    CHECK(ipasir_val(s, 2) < 0 && !neuroglue_flip(s, 99));
    ipasir_release(s);
}

static void proofs_and_calls_go_to_streams(void) {
    void *s = ipasir_init();
    char *proof, *calls;
    size_t proof_size, calls_size;
    FILE *proof_stream = open_memstream(&proof, &proof_size), *calls_stream = open_memstream(&calls, &calls_size);
    CHECK(neuroglue_trace_proof_to(s, NULL, "drat") == NEUROGLUE_ERROR_NULL);
    CHECK(!neuroglue_trace_proof_to(s, proof_stream, "lidrup") && !neuroglue_trace_calls(s, calls_stream));
    CHECK(neuroglue_trace_calls(s, calls_stream) == NEUROGLUE_ERROR_STATE);
    CLAUSE(s, 1);
    CHECK(ipasir_solve(s) == 10 && !neuroglue_close_proof(s) && !fclose(proof_stream));
    CHECK(!strcmp(proof, "p lidrup\ni 1 1 0\nq 0\ns SATISFIABLE\nm 1 0\n"));
    CHECK(!strcmp(calls, "neuroglue-trace 1\nadd 1 0\nsolve 10\n"));
    add_pigeons(s, 6);
    CHECK(neuroglue_simplify(s, 1) >= 0 && ipasir_solve(s) == 20);
    ipasir_release(s), fclose(calls_stream), free(proof), free(calls);
}

int main(int argc, char **argv) {
    const struct test_case cases[] = {
        CASE(a_propagator_completes_the_formula),
        CASE(a_lazy_propagator_only_checks),
        CASE(a_breach_is_named_unless_the_host_stops),
        CASE(the_listener_hears_of_new_units_once),
        CASE(a_tracer_gets_each_clause_when_asked_and_the_conclusion),
        CASE(the_formula_can_be_looked_into),
        CASE(a_flip_keeps_a_model),
        CASE(proofs_and_calls_go_to_streams),
    };
    return run_case(cases, COUNT(cases), argc, argv);
}
