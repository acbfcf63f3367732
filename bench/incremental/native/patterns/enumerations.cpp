// AllSAT: each model is blocked by a clause.
#include "pattern.hpp"

namespace {

int64_t count_models(Encoder &solver, const Literals &shown, bool blocks_only_true = false) {
    int64_t models = 0;
    for (; solver.satisfiable(); models++) {
        Literals blocking;
        for (int variable : shown) {
            bool value = solver.is_true(variable);
            if (value || !blocks_only_true) blocking.push_back(value ? -variable : variable);
        }
        solver.add(blocking);
    }
    return models;
}

void exactly_one(Encoder &solver, const Literals &literals) {
    solver.add(literals);
    for (size_t i = 0; i < literals.size(); i++)
        for (size_t j = 0; j < i; j++) solver.add({-literals[i], -literals[j]});
}

int64_t one_clause(int variables) {
    Encoder solver;
    Literals all = solver.new_variables(variables);
    solver.add(all);
    return count_models(solver, all);
}

int64_t colourings(int nodes) {
    Encoder solver;
    Literals all;
    for (int node = 0; node < nodes; node++) {
        Literals colours = solver.new_variables(3);
        exactly_one(solver, colours);
        for (int colour : colours) {
            if (node > 0) solver.add({-colour, -(colour - 3)});
            all.push_back(colour);
        }
    }
    return count_models(solver, all);
}

int64_t queens(int side) {
    Encoder solver;
    Literals all = solver.new_variables(side * side);
    for (int row = 0; row < side; row++)
        exactly_one(solver, {all.begin() + row * side, all.begin() + (row + 1) * side});
    for (int one = 0; one < side * side; one++)
        for (int other = 0; other < one / side * side; other++) {
            int across = std::abs(one % side - other % side);
            if (across == 0 || across == one / side - other / side) solver.add({-all[one], -all[other]});
        }
    return count_models(solver, all, true);
}

// The inputs of a circuit that make the parity of its last gates odd.
int64_t projected(int width) {
    Encoder solver;
    Literals inputs = solver.new_variables(width), signals = inputs;
    solver.grow_circuit(signals, 300, 60);
    solver.add({solver.new_xor(solver.new_xor(signals.back(), signals[200]), inputs[0])});
    return count_models(solver, inputs);
}

} // namespace

const std::vector<Pattern> enumerations = {
    {"allsat-clause", one_clause, 16, false},
    {"allsat-colourings", colourings, 15, false},
    {"allsat-queens", queens, 11, false},
    {"allsat-projected", projected, 16, false},
};
