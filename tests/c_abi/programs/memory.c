/* Memory running out under a cap on the address space. Each attempt runs in a child. */
#include "support.h"

enum { KB = 1 << 10, MB = 1 << 20 };
enum outcome { ANSWERED, RAN_OUT, NO_HANDLE, REFOCUSED, HAD_WORKERS };

/* Lets the process map only `room` more bytes. */
static void cap_memory(long room) {
    long pages;
    FILE *file = fopen("/proc/self/statm", "r");
    CHECK(file && fscanf(file, "%ld", &pages) == 1 && !fclose(file));
    const rlim_t bytes = (rlim_t)(pages * sysconf(_SC_PAGESIZE) + room);
    const struct rlimit limit = {bytes, bytes};
    CHECK(!setrlimit(RLIMIT_AS, &limit));
}

/* Takes every block that malloc still has, and never gives one back. */
static void exhaust_memory(void) {
    static void *volatile taken;
    for (size_t size = MB; size > 0; size = size > KB ? size / 2 : size - 8)
        while ((taken = malloc(size))) continue;
}

static enum outcome outcome_of(void *s, int answer, int right) {
    if (!s) return NO_HANDLE;
    if (answer == right) return ANSWERED;
    CHECK(answer == 0 && error_says(s, "out of memory") && ipasir_solve(s) == 0);
    return RAN_OUT;
}

static void a_huge_variable_takes_little(void) {
    cap_memory(2 * MB);
    void *s = ipasir_init();
    CLAUSE(s, INT32_MAX, -1), CLAUSE(s, 1);
    CHECK(ipasir_solve(s) == 10 && ipasir_val(s, -INT32_MAX) == INT32_MAX);
    CHECK(SOLVE(s, -INT32_MAX) == 20 && ipasir_failed(s, INT32_MAX));
    ipasir_release(s);
}

static void handles_are_small_and_freed(void) {
    static void *idle[1000];
    cap_memory(16 * MB);
    for (size_t i = 0; i < COUNT(idle); i++) CHECK((idle[i] = ipasir_init()));
    for (int round = 0; round < 10000; round++) {
        void *s = ipasir_init();
        CLAUSE(s, 1, 2, 3);
        CHECK(ipasir_solve(s) == 10);
        ipasir_release(s);
    }
}

static int solve_large(long room) {
    cap_memory(room);
    void *s = ipasir_init();
    for (int32_t i = 1; i < 50000; i++) CLAUSE(s, -i, -i - 1, i + 2);
    const enum outcome outcome = outcome_of(s, SOLVE(s, 1, 2, -50000), 20);
    /* A poisoned handle has freed its clauses, so there is room for another. */
    void *next = ipasir_init();
    if (outcome == RAN_OUT && room > MB) CHECK(SOLVE(next, 1) == 10);
    ipasir_release(next), ipasir_release(s);
    return (int)outcome;
}

static void any_cap_gives_the_answer_or_an_error(void) {
    int seen[4] = {0};
    for (long room = 0; room < 64 * MB; room += 64 * KB + room / 6) seen[in_child(solve_large, room)]++;
    CHECK(seen[ANSWERED] > 0 && seen[RAN_OUT] > 5);
}

static int solve_in_team(long room) {
    cap_memory(labs(room));
    void *s = ipasir_init();
    if (!s) return NO_HANDLE;
    set(s, "threads", room < 0 ? "1" : "4"), set(s, "thread_delay", "0"), set(s, "refocus", "off");
    set(s, "inprocess_delay", "1"), set(s, "structure_delay", "1e9"), set(s, "lucky", "0");
    for (int32_t i = 100; i < 10000; i++) CLAUSE(s, -i, -i - 1, i + 2);
    add_pigeons(s, 7);
    const enum outcome outcome = outcome_of(s, ipasir_solve(s), 20);
    const int had_workers = outcome == ANSWERED && statistic(s, "workers") > 0;
    ipasir_release(s);
    return had_workers ? HAD_WORKERS : (int)outcome;
}

/* What one thread answers, a team answers with twice the room: the allocator keeps some of theirs. */
static void workers_go_before_the_solve_gives_up(void) {
    int seen[5] = {0};
    long enough = MB;
    while (in_child(solve_in_team, -enough) != ANSWERED) enough += enough / 8;
    for (long room = MB; room < 16 * enough; room += room / 10) {
        const int outcome = in_child(solve_in_team, room);
        CHECK(outcome == ANSWERED || outcome == HAD_WORKERS || room < 2 * enough);
        seen[outcome]++;
    }
    CHECK(seen[HAD_WORKERS] > 5 && seen[RAN_OUT] > 0);
}

/* A thread's heap is mapped ahead, so only a cap on written pages reaches it. */
static int cap_data_in_time(void *polls) {
    const struct rlimit limit = {1, 1};
    if ((*(long *)polls)-- == 0) {
        CHECK(!setrlimit(RLIMIT_DATA, &limit));
        exhaust_memory();
    }
    return 0;
}

static int run_out_in_team(long polls) {
    void *s = ipasir_init();
    set(s, "threads", "6"), set(s, "thread_delay", "0"), set(s, "refocus", "off");
    add_endless(s);
    ipasir_set_terminate(s, &polls, cap_data_in_time);
    const enum outcome outcome = outcome_of(s, SOLVE(s, ENDLESS), 20);
    const int had_workers = statistic(s, "parallel_solves") > 0;
    ipasir_release(s);
    return had_workers ? HAD_WORKERS : (int)outcome;
}

static void all_threads_may_run_out_at_once(void) {
    int seen[5] = {0};
    for (long polls = 0; polls < 60; polls++) seen[in_child(run_out_in_team, polls)]++;
    CHECK(seen[HAD_WORKERS] > 20);
}

static int solve_with_refocuses(long room) {
    void *s = ipasir_init();
    refocus_often(s);
    add_pigeons(s, 6);
    cap_memory(room);
    const enum outcome outcome = outcome_of(s, ipasir_solve(s), 20);
    return outcome == ANSWERED && statistic(s, "refocuses") > 0 ? REFOCUSED : (int)outcome;
}

static void a_refocus_without_room_is_skipped(void) {
    int seen[4] = {0};
    for (long room = 0; room < 512 * MB; room += 32 * KB + room / 4)
        seen[in_child(solve_with_refocuses, room)]++;
    CHECK(seen[REFOCUSED] > 0);
#ifdef WITH_NET
    CHECK(seen[ANSWERED] > 0);
#endif
}

static int start_with(long room) {
    void *volatile left = malloc((size_t)room);
    cap_memory(0);
    exhaust_memory();
    free(left);
    void *s = ipasir_init();
    add_endless(s);
    const enum outcome outcome = outcome_of(s, SOLVE(s, -ENDLESS), 10);
    ipasir_release(s);
    return (int)outcome;
}

static void the_first_handle_may_find_almost_nothing(void) {
    int seen[4] = {0};
    for (long room = 8; room < 120 * KB; room += 256 + room / 16) seen[in_child(start_with, room)]++;
    CHECK(seen[NO_HANDLE] > 0 && seen[RAN_OUT] > 0);
}

/* The host takes whatever each failure frees. */
static void handle_after_handle_finds_nothing(void) {
    void *solvers[50];
    for (size_t i = 0; i < COUNT(solvers); i++) solvers[i] = ipasir_init();
    cap_memory(0);
    for (size_t i = 0; i < COUNT(solvers); i++) {
        exhaust_memory();
        CHECK(neuroglue_set_kappa(solvers[i], 2.5) == NEUROGLUE_OK);
        add_endless(solvers[i]);
        CHECK(outcome_of(solvers[i], ipasir_solve(solvers[i]), 10) == RAN_OUT);
    }
    exhaust_memory();
    CHECK(ipasir_init() == NULL);
    for (size_t i = 0; i < COUNT(solvers); i++) ipasir_release(solvers[i]);
}

int main(int argc, char **argv) {
    const struct test_case cases[] = {
        CASE(a_huge_variable_takes_little),
        CASE(handles_are_small_and_freed),
        CASE(any_cap_gives_the_answer_or_an_error),
        CASE(workers_go_before_the_solve_gives_up),
        CASE(all_threads_may_run_out_at_once),
        CASE(a_refocus_without_room_is_skipped),
        CASE(the_first_handle_may_find_almost_nothing),
        CASE(handle_after_handle_finds_nothing),
    };
    return run_case(cases, COUNT(cases), argc, argv);
}
