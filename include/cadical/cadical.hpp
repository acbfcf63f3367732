// NeuroGlue under the names of CaDiCaL's C++ interface. docs/cadical.md has the differences.

#ifndef NEUROGLUE_CADICAL_HPP
#define NEUROGLUE_CADICAL_HPP

#include <cstdint>
#include <cstdio>
#include <string>
#include <vector>

#include "neuroglue_bridges.hpp"
#include "neuroglue_cadical.h"

// The release whose interface this follows. Release 2.1 has no such macros.
#if NEUROGLUE_REPLACES_CADICAL != 21
#define CADICAL_MAJOR 3
#define CADICAL_MINOR 0
#define CADICAL_PATCH 0
#endif

// Up to release 2.0, `val` was positive just if the literal was true. CBMC 6.6 needs that, and
// misreads every model without it. Later ones ask only for variables, where the two rules agree.
#if defined(CPROVER_SOLVERS_SAT_SATCHECK_CADICAL_H) && !defined(NEUROGLUE_CADICAL_2_0_VAL)
#define NEUROGLUE_CADICAL_2_0_VAL
#endif

NEUROGLUE_OPEN_CADICAL

enum Status { UNKNOWN = 0, SATISFIABLE = 10, UNSATISFIABLE = 20 };

enum State {
    INITIALIZING = 1,
    CONFIGURING = 2,
    STEADY = 4,
    ADDING = 8,
    SOLVING = 16,
    SATISFIED = 32,
    UNSATISFIED = 64,
    DELETING = 128,
#if NEUROGLUE_REPLACES_CADICAL == 21
    READY = CONFIGURING | STEADY | SATISFIED | UNSATISFIED,
#else
    INCONCLUSIVE = 256,
    READY = CONFIGURING | STEADY | SATISFIED | UNSATISFIED | INCONCLUSIVE,
#endif
    VALID = READY | ADDING,
    INVALID = INITIALIZING | DELETING
};

// A callback's exception stops a solve, and is thrown on from the call that ran the callback.
class Solver {
public:
    Solver() : handle(neuroglue_init()), tracers(partners.guard) {}
    ~Solver() { neuroglue_release(handle); }
    Solver(const Solver &) = delete;
    Solver &operator=(const Solver &) = delete;

    static const char *signature() { return neuroglue_signature(); }

    static const char *version() {
        const int release = NEUROGLUE_REPLACES_CADICAL;
        return release == 21 ? "2.1.3" : release == 30 ? "3.0.0" : signature();
    }

    // Not CaDiCaL's: the handle for the calls of neuroglue.h. NULL if there was no memory for one.
    void *neuroglue_handle() const { return handle; }

    // The formula

    void add(int lit) {
        begin_change();
        neuroglue_add(handle, lit);
        set_open(has_open_clause, lit != 0);
        if (!lit && (partners.listener || !tracers.is_empty())) report_news();
    }

    void clause(int a) { add(a), add(0); }
    void clause(int a, int b) { add(a), clause(b); }
    void clause(int a, int b, int c) { add(a), clause(b, c); }
    void clause(int a, int b, int c, int d) { add(a), clause(b, c, d); }
    void clause(int a, int b, int c, int d, int e) { add(a), clause(b, c, d, e); }
    void clause(const std::vector<int> &lits) { clause(lits.data(), lits.size()); }

    void clause(const int *lits, size_t size) {
        for (size_t i = 0; i < size; i++) add(lits[i]);
        add(0);
    }

    // `other` gets the clauses and the options. It keeps its own proof and what is connected to it.
    inline void copy(Solver &other) const;

    int active() const { return static_cast<int>(counted_size("variables")); }
    int64_t redundant() const { return counted_size("redundant"); }
    int64_t irredundant() const { return counted_size("irredundant"); }

    inline bool traverse_clauses(ClauseIterator &) const;
    bool traverse_witnesses_backward(WitnessIterator &it) const { return traverse_witnesses(it, true); }
    bool traverse_witnesses_forward(WitnessIterator &it) const { return traverse_witnesses(it, false); }

    // What holds for the next solve only

    void assume(int lit) {
        begin_change();
        neuroglue_assume(handle, lit);
        tracers.each([&](Tracer &tracer) { tracer.add_assumption(lit); });
    }

    void constrain(int lit) {
        begin_change();
        neuroglue_constrain(handle, lit);
        if (!has_open_constraint) constraint.clear();
        if (!lit) tracers.each([&](Tracer &tracer) { tracer.add_constraint(constraint); });
        constraint.push_back(lit);
        set_open(has_open_constraint, lit != 0);
    }

    void reset_assumptions() {
        begin_change();
        neuroglue_reset_assumptions(handle);
        tracers.each([](Tracer &tracer) { tracer.reset_assumptions(); });
    }

    void reset_constraint() {
        begin_change();
        neuroglue_reset_constraint(handle);
        constraint.clear();
        set_open(has_open_constraint, false);
    }

    bool limit(const char *name, int value) { return neuroglue_cadical_limit(handle, name, value); }
    static bool is_valid_limit(const char *name) { return neuroglue_cadical_is_limit(name); }

    // Solving gives 10, 20, or 0 after a stop, a limit or an error.

    int solve() {
        return run_solve([&] { return neuroglue_solve(handle); });
    }

    int simplify(int rounds = 3) {
        return run_solve([&] { return neuroglue_cadical_simplify(handle, rounds); });
    }

    // Applies the assumptions, and decides nothing else.
    int propagate() { return simplify(0); }

    // Stops the running solve, or the next. Any thread or signal handler may call it.
    void terminate() { neuroglue_terminate(handle); }

    // A literal to split on under the assumptions, or 0. `status` tells if it settled the matter.
    int lookahead() { return propagate() == UNKNOWN ? neuroglue_lookahead(handle) : 0; }

    struct CubesWithStatus {
        int status;
        std::vector<std::vector<int>> cubes;
    };

    // Every model under the assumptions extends one of the cubes. A terminator is heard from
    // `min_depth` on. Unless the status is 10 or 20, the assumptions still wait for a solve.
    inline CubesWithStatus generate_cubes(int depth, int min_depth = 0);

    // Answers

    const State &state() const { return its_state; }
    int status() const { return its_state == SATISFIED ? 10 : its_state == UNSATISFIED ? 20 : 0; }
    // A variable in no clause is false, whatever the second argument says.
#ifdef NEUROGLUE_CADICAL_2_0_VAL
    int val(int lit, bool = true) { return lit < 0 ? -neuroglue_val(handle, lit) : neuroglue_val(handle, lit); }
#else
    int val(int lit, bool = true) { return neuroglue_val(handle, lit); }
#endif
    bool flip(int lit) { return neuroglue_flip(handle, lit); }
    bool flippable(int lit) { return neuroglue_flippable(handle, lit); }
    bool failed(int lit) { return neuroglue_cadical_failed(handle, lit); }
    bool constraint_failed() { return neuroglue_constraint_failed(handle); }
    int fixed(int lit) const { return take_in(), neuroglue_fixed(handle, lit); }
    bool inconsistent() { return take_in() == UNSATISFIABLE; }

    void implied(std::vector<int> &lits) { lits = borrow_list(neuroglue_implied); }
    void get_entrailed_literals(std::vector<int> &lits) { implied(lits); } // Its name in release 2.1

    // Callbacks

    void connect_terminator(Terminator *to) {
        partners.terminator = to;
        neuroglue_set_terminate(handle, &partners, to ? bridges::Partners::poll : nullptr);
    }

    void connect_learner(Learner *to) {
        partners.learner = to;
        neuroglue_cadical_set_learn(handle, &partners, INT32_MAX, to ? bridges::Partners::offer : nullptr);
    }

    void connect_fixed_listener(FixedAssignmentListener *to) {
        if (to) take_in(); // It hears nothing of the units so far.
        if (says_if_refused(neuroglue_set_fixed_listener(handle, &partners, to ? bridges::Partners::fixed : nullptr)))
            return;
        partners.listener = to;
    }

    void disconnect_terminator() { connect_terminator(nullptr); }
    void disconnect_learner() { connect_learner(nullptr); }
    void disconnect_fixed_listener() { connect_fixed_listener(nullptr); }

    // Propagators. With none connected, observing is ignored.

    void connect_external_propagator(ExternalPropagator *to) {
        unwind_levels();
        const NeurogluePropagator callbacks = to ? partners.callbacks_for(*to) : NeurogluePropagator();
        if (says_if_refused(neuroglue_connect_propagator(handle, to ? &callbacks : nullptr))) return;
        partners.propagator = to;
    }

    void disconnect_external_propagator() { connect_external_propagator(nullptr); }

    void add_observed_var(int var) {
        if (partners.propagator) neuroglue_observe(handle, var);
    }

    void remove_observed_var(int var) { unwind_levels(), neuroglue_unobserve(handle, var); }
    void reset_observed_vars() { unwind_levels(), neuroglue_unobserve_all(handle); }
    bool is_decision(int lit) { return neuroglue_is_decision(handle, lit); }
#if NEUROGLUE_REPLACES_CADICAL == 21
    void force_backtrack(size_t level) { neuroglue_force_backtrack(handle, level); }
#else
    void force_backtrack(int level) { neuroglue_force_backtrack(handle, static_cast<size_t>(level)); }
#endif

    // Variables

    int vars() { return neuroglue_variables(handle); }
    void resize(int largest) { begin_change(), neuroglue_reserve(handle, largest); }
    void reserve(int largest) { resize(largest); } // Its name before release 2.2
    int declare_more_variables(int count) { return begin_change(), neuroglue_cadical_declare(handle, count); }
    int declare_one_more_variable() { return declare_more_variables(1); }
    void phase(int lit) { neuroglue_phase(handle, lit); }
    void unphase(int lit) { neuroglue_unphase(handle, lit); }
    void freeze(int lit) { neuroglue_freeze(handle, lit); }
    void melt(int lit) { neuroglue_melt(handle, lit); }
    bool frozen(int lit) const { return neuroglue_frozen(handle, lit); }

    // Options

    static bool is_valid_option(const char *name) {
        return neuroglue_cadical_lists(neuroglue_cadical_options(false), name);
    }

    static bool is_preprocessing_option(const char *name) {
        return neuroglue_cadical_lists(neuroglue_cadical_options(true), name);
    }

    static bool is_valid_configuration(const char *name) {
        return neuroglue_cadical_lists("default plain sat unsat", name);
    }

    bool set(const char *name, int value) { return !neuroglue_cadical_set_option(handle, name, value); }
    int get(const char *name) { return neuroglue_cadical_get_option(handle, name); }
    bool configure(const char *name) { return !neuroglue_cadical_configure(handle, name); }
    void optimize(int) {}

    // `--name`, `--no-name` or `--name=value`
    inline static bool is_valid_long_option(const char *text);
    inline bool set_long_option(const char *text);

    // Proofs: DRAT, or what the options `lrat` and `lidrup` ask for. `binary` is on unless set to 0.

    bool trace_proof(const char *path) {
        if (neuroglue_trace_proof(handle, path, neuroglue_cadical_proof_format(handle))) return false;
        return is_writing = true;
    }

    bool trace_proof(FILE *file, const char * /*name*/) {
        if (!neuroglue_cadical_trace_proof(handle, file)) return false;
        return is_writing = true;
    }

    // A proof is complete and flushed whenever a solve returns.
    void flush_proof_trace(bool = false) {}
    void close_proof_trace(bool = false) { neuroglue_close_proof(handle); }

    // Connect it before the first solve.
    void connect_proof_tracer(Tracer *tracer, bool antecedents, bool finalize_clauses = false) {
        if (!tracer || says_if_refused(neuroglue_set_tracer(handle, &tracers, bridges::Tracers::trace))) return;
        tracers.add(tracer, antecedents, finalize_clauses);
    }

    bool disconnect_proof_tracer(Tracer *tracer) {
        if (!tracers.remove(tracer)) return false;
        if (tracers.is_empty()) neuroglue_set_tracer(handle, nullptr, nullptr);
        return true;
    }

    // A solve with an answer has told its conclusion already.
    void conclude() {
        if (!has_solved || status() != UNKNOWN) return;
        tracers.each([&](Tracer &tracer) { tracer.conclude_unknown(borrow_list(neuroglue_implied)); });
    }

    // Files. Each call returns NULL, or else what went wrong.

    const char *read_dimacs(const char *path, int &variables, int strict = 1) {
        return read_formula(nullptr, path, variables, strict, nullptr, nullptr);
    }

    const char *read_dimacs(FILE *file, const char *name, int &variables, int strict = 1) {
        return read_formula(file, name, variables, strict, nullptr, nullptr);
    }

    const char *read_dimacs(const char *path, int &variables, int strict, bool &is_incremental,
                            std::vector<int> &cubes) {
        return read_formula(nullptr, path, variables, strict, &is_incremental, &cubes);
    }

    const char *read_dimacs(FILE *file, const char *name, int &variables, int strict, bool &is_incremental,
                            std::vector<int> &cubes) {
        return read_formula(file, name, variables, strict, &is_incremental, &cubes);
    }

    inline const char *write_dimacs(const char *path, int least_variables = 0);
    inline const char *write_extension(const char *path);

    // The trace is one of NeuroGlue's, for `neuroglue --replay`.
    void trace_api_calls(FILE *file) { is_writing |= !says_if_refused(neuroglue_trace_calls(handle, file)); }

    // Messages

    // A statistic by NeuroGlue's name for it, or a count of clauses, or else -1
    inline int64_t get_statistic_value(const char *name) const;
    void prefix(const char *text) { line_prefix = text; }
    inline void statistics();
    inline void resources();
    inline void options();
    inline static void usage();
    inline static void configurations();
    static void build(FILE *file, const char *start = "c ") { std::fprintf(file, "%s%s\n", start, signature()); }

private:
    struct LongOption;

    // Ends what the last solve left, as any change of the formula or the query does.
    void begin_change() {
        if (its_state & (STEADY | ADDING | SOLVING) && !has_solved) return;
        its_state = STEADY;
        if (!has_solved) return;
        has_solved = false;
        unwind_levels();
        tracers.each([](Tracer &tracer) { tracer.reset_assumptions(); });
    }

    // The library refuses a callback's literals, so they leave the state as it is.
    void set_open(bool &which, bool is_open) {
        if (its_state == SOLVING) return;
        which = is_open;
        its_state = has_open_clause || has_open_constraint ? ADDING : STEADY;
    }

    template <class Work> int run_solve(Work work) {
        if (its_state == SOLVING) return work();
        begin_change();
        its_state = SOLVING, partners.guard.solving = handle;
        int answer = work();
        partners.guard.solving = nullptr;
        if (partners.guard.is_waiting()) answer = UNKNOWN;
#if NEUROGLUE_REPLACES_CADICAL == 21
        its_state = answer == 10 ? SATISFIED : answer == 20 ? UNSATISFIED : STEADY;
#else
        its_state = answer == 10 ? SATISFIED : answer == 20 ? UNSATISFIED : INCONCLUSIVE;
#endif
        has_solved = true, has_open_constraint = false, has_levels = partners.propagator != nullptr;
        constraint.clear();
        partners.guard.rethrow();
        if (!tracers.is_empty()) tracers.end_solve(answer, constraint_failed());
        return answer;
    }

    // Takes the propagator back to level 0.
    void unwind_levels() {
        if (has_levels && its_state != SOLVING) has_levels = false, report_news();
    }

    void report_news() {
        if (its_state != SOLVING) neuroglue_report(handle), partners.guard.rethrow();
    }

    // CaDiCaL propagates a unit as it is added, where NeuroGlue waits until it is asked to.
    int take_in() const {
        if (its_state == SOLVING) return UNKNOWN;
        const int answer = neuroglue_propagate(handle);
        partners.guard.rethrow();
        return answer;
    }

    int64_t counted_size(const char *name) const { return take_in(), neuroglue_cadical_size(handle, name); }

    std::vector<int> borrow_list(int (*lend)(void *, const int32_t **, size_t *)) const {
        const int32_t *lits = nullptr;
        size_t length = 0;
        lend(handle, &lits, &length);
        return std::vector<int>(lits, lits + length);
    }

    // For the calls that CaDiCaL gives no result
    bool says_if_refused(int outcome) const {
        if (outcome < 0) std::fprintf(stderr, "neuroglue: %s\n", neuroglue_last_error(handle));
        return outcome < 0;
    }

    template <class Start, class Visit> bool traverse_with(Start start, Visit visit) const;
    inline bool traverse_witnesses(WitnessIterator &, bool is_backward) const;
    inline const char *read_formula(FILE *, const char *, int &, int, bool *, std::vector<int> *);
    template <class Visit> static void each_option(Visit visit);

    void *handle;
    State its_state = CONFIGURING;
    bool has_solved = false, has_levels = false, has_open_clause = false, has_open_constraint = false;
    // Whether the handle has a proof or a trace, which a clone would lack
    bool is_writing = false;
    // With its 0, if it is closed
    std::vector<int> constraint;
    mutable bridges::Partners partners;
    bridges::Tracers tracers;
    std::string line_prefix = "c ", file_error;
};

NEUROGLUE_CLOSE_CADICAL

#include "neuroglue_members.hpp"

#endif
