/* What NeuroGlue offers beyond IPASIR. A `solver` is the IPASIR handle. */

#ifndef NEUROGLUE_H
#define NEUROGLUE_H

/* Generated from src/ffi by cbindgen. Refresh it with scripts/refresh-headers.sh. */

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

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
 * What `next_lemma` returns when it has no clause.
 */
#define NEUROGLUE_LEMMA_NONE 0

/**
 * The clause joins the formula for good.
 */
#define NEUROGLUE_LEMMA_KEPT 1

/**
 * The solver may drop the clause, as it does a learned one.
 */
#define NEUROGLUE_LEMMA_FORGETTABLE 2

/**
 * A clause as the user or a propagator gave it.
 */
#define NEUROGLUE_PROOF_INPUT 1

/**
 * A derived clause. Resolving its hints in turn, from the last to the first, yields exactly it.
 */
#define NEUROGLUE_PROOF_LEMMA 2

/**
 * A clause is gone for good.
 */
#define NEUROGLUE_PROOF_DELETED 3

/**
 * A clause is set aside, with a variable that has been removed.
 */
#define NEUROGLUE_PROOF_WEAKENED 4

/**
 * A clause that was set aside is back, under the same number.
 */
#define NEUROGLUE_PROOF_RESTORED 5

/**
 * A solve starts. The literals are its assumptions.
 */
#define NEUROGLUE_PROOF_QUERY 6

/**
 * The solve ends with a model. The literals are its true ones.
 */
#define NEUROGLUE_PROOF_MODEL 7

/**
 * A clause that shows why the solve fails: it negates failed assumptions, and perhaps one literal
 * of the constraint. It has one hint, or none if it is a tautology.
 */
#define NEUROGLUE_PROOF_CONCLUSION 8

/**
 * The formula has no model. The number is that of the empty clause.
 */
#define NEUROGLUE_PROOF_REFUTED 9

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

/**
 * A part of the formula that lives in the host, and takes part in the search (IPASIR-UP).
 * docs/propagators.md has the rules.
 *
 * Start from a struct of zeros: any callback may be NULL. Each gets `data` first. A clause is
 * handed over by pointing `*literals` at its `*length` literals, which must last until the next
 * callback. A callback must not throw or `longjmp`. On its own handle it may call
 * `neuroglue_observe`, `neuroglue_unobserve`, `neuroglue_phase`, `neuroglue_unphase`,
 * `neuroglue_force_backtrack`, `neuroglue_is_decision`, `neuroglue_fixed`, `neuroglue_variables`,
 * `neuroglue_terminate` and `neuroglue_last_error`. What it asks for happens after it returns.
 */
typedef struct NeurogluePropagator {
  void *data;
  /**
   * If not 0, only `check_model` is called, and `next_lemma` after a rejection.
   */
  int is_lazy;
  /**
   * These literals have become true, in this order. One that is true at the root may come again.
   */
  void (*assigned)(void *data, const int32_t *literals, size_t length);
  /**
   * A decision level opens. The root is level 0.
   */
  void (*new_level)(void *data);
  /**
   * All that was assigned since the level after this one opened is undone.
   */
  void (*backtrack)(void *data, size_t level);
  /**
   * Returns a literal that the assignment implies, or 0.
   */
  int32_t (*propagate)(void *data);
  /**
   * Hands over the reason for a literal from `propagate`: a clause that holds it, and whose other
   * literals were false by then. Returns `NEUROGLUE_LEMMA_KEPT` or `NEUROGLUE_LEMMA_FORGETTABLE`.
   */
  int (*explain)(void *data, int32_t lit, const int32_t **literals, size_t *length);
  /**
   * Hands over a clause to add, whatever its literals' values. Returns a `NEUROGLUE_LEMMA_` value.
   */
  int (*next_lemma)(void *data, const int32_t **literals, size_t *length);
  /**
   * Returns the literal to decide next. 0, or one with a value, leaves the choice to the solver.
   */
  int32_t (*decide)(void *data);
  /**
   * Gets the true literal of each observed variable, by rising variable. Returns 0 to reject the
   * model, which needs a lemma, a new observed variable or a forced backtrack.
   */
  int (*check_model)(void *data, const int32_t *model, size_t length);
} NeurogluePropagator;

/**
 * One step of a proof. Inputs, lemmas and conclusions are numbered 1, 2, 3, without gaps.
 */
typedef struct NeuroglueProofEvent {
  /**
   * A `NEUROGLUE_PROOF_` value. Later releases may add more.
   */
  int kind;
  /**
   * The number of the clause, or 0.
   */
  int64_t id;
  const int32_t *literals;
  size_t length;
  /**
   * Numbers of earlier clauses.
   */
  const int64_t *hints;
  size_t hint_count;
} NeuroglueProofEvent;

/**
 * What `neuroglue_read_dimacs` found in a file.
 */
typedef struct NeuroglueDimacs {
  /**
   * The largest variable declared or used.
   */
  int32_t variables;
  /**
   * 1 if the header is `p inccnf`, and else 0.
   */
  int is_incremental;
  /**
   * The `a` lines, each closed by a 0. They last until the next call that lends literals.
   */
  const int32_t *queries;
  size_t queries_length;
} NeuroglueDimacs;

#ifdef __cplusplus
extern "C" {
#endif /* __cplusplus */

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
 * `"binary-lrat"` or `"lidrup"`. Only LIDRUP certifies answers under assumptions.
 *
 * Call it before the first solve. The file is complete whenever a solve returns. If it cannot be
 * written, that solve and every later one return 0.
 */
int neuroglue_trace_proof(void *solver, const char *path, const char *format);

/**
 * As `neuroglue_trace_proof`, to a stream. It must stay open until `neuroglue_close_proof` or the
 * handle's release, neither of which closes it.
 */
int neuroglue_trace_proof_to(void *solver, FILE *stream, const char *format);

/**
 * Flushes the proof, and writes no more of it.
 */
int neuroglue_close_proof(void *solver);

/**
 * Records the handle's calls from now on to a stream, as `NEUROGLUE_TRACE` does to a file. The
 * stream must stay open until the handle's release, which does not close it.
 */
int neuroglue_trace_calls(void *solver, FILE *stream);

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
 * Adds the constraint that an odd number of the `count` literals is true, as the DIMACS line
 * `x1 -2 3 0` does. With none, that cannot hold.
 *
 * It changes nothing and gives `NEUROGLUE_ERROR_ARGUMENT` for a 0 or `INT32_MIN` among them, and
 * `NEUROGLUE_ERROR_STATE` while a clause is open or if the handle has had a proof or a tracer.
 */
int neuroglue_add_xor(void *solver, const int32_t *lits, uintptr_t count);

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
 * Drops the assumptions that wait for the next solve.
 */
int neuroglue_reset_assumptions(void *solver);

/**
 * Drops the constraint that waits for the next solve, closed or not.
 */
int neuroglue_reset_constraint(void *solver);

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
 * answer and counts as a solve, but cannot be stopped, and calls back only as `neuroglue_report`
 * does. The assumptions, the constraint, the limits and a stop still wait for the next solve. It
 * does nothing if there are no such clauses, or one is open.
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
 * The largest variable that has been added, assumed, constrained, phased, frozen, observed or
 * reserved. Any callback may call it.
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
 * Writes a size of the simplified formula to `*value`. `name` is `"variables"` for those that are
 * neither fixed nor removed, or `"irredundant"` or `"redundant"` for clauses of two or more
 * literals. Clauses count from the next solve or `neuroglue_propagate` on.
 */
int neuroglue_get_size(void *solver, const char *name, int64_t *value);

/**
 * Points `*literals` at the `*length` assumptions that wait for the next solve. The array lasts
 * until the next call of this or of `neuroglue_implied`.
 */
int neuroglue_assumptions(void *solver, const int32_t **literals, size_t *length);

/**
 * Points `*literals` at the `*length` literals that are fixed, or that propagation found to follow
 * from the assumptions of the last solve. `neuroglue_simplify` with 0 rounds does just that
 * propagation. The array lasts until the next call of this or of `neuroglue_assumptions`.
 */
int neuroglue_implied(void *solver, const int32_t **literals, size_t *length);

/**
 * Returns a good literal to split the search on, under the assumptions of the last solve, which
 * must have returned 0: use `neuroglue_simplify` with 0 rounds. Returns 0 if there is none.
 */
int32_t neuroglue_lookahead(void *solver);

/**
 * Gives the variable of `lit` its other value in the model, if every clause still holds then.
 * Returns 1 if it did, and else 0. Removed variables follow, and assumptions are no obstacle. It
 * never flips a variable that is fixed, removed or observed, nor any after a further `ipasir_add`.
 */
int neuroglue_flip(void *solver, int32_t lit);

/**
 * Returns what `neuroglue_flip` would, and leaves the model as it is.
 */
int neuroglue_flippable(void *solver, int32_t lit);

/**
 * Calls `visit(data, literals, length)` for each clause of the simplified formula, until that
 * returns 0. Returns 1 if it saw them all, 0 if not, or a negative status. It first does what
 * `neuroglue_propagate` does. The rules of `ipasir_set_terminate` hold for the callback.
 *
 * Of the fixed variables, only those that are frozen or observed have their unit here. With the
 * clauses of `neuroglue_visit_witnesses`, the formula has the models of the one that was given.
 */
int neuroglue_visit_clauses(void *solver, void *data, int (*visit)(void *data,
                                                                   const int32_t *literals,
                                                                   size_t length));

/**
 * As `neuroglue_visit_clauses`, for the clauses that simplification has set aside, in that order,
 * or `backward` if that is not 0. To extend a model of the simplified formula, go backward, and make
 * the first literal of each false clause true.
 */
int neuroglue_visit_witnesses(void *solver,
                              int backward,
                              void *data,
                              int (*visit)(void *data, const int32_t *literals, size_t length));

/**
 * Connects a copy of `*propagator`, which takes part in every solve from now on. NULL disconnects.
 * Disconnecting or replacing one ends all observing, and leaves its clauses in the formula.
 *
 * If a propagator breaks the rules, the solve returns 0, and `neuroglue_last_error` names the breach.
 */
int neuroglue_connect_propagator(void *solver,
                                 const struct NeurogluePropagator *propagator);

/**
 * Lets the propagator hear and speak of the variable of `lit`, which may be new, fixed or removed.
 * Simplification leaves it in the formula. If it has a value during a solve, the search backtracks.
 */
int neuroglue_observe(void *solver, int32_t lit);

/**
 * Undoes `neuroglue_observe`, however often that was called.
 */
int neuroglue_unobserve(void *solver, int32_t lit);

/**
 * Observes no variable any more. The propagator stays connected.
 */
int neuroglue_unobserve_all(void *solver);

/**
 * Returns 1 if the variable of `lit` got its value by a decision, or by an assumption that did not
 * hold already, and else 0. After a solve, it speaks of the trail that the solve ended with.
 */
int neuroglue_is_decision(void *solver, int32_t lit);

/**
 * Makes the search return to `level`, if it is above that. Only the callbacks `decide` and
 * `check_model` may call it. Their answer is dropped if the backtrack outdates it.
 */
int neuroglue_force_backtrack(void *solver, size_t level);

/**
 * Has `fixed(data, lit)` called once for each literal that comes to hold in every model from now
 * on, whether it is observed or not. NULL removes the callback. It may call what a propagator may.
 */
int neuroglue_set_fixed_listener(void *solver, void *data, void (*fixed)(void *data, int32_t lit));

/**
 * Has `trace(data, event)` called for each step of the proof, in order. The event lasts until the
 * callback returns. Set it before the first solve; NULL removes it at any time. The rules of
 * `ipasir_set_terminate` hold for it too.
 */
int neuroglue_set_tracer(void *solver,
                         void *data,
                         void (*trace)(void *data, const struct NeuroglueProofEvent *event));

/**
 * Tells now what the next solve would tell first: the propagator returns to level 0, the tracer
 * gets the new clauses, and the listener the literals that their units fix. It is cheap enough to
 * follow every clause. If a new clause is a unit under the fixed literals, the last answer ends.
 */
int neuroglue_report(void *solver);

/**
 * Has each solve call `learned(data, literals, length, glue)` with the clauses of at most
 * `max_length` literals that it learns. The glue is the number of their decision levels, minus one.
 * NULL removes the callback. The rules of `ipasir_set_terminate` hold for it too.
 */
int neuroglue_set_export(void *solver,
                         void *data,
                         size_t max_length,
                         void (*learned)(void *data,
                                         const int32_t *literals,
                                         size_t length,
                                         uint32_t glue));

/**
 * Has each solve call `next(data, &literals, &length, &glue)` regularly, until that returns 0. To
 * hand over a clause, point `*literals` at its `*length` literals, which must last until the next
 * callback, and return 1. NULL removes the callback. The rules of `ipasir_set_terminate` hold for it too.
 *
 * The formula must imply the clause, or an answer may be wrong. The solver may drop it, and does if it
 * has removed or never seen one of its variables. While a proof is written, `next` is not called.
 */
int neuroglue_set_import(void *solver,
                         void *data,
                         int (*next)(void *data,
                                     const int32_t **literals,
                                     size_t *length,
                                     uint32_t *glue));

/**
 * Splits the formula under the assumptions and the constraint into cubes of up to `depth` literals.
 * They exclude each other, and every model extends one. It points `*literals` at `*length` numbers:
 * each cube without the assumptions, closed by a 0. They last until the next call that lends literals.
 *
 * It takes the place of a solve, and returns 0 or a negative status. If splitting settles the matter,
 * it returns 10 or 20 as a solve would, with no cube. After a stop, the cubes are coarser.
 */
int neuroglue_generate_cubes(void *solver,
                             int depth,
                             const int32_t **literals,
                             size_t *length);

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
 * Adds the clauses of the DIMACS file at `path`, packed or not, as the command reads it. If
 * `stream` is not NULL it is read instead, and `path` only names it. If `strict` is not 0, what
 * the command would warn of is an error. If `found` is NULL, so is a query.
 *
 * A fault in the file gives `NEUROGLUE_ERROR_ARGUMENT`, and then no clause has been added.
 */
int neuroglue_read_dimacs(void *solver,
                          const char *path,
                          FILE *stream,
                          int strict,
                          struct NeuroglueDimacs *found);

/**
 * Parses `length` bytes of DIMACS CNF as the command does, but takes no queries and no XOR
 * lines. It needs no handle.
 *
 * `*count` is the room in `clauses`, for which `length / 2 + 2` is enough unless the bytes are
 * packed. The clauses are written there, each closed by a 0, and `*count` becomes how many numbers
 * that takes. `*variables` becomes the largest variable declared or used.
 *
 * Bad text or too little room gives `NEUROGLUE_ERROR_ARGUMENT`, and `clauses` then holds nothing of
 * use. `error` gets the cause, or else any warnings, cut to `error_size` bytes with its NUL.
 */
int neuroglue_parse_dimacs(const char *text,
                           size_t length,
                           int32_t *clauses,
                           size_t *count,
                           int32_t *variables,
                           char *error,
                           size_t error_size);

/**
 * The names of CaDiCaL's options, with spaces between them: all, or if `preprocessing` is not 0,
 * those that turn a kind of preprocessing on.
 *
 * This and the next four calls serve the headers that follow CaDiCaL's. See docs/cadical.md.
 */
const char *neuroglue_cadical_options(int preprocessing);

/**
 * Sets an option of CaDiCaL's, and with it the options of ours that stand for it, if any do.
 */
int neuroglue_cadical_set_option(void *solver, const char *name, int value);

/**
 * Returns an option of CaDiCaL's, or 0 for any other name. Any callback may call it.
 */
int neuroglue_cadical_get_option(void *solver, const char *name);

/**
 * Sets the options of CaDiCaL's configuration `"default"`, `"plain"`, `"sat"` or `"unsat"`.
 */
int neuroglue_cadical_configure(void *solver, const char *name);

/**
 * As `ipasir_set_learn`, but `learn` also gets the empty clause, when the formula is refuted.
 */
void neuroglue_cadical_set_learn(void *solver,
                                 void *data,
                                 int max_length,
                                 void (*learn)(void *data, int32_t *clause));

#ifdef __cplusplus
}  /* extern "C" */
#endif  /* __cplusplus */

#endif  /* NEUROGLUE_H */
