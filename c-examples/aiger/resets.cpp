// Reset functions, as constraints that hold while an added latch says that no step has been made.
#include "circuit.hpp"

void constrain_resets(Circuit &circuit, std::vector<ResetFunction> functions) {
    if (functions.empty()) return;
    // The new latch takes the place of the first gate.
    const Signal has_stepped = signal_of(circuit.first_gate());
    auto shift = [&](Signal &signal) { signal += signal >= has_stepped ? 2 : 0; };
    for (Latch &latch : circuit.latches) shift(latch.next);
    for (Gate &gate : circuit.gates) shift(gate.left), shift(gate.right);
    for (Signal &signal : circuit.bad) shift(signal);
    for (Signal &signal : circuit.constraints) shift(signal);
    circuit.latches.push_back({negation(signal_of(0)), Reset::zero});
    circuit.added_latches++;

    auto conjunction = [&](Signal left, Signal right) {
        circuit.gates.push_back({left, right});
        return signal_of(circuit.nodes() - 1);
    };
    for (auto [latch, value] : functions) {
        shift(value);
        for (bool negated : {false, true}) {
            Signal own = signal_of(circuit.first_latch() + latch, negated);
            Signal differs = conjunction(own, negation(value) ^ negated);
            circuit.constraints.push_back(negation(conjunction(differs, negation(has_stepped))));
        }
    }
}
