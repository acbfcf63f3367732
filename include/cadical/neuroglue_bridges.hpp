// Turns the callbacks of neuroglue.h into calls of CaDiCaL's classes. Only cadical.hpp uses it.

#ifndef NEUROGLUE_CADICAL_BRIDGES_HPP
#define NEUROGLUE_CADICAL_BRIDGES_HPP

#include <algorithm>
#include <map>
#include <vector>

#include "neuroglue.hpp"
#include "neuroglue_callbacks.hpp"

NEUROGLUE_OPEN_CADICAL
namespace bridges {

// Keeps a callback's exception until the library has returned.
struct Guard : ::neuroglue::detail::Escape {
    // The handle while it solves. A stop at any other time would hit its next solve.
    void *solving = nullptr;

    // A question goes unasked once an exception waits.
    template <class Work> void ask(Work work) { run(solving, work); }
    // News is still told, so that the program's state stays that of the solver.
    template <class Work> void tell(Work work) { insist(solving, work); }
};

// The terminator, the learner, the listener and the propagator
class Partners {
public:
    Guard guard;
    Terminator *terminator = nullptr;
    Learner *learner = nullptr;
    FixedAssignmentListener *listener = nullptr;
    ExternalPropagator *propagator = nullptr;

    static int poll(void *data) {
        bool stop = true;
        of(data).guard.ask([&] { stop = of(data).terminator->terminate(); });
        return stop;
    }

    static void offer(void *data, int32_t *lits) {
        Learner &to = *of(data).learner;
        int size = 0;
        while (lits[size]) size++;
        of(data).guard.ask([&] {
            if (!to.learning(size)) return;
            for (int i = 0; i <= size; i++) to.learn(lits[i]);
        });
    }

    static void fixed(void *data, int32_t lit) {
        of(data).guard.tell([&] { of(data).listener->notify_fixed_assignment(lit); });
    }

    NeurogluePropagator callbacks_for(const ExternalPropagator &it) {
        return {this, it.is_lazy, assigned, new_level, backtrack, propagate, explain, next_lemma, decide, check};
    }

private:
    static Partners &of(void *data) { return *static_cast<Partners *>(data); }

    static void assigned(void *data, const int32_t *lits, size_t length) {
        Partners &self = of(data);
        self.guard.tell([&] {
            self.told.assign(lits, lits + length);
            self.propagator->notify_assignment(self.told);
        });
    }

    static void new_level(void *data) {
        of(data).guard.tell([&] { of(data).propagator->notify_new_decision_level(); });
    }

    static void backtrack(void *data, size_t level) {
        of(data).guard.tell([&] { of(data).propagator->notify_backtrack(level); });
    }

    static int32_t propagate(void *data) {
        int lit = 0;
        of(data).guard.ask([&] { lit = of(data).propagator->cb_propagate(); });
        return lit;
    }

    static int32_t decide(void *data) {
        int lit = 0;
        of(data).guard.ask([&] { lit = of(data).propagator->cb_decide(); });
        return lit;
    }

    // After an exception the model is accepted, which ends the solve at once.
    static int check(void *data, const int32_t *model, size_t length) {
        Partners &self = of(data);
        bool is_accepted = true;
        self.guard.ask([&] {
            self.told.assign(model, model + length);
            is_accepted = self.propagator->cb_check_found_model(self.told);
        });
        return is_accepted;
    }

    // A clause that an exception cuts short would claim too much, so none of it is handed over.

    static int explain(void *data, int32_t implied, const int32_t **lits, size_t *length) {
        Partners &self = of(data);
        ExternalPropagator &it = *self.propagator;
        *length = 0;
        self.guard.tell([&] { self.read([&] { return it.cb_add_reason_clause_lit(implied); }, lits, length); });
        return it.are_reasons_forgettable ? NEUROGLUE_LEMMA_FORGETTABLE : NEUROGLUE_LEMMA_KEPT;
    }

    static int next_lemma(void *data, const int32_t **lits, size_t *length) {
        Partners &self = of(data);
        int kind = NEUROGLUE_LEMMA_NONE;
        self.guard.ask([&] {
            bool is_forgettable = false;
            if (!self.propagator->cb_has_external_clause(is_forgettable)) return;
            self.read([&] { return self.propagator->cb_add_external_clause_lit(); }, lits, length);
            kind = is_forgettable ? NEUROGLUE_LEMMA_FORGETTABLE : NEUROGLUE_LEMMA_KEPT;
        });
        return kind;
    }

    template <class Next> void read(Next next, const int32_t **lits, size_t *length) {
        clause.clear();
        while (const int lit = next()) clause.push_back(lit);
        *lits = clause.data(), *length = clause.size();
    }

    std::vector<int> told, clause;
};

// Passes the proof on to any number of tracers.
class Tracers {
public:
    explicit Tracers(Guard &shared) : guard(shared) {}

    bool is_empty() const { return all.empty(); }

    void add(Tracer *tracer, bool wants_antecedents, bool wants_finals) {
        all.push_back({tracer, wants_antecedents, wants_finals});
        keeps_clauses |= wants_finals;
    }

    bool remove(Tracer *tracer) {
        const auto found = std::find_if(all.begin(), all.end(), [&](Entry it) { return it.tracer == tracer; });
        return found != all.end() && (all.erase(found), true);
    }

    template <class Work> void each(Work work) {
        for (const Entry &entry : all) work(*entry.tracer);
    }

    static void trace(void *data, const NeuroglueProofEvent *event) {
        Tracers &self = *static_cast<Tracers *>(data);
        self.guard.tell([&] { self.pass_on(*event); });
    }

    void end_solve(int answer, bool has_constraint_failed) {
        for (const Entry &entry : all) {
            Tracer &tracer = *entry.tracer;
            if (entry.wants_finals)
                for (const auto &kept : clauses) tracer.finalize_clause(kept.first, kept.second);
            tracer.report_status(answer, empty_clause);
            if (answer == 10) tracer.conclude_sat(model);
            if (answer != 20) continue;
            if (empty_clause) tracer.conclude_unsat(CONFLICT, {empty_clause});
            else tracer.conclude_unsat(has_constraint_failed ? CONSTRAINT : ASSUMPTIONS, conclusions);
        }
    }

private:
    using Id = NeuroGlueId;

    struct Entry {
        Tracer *tracer;
        bool wants_antecedents, wants_finals;
    };

    void pass_on(const NeuroglueProofEvent &event) {
        const Id id = static_cast<Id>(event.id);
        lits.assign(event.literals, event.literals + event.length);
        hints.assign(event.hints, event.hints + event.hint_count);
        remember(event.kind, id);
        const bool is_redundant = is_lemma[static_cast<size_t>(id)];
        const std::vector<Id> none;
        for (const Entry &entry : all) {
            Tracer &tracer = *entry.tracer;
            const std::vector<Id> &antecedents = entry.wants_antecedents ? hints : none;
            switch (event.kind) {
            case NEUROGLUE_PROOF_INPUT: tracer.add_original_clause(id, false, lits, false); break;
            case NEUROGLUE_PROOF_RESTORED: tracer.add_original_clause(id, false, lits, true); break;
#if NEUROGLUE_REPLACES_CADICAL == 21
            case NEUROGLUE_PROOF_LEMMA: tracer.add_derived_clause(id, true, lits, antecedents); break;
#else
            case NEUROGLUE_PROOF_LEMMA: tracer.add_derived_clause(id, true, 0, lits, antecedents); break;
#endif
            case NEUROGLUE_PROOF_WEAKENED:
                tracer.weaken_minus(id, lits), tracer.delete_clause(id, is_redundant, lits);
                break;
            case NEUROGLUE_PROOF_DELETED: tracer.delete_clause(id, is_redundant, lits); break;
            case NEUROGLUE_PROOF_QUERY: tracer.solve_query(); break;
            case NEUROGLUE_PROOF_CONCLUSION: tracer.add_assumption_clause(id, lits, antecedents); break;
            default: break;
            }
        }
    }

    void remember(int kind, Id id) {
        const size_t index = static_cast<size_t>(id);
        if (index >= is_lemma.size()) is_lemma.resize(2 * index + 1);
        switch (kind) {
        case NEUROGLUE_PROOF_INPUT:
        case NEUROGLUE_PROOF_RESTORED:
        case NEUROGLUE_PROOF_LEMMA:
            is_lemma[index] = kind == NEUROGLUE_PROOF_LEMMA;
            if (keeps_clauses) clauses[id] = lits;
            break;
        case NEUROGLUE_PROOF_WEAKENED:
        case NEUROGLUE_PROOF_DELETED: clauses.erase(id); break;
        case NEUROGLUE_PROOF_QUERY: conclusions.clear(); break;
        case NEUROGLUE_PROOF_MODEL: model = lits; break;
        case NEUROGLUE_PROOF_CONCLUSION: conclusions.push_back(id); break;
        case NEUROGLUE_PROOF_REFUTED: empty_clause = id; break;
        default: break;
        }
    }

    Guard &guard;
    std::vector<Entry> all;
    std::vector<int> lits, model;
    std::vector<Id> hints, conclusions;
    std::vector<bool> is_lemma;
    Id empty_clause = 0;
    // Only for tracers that want the clauses that are left after each solve
    bool keeps_clauses = false;
    std::map<Id, std::vector<int>> clauses;
};

} // namespace bridges
NEUROGLUE_CLOSE_CADICAL

#endif
