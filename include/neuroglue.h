/* What NeuroGlue offers beyond IPASIR. A `solver` is the IPASIR handle. */

#ifndef NEUROGLUE_H
#define NEUROGLUE_H

/* Generated from src/ffi by cbindgen. Refresh it with scripts/refresh-headers.sh. */

#include <stddef.h>
#include <stdint.h>

#include "ipasir.h"

typedef struct NeuroglueEpisode NeuroglueEpisode;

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

/**
 * The episode waits for a step.
 */
#define NEUROGLUE_EPISODE_RUNNING 0

/**
 * The episode has ended with a value for every variable, and no conflict.
 */
#define NEUROGLUE_EPISODE_MODEL 10

/**
 * The episode has ended in a conflict.
 */
#define NEUROGLUE_EPISODE_CONFLICT 20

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
 * Points `*value` at the value of an option, as text that `neuroglue_set_option` takes. The text
 * lasts until the next such call on the handle, or its release.
 */
int neuroglue_get_option(void *solver, const char *name, const char **value);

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
 * Adds a literal to the constraint, or closes it with 0. The constraint is one clause that holds
 * for the next solve only, however that ends. A call after the 0 starts one that replaces it.
 * Errors are as for `ipasir_add`.
 */
void neuroglue_constrain(void *solver, int32_t lit_or_zero);

/**
 * Returns 1 if the last solve returned 20 and used its constraint, besides the failed
 * assumptions, to show that. Else 0. The answer lasts until the next solve.
 */
int neuroglue_constraint_failed(void *solver);

/**
 * Points `*literals` at the `*length` assumptions that the last solve found unsatisfiable
 * together, with the signs that they were assumed in, by rising variable. There are none unless it
 * returned 20. The array lasts as long as that answer.
 */
int neuroglue_failed_assumptions(void *solver, const int32_t **literals, uintptr_t *length);

/**
 * Limits the next solve only, however that ends. `name` is `"conflicts"`, `"decisions"` or
 * `"ticks"`, and `value` takes the place of the option of that name. A negative one means no
 * limit. A solve that meets a limit returns 0. Assumptions are not decisions.
 */
int neuroglue_limit(void *solver, const char *name, int64_t value);

/**
 * Returns 1 if the clauses are known to imply `lit`, -1 if they are known to imply `-lit`, and
 * else 0. It does no search, and knows nothing of the clauses added since the last solve or
 * `neuroglue_propagate`.
 */
int neuroglue_fixed(void *solver, int32_t lit);

/**
 * Takes in the clauses added since the last solve, and propagates their units. That ends the last
 * answer and counts as a solve, but calls no callback and cannot be stopped. The assumptions, the
 * constraint, the limits and a stop still wait for the next solve. It does nothing if there are no
 * such clauses, or one is open.
 *
 * Returns 20 if the clauses are known to have no model, and else 0, or a negative status.
 */
int neuroglue_propagate(void *solver);

/**
 * Makes every decision on the variable of `lit` choose `lit`, until `neuroglue_unphase`.
 */
int neuroglue_phase(void *solver, int32_t lit);

/**
 * Leaves the value of the variable of `lit` to the solver again.
 */
int neuroglue_unphase(void *solver, int32_t lit);

/**
 * Hints that the variable of `lit` will be used again, so that simplification leaves it in the
 * formula. It is never needed for a right answer. Calls nest with those of `neuroglue_melt`.
 */
int neuroglue_freeze(void *solver, int32_t lit);

/**
 * Undoes one `neuroglue_freeze` of the variable of `lit`, if there is one.
 */
int neuroglue_melt(void *solver, int32_t lit);

/**
 * Returns 1 if the variable of `lit` has a freeze that has not been undone, and else 0.
 */
int neuroglue_frozen(void *solver, int32_t lit);

/**
 * Runs `rounds` rounds of simplification now, and makes no decision. It counts as a solve: it
 * calls the callbacks, uses up the assumptions, the constraint and the limits, and ends the last
 * answer. A stop cuts its rounds short, but a limit does not.
 *
 * Returns 10 or 20 if that settles the matter, and else 0. A refused call returns its status.
 */
int neuroglue_simplify(void *solver, int rounds);

/**
 * Counts the variables up to `largest` in `neuroglue_variables`. It allocates nothing, and is
 * never needed.
 */
int neuroglue_reserve(void *solver, int32_t largest);

/**
 * The largest variable that has been added, assumed, constrained, phased, frozen or reserved.
 */
int32_t neuroglue_variables(void *solver);

/**
 * Writes the current formula to the file at `path`, as DIMACS. It may be simplified, and has
 * exactly the models of the closed clauses so far. Assumptions and the constraint are left out.
 * The last answer stays readable.
 */
int neuroglue_write_dimacs(void *solver, const char *path);

/**
 * Returns an independent handle in the same state, which needs a release of its own. It has the
 * clauses, the last answer, the options, the statistics and what waits for the next solve, and
 * searches as the original would.
 *
 * It has no callbacks, no proof and no pending `neuroglue_terminate`. If the original has solved,
 * the clone's option `check` is 0. After a failure it returns NULL, and `neuroglue_last_error` of
 * the original, which is unharmed, says why.
 */
void *neuroglue_clone(void *solver);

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

/**
 * Creates an environment for reinforcement learning, with the empty formula. It is no solver,
 * and only the `neuroglue_episode_` calls take it. Returns NULL if there is no memory.
 */
struct NeuroglueEpisode *neuroglue_episode_init(void);

/**
 * Frees an environment. NULL is ignored.
 */
void neuroglue_episode_release(struct NeuroglueEpisode *episode);

/**
 * Replaces the formula by a copy of these clauses, each closed by a 0, and ends any episode.
 * `length` includes the zeros.
 */
int neuroglue_episode_load(struct NeuroglueEpisode *episode, const int32_t *clauses, size_t length);

/**
 * Starts an episode, with the formula's units propagated and nothing kept from earlier episodes.
 * `seed` fixes the values that its steps will draw. Returns a `NEUROGLUE_EPISODE_` state, which
 * is an end if the units decide the formula, or a negative status.
 */
int neuroglue_episode_start(struct NeuroglueEpisode *episode, uint64_t seed);

/**
 * Gives an unassigned variable a random value, and propagates. Returns a `NEUROGLUE_EPISODE_`
 * state or a negative status. If memory runs out, the episode is lost and another may start.
 *
 * `*reward` becomes -1/n while the episode runs, for n variables in the clauses, 0 at a model,
 * and 1/g^2 at a conflict whose learned clause spans g decision levels.
 */
int neuroglue_episode_step(struct NeuroglueEpisode *episode, int32_t variable, double *reward);

/**
 * Shows what is left of the formula in a running episode: the unassigned variables in rising
 * order, and the unsatisfied clauses without their false literals, each closed by a 0. In the
 * clauses, variable k stands for `(*variables)[k - 1]`. `*clauses_length` includes the zeros.
 * The arrays last until the next such call on the handle, or its release.
 */
int neuroglue_episode_observe(struct NeuroglueEpisode *episode,
                              const int32_t **variables,
                              size_t *variables_length,
                              const int32_t **clauses,
                              size_t *clauses_length);

/**
 * Shows the literals that the last step made true, its decision first, or before any step those
 * that the units imply. The array lasts until the next such call on the handle, or its release.
 */
int neuroglue_episode_assigned(struct NeuroglueEpisode *episode,
                               const int32_t **literals,
                               size_t *length);

/**
 * As `neuroglue_last_error`, for an environment.
 */
const char *neuroglue_episode_last_error(struct NeuroglueEpisode *episode);

/**
 * Parses `length` bytes of DIMACS CNF as the command does, but unpacks nothing and takes no
 * queries. It needs no handle.
 *
 * `*count` is the room in `clauses`, for which `length / 2 + 2` is always enough. The clauses are
 * written there, each closed by a 0, and `*count` becomes how many numbers that took. `*variables`
 * becomes the largest variable declared or used.
 *
 * Bad text or too little room gives `NEUROGLUE_ERROR_ARGUMENT`. After a failure, `clauses` holds
 * nothing of use, and `error` holds the cause, cut to `error_size` bytes with its NUL.
 */
int neuroglue_parse_dimacs(const char *text,
                           size_t length,
                           int32_t *clauses,
                           size_t *count,
                           int32_t *variables,
                           char *error,
                           size_t error_size);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* NEUROGLUE_H */
