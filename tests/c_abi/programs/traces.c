/* Hosts to record. The tests read the files that they leave. */
#include "support.h"

#include <pthread.h>
#include <signal.h>

static void *inherited;

static int stop_at_third_poll(void *polls) {
    return ++*(int *)polls == 3;
}

static int kill_host(void *unused) {
    (void)unused;
    return raise(SIGKILL);
}

static void every_call(void) {
    CHECK(!setenv("NEUROGLUE_OPTIONS", "seed=7", 1));
    void *s = ipasir_init();
    CHECK(neuroglue_set_kappa(s, 2.5) == NEUROGLUE_OK && neuroglue_set_kappa(s, -1) < 0);
    CHECK(neuroglue_set_model_path(s, NULL) == NEUROGLUE_OK);
    CLAUSE(s, 1, -2);
    CHECK(SOLVE(s, 2) == 10 && ipasir_val(s, -1) == 1);
    CHECK(SOLVE(s, 2, -1) == 20 && ipasir_failed(s, 1));
    neuroglue_terminate(s);
    CHECK(ipasir_solve(s) == 0);
    neuroglue_add(s, 3);
    ipasir_release(s);
}

static void extensions_and_a_clone(void) {
    void *s = ipasir_init();
    CLAUSE(s, 1);
    CHECK(!neuroglue_freeze(s, 2) && neuroglue_frozen(s, 2) && !neuroglue_melt(s, -2));
    CHECK(!neuroglue_phase(s, -3) && !neuroglue_unphase(s, 3) && neuroglue_phase(s, 0) < 0);
    CHECK(!neuroglue_limit(s, "ticks", -5) && !neuroglue_limit(s, "conflicts", 9));
    neuroglue_constrain(s, -1);
    neuroglue_constrain(s, 0);
    CHECK(neuroglue_simplify(s, 2) == 20 && neuroglue_constraint_failed(s));
    CHECK(neuroglue_fixed(s, -1) == -1 && !neuroglue_reserve(s, 8) && neuroglue_variables(s) == 8);
    CHECK(!neuroglue_write_dimacs(s, "/dev/null"));
    ipasir_add(s, -1);
    void *clone = neuroglue_clone(s);
    CLAUSE(s, 2);
    ipasir_add(clone, 0);
    neuroglue_terminate(clone);
    CHECK(neuroglue_simplify(clone, 1) == 0 && ipasir_solve(clone) == 20 && ipasir_solve(s) == 10);
    ipasir_release(s);
    ipasir_release(clone);
}

static void stopped_search(void) {
    void *s = ipasir_init();
    refocus_often(s);
    add_endless(s);
    for (int round = 0; round < 10; round++) {
        int polls = 0;
        ipasir_set_terminate(s, &polls, stop_at_third_poll);
        CHECK(SOLVE(s, ENDLESS) == 0);
    }
    ipasir_set_terminate(s, NULL, NULL);
    CHECK(SOLVE(s, -ENDLESS) == 10);
    for (int32_t variable = 1; variable < ENDLESS; variable++) CHECK(ipasir_val(s, variable));
    printf("c propagations: %.0f\n", statistic(s, "propagations"));
    ipasir_release(s);
}

static int die_while_solving(long variable) {
    void *s = ipasir_init();
    CLAUSE(s, (int32_t)variable);
    ipasir_set_terminate(s, NULL, kill_host);
    return ipasir_solve(s);
}

static void crash_and_exit(void) {
    const pid_t child = fork();
    int status;
    if (child == 0) _exit(die_while_solving(1));
    CHECK(waitpid(child, &status, 0) == child && WIFSIGNALED(status));
    CHECK(SOLVE(ipasir_init(), 2) == 10);
    _exit(0);
}

static void *assume_own_number(void *number) {
    void *s = ipasir_init();
    for (int round = 0; round < 50; round++) CHECK(SOLVE(s, (int32_t)(intptr_t)number) == 10);
    ipasir_release(s);
    return NULL;
}

static void threads(void) {
    pthread_t all[8];
    for (intptr_t i = 0; i < 8; i++)
        CHECK(!pthread_create(&all[i], NULL, assume_own_number, (void *)(i + 1)));
    for (int i = 0; i < 8; i++) CHECK(!pthread_join(all[i], NULL));
}

static int go_on(long variable) {
    return SOLVE(inherited, (int32_t)variable);
}

static void forks(void) {
    CHECK(SOLVE(inherited = ipasir_init(), 1) == 10);
    CLAUSE(inherited, -2);
    CHECK(in_child(go_on, 2) == 20 && in_child(go_on, 3) == 10 && go_on(4) == 10);
    ipasir_release(inherited);
}

static void two_handles(void) {
    for (int i = 0; i < 2; i++) {
        void *s = ipasir_init();
        add_endless(s);
        CHECK(SOLVE(s, -ENDLESS) == 10 && error_says(s, "NEUROGLUE_TRACE"));
        ipasir_release(s);
    }
}

static void two_handles_with_small_files(void) {
    const struct rlimit limit = {1000, 1000};
    CHECK(!setrlimit(RLIMIT_FSIZE, &limit));
    two_handles();
}

int main(int argc, char **argv) {
    const struct test_case cases[] = {
        CASE(every_call), CASE(stopped_search), CASE(crash_and_exit),
        CASE(threads),    CASE(forks),          CASE(two_handles),
        CASE(two_handles_with_small_files), CASE(extensions_and_a_clone),
    };
    return run_case(cases, COUNT(cases), argc, argv);
}
