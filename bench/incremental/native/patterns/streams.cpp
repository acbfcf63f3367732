// Calls whose work is linear, unless a solver walks the whole formula for each.
#include "pattern.hpp"

namespace {

// Every assumption of one solve becomes a unit.
int64_t assumptions_to_units(int count, bool is_backward) {
    Encoder solver;
    Literals assumed = solver.new_variables(count);
    for (int literal : assumed) solver.add({-literal, solver.new_variable(), solver.new_variable()});
    expect(solver.satisfiable_under(assumed));
    Literals units = assumed;
    if (is_backward) std::reverse(units.begin(), units.end());
    for (int literal : units) solver.add({literal});
    return solver.satisfiable_under(assumed);
}

// Every assumption of one solve comes to follow from the first.
int64_t assumptions_implied(int count) {
    Encoder solver;
    Literals assumed = solver.new_variables(count);
    expect(solver.satisfiable_under(assumed));
    for (int index = count - 1; index > 0; index--) solver.add({-assumed[index - 1], assumed[index]});
    return solver.satisfiable_under(assumed);
}

// All assumptions fail together.
int64_t large_core(int count) {
    Encoder solver;
    Literals assumed = solver.new_variables(count), clause;
    for (int literal : assumed) clause.push_back(-literal);
    solver.add(clause);
    expect(!solver.satisfiable_under(assumed));
    return std::count_if(assumed.begin(), assumed.end(), [&](int it) { return solver.failed(it); });
}

int64_t load(int gates) {
    Encoder solver;
    Literals signals = solver.new_variables(gates / 10);
    solver.grow_circuit(signals, gates, 1000);
    expect(solver.satisfiable_under({signals[0]}));
    for (int signal : signals) solver.is_true(signal);
    return gates;
}

// A clause is switched on for one solve, and then off for good.
int64_t activations(int calls) {
    Encoder solver;
    Literals signals = solver.new_variables(20);
    solver.grow_circuit(signals, 80, 100);
    int64_t satisfiable = 0;
    while (calls--) {
        int active = solver.new_variable();
        solver.add({-active, either_sign(one_of(signals)), either_sign(one_of(signals))});
        satisfiable += solver.satisfiable_under({active, either_sign(one_of(signals))});
        solver.add({-active});
    }
    return satisfiable;
}

int64_t growing_chain(int links) {
    Encoder solver;
    for (int last = solver.new_variable(); links--; expect(solver.satisfiable()))
        last = solver.new_xor(last, solver.new_variable());
    return 0;
}

// One long clause loses a literal at each call.
int64_t shrinking_clause(int length) {
    Encoder solver;
    Literals clause = solver.new_variables(length);
    solver.add(clause);
    for (int literal : clause) {
        expect(solver.satisfiable());
        solver.add({-literal});
    }
    return solver.satisfiable();
}

int64_t handles(int count) {
    int64_t satisfiable = 0;
    while (count--) {
        Encoder solver;
        Literals signals = solver.new_variables(6);
        solver.grow_circuit(signals, 20, 26);
        satisfiable += solver.satisfiable_under({signals.back()});
    }
    return satisfiable;
}

} // namespace

const std::vector<Pattern> streams = {
    {"units-backward", [](int count) { return assumptions_to_units(count, true); }, 60000, true},
    {"units-forward", [](int count) { return assumptions_to_units(count, false); }, 60000, true},
    {"assumptions-implied", assumptions_implied, 200000, true},
    {"large-core", large_core, 500000, true},
    {"load", load, 1000000, true},
    {"activations", activations, 20000, true},
    {"growing-chain", growing_chain, 5000, true},
    {"shrinking-clause", shrinking_clause, 10000, true},
    {"handles", handles, 30000, true},
};
