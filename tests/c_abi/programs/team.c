/* The option `threads`, and the calls that spread a formula over many solvers. */
#include "support.h"

#include <dirent.h>
#include <signal.h>
#include <sys/syscall.h>

static void *inherited;

static void *team(const char *threads) {
    void *s = ipasir_init();
    set(s, "threads", threads), set(s, "thread_delay", "1000"), set(s, "refocus", "off");
    set(s, "structure_delay", "1e9");
    return s;
}

/* Counts the threads beside this one, all of which must block the signals that a host may catch. */
static int count_workers(void) {
    const unsigned long long wanted = 1 << (SIGINT - 1) | 1 << (SIGALRM - 1) | 1 << (SIGCHLD - 1);
    DIR *tasks = opendir("/proc/self/task");
    int count = 0;
    for (const struct dirent *task; (task = readdir(tasks));) {
        char line[300];
        unsigned long long blocked = 0;
        int threads = 0;
        if (atoi(task->d_name) == 0 || atoi(task->d_name) == getpid()) continue;
        snprintf(line, sizeof line, "/proc/self/task/%s/status", task->d_name);
        FILE *status = fopen(line, "r");
        if (!status) continue;
        while (fgets(line, sizeof line, status))
            sscanf(line, "SigBlk: %llx", &blocked), sscanf(line, "Threads: %d", &threads);
        /* One that is just ending shows no threads and no mask. */
        CHECK(!fclose(status) && (threads == 0 || (blocked & wanted) == wanted));
        count++;
    }
    CHECK(!closedir(tasks));
    return count;
}

static int stop_at_three_workers(void *before) {
    CHECK(syscall(SYS_gettid) == getpid());
    return count_workers() == *(int *)before + 3;
}

static void threads_block_signals_and_end_with_the_solve(void) {
    sigset_t blocked;
    /* An emulator has a thread of its own. */
    int before = count_workers();
    CHECK(before == 0 || getenv("RUNNER"));
    void *s = team("4");
    add_endless(s);
    ipasir_set_terminate(s, &before, stop_at_three_workers);
    CHECK(SOLVE(s, ENDLESS) == 0 && statistic(s, "workers") == 3);
    /* The system takes a moment to forget a thread that has been joined. */
    for (int tries = 0; count_workers() > before; tries++) CHECK(tries < 1000 && !usleep(1000));
    CHECK(!sigprocmask(SIG_BLOCK, NULL, &blocked) && !sigismember(&blocked, SIGINT));
    ipasir_release(s);
}

static int go_on(long unused) {
    const double imported = statistic(inherited, "imported");
    CHECK(!unused && SOLVE(inherited, ENDLESS) == 0 && statistic(inherited, "imported") > imported);
    CHECK(statistic(inherited, "workers") == 2);
    return (int)((long)(statistic(inherited, "ticks") + statistic(inherited, "worker_ticks")) % 127);
}

static void start_inherited(void) {
    add_endless(inherited = team("3"));
    set(inherited, "conflicts", "3000");
    CHECK(SOLVE(inherited, ENDLESS) == 0);
}

static void both_sides_of_a_fork_keep_their_workers(void) {
    start_inherited();
    const int of_child = in_child(go_on, 0);
    CHECK(go_on(0) == of_child);
    ipasir_release(inherited);
}

static int go_on_without_threads(long unused) {
    const struct rlimit none = {0, 0};
    /* The limit does not hold for root. */
    CHECK((getuid() != 0 || !setuid(65534)) && !setrlimit(RLIMIT_NPROC, &none) && fork() < 0);
    return go_on(unused);
}

static void workers_take_turns_where_no_thread_starts(void) {
    start_inherited();
    const int without = in_child(go_on_without_threads, 0);
    CHECK(go_on(0) == without);
    ipasir_release(inherited);
}

static int fork_once(void *child) {
    if (*(pid_t *)child < 0 && count_workers() > 0) CHECK((*(pid_t *)child = fork()) >= 0);
    return 0;
}

static void a_child_of_a_callback_finishes_alone(void) {
    pid_t child = -1;
    int status;
    void *s = team("3");
    alarm(200);
    add_pigeons(s, 7);
    ipasir_set_terminate(s, &child, fork_once);
    CHECK(ipasir_solve(s) == 20 && child >= 0);
    ipasir_release(s);
    if (child == 0) _exit(7);
    CHECK(waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == 7);
}

/* Clauses, each after its length and its glue. */
struct pile {
    int32_t words[1 << 18];
    size_t written, read;
};

static void keep(void *data, const int32_t *literals, size_t length, uint32_t glue) {
    struct pile *pile = data;
    CHECK(glue < length && length <= 30 && pile->written + 2 + length <= COUNT(pile->words));
    pile->words[pile->written++] = (int32_t)length, pile->words[pile->written++] = (int32_t)glue;
    while (length--) pile->words[pile->written++] = *literals++;
}

static int hand_over(void *data, const int32_t **literals, size_t *length, uint32_t *glue) {
    struct pile *pile = data;
    if (pile->read == pile->written) return 0;
    *length = (size_t)pile->words[pile->read++], *glue = (uint32_t)pile->words[pile->read++];
    *literals = pile->words + pile->read, pile->read += *length;
    return 1;
}

static void count_binary(void *count, int32_t *clause) {
    CHECK(!clause[1] || !clause[2]);
    ++*(int *)count;
}

static void clauses_go_out_and_come_in(void) {
    static struct pile pile;
    int binaries = 0;
    void *first = team("1"), *second = team("1");
    add_pigeons(first, 6), add_pigeons(second, 6);
    CHECK(neuroglue_set_export(first, &pile, 30, keep) == NEUROGLUE_OK);
    ipasir_set_learn(first, &binaries, 2, count_binary);
    CHECK(neuroglue_set_import(second, &pile, hand_over) == NEUROGLUE_OK);
    CHECK(ipasir_solve(first) == 20 && binaries > 0 && ipasir_solve(second) == 20);
    CHECK(10 * statistic(second, "conflicts") < statistic(first, "conflicts"));
    ipasir_release(first), ipasir_release(second);
}

static void cubes_are_lent_and_traced(void) {
    const int32_t *literals;
    size_t length, count = 0;
    void *s = team("1");
    FILE *trace = tmpfile();
    CHECK(neuroglue_trace_calls(s, trace) == NEUROGLUE_OK);
    add_pigeons(s, 6);
    CHECK(neuroglue_generate_cubes(s, -1, &literals, &length) == NEUROGLUE_ERROR_ARGUMENT);
    CHECK(neuroglue_generate_cubes(s, 3, NULL, &length) == NEUROGLUE_ERROR_NULL);
    CHECK(neuroglue_generate_cubes(s, 3, &literals, &length) == 0 && length == 8 * 4);
    for (size_t i = 0; i < length; i++) count += literals[i] == 0;
    CHECK(count == 8 && literals[0] == -literals[length - 4]);
    ipasir_assume(s, 1), ipasir_assume(s, 7);
    CHECK(neuroglue_generate_cubes(s, 3, &literals, &length) == 20 && length == 0);
    CHECK(ipasir_failed(s, 1) && ipasir_failed(s, 7));
    ipasir_release(s);
    rewind(trace), count = 0;
    for (char line[100]; fgets(line, sizeof line, trace);) count += !strncmp(line, "lookahead", 9);
    CHECK(count == 7 && !fclose(trace));
}

int main(int argc, char **argv) {
    const struct test_case cases[] = {
        CASE(threads_block_signals_and_end_with_the_solve),
        CASE(both_sides_of_a_fork_keep_their_workers),
        CASE(workers_take_turns_where_no_thread_starts),
        CASE(a_child_of_a_callback_finishes_alone),
        CASE(clauses_go_out_and_come_in),
        CASE(cubes_are_lent_and_traced),
    };
    return run_case(cases, COUNT(cases), argc, argv);
}
