// One step of a circuit in a solver of its own. A gate is encoded when a query first needs it.
#pragma once

#include <vector>

#include "answer.hpp"
#include "circuit.hpp"
#include "solver.hpp"

class Transition {
public:
    explicit Transition(const Circuit &circuit) : circuit(circuit), variables(circuit.nodes()) {}

    // The solver's literal for a signal in this step.
    int now(Signal signal) {
        if (!knows(signal)) encode(node_of(signal));
        return encoded(signal);
    }

    // The literals that say that the following state lies in a cube of latches.
    std::vector<int> next(const Cube &cube) {
        std::vector<int> literals;
        literals.reserve(cube.size());
        for (Signal signal : cube)
            literals.push_back(now(circuit.latch(node_of(signal)).next ^ is_negated(signal)));
        return literals;
    }

    std::vector<int> now(const Cube &cube) {
        std::vector<int> literals;
        literals.reserve(cube.size());
        for (Signal signal : cube) literals.push_back(now(signal));
        return literals;
    }

    bool knows(Signal signal) const { return variables[node_of(signal)] != 0; }

    void require_constraints() {
        for (Signal constraint : circuit.constraints) solver.add({now(constraint)});
    }

    void exclude(const Cube &cube) { add_negation(now(cube)); }

    bool satisfiable(const std::vector<int> &assumptions) {
        retire_activation();
        return solve(assumptions);
    }

    // The same, but for this one solve the literals of `excluded` may not all be true.
    bool satisfiable_without(std::vector<int> excluded, const std::vector<int> &assumptions) {
        retire_activation();
        activation = solver.new_variable();
        activations++;
        excluded.push_back(activation);
        add_negation(std::move(excluded));
        solver.assume(activation);
        return solve(assumptions);
    }

    uint64_t activations_used() const { return activations; }
    bool failed(int assumption) { return solver.failed(assumption); }

    // The model's values of the inputs and of the latches that the solver has met.
    Cube input_values() { return values(inputs); }
    Cube latch_values() { return values(latches); }

private:
    int encoded(Signal signal) const {
        return is_negated(signal) ? -variables[node_of(signal)] : variables[node_of(signal)];
    }

    void encode(uint32_t root) {
        std::vector<uint32_t> path = {root};
        while (!path.empty()) {
            uint32_t node = path.back();
            if (circuit.is_gate(node)) {
                auto [left, right] = circuit.gate(node);
                if (!knows(left) || !knows(right)) {
                    path.push_back(node_of(knows(left) ? right : left));
                    continue;
                }
                variables[node] = solver.new_and(encoded(left), encoded(right));
            } else {
                variables[node] = solver.new_variable();
                if (node == 0) solver.add({-variables[node]});
                else (circuit.is_latch(node) ? latches : inputs).push_back(node);
            }
            path.pop_back();
        }
    }

    void add_negation(std::vector<int> conjunction) {
        for (int &literal : conjunction) literal = -literal;
        solver.add(conjunction);
    }

    // Waits for the next query, since a clause would end the reading of the model or the core.
    void retire_activation() {
        if (activation) solver.add({-activation});
        activation = 0;
    }

    bool solve(const std::vector<int> &assumptions) {
        for (int literal : assumptions) solver.assume(literal);
        return solver.satisfiable();
    }

    Cube values(const std::vector<uint32_t> &nodes) {
        Cube cube;
        cube.reserve(nodes.size());
        for (uint32_t node : nodes)
            cube.push_back(signal_of(node, !solver.is_true(variables[node])));
        return cube;
    }

    const Circuit &circuit;
    Solver solver;
    // For each node its variable, or 0.
    std::vector<int> variables;
    std::vector<uint32_t> inputs, latches;
    int activation = 0;
    uint64_t activations = 0;
};
