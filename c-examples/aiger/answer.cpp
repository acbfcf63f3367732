#include "answer.hpp"

#include <cstdio>
#include <stdexcept>

#include "transition.hpp"

namespace {

// The lines of an AIGER witness: a '0' or '1' for each latch, and for each input of each step.
struct Witness {
    std::string start;
    std::vector<std::string> steps;
};

Witness spell_out(const Circuit &circuit, const Answer &answer) {
    auto set = [](std::string &line, const Cube &cube, uint32_t first_node) {
        for (Signal signal : cube)
            line[node_of(signal) - first_node] = is_negated(signal) ? '0' : '1';
    };
    Witness witness;
    for (const Latch &latch : circuit.latches)
        witness.start += latch.reset == Reset::one ? '1' : '0';
    set(witness.start, answer.start, circuit.first_latch());
    for (const Cube &step : answer.steps)
        set(witness.steps.emplace_back(circuit.inputs, '0'), step, 1);
    return witness;
}

// Simulates a witness, and returns the first bad signal that is true in its last step.
size_t violated_property(const Circuit &circuit, const Witness &witness) {
    std::vector<char> values(circuit.nodes());
    auto value = [&](Signal signal) { return bool(values[node_of(signal)]) != is_negated(signal); };
    std::string state = witness.start;
    for (const std::string &inputs : witness.steps) {
        uint32_t node = 1;
        for (char bit : inputs + state) values[node++] = bit == '1';
        for (const Gate &gate : circuit.gates)
            values[node++] = value(gate.left) && value(gate.right);
        for (Signal constraint : circuit.constraints)
            if (!value(constraint)) throw std::runtime_error("the witness breaks a constraint");
        for (size_t index = 0; index < state.size(); index++)
            state[index] = value(circuit.latches[index].next) ? '1' : '0';
    }
    for (size_t index = 0; index < circuit.bad.size(); index++)
        if (value(circuit.bad[index])) return index;
    throw std::runtime_error("the witness reaches no bad state");
}

void check_invariant(const Circuit &circuit, const std::vector<Cube> &unreachable) {
    Transition step(circuit);
    step.require_constraints();
    for (const Cube &cube : unreachable) {
        if (holds_initially(circuit, cube))
            throw std::runtime_error("the invariant leaves out an initial state");
        step.exclude(cube);
    }
    for (Signal bad : circuit.bad)
        if (step.satisfiable({step.now(bad)}))
            throw std::runtime_error("the invariant holds a bad state");
    for (const Cube &cube : unreachable)
        if (step.satisfiable(step.next(cube)))
            throw std::runtime_error("the invariant is not inductive");
}

void widen(Answer &answer, const Cone &cone) {
    auto map = [&](Cube &cube) {
        for (Signal &signal : cube)
            signal = signal_of(cone.origin[node_of(signal)], is_negated(signal));
    };
    map(answer.start);
    for (Cube &cube : answer.steps) map(cube);
    for (Cube &cube : answer.unreachable) map(cube);
}

} // namespace

Exit conclude(const Command &command, const Circuit &whole, const Cone &cone, Answer answer) {
    report_effort();
    widen(answer, cone);
    if (answer.verdict == Answer::unsafe) {
        if (!holds_initially(whole, answer.start))
            throw std::runtime_error("the witness starts in no initial state");
        Witness witness = spell_out(whole, answer);
        size_t property = violated_property(whole, witness);
        report("bad_step", witness.steps.size() - 1);
        witness.start.resize(whole.latches.size() - whole.added_latches);
        std::printf("1\nb%zu\n%s\n", property, witness.start.c_str());
        for (const std::string &inputs : witness.steps) std::puts(inputs.c_str());
        std::puts(".");
        return exit_satisfiable;
    }
    bool safe = answer.verdict == Answer::safe;
    if (safe && command.check) check_invariant(whole, answer.unreachable);
    for (size_t property = 0; property < whole.bad.size(); property++)
        std::printf("%d\nb%zu\n.\n", safe ? 0 : 2, property);
    return safe ? exit_unsatisfiable : exit_unknown;
}
