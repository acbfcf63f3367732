/* The library as a guest: threads, forks, exits, small stacks, signals, traps and a closed
 * standard error. */
#include "support.h"

#include <fenv.h>
#include <pthread.h>
#include <signal.h>

enum { THREADS = 8, DEPTH = 1000000, SMALL_STACK = 256 << 10 };

static void *inherited;

static void *refute(void *s) {
    refocus_often(s);
    add_pigeons(s, 7);
    CHECK(ipasir_solve(s) == 20 && statistic(s, "refocuses") > 0);
    return s;
}

static void *create_and_refute(void *barrier) {
    pthread_barrier_wait(barrier);
    return refute(ipasir_init());
}

static void check_same_search(void *s, void *other) {
    const char *names[] = {"conflicts", "decisions", "propagations", "ticks", "refocus_edges"};
    for (size_t i = 0; i < COUNT(names); i++)
        CHECK(statistic(s, names[i]) == statistic(other, names[i]));
}

/* They race to load the net, and their handles then move to the main thread. */
static void eight_threads_search_alike(void) {
    pthread_t threads[THREADS];
    pthread_barrier_t barrier;
    void *solvers[THREADS];
    pthread_barrier_init(&barrier, NULL, THREADS);
    for (int i = 0; i < THREADS; i++)
        CHECK(!pthread_create(&threads[i], NULL, create_and_refute, &barrier));
    for (int i = 0; i < THREADS; i++) CHECK(!pthread_join(threads[i], &solvers[i]));
    void *alone = refute(ipasir_init());
    for (int i = 0; i < THREADS; i++) check_same_search(solvers[i], alone), ipasir_release(solvers[i]);
    ipasir_release(alone);
}

static int go_on(long unused) {
    const double refocuses = statistic(inherited, "refocuses");
    (void)unused;
    CHECK(SOLVE(inherited, ENDLESS) == 0 && statistic(inherited, "refocuses") > refocuses);
    CHECK(SOLVE(inherited, -ENDLESS) == 10);
    ipasir_release(refute(ipasir_init()));
    return (int)((long)statistic(inherited, "propagations") % 128);
}

static void both_sides_of_a_fork_go_on(void) {
    refocus_often(inherited = ipasir_init());
    add_endless(inherited);
    set(inherited, "conflicts", "100");
    CHECK(SOLVE(inherited, ENDLESS) == 0 && statistic(inherited, "refocuses") > 0);
    const int of_child = in_child(go_on, 0);
    CHECK(go_on(0) == of_child);
    ipasir_release(inherited);
}

/* The chain leads from its first variable to ENDLESS, so conflicts reach back through all of it. */
static void *solve_chain(void *unused) {
    void *s = ipasir_init();
    const int32_t first = ENDLESS + 1, last = ENDLESS + DEPTH;
    /* Simplification could remove the chain. */
    set(s, "inprocess", "0");
    add_endless(s);
    for (int32_t link = first; link < last; link++) CLAUSE(s, -link, link + 1);
    CLAUSE(s, -last, ENDLESS);
    set(s, "refocus", ADVICE), set(s, "refocus_interval", "3"), set(s, "conflicts", "2");
    /* The chain is unassigned here, so it is part of the graph. */
    while (statistic(s, "refocuses") == 0)
        CHECK(SOLVE(s, ENDLESS) == 0 && statistic(s, "solves") < 20);
    CHECK(statistic(s, "refocus_edges") > DEPTH / 2);
    set(s, "refocus", "off"), set(s, "conflicts", "10");
    CHECK(SOLVE(s, first) == 0);
    set(s, "conflicts", "-1");
    CHECK(SOLVE(s, first, -ENDLESS) == 20 && ipasir_failed(s, first) && ipasir_failed(s, ENDLESS));
    CHECK(SOLVE(s, -ENDLESS) == 10 && ipasir_val(s, first) == -first);
    ipasir_release(s);
    return unused;
}

static void a_million_implications_fit_a_small_stack(void) {
    pthread_t thread;
    pthread_attr_t attributes;
    CHECK(!pthread_attr_init(&attributes) && !pthread_attr_setstacksize(&attributes, SMALL_STACK));
    CHECK(!pthread_create(&thread, &attributes, solve_chain, NULL) && !pthread_join(thread, NULL));
}

static void misuse(void) {
    void *s = ipasir_init();
    ipasir_add(s, INT32_MIN);
    CHECK(ipasir_solve(s) == 0 && error_says(s, "not a literal"));
    ipasir_release(s);
}

static void a_broken_standard_error_is_harmless(void) {
    int ends[2];
    CHECK(signal(SIGPIPE, SIG_DFL) != SIG_ERR);
    CHECK(!pipe(ends) && !close(ends[0]) && dup2(ends[1], STDERR_FILENO) >= 0);
    misuse();
    CHECK(!close(STDERR_FILENO));
    misuse();
}

static void signals_stay_as_they_were(void) {
    struct sigaction before[32], after;
    sigset_t blocked_before, blocked;
    for (int number = 1; number < 32; number++) CHECK(!sigaction(number, NULL, &before[number]));
    pthread_sigmask(SIG_BLOCK, NULL, &blocked_before);
    ipasir_release(refute(ipasir_init()));
    misuse();
    pthread_sigmask(SIG_BLOCK, NULL, &blocked);
    for (int number = 1; number < 32; number++) {
        CHECK(!sigaction(number, NULL, &after) && after.sa_handler == before[number].sa_handler);
        CHECK(sigismember(&blocked, number) == sigismember(&blocked_before, number));
    }
}

static void *refute_on_and_on(void *unused) {
    for (;;) ipasir_release(refute(ipasir_init()));
    return unused;
}

static int refocus_once(long unused) {
    void *s = ipasir_init();
    alarm(60);
    refocus_often(s);
    add_pigeons(s, 5);
    return (int)unused + (ipasir_solve(s) == 20 && statistic(s, "refocuses") > 0);
}

/* Each child is a new process in which the other thread has yet to load the net. */
static int fork_beside_a_thread(long delay) {
    pthread_t thread;
    CHECK(!pthread_create(&thread, NULL, refute_on_and_on, NULL));
    usleep((unsigned)delay);
    for (int i = 0; i < 4; i++) CHECK(in_child(refocus_once, 0) == 1);
    return 0;
}

static void a_child_refocuses_whatever_another_thread_was_doing(void) {
    for (long delay = 0; delay < 2000; delay += 40) in_child(fork_beside_a_thread, delay);
}

static void refute_at_exit(void) {
    ipasir_release(refute(ipasir_init()));
    _exit(0);
}

static void an_exit_handler_gets_its_answer(void) {
    CHECK(!atexit(refute_at_exit));
    ipasir_release(refute(ipasir_init()));
    exit(1);
}

static int has_own_environment(void) {
    volatile double one = 1, tiny = 1e-30;
    return one + tiny > one && fegetround() == FE_UPWARD && fegetexcept() & FE_INVALID;
}

static int check_environment(void *polls) {
    CHECK(has_own_environment());
    ++*(int *)polls;
    return 0;
}

static void traps_and_rounding_stay_with_the_host(void) {
    void *usual = refute(ipasir_init()), *s;
    int polls = 0;
    CHECK(!fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW));
    /* Not every CPU can trap. */
    if (feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW | FE_UNDERFLOW) < 0) return;
    CHECK(!fesetround(FE_UPWARD));
    ipasir_set_terminate(s = ipasir_init(), &polls, check_environment);
    check_same_search(refute(s), usual);
    CHECK(polls > 1 && has_own_environment());
    ipasir_release(s), ipasir_release(usual);
}

int main(int argc, char **argv) {
    const struct test_case cases[] = {
        CASE(eight_threads_search_alike),
        CASE(both_sides_of_a_fork_go_on),
        CASE(a_child_refocuses_whatever_another_thread_was_doing),
        CASE(an_exit_handler_gets_its_answer),
        CASE(traps_and_rounding_stay_with_the_host),
        CASE(a_million_implications_fit_a_small_stack),
        CASE(a_broken_standard_error_is_harmless),
        CASE(signals_stay_as_they_were),
    };
    return run_case(cases, COUNT(cases), argc, argv);
}
