// Solves a DIMACS file with every third clause hidden in a propagator. It builds on any CaDiCaL from 2.1.
//
//     hidden kept|forgettable|clauses|lazy FILE
//
// The first two imply literals, and give reasons of that kind. `clauses` hands over each hidden
// clause once it is unit or false. `lazy` does so only when a model falsifies it.
#include <cadical.hpp>

#include <cstdlib>
#include <fstream>
#include <iostream>
#include <sstream>
#include <string>

using Clause = std::vector<int>;

class HiddenClauses : public CaDiCaL::ExternalPropagator {
public:
    HiddenClauses(const std::string &style, int variables)
        : implies(style != "clauses"), values(index(-variables) + 1), holding(values.size()), reasons(values.size()) {
        is_lazy = style == "lazy", are_reasons_forgettable = style == "forgettable";
    }

    void hide(const Clause &clause) {
        for (const int lit : clause) holding[index(lit)].push_back(clauses.size());
        clauses.push_back(clause);
    }

    void notify_assignment(const Clause &lits) override {
        for (const int lit : lits)
            if (!value(lit)) values[index(lit)] = 1, values[index(-lit)] = -1, trail.push_back(lit);
    }

    void notify_new_decision_level() override { starts.push_back(trail.size()); }

    void notify_backtrack(size_t level) override {
        if (level >= starts.size()) return;
        for (; trail.size() > starts[level]; trail.pop_back()) values[index(trail.back())] = values[index(-trail.back())] = 0;
        starts.resize(level);
        if (head >= trail.size()) head = trail.size(), place = 0;
    }

    int cb_propagate() override {
        int lit = 0;
        if (const Clause *clause = implies ? next_pressing(lit) : nullptr) reasons[index(lit)] = clause;
        return lit;
    }

    int cb_add_reason_clause_lit(int lit) override {
        if (!giving) giving = reasons[index(lit)];
        return cb_add_external_clause_lit();
    }

    bool cb_has_external_clause(bool &is_forgettable) override {
        int lit;
        is_forgettable = false;
        if (!falsified.empty()) giving = falsified.back(), falsified.pop_back();
        else if (!implies) giving = next_pressing(lit);
        return giving;
    }

    int cb_add_external_clause_lit() override {
        if (given < giving->size()) return (*giving)[given++];
        return giving = nullptr, given = 0, 0;
    }

    bool cb_check_found_model(const Clause &model) override {
        std::vector<bool> is_true(values.size());
        for (const int lit : model) is_true[index(lit)] = true;
        falsified.clear();
        for (const Clause &clause : clauses) {
            bool holds = false;
            for (const int lit : clause) holds |= is_true[index(lit)];
            if (!holds) falsified.push_back(&clause);
        }
        return falsified.empty();
    }

private:
    static size_t index(int lit) { return 2 * static_cast<size_t>(std::abs(lit)) + (lit < 0); }
    int value(int lit) const { return values[index(lit)]; }

    // The next hidden clause with no true literal and at most one free one. `lit` becomes that one.
    const Clause *next_pressing(int &lit) {
        for (; head < trail.size(); head++, place = 0) {
            for (const std::vector<size_t> &list = holding[index(-trail[head])]; place < list.size();) {
                const Clause &clause = clauses[list[place++]];
                int open = 0, last = -trail[head];
                for (const int other : clause)
                    if (value(other) >= 0) open += 1 + value(other), last = other;
                if (open < 2) return lit = last, &clause;
            }
        }
        return nullptr;
    }

    bool implies;
    std::vector<Clause> clauses;
    // By literal
    std::vector<signed char> values;
    std::vector<std::vector<size_t>> holding;
    std::vector<const Clause *> reasons;
    // The trail is searched as far as the clause at `place` in the list of the literal at `head`.
    Clause trail;
    std::vector<size_t> starts;
    size_t head = 0, place = 0, given = 0;
    std::vector<const Clause *> falsified;
    const Clause *giving = nullptr;
};

int main(int argc, char **argv) {
    std::ifstream file(argc == 3 ? argv[2] : "");
    std::string word;
    int variables = 0;
    if (!(file >> word >> word >> variables >> word)) {
        std::cerr << "usage: hidden kept|forgettable|clauses|lazy FILE, which starts with its header\n";
        return 1;
    }
    std::vector<Clause> formula(1);
    for (int lit; file >> lit;) lit ? formula.back().push_back(lit) : formula.push_back({});
    formula.pop_back();

    HiddenClauses hidden(argv[1], variables);
    CaDiCaL::Solver solver;
    solver.set("quiet", 1);
    solver.connect_external_propagator(&hidden);
    for (int var = 1; var <= variables; var++) solver.add_observed_var(var);
    for (size_t i = 0; i < formula.size(); i++) i % 3 ? solver.clause(formula[i]) : hidden.hide(formula[i]);

    const int answer = solver.solve();
    for (size_t i = 0; answer == 10 && i < formula.size(); i++) {
        bool holds = false;
        for (const int lit : formula[i]) holds |= solver.val(std::abs(lit)) == lit;
        if (!holds) return std::cerr << "the model falsifies clause " << i + 1 << '\n', 1;
    }
    std::cout << (answer == 10 ? "sat" : answer == 20 ? "unsat" : "unknown") << '\n';
    solver.disconnect_external_propagator();
}
