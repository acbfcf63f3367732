/* NeuroGlue under the names of CaDiCaL's C interface. docs/cadical.md has the differences.
 *
 * A `CCaDiCaL *` is a NeuroGlue handle, which the calls of neuroglue.h also take. Beside a real
 * CaDiCaL every function is static. In place of one, they are in libcadical. */

#ifndef NEUROGLUE_CCADICAL_H
#define NEUROGLUE_CCADICAL_H

#include "neuroglue_cadical.h"
#include "neuroglue_prefix.h"

#if defined(NEUROGLUE_BUILDS_LIBCADICAL)
#define NEUROGLUE_CALL(head, body) head { body; }
#elif NEUROGLUE_REPLACES_CADICAL
#define NEUROGLUE_CALL(head, body) head;
#else
#define NEUROGLUE_CALL(head, body) static __inline head { body; }
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef struct CCaDiCaL CCaDiCaL;

/* A handle's life. Without memory for one, `ccadical_init` gives NULL, whose solves return 0. */

NEUROGLUE_CALL(const char *ccadical_signature(void), return neuroglue_signature())
NEUROGLUE_CALL(CCaDiCaL *ccadical_init(void), return (CCaDiCaL *)neuroglue_init())
NEUROGLUE_CALL(void ccadical_release(CCaDiCaL *s), neuroglue_release(s))

/* The formula, and what holds for the next solve only */

NEUROGLUE_CALL(void ccadical_add(CCaDiCaL *s, int lit), neuroglue_add(s, lit))
NEUROGLUE_CALL(void ccadical_assume(CCaDiCaL *s, int lit), neuroglue_assume(s, lit))
NEUROGLUE_CALL(void ccadical_constrain(CCaDiCaL *s, int lit), neuroglue_constrain(s, lit))
NEUROGLUE_CALL(void ccadical_limit(CCaDiCaL *s, const char *name, int value),
               neuroglue_cadical_limit(s, name, value))

/* Solving gives 10, 20, or 0 after a stop, a limit or an error. */

NEUROGLUE_CALL(int ccadical_solve(CCaDiCaL *s), return neuroglue_solve(s))
NEUROGLUE_CALL(int ccadical_simplify(CCaDiCaL *s), return neuroglue_cadical_simplify(s, 3))
NEUROGLUE_CALL(void ccadical_terminate(CCaDiCaL *s), neuroglue_terminate(s))

/* Answers */

NEUROGLUE_CALL(int ccadical_val(CCaDiCaL *s, int lit), return neuroglue_val(s, lit))
NEUROGLUE_CALL(int ccadical_failed(CCaDiCaL *s, int lit), return neuroglue_cadical_failed(s, lit))
NEUROGLUE_CALL(int ccadical_constraint_failed(CCaDiCaL *s), return neuroglue_constraint_failed(s))
NEUROGLUE_CALL(int ccadical_fixed(CCaDiCaL *s, int lit), return neuroglue_cadical_fixed(s, lit))

/* Callbacks */

NEUROGLUE_CALL(void ccadical_set_terminate(CCaDiCaL *s, void *data, int (*terminate)(void *)),
               neuroglue_set_terminate(s, data, terminate))
NEUROGLUE_CALL(void ccadical_set_learn(CCaDiCaL *s, void *data, int max_length,
                                       void (*learn)(void *, int *)),
               neuroglue_cadical_set_learn(s, data, max_length, learn))

/* Variables */

NEUROGLUE_CALL(int ccadical_vars(CCaDiCaL *s), return neuroglue_variables(s))
NEUROGLUE_CALL(void ccadical_phase(CCaDiCaL *s, int lit), neuroglue_phase(s, lit))
NEUROGLUE_CALL(void ccadical_unphase(CCaDiCaL *s, int lit), neuroglue_unphase(s, lit))
NEUROGLUE_CALL(void ccadical_freeze(CCaDiCaL *s, int lit), neuroglue_freeze(s, lit))
NEUROGLUE_CALL(void ccadical_melt(CCaDiCaL *s, int lit), neuroglue_melt(s, lit))
NEUROGLUE_CALL(int ccadical_frozen(CCaDiCaL *s, int lit), return neuroglue_frozen(s, lit))
NEUROGLUE_CALL(int ccadical_declare_more_variables(CCaDiCaL *s, int count),
               return neuroglue_cadical_declare(s, count))
NEUROGLUE_CALL(int ccadical_declare_one_more_variable(CCaDiCaL *s),
               return neuroglue_cadical_declare(s, 1))

/* Options and statistics */

NEUROGLUE_CALL(void ccadical_set_option(CCaDiCaL *s, const char *name, int value),
               neuroglue_cadical_set_option(s, name, value))
NEUROGLUE_CALL(int ccadical_get_option(CCaDiCaL *s, const char *name),
               return neuroglue_cadical_get_option(s, name))
NEUROGLUE_CALL(void ccadical_print_statistics(CCaDiCaL *s), neuroglue_cadical_print_statistics(s, "c "))
NEUROGLUE_CALL(int64_t ccadical_active(CCaDiCaL *s), return neuroglue_cadical_size(s, "variables"))
NEUROGLUE_CALL(int64_t ccadical_irredundant(CCaDiCaL *s),
               return neuroglue_cadical_size(s, "irredundant"))

/* Proofs. Each solve writes its conclusion, so `ccadical_conclude` has nothing to do. */

NEUROGLUE_CALL(int ccadical_trace_proof(CCaDiCaL *s, FILE *stream, const char *name),
               return ((void)name, neuroglue_cadical_trace_proof(s, stream)))
NEUROGLUE_CALL(void ccadical_close_proof(CCaDiCaL *s), neuroglue_close_proof(s))
NEUROGLUE_CALL(void ccadical_conclude(CCaDiCaL *s), (void)s)

/* The older names, which Boolector uses */

#define ccadical_sat ccadical_solve
#define ccadical_deref ccadical_val
#define ccadical_reset ccadical_release

#ifdef __cplusplus
}
#endif

#undef NEUROGLUE_CALL

#endif
