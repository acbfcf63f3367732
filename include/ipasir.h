/* IPASIR, the standard interface of incremental SAT solvers, as NeuroGlue has it. */

#ifndef ipasir_h_INCLUDED
#define ipasir_h_INCLUDED

/* Generated from src/ffi by cbindgen. Refresh it with scripts/refresh-headers.sh. */

#include <stdint.h>

/* As in the standard header, a program may define this, or IPASIR_SHARED_LIB. */
#ifndef IPASIR_API
#if defined(IPASIR_SHARED_LIB) && defined(__GNUC__)
#define IPASIR_API __attribute__((visibility("default")))
#else
#define IPASIR_API
#endif
#endif

#ifdef __cplusplus
extern "C" {
#endif /* __cplusplus */

/**
 * The name and version, as a C identifier such as `neuroglue_0_1_0`.
 */
IPASIR_API const char *ipasir_signature(void);

/**
 * A new solver with no clauses, or NULL if there is no memory for one. It reads the environment
 * variables `NEUROGLUE_OPTIONS`, `NEUROGLUE_MODEL` and `NEUROGLUE_TRACE`.
 *
 * One thread may use a handle at a time, and any number of handles may solve at once. Every call
 * ignores a NULL handle, or returns 0. An error that a call cannot return is said once on
 * standard error. If it lost part of the formula, every later solve returns 0.
 */
IPASIR_API void *ipasir_init(void);

/**
 * Frees the solver and everything that it holds.
 */
IPASIR_API void ipasir_release(void *solver);

/**
 * Adds a literal to the open clause, or closes that clause with 0. Variables are any numbers
 * from 1 to 2^31-1, in any order, and need no declaring. `INT32_MIN` is an error.
 */
IPASIR_API void ipasir_add(void *solver, int32_t lit_or_zero);

/**
 * Assumes a literal for the next solve only, however that one ends. Repeated, opposite and
 * unseen literals are fine.
 */
IPASIR_API void ipasir_assume(void *solver, int32_t lit);

/**
 * Solves the clauses so far under the assumptions. Returns 10 if they are satisfiable, 20 if
 * not, and 0 after a stop, a limit or an error. A clause that is still open is an error, which
 * closing it mends.
 */
IPASIR_API int ipasir_solve(void *solver);

/**
 * Returns `lit` if it is true in the model, and `-lit` if it is false. An unseen variable is
 * false. The model lasts until the next solve, also across `ipasir_add` and `ipasir_assume`.
 * Returns 0 if the last solve did not return 10.
 */
IPASIR_API int32_t ipasir_val(void *solver, int32_t lit);

/**
 * Returns 1 if an assumption on the variable of `lit`, in either sign, is among those that the
 * last solve found unsatisfiable together, and else 0. The answer lasts until the next solve.
 */
IPASIR_API int ipasir_failed(void *solver, int32_t lit);

/**
 * Has each solve call `terminate(data)` at its start and then regularly, and return 0 once that
 * is not 0. NULL removes the callback.
 *
 * A callback runs on the solving thread, and must not throw or `longjmp`. Its calls on the same
 * handle are refused, but for `neuroglue_terminate`, `neuroglue_variables` and
 * `neuroglue_last_error`.
 */
IPASIR_API void ipasir_set_terminate(void *solver, void *data, int (*terminate)(void *data));

/**
 * Has each solve call `learn(data, clause)` with the clauses of at most `max_length` literals
 * that it learns. The formula implies them. Each ends with a 0, and lasts until the callback
 * returns. NULL removes the callback. The rules of `ipasir_set_terminate` hold for it too.
 */
IPASIR_API
void ipasir_set_learn(void *solver,
                      void *data,
                      int max_length,
                      void (*learn)(void *data, int32_t *clause));

#ifdef __cplusplus
}  /* extern "C" */
#endif  /* __cplusplus */

#endif  /* ipasir_h_INCLUDED */
