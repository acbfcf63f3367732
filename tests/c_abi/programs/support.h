/* What the test programs share. Each runs the case that its first argument names. */
#ifndef SUPPORT_H
#define SUPPORT_H

#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "neuroglue.h"

#define CHECK(condition) ((condition) ? (void)0 : fail(#condition, __FILE__, __LINE__))
#define COUNT(array) (sizeof(array) / sizeof *(array))
#define CLAUSE(solver, ...) add_clause(solver, (const int32_t[]){__VA_ARGS__, 0})
#define SOLVE(solver, ...) solve_under(solver, (const int32_t[]){__VA_ARGS__, 0})
#define CASE(name) {#name, name}

/* Ends a case that hangs. */
#define CPU_SECONDS 300

#ifdef WITH_NET
#define ADVICE "neural"
#else
#define ADVICE "occurrence"
#endif

struct test_case {
    const char *name;
    void (*run)(void);
};

static inline void fail(const char *condition, const char *file, int line) {
    fprintf(stderr, "%s:%d: failed: %s\n", file, line, condition);
    _exit(1);
}

static inline int run_case(const struct test_case *cases, size_t count, int argc, char **argv) {
    const struct rlimit limit = {CPU_SECONDS, CPU_SECONDS};
    setrlimit(RLIMIT_CPU, &limit);
    CHECK(argc == 2);
    for (size_t i = 0; i < count; i++)
        if (!strcmp(cases[i].name, argv[1])) return cases[i].run(), 0;
    CHECK(!"the case exists");
    return 1;
}

static inline void add_clause(void *solver, const int32_t *literals) {
    do ipasir_add(solver, *literals);
    while (*literals++);
}

static inline int solve_under(void *solver, const int32_t *assumptions) {
    while (*assumptions) ipasir_assume(solver, *assumptions++);
    return ipasir_solve(solver);
}

static inline void set(void *solver, const char *name, const char *value) {
    CHECK(neuroglue_set_option(solver, name, value) == NEUROGLUE_OK);
}

static inline double statistic(void *solver, const char *name) {
    double value = -1;
    CHECK(neuroglue_get_stat(solver, name, &value) == NEUROGLUE_OK);
    return value;
}

static inline int error_says(void *solver, const char *text) {
    return strstr(neuroglue_last_error(solver), text) != NULL;
}

static inline void refocus_often(void *solver) {
    set(solver, "refocus", ADVICE);
    set(solver, "refocus_interval", "20");
}

/* A number below `bound`, from a linear congruential generator. */
static inline int below(uint64_t *state, int bound) {
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    return (int)((*state >> 33) % (unsigned)bound);
}

static inline int32_t random_literal(uint64_t *state, int variables) {
    const int32_t variable = 1 + below(state, variables);
    return below(state, 2) ? variable : -variable;
}

/* Unsatisfiable, over the variables from 1 to `holes * (holes + 1)`. */
static inline void add_pigeons(void *solver, int holes) {
    for (int pigeon = 0; pigeon <= holes; pigeon++) {
        for (int hole = 1; hole <= holes; hole++) ipasir_add(solver, pigeon * holes + hole);
        ipasir_add(solver, 0);
        for (int other = 0; other < pigeon; other++)
            for (int hole = 1; hole <= holes; hole++)
                CLAUSE(solver, -(pigeon * holes + hole), -(other * holes + hole));
    }
}

/* Under the assumption ENDLESS no solver finishes, and under its negation any does at once. */
enum { ENDLESS = 2001 };

static inline void add_endless(void *solver) {
    uint64_t state = 1;
    for (int i = 0; i < 5 * (ENDLESS - 1); i++) {
        for (int j = 0; j < 3; j++) ipasir_add(solver, random_literal(&state, ENDLESS - 1));
        CLAUSE(solver, -ENDLESS);
    }
}

/* Runs `work(argument)` in a child, and returns what it returned. The child must not crash. */
static inline int in_child(int (*work)(long), long argument) {
    int status;
    const pid_t child = fork();
    CHECK(child >= 0);
    if (child == 0) _exit(100 + work(argument));
    CHECK(waitpid(child, &status, 0) == child);
    if (!WIFEXITED(status) || WEXITSTATUS(status) < 100)
        fprintf(stderr, "the child for %ld ended with status %#x\n", argument, (unsigned)status);
    CHECK(WIFEXITED(status) && WEXITSTATUS(status) >= 100);
    return WEXITSTATUS(status) - 100;
}

#endif
