// Reduces a circuit to its cone of influence.
#include "circuit.hpp"

namespace {

std::vector<bool> influential_nodes(const Circuit &circuit) {
    std::vector<bool> seen(circuit.nodes());
    std::vector<Signal> pending = circuit.bad;
    pending.insert(pending.end(), circuit.constraints.begin(), circuit.constraints.end());
    seen[0] = true;
    while (!pending.empty()) {
        uint32_t node = node_of(pending.back());
        pending.pop_back();
        if (seen[node]) continue;
        seen[node] = true;
        if (circuit.is_latch(node)) pending.push_back(circuit.latch(node).next);
        if (circuit.is_gate(node)) {
            pending.push_back(circuit.gate(node).left);
            pending.push_back(circuit.gate(node).right);
        }
    }
    return seen;
}

} // namespace

Cone::Cone(const Circuit &whole) {
    std::vector<bool> kept = influential_nodes(whole);
    std::vector<uint32_t> renumbered(whole.nodes());
    for (uint32_t node = 0, count = 0; node < whole.nodes(); node++)
        if (kept[node]) renumbered[node] = count++;
    auto map = [&](Signal old) { return signal_of(renumbered[node_of(old)], is_negated(old)); };

    for (uint32_t node = 0; node < whole.nodes(); node++) {
        if (!kept[node]) continue;
        if (whole.is_gate(node)) {
            circuit.gates.push_back({map(whole.gate(node).left), map(whole.gate(node).right)});
            continue;
        }
        origin.push_back(node);
        if (whole.is_latch(node))
            circuit.latches.push_back({map(whole.latch(node).next), whole.latch(node).reset});
        else if (node > 0) circuit.inputs++;
    }
    for (Signal constraint : whole.constraints) circuit.constraints.push_back(map(constraint));

    Signal all_good = negation(map(whole.bad[0]));
    for (size_t index = 1; index < whole.bad.size(); index++) {
        circuit.gates.push_back({all_good, negation(map(whole.bad[index]))});
        all_good = signal_of(circuit.nodes() - 1);
    }
    circuit.bad = {negation(all_good)};
}
