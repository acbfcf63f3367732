/* Stopping a solve in each way, and what a callback may do. */
#include "support.h"

#include <pthread.h>
#include <signal.h>
#include <sys/time.h>

static void *shared;

/* Stops at the poll that takes the count to 0. A further poll means that a stop was ignored. */
static int count_down(void *polls_left) {
    CHECK(*(int *)polls_left > 0);
    return --*(int *)polls_left == 0 ? -1 : 0;
}

static void a_stop_at_any_poll_leaves_the_next_solve_right(void) {
    int stops = 0;
    for (int poll = 1;; poll += 1 + poll / 4) {
        void *s = ipasir_init();
        int polls_left = poll;
        refocus_often(s);
        set(s, "poll_interval", "20");
        add_pigeons(s, 6);
        ipasir_set_terminate(s, &polls_left, count_down);
        const int answer = ipasir_solve(s);
        CHECK(answer == (polls_left ? 20 : 0));
        ipasir_set_terminate(s, NULL, NULL);
        CHECK(ipasir_solve(s) == 20);
        ipasir_release(s);
        if (answer) break;
        stops++;
    }
    CHECK(stops >= 10);
}

static void a_stop_drops_the_assumptions(void) {
    void *s = ipasir_init();
    add_endless(s);
    for (int poll = 1; poll <= 30; poll++) {
        int polls_left = poll;
        ipasir_set_terminate(s, &polls_left, count_down);
        CHECK(SOLVE(s, ENDLESS) == 0 && polls_left == 0 && ipasir_val(s, 1) == 0);
        ipasir_set_terminate(s, NULL, NULL);
        CHECK(SOLVE(s, -ENDLESS) == 10);
    }
    ipasir_release(s);
}

static void an_early_stop_ends_one_solve(void) {
    void *s = ipasir_init();
    neuroglue_terminate(s), neuroglue_terminate(s);
    CHECK(ipasir_solve(s) == 0 && ipasir_solve(s) == 10 && !*neuroglue_last_error(s));
    ipasir_release(s);
}

static void on_alarm(int number) {
    (void)number;
    neuroglue_terminate(shared);
}

static void a_signal_handler_stops_a_solve(void) {
    const struct itimerval soon = {{0, 0}, {0, 20000}};
    add_endless(shared = ipasir_init());
    CHECK(signal(SIGALRM, on_alarm) != SIG_ERR);
    for (int round = 0; round < 3; round++) {
        CHECK(!setitimer(ITIMER_REAL, &soon, NULL));
        CHECK(SOLVE(shared, ENDLESS) == 0 && SOLVE(shared, -ENDLESS) == 10);
    }
    ipasir_release(shared);
}

static void *stop_soon(void *s) {
    usleep(20000);
    neuroglue_terminate(s);
    return NULL;
}

static void another_thread_stops_a_solve(void) {
    void *s = ipasir_init();
    pthread_t stopper;
    add_endless(s);
    CHECK(!pthread_create(&stopper, NULL, stop_soon, s));
    CHECK(SOLVE(s, ENDLESS) == 0 && !pthread_join(stopper, NULL) && SOLVE(s, -ENDLESS) == 10);
    ipasir_release(s);
}

struct learned {
    int max_length, count, longest;
    pthread_t thread;
};

static void note_clause(void *data, int32_t *clause) {
    struct learned *learned = data;
    int length = 0;
    CHECK(pthread_equal(pthread_self(), learned->thread));
    /* The pointer is not const, so a host may write to it. */
    for (; clause[length]; clause[length++] = INT32_MIN) CHECK(abs(clause[length]) <= ENDLESS);
    CHECK(length <= learned->max_length);
    if (length > learned->longest) learned->longest = length;
    learned->count++;
}

static void learned_clauses_keep_to_the_length(void) {
    const int lengths[] = {INT32_MAX, 40, 0, -1};
    double decisions = 0;
    for (size_t i = 0; i < COUNT(lengths); i++) {
        void *s = ipasir_init();
        struct learned learned = {lengths[i], 0, 0, pthread_self()};
        add_endless(s);
        set(s, "conflicts", "500");
        ipasir_set_learn(s, &learned, lengths[i], note_clause);
        CHECK(SOLVE(s, ENDLESS) == 0 && (learned.count > 0) == (lengths[i] > 0));
        CHECK((learned.longest > 40) == (lengths[i] > 40));
        CHECK(i == 0 || statistic(s, "decisions") == decisions);
        decisions = statistic(s, "decisions");
        learned.count = 0;
        ipasir_set_learn(s, &learned, INT32_MAX, NULL);
        CHECK(SOLVE(s, ENDLESS) == 0 && learned.count == 0);
        ipasir_release(s);
    }
}

static int meddlings[2];

static void meddle(void *s) {
    double value;
    ipasir_add(s, 0), ipasir_add(s, INT32_MIN), ipasir_assume(s, ENDLESS);
    CHECK(ipasir_solve(s) == 0 && ipasir_val(s, 1) == 0 && ipasir_failed(s, 1) == 0);
    ipasir_set_terminate(s, NULL, NULL), ipasir_set_learn(s, NULL, 0, NULL);
    ipasir_release(s);
    CHECK(neuroglue_set_option(s, "conflicts", "0") == NEUROGLUE_ERROR_BUSY);
    CHECK(neuroglue_set_model_path(s, NULL) == NEUROGLUE_ERROR_BUSY);
    CHECK(neuroglue_set_temperature(s, 1) == NEUROGLUE_ERROR_BUSY);
    CHECK(neuroglue_set_kappa(s, 1) == NEUROGLUE_ERROR_BUSY);
    CHECK(neuroglue_get_stat(s, "solves", &value) == NEUROGLUE_ERROR_BUSY);
    CHECK(neuroglue_trace_proof(s, "proof", "drat") == NEUROGLUE_ERROR_BUSY);
    CHECK(error_says(s, "callback"));

    void *other = ipasir_init();
    CHECK(SOLVE(other, 1) == 10);
    ipasir_release(other);
}

static int meddle_in_poll(void *s) {
    meddle(s);
    meddlings[0]++;
    return 0;
}

static void meddle_in_learning(void *s, int32_t *clause) {
    (void)clause;
    meddle(s);
    if (++meddlings[1] == 100) neuroglue_terminate(s);
}

static void calls_from_a_callback_are_refused(void) {
    void *s = ipasir_init();
    add_endless(s);
    ipasir_set_terminate(s, s, meddle_in_poll);
    ipasir_set_learn(s, s, INT32_MAX, meddle_in_learning);
    CHECK(SOLVE(s, ENDLESS) == 0 && meddlings[0] > 0 && meddlings[1] >= 100);
    const int polls = meddlings[0];
    CHECK(SOLVE(s, -ENDLESS) == 10 && meddlings[0] > polls && statistic(s, "solves") == 2);
    ipasir_release(s);
}

int main(int argc, char **argv) {
    const struct test_case cases[] = {
        CASE(a_stop_at_any_poll_leaves_the_next_solve_right),
        CASE(a_stop_drops_the_assumptions),
        CASE(an_early_stop_ends_one_solve),
        CASE(a_signal_handler_stops_a_solve),
        CASE(another_thread_stops_a_solve),
        CASE(learned_clauses_keep_to_the_length),
        CASE(calls_from_a_callback_are_refused),
    };
    return run_case(cases, COUNT(cases), argc, argv);
}
