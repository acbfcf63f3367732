/* Uses NeuroGlue through its own names, beside another solver and another Rust archive. */
#include "support.h"

const char *rival_name(void);
int neighbour_unwinds(void);

static int count_poll(void *count) {
    ++*(int *)count;
    return 0;
}

static void count_clause(void *count, int32_t *clause) {
    (void)clause;
    ++*(int *)count;
}

int main(void) {
    const int32_t formula[] = {1, 2, 3, 0, 1, -2, 3, 0, -1, 2, 3, 0, -1, -2, 3, 0};
    int polls = 0, clauses = 0;
    void *s = neuroglue_init();
    CHECK(!strncmp(neuroglue_signature(), "neuroglue", 9));
    neuroglue_set_terminate(s, &polls, count_poll);
    neuroglue_set_learn(s, &clauses, 3, count_clause);
    set(s, "inprocess", "0");
    for (size_t i = 0; i < COUNT(formula); i++) neuroglue_add(s, formula[i]);
    neuroglue_assume(s, -3);
    CHECK(neuroglue_solve(s) == 20 && neuroglue_failed(s, 3) && polls > 0 && clauses > 0);
    CHECK(neuroglue_solve(s) == 10 && neuroglue_val(s, 3) == 3);
    neuroglue_release(s);

    /* A full arena unwinds inside the library. */
    set(s = neuroglue_init(), "arena_limit", "0");
    for (size_t i = 0; i < COUNT(formula); i++) neuroglue_add(s, formula[i]);
    CHECK(neuroglue_solve(s) == 0 && error_says(s, "arena_limit"));
    neuroglue_release(s);

    CHECK(neighbour_unwinds() && !strcmp(rival_name(), "rival"));
    puts(ipasir_signature());
    return 0;
}
