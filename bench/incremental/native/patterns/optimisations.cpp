// MaxSAT, and minimal sets of clauses: many assumptions, of which few change.
#include <map>

#include "pattern.hpp"

namespace {

// Each edge of a sparse graph wants one of its ends. Returns the nodes.
Literals cover(Encoder &solver, int count, int reach) {
    Literals nodes = solver.new_variables(count);
    for (int edge = 0; edge < 3 * count / 2; edge++) {
        int end = below(count);
        solver.add({nodes[end], nodes[(end + 1 + below(reach)) % count]});
    }
    return nodes;
}

// Core-guided, as OLL is (Morgado, Dodaro and Marques-Silva, CP 2014).
int64_t maxsat_cores(int nodes) {
    Encoder solver;
    Literals soft;
    std::map<int, int> weaker;
    for (int node : cover(solver, nodes, 4)) soft.push_back(-node);
    int64_t cost = 0;
    for (; !solver.satisfiable_under(soft); cost++) {
        Literals kept, paid;
        for (int literal : soft) {
            if (solver.failed(literal)) paid.push_back(-literal);
            else kept.push_back(literal);
        }
        for (int literal : paid)
            if (weaker.count(literal)) kept.push_back(-weaker[literal]);
        Literals count = solver.new_count(paid);
        for (size_t i = 1; i + 1 < count.size(); i++) weaker[count[i]] = count[i + 1];
        if (count.size() > 1) kept.push_back(-count[1]);
        soft = kept;
    }
    return cost;
}

// Each model tightens the bound.
int64_t maxsat_descent(int count) {
    Encoder solver;
    Literals nodes = cover(solver, count, 4), more_than = solver.new_count(nodes);
    int64_t cost = 0;
    while (solver.satisfiable()) {
        cost = std::count_if(nodes.begin(), nodes.end(), [&](int it) { return solver.is_true(it); });
        solver.add({-more_than[cost - 1]});
    }
    return cost;
}

// The least model, one variable at a time.
int64_t lexicographic(int width) {
    Encoder solver;
    Literals inputs = solver.new_variables(width), signals = inputs;
    solver.grow_circuit(signals, 5 * width, 6 * width);
    int64_t ones = 0;
    for (auto signal = signals.rbegin(); signal != signals.rbegin() + width; signal++) {
        bool can_be_true = solver.satisfiable_under({*signal});
        solver.add({can_be_true ? *signal : -*signal});
        ones += can_be_true;
    }
    return ones;
}

// Gives each clause of a random formula a selector.
Literals select_random(Encoder &solver, int variables, int clauses) {
    Literals all = solver.new_variables(variables), selectors = solver.new_variables(clauses);
    for (int selector : selectors)
        solver.add({-selector, either_sign(one_of(all)), either_sign(one_of(all)), either_sign(one_of(all))});
    return selectors;
}

// One refutation, whose learned clauses hold hundreds of selectors.
int64_t selectors(int variables) {
    Encoder solver;
    return solver.satisfiable_under(select_random(solver, variables, 5 * variables));
}

// A minimal unsatisfiable set by deletion. What a core leaves out goes too.
int64_t mus(int variables) {
    Encoder solver;
    Literals open = select_random(solver, variables, 6 * variables);
    while (!open.empty()) {
        int tested = open.back();
        open.pop_back();
        bool is_needed = solver.satisfiable_under(open);
        auto spare = std::stable_partition(open.begin(), open.end(), [&](int selector) {
            return is_needed || solver.failed(selector);
        });
        for (; spare != open.end(); open.pop_back()) solver.add({-open.back()});
        solver.add({is_needed ? tested : -tested});
    }
    return solver.satisfiable();
}

// A maximal satisfiable set, which grows by one assumption a call.
int64_t mss(int nodes) {
    Encoder solver;
    Literals kept;
    for (int node : cover(solver, nodes, 50)) {
        kept.push_back(-node);
        if (!solver.satisfiable_under(kept)) kept.pop_back();
    }
    return int64_t(kept.size());
}

} // namespace

const std::vector<Pattern> optimisations = {
    {"maxsat-cores", maxsat_cores, 4000, false},
    {"maxsat-descent", maxsat_descent, 400, false},
    {"lexicographic", lexicographic, 3000, false},
    {"selectors", selectors, 200, false},
    {"mus", mus, 170, false},
    {"mss", mss, 5000, false},
};
