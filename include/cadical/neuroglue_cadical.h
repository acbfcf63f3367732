/* What ccadical.h and cadical.hpp share: CaDiCaL's conventions, over a NeuroGlue handle. */

#ifndef NEUROGLUE_CADICAL_H
#define NEUROGLUE_CADICAL_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "neuroglue.h"

/* Whether `word` is among the words of `list`, or with `as_stem` starts with one of them. */
static inline int neuroglue_cadical_lists(const char *list, const char *word, int as_stem) {
    while (word && *list) {
        const size_t length = strcspn(list, " ");
        if (!strncmp(list, word, length) && (as_stem || !word[length])) return 1;
        list += length + (list[length] == ' ');
    }
    return 0;
}

/* CaDiCaL's releases differ in their options, but name them after the same few techniques. */
static inline int neuroglue_cadical_is_option(const char *name) {
    static const char stems[] =
        "arena backbone binary block bump check chrono compact condition congruence cover "
        "decompose deduplicate eagersubsume elevate elim ema ext factor fastelim flush forcephase "
        "frat idrup ilb incdecay inprob inprocessing instantiate lidrup log lrat lucky minimize "
        "otfs phase preprocess probe profile quiet radixsort randec realtime recomputetier reduce "
        "reluctant rephase report restart restore reverse score seed shrink shuffle simplify "
        "stabilize stats subsume sweep target terminate ternary tier transred verbose veripb "
        "vivify walk warmup";
    return neuroglue_cadical_lists(stems, name, 1) &&
           !name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789")];
}

/* The options that mean the same to both solvers. */
static inline int neuroglue_cadical_shares_option(const char *name) {
    return neuroglue_cadical_lists("seed phase lucky", name, 0);
}

/* Returns whether the name is valid. A value out of range becomes the nearest one within it. */
static inline int neuroglue_cadical_set(void *solver, const char *name, int value) {
    if (neuroglue_cadical_shares_option(name)) {
        char text[16];
        const int is_flag = strcmp(name, "seed") != 0;
        snprintf(text, sizeof text, "%d", value <= 0 ? 0 : is_flag ? 1 : value);
        return neuroglue_set_option(solver, name, text) == NEUROGLUE_OK;
    }
    return neuroglue_cadical_is_option(name);
}

static inline int neuroglue_cadical_get(void *solver, const char *name) {
    const char *text = "0";
    if (neuroglue_cadical_shares_option(name)) neuroglue_get_option(solver, name, &text);
    return (int)(strtoull(text, NULL, 10) & INT32_MAX);
}

static inline int neuroglue_cadical_is_limit(const char *name) {
    return neuroglue_cadical_lists("conflicts decisions ticks preprocessing localsearch terminate",
                                   name, 0);
}

/* Returns whether the name is valid. */
static inline int neuroglue_cadical_limit(void *solver, const char *name, int value) {
    if (neuroglue_cadical_lists("conflicts decisions ticks", name, 0))
        return neuroglue_limit(solver, name, value) == NEUROGLUE_OK;
    return neuroglue_cadical_is_limit(name);
}

/* Unlike `ipasir_failed`, this minds the sign. */
static inline int neuroglue_cadical_failed(void *solver, int lit) {
    const int32_t *failed;
    size_t length, low = 0, high;
    if (!neuroglue_failed(solver, lit)) return 0;
    if (neuroglue_failed_assumptions(solver, &failed, &length) != NEUROGLUE_OK) return 0;
    for (high = length; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (abs(failed[middle]) < abs(lit)) low = middle + 1;
        else high = middle;
    }
    while (low < length && failed[low] == -lit) low++;
    return low < length && failed[low] == lit;
}

/* CaDiCaL propagates a unit as it is added, where NeuroGlue waits until it is asked to. */
static inline int neuroglue_cadical_fixed(void *solver, int lit) {
    neuroglue_propagate(solver);
    return neuroglue_fixed(solver, lit);
}

/* An error is no answer, so it becomes 0. */
static inline int neuroglue_cadical_simplify(void *solver, int rounds) {
    const int answer = neuroglue_simplify(solver, rounds);
    return answer < 0 ? 0 : answer;
}

/* Returns the largest variable, with `count` more than before, as far as there are numbers. */
static inline int neuroglue_cadical_declare(void *solver, int count) {
    const int32_t largest = neuroglue_variables(solver);
    if (count > 0) neuroglue_reserve(solver, count > INT32_MAX - largest ? INT32_MAX : largest + count);
    return neuroglue_variables(solver);
}

static inline void neuroglue_cadical_print_statistics(void *solver, const char *prefix) {
    static const char *const names[] = {"solves",       "conflicts", "decisions", "propagations",
                                        "ticks",        "restarts",  "eliminated", "refocuses"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        double value;
        if (neuroglue_get_stat(solver, names[i], &value) == NEUROGLUE_OK)
            printf("%s%s: %.0f\n", prefix, names[i], value);
    }
    fflush(stdout);
}

#endif
