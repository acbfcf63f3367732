// A client with a propagator, a listener and a tracer. It passes against NeuroGlue and against
// CaDiCaL 3.0.1 alike, in an empty folder.
#include <cadical.hpp>
#include <tracer.hpp>

#include <fstream>
#include <map>
#include <set>

#include "formulas.h"

using CaDiCaL::Solver;
using Clause = std::vector<int>;
#ifdef CADICAL_MAJOR
using Id = int64_t;
#else
using Id = uint64_t;
#endif

namespace {

void add_pigeons(Solver &s) {
    add_guarded_pigeons(&s, [](void *to, int lit) { static_cast<Solver *>(to)->add(lit); });
}

// At most one of the variables 1 to COUNT is true.
struct AtMostOne : CaDiCaL::ExternalPropagator {
    enum { COUNT = 6 };
    Solver &solver;
    std::vector<Clause> levels{{}};
    std::map<int, int> culprits;
    Clause giving, decisions;

    explicit AtMostOne(Solver &s) : solver(s) {
        s.connect_external_propagator(this);
        for (int var = 1; var <= COUNT; var++) s.add_observed_var(var);
    }

    std::set<int> trail() const {
        std::set<int> all;
        for (const Clause &level : levels) all.insert(level.begin(), level.end());
        return all;
    }

    void notify_assignment(const Clause &lits) override {
        CHECK(solver.vars() >= COUNT && solver.get("quiet") == 1);
        for (const int lit : lits) {
            levels.back().push_back(lit);
            if (solver.is_decision(lit)) decisions.push_back(lit);
        }
    }

    void notify_new_decision_level() override { levels.push_back({}); }
    void notify_backtrack(size_t level) override { CHECK(level < levels.size()), levels.resize(level + 1); }

    int cb_propagate() override {
        const std::set<int> all = trail();
        const int chosen = all.empty() ? 0 : *all.rbegin();
        for (int var = 1; chosen > 0 && var <= COUNT; var++)
            if (var != chosen && !all.count(-var)) return culprits[-var] = chosen, -var;
        return 0;
    }

    int cb_add_reason_clause_lit(int lit) override {
        if (giving.empty()) giving = {0, lit, -culprits.at(lit)};
        const int next = giving.back();
        return giving.pop_back(), next;
    }

    bool cb_check_found_model(const Clause &model) override { return CHECK(model.size() == COUNT), true; }
    bool cb_has_external_clause(bool &) override { return false; }
    int cb_add_external_clause_lit() override { return 0; }
};

void a_propagator_sees_a_level_for_each_assumption(Solver &s) {
    AtMostOne theory(s);
    s.clause(1, 2, 3), s.assume(2), s.assume(-3), s.assume(7);
    CHECK(s.solve() == 10 && s.val(1) < 0 && s.val(6) < 0);
    CHECK(theory.levels.size() == 4 && theory.levels[1].size() == 6 && theory.levels[2].empty());
    CHECK(theory.decisions == Clause({2}));
    s.assume(5);
    CHECK(theory.levels.size() == 1 && s.solve() == 20 && s.failed(5));
    s.disconnect_external_propagator();
    s.assume(4), s.assume(6);
    CHECK(s.solve() != 0);
}

struct Listener : CaDiCaL::FixedAssignmentListener {
    Clause heard;
    void notify_fixed_assignment(int lit) override { heard.push_back(lit); }
};

void the_listener_hears_of_units_as_they_are_added(Solver &s) {
    Listener listener;
    s.clause(9), s.clause(-1, 2);
    s.connect_fixed_listener(&listener);
    s.clause(1);
    CHECK(listener.heard == Clause({1, 2}) && s.solve() == 10 && listener.heard.size() == 2);
    s.disconnect_fixed_listener(), s.clause(3);
    CHECK(s.solve() == 10 && listener.heard.size() == 2);
}

// Checks each derived clause by propagation over its antecedents.
struct Checker : CaDiCaL::Tracer {
    std::map<Id, Clause> clauses;
    std::set<Id> weakened;
    std::vector<Id> conclusion;
    Clause assumed, model;
    Id last = 0;
    int inputs = 0, lemmas = 0, restored = 0, queries = 0, status = -1, kind = 0;
    size_t finalized = 0;

    void derive(Id id, const Clause &clause, const std::vector<Id> &antecedents) {
        std::set<int> falsified(clause.begin(), clause.end());
        Clause open{0};
        for (const Id antecedent : antecedents) {
            open.clear();
            for (const int lit : clauses.at(antecedent))
                if (!falsified.count(lit)) open.push_back(lit);
            CHECK(open.size() <= 1);
            if (!open.empty()) falsified.insert(-open[0]);
        }
        CHECK(open.empty() && id == ++last);
        clauses[id] = clause, lemmas++;
    }

    void add_original_clause(Id id, bool, const Clause &clause, bool is_restored) override {
        CHECK(is_restored ? weakened.erase(id) == 1 : id == ++last);
        clauses[id] = clause, (is_restored ? restored : inputs)++;
    }

#ifdef CADICAL_MAJOR
    void add_derived_clause(Id id, bool, int, const Clause &lits, const std::vector<Id> &from) override {
#else
    void add_derived_clause(Id id, bool, const Clause &lits, const std::vector<Id> &from) override {
#endif
        derive(id, lits, from);
    }

    void add_assumption_clause(Id id, const Clause &lits, const std::vector<Id> &from) override { derive(id, lits, from); }
    void delete_clause(Id id, bool, const Clause &) override { CHECK(clauses.erase(id)); }
    void weaken_minus(Id id, const Clause &) override { weakened.insert(id); }
    void finalize_clause(Id id, const Clause &) override { finalized += clauses.count(id); }
    void add_assumption(int lit) override { assumed.push_back(lit); }
    void reset_assumptions() override { assumed.clear(); }
    void solve_query() override { queries++; }
    void report_status(int answer, Id) override { status = answer; }
    void conclude_sat(const Clause &lits) override { model = lits; }
    void conclude_unsat(CaDiCaL::ConclusionType type, const std::vector<Id> &ids) override { kind = type, conclusion = ids; }
};

void a_tracer_gets_a_proof_of_each_answer(Solver &s) {
    Checker checker;
    s.connect_proof_tracer(&checker, true, true);
    s.clause(-GUARD, 60), s.clause(-60, 61, 62);
    CHECK(checker.inputs == 2);
    add_pigeons(s), s.simplify(), s.assume(GUARD), s.assume(60);
    CHECK(checker.assumed == Clause({GUARD, 60}) && s.solve() == 20);
    s.conclude();
    CHECK(checker.status == 20 && checker.lemmas > 100 && checker.restored > 0 && checker.queries == 2);
    CHECK(checker.kind == CaDiCaL::ASSUMPTIONS && checker.clauses.at(checker.conclusion.at(0)) == Clause({-GUARD}));
    CHECK(s.solve() == 10 && checker.assumed.empty() && checker.finalized > 0);
    s.conclude();
    CHECK(std::set<int>(checker.model.begin(), checker.model.end()).count(-GUARD));
    s.clause(GUARD);
    CHECK(s.solve() == 20);
    s.conclude();
    CHECK(checker.kind == CaDiCaL::CONFLICT && checker.clauses.at(checker.conclusion.at(0)).empty());
    CHECK(s.disconnect_proof_tracer(&checker) && !s.disconnect_proof_tracer(&checker));
}

void a_copy_keeps_the_proof_of_its_target(Solver &s) {
    Checker checker;
    Solver other;
    other.connect_proof_tracer(&checker, true);
    s.set("seed", 5), s.clause(1, 2), s.clause(-1, 2), s.clause(1, -2), s.copy(other), other.clause(-1, -2);
    CHECK(other.get("seed") == 5 && other.solve() == 20 && checker.inputs == 4 && checker.lemmas > 0);
    other.disconnect_proof_tracer(&checker);
}

void lrat_goes_on_after_a_look_and_a_solve(Solver &s) {
    FILE *file = fopen("proof", "w");
    s.set("lrat", 1), s.set("binary", 0);
    CHECK(s.trace_proof(file, "proof"));
    s.clause(1, 2), s.clause(3);
    CHECK(s.fixed(3) == 1);
    s.clause(1, -2), s.clause(-1, 2), s.assume(-1);
    CHECK(s.solve() == 20);
    s.clause(-1, -2);
    CHECK(s.solve() == 20);
    s.close_proof_trace(), fclose(file);
    std::ifstream proof("proof");
    bool has_empty_clause = false;
    for (std::string id, rest; proof >> id && std::getline(proof, rest);) has_empty_clause |= !rest.find(" 0 ");
    CHECK(has_empty_clause);
}

} // namespace

int main() {
    for (auto run : {a_propagator_sees_a_level_for_each_assumption, the_listener_hears_of_units_as_they_are_added,
                     a_tracer_gets_a_proof_of_each_answer, a_copy_keeps_the_proof_of_its_target,
                     lrat_goes_on_after_a_look_and_a_solve}) {
        Solver s;
        s.set("quiet", 1);
        run(s);
    }
    puts(Solver::version());
}
