/* What ccadical.h and cadical.hpp share: CaDiCaL's conventions, over a NeuroGlue handle. */

#ifndef NEUROGLUE_CADICAL_H
#define NEUROGLUE_CADICAL_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "neuroglue.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Whether `word` is among the words of `list`. */
static __inline int neuroglue_cadical_lists(const char *list, const char *word) {
    while (word && *list) {
        const size_t length = strcspn(list, " ");
        if (!strncmp(list, word, length) && !word[length]) return 1;
        list += length + (list[length] == ' ');
    }
    return 0;
}

static __inline int neuroglue_cadical_is_limit(const char *name) {
    return neuroglue_cadical_lists("conflicts decisions ticks preprocessing localsearch terminate",
                                   name);
}

/* Returns whether the name is valid. */
static __inline int neuroglue_cadical_limit(void *solver, const char *name, int value) {
    if (neuroglue_cadical_lists("conflicts decisions ticks", name))
        return neuroglue_limit(solver, name, value) == NEUROGLUE_OK;
    return neuroglue_cadical_is_limit(name);
}

/* Unlike `ipasir_failed`, this minds the sign. */
static __inline int neuroglue_cadical_failed(void *solver, int lit) {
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
static __inline int neuroglue_cadical_fixed(void *solver, int lit) {
    neuroglue_propagate(solver);
    return neuroglue_fixed(solver, lit);
}

/* An error is no answer, so it becomes 0. */
static __inline int neuroglue_cadical_simplify(void *solver, int rounds) {
    const int answer = neuroglue_simplify(solver, rounds);
    return answer < 0 ? 0 : answer;
}

/* Returns the largest variable, with `count` more than before, as far as there are numbers. */
static __inline int neuroglue_cadical_declare(void *solver, int count) {
    const int32_t largest = neuroglue_variables(solver);
    if (count > 0) neuroglue_reserve(solver, count > INT32_MAX - largest ? INT32_MAX : largest + count);
    return neuroglue_variables(solver);
}

/* CaDiCaL counts a clause as it is added. */
static __inline int64_t neuroglue_cadical_size(void *solver, const char *name) {
    int64_t size = 0;
    neuroglue_propagate(solver);
    neuroglue_get_size(solver, name, &size);
    return size;
}

/* The format of proof that the options ask for, or NULL if NeuroGlue does not write it. */
static __inline const char *neuroglue_cadical_proof_format(void *solver) {
    const int is_binary = neuroglue_cadical_get_option(solver, "binary");
    if (neuroglue_cadical_get_option(solver, "frat") || neuroglue_cadical_get_option(solver, "veripb") ||
        neuroglue_cadical_get_option(solver, "idrup"))
        return NULL;
    if (neuroglue_cadical_get_option(solver, "lidrup")) return "lidrup";
    if (neuroglue_cadical_get_option(solver, "lrat")) return is_binary ? "binary-lrat" : "lrat";
    return is_binary ? "binary-drat" : "drat";
}

static __inline int neuroglue_cadical_trace_proof(void *solver, FILE *stream) {
    return neuroglue_trace_proof_to(solver, stream, neuroglue_cadical_proof_format(solver)) == NEUROGLUE_OK;
}

static __inline void neuroglue_cadical_print_statistics(void *solver, const char *prefix) {
    static const char *const names[] = {"solves",       "conflicts", "decisions", "propagations",
                                        "ticks",        "restarts",  "eliminated", "refocuses"};
    size_t i;
    for (i = 0; i < sizeof names / sizeof *names; i++) {
        double value;
        if (neuroglue_get_stat(solver, names[i], &value) == NEUROGLUE_OK)
            printf("%s%s: %.0f\n", prefix, names[i], value);
    }
    fflush(stdout);
}

#ifdef __cplusplus
}
#endif

#endif
