/* NeuroGlue under the names of CaDiCaL's C interface. docs/cadical.md has the differences.
 *
 * Every function is static, so a real CaDiCaL may be linked into the same program. A `CCaDiCaL *`
 * is a NeuroGlue handle, which the calls of neuroglue.h also take. What is not declared here is
 * not offered. */

#ifndef NEUROGLUE_CCADICAL_H
#define NEUROGLUE_CCADICAL_H

#include "neuroglue_cadical.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct CCaDiCaL CCaDiCaL;

/* A handle's life. Without memory for one, `ccadical_init` gives NULL, whose solves return 0. */

static inline const char *ccadical_signature(void) { return neuroglue_signature(); }
static inline CCaDiCaL *ccadical_init(void) { return (CCaDiCaL *)neuroglue_init(); }
static inline void ccadical_release(CCaDiCaL *s) { neuroglue_release(s); }

/* The formula, and what holds for the next solve only */

static inline void ccadical_add(CCaDiCaL *s, int lit) { neuroglue_add(s, lit); }
static inline void ccadical_assume(CCaDiCaL *s, int lit) { neuroglue_assume(s, lit); }
static inline void ccadical_constrain(CCaDiCaL *s, int lit) { neuroglue_constrain(s, lit); }

static inline void ccadical_limit(CCaDiCaL *s, const char *name, int value) {
    neuroglue_cadical_limit(s, name, value);
}

/* Solving gives 10, 20, or 0 after a stop, a limit or an error. */

static inline int ccadical_solve(CCaDiCaL *s) { return neuroglue_solve(s); }
static inline int ccadical_simplify(CCaDiCaL *s) { return neuroglue_cadical_simplify(s, 3); }
static inline void ccadical_terminate(CCaDiCaL *s) { neuroglue_terminate(s); }

/* Answers */

static inline int ccadical_val(CCaDiCaL *s, int lit) { return neuroglue_val(s, lit); }
static inline int ccadical_failed(CCaDiCaL *s, int lit) { return neuroglue_cadical_failed(s, lit); }
static inline int ccadical_constraint_failed(CCaDiCaL *s) { return neuroglue_constraint_failed(s); }
static inline int ccadical_fixed(CCaDiCaL *s, int lit) { return neuroglue_cadical_fixed(s, lit); }

/* Callbacks */

static inline void ccadical_set_terminate(CCaDiCaL *s, void *data, int (*terminate)(void *)) {
    neuroglue_set_terminate(s, data, terminate);
}

static inline void ccadical_set_learn(CCaDiCaL *s, void *data, int max_length,
                                      void (*learn)(void *, int *)) {
    neuroglue_set_learn(s, data, max_length, learn);
}

/* Variables */

static inline int ccadical_vars(CCaDiCaL *s) { return neuroglue_variables(s); }
static inline void ccadical_phase(CCaDiCaL *s, int lit) { neuroglue_phase(s, lit); }
static inline void ccadical_unphase(CCaDiCaL *s, int lit) { neuroglue_unphase(s, lit); }
static inline void ccadical_freeze(CCaDiCaL *s, int lit) { neuroglue_freeze(s, lit); }
static inline void ccadical_melt(CCaDiCaL *s, int lit) { neuroglue_melt(s, lit); }
static inline int ccadical_frozen(CCaDiCaL *s, int lit) { return neuroglue_frozen(s, lit); }

static inline int ccadical_declare_more_variables(CCaDiCaL *s, int count) {
    return neuroglue_cadical_declare(s, count);
}

static inline int ccadical_declare_one_more_variable(CCaDiCaL *s) {
    return neuroglue_cadical_declare(s, 1);
}

/* Options and statistics. Any option but seed, phase and lucky is ignored, and reads as 0. */

static inline void ccadical_set_option(CCaDiCaL *s, const char *name, int value) {
    neuroglue_cadical_set(s, name, value);
}

static inline int ccadical_get_option(CCaDiCaL *s, const char *name) {
    return neuroglue_cadical_get(s, name);
}

static inline void ccadical_print_statistics(CCaDiCaL *s) {
    neuroglue_cadical_print_statistics(s, "c ");
}

/* The older names, which Boolector uses */

static inline int ccadical_sat(CCaDiCaL *s) { return ccadical_solve(s); }
static inline int ccadical_deref(CCaDiCaL *s, int lit) { return ccadical_val(s, lit); }
static inline void ccadical_reset(CCaDiCaL *s) { ccadical_release(s); }

#ifdef __cplusplus
}
#endif

/* C before C23 takes a call of an undeclared function, which would then reach a real CaDiCaL. */
#define ccadical_active(...) neuroglue_lacks_ccadical_active
#define ccadical_irredundant(...) neuroglue_lacks_ccadical_irredundant
#define ccadical_trace_proof(...) neuroglue_lacks_ccadical_trace_proof
#define ccadical_close_proof(...) neuroglue_lacks_ccadical_close_proof
#define ccadical_conclude(...) neuroglue_lacks_ccadical_conclude

#endif
