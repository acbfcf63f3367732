/* What NeuroGlue offers beyond IPASIR. Each call takes the IPASIR handle. */

#ifndef NEUROGLUE_H
#define NEUROGLUE_H

/* Generated from src/ffi by cbindgen. Refresh it with scripts/refresh-headers.sh. */

#include <stdint.h>

#include "ipasir.h"

/**
 * The call succeeded. Every other status is negative: the call then changed nothing, and
 * `neuroglue_last_error` says why.
 */
#define NEUROGLUE_OK 0

/**
 * The handle, or another pointer that is needed, is NULL.
 */
#define NEUROGLUE_ERROR_NULL -1

/**
 * The call came from inside one of the handle's callbacks.
 */
#define NEUROGLUE_ERROR_BUSY -2

/**
 * An unknown name, or a value out of range.
 */
#define NEUROGLUE_ERROR_ARGUMENT -3

/**
 * The model file cannot serve.
 */
#define NEUROGLUE_ERROR_MODEL -4

/**
 * A file cannot be created or written.
 */
#define NEUROGLUE_ERROR_FILE -5

/**
 * The call does not fit the handle's state, such as a proof asked for after the first solve.
 */
#define NEUROGLUE_ERROR_STATE -6

/**
 * Memory ran out, or the formula passed a limit on its size.
 */
#define NEUROGLUE_ERROR_MEMORY -7

/**
 * A fault in NeuroGlue itself.
 */
#define NEUROGLUE_ERROR_INTERNAL -8

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * Uses the net in the ONNX file at `path`, which is loaded and checked now. NULL means the
 * embedded model. After a failure the handle keeps the model that it had.
 */
int neuroglue_set_model_path(void *solver, const char *path);

/**
 * Sets how sharp the net's advice is: a finite number, 0 or more.
 */
int neuroglue_set_temperature(void *solver, double temperature);

/**
 * Sets how strong the net's advice is: a finite number above 0.
 */
int neuroglue_set_kappa(void *solver, double kappa);

/**
 * Sets an option, such as `"seed"` to `"7"`. `neuroglue --help` lists them.
 */
int neuroglue_set_option(void *solver, const char *name, const char *value);

/**
 * Writes a statistic, such as `"conflicts"` or `"refocuses"`, to `*value`. Statistics count over
 * the life of the handle. `neuroglue --stats` shows them all.
 */
int neuroglue_get_stat(void *solver, const char *name, double *value);

/**
 * Writes a proof to the file at `path`. `format` is `"drat"`, `"binary-drat"`, `"lrat"`,
 * `"binary-lrat"` or `"lidrup"`. Only LIDRUP certifies answers under assumptions, and LRAT
 * allows no new clause after the first lemma.
 *
 * Call it before the first solve. The file is complete whenever a solve returns. If it cannot be
 * written, that solve and every later one return 0.
 */
int neuroglue_trace_proof(void *solver, const char *path, const char *format);

/**
 * Makes the running solve return 0 soon, or the next solve if none is running. The solve after
 * that is not affected. It is one atomic store, so any thread, signal handler or callback may
 * call it, as long as the handle has not been released.
 */
void neuroglue_terminate(void *solver);

/**
 * Why the handle's latest failed call failed, or an empty string if none has. Never NULL. The
 * text lasts until another call on the handle fails, or the handle is released.
 */
const char *neuroglue_last_error(void *solver);

/**
 * As `ipasir_signature`.
 *
 * This and the calls below always reach NeuroGlue, even in a program whose `ipasir_` names are
 * bound to another solver.
 */
const char *neuroglue_signature(void);

/**
 * As `ipasir_init`.
 */
void *neuroglue_init(void);

/**
 * As `ipasir_release`.
 */
void neuroglue_release(void *solver);

/**
 * As `ipasir_add`.
 */
void neuroglue_add(void *solver, int32_t lit_or_zero);

/**
 * As `ipasir_assume`.
 */
void neuroglue_assume(void *solver, int32_t lit);

/**
 * As `ipasir_solve`.
 */
int neuroglue_solve(void *solver);

/**
 * As `ipasir_val`.
 */
int32_t neuroglue_val(void *solver, int32_t lit);

/**
 * As `ipasir_failed`.
 */
int neuroglue_failed(void *solver, int32_t lit);

/**
 * As `ipasir_set_terminate`.
 */
void neuroglue_set_terminate(void *solver, void *data, int (*terminate)(void *data));

/**
 * As `ipasir_set_learn`.
 */
void neuroglue_set_learn(void *solver, void *data, int max_length, void (*learn)(void *data,
                                                                                 int32_t *clause));

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* NEUROGLUE_H */
