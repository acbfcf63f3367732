// An and-inverter graph with latches, numbered as in binary AIGER: node 0 is false, then come the
// inputs, the latches and the gates, each gate after its operands.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

// Twice a node, plus 1 for its negation.
using Signal = uint32_t;

inline uint32_t node_of(Signal signal) { return signal >> 1; }
inline bool is_negated(Signal signal) { return signal & 1; }
inline Signal negation(Signal signal) { return signal ^ 1; }
inline Signal signal_of(uint32_t node, bool negated = false) { return 2 * node + negated; }

enum class Reset { zero, one, any };

struct Latch {
    Signal next;
    Reset reset;
};

struct Gate {
    Signal left, right;
};

struct Circuit {
    uint32_t inputs = 0;
    std::vector<Latch> latches;
    std::vector<Gate> gates;
    // The circuit is unsafe if one of these can be true after steps that all keep the constraints,
    // the last step included.
    std::vector<Signal> bad;
    std::vector<Signal> constraints;
    // How many of the last latches are not the file's.
    uint32_t added_latches = 0;

    uint32_t first_latch() const { return 1 + inputs; }
    uint32_t first_gate() const { return first_latch() + uint32_t(latches.size()); }
    uint32_t nodes() const { return first_gate() + uint32_t(gates.size()); }

    bool is_latch(uint32_t node) const { return node >= first_latch() && node < first_gate(); }
    bool is_gate(uint32_t node) const { return node >= first_gate(); }
    const Latch &latch(uint32_t node) const { return latches[node - first_latch()]; }
    const Gate &gate(uint32_t node) const { return gates[node - first_gate()]; }
};

// Reads AIGER 1.9, ASCII or binary. Throws a message with the line and the cause.
Circuit read_aiger(const std::string &path);

// A latch, by its index, that starts with the value which a signal has in the first step.
struct ResetFunction {
    uint32_t latch;
    Signal value;
};

// Turns these into constraints. The latches must reset to any value.
void constrain_resets(Circuit &circuit, std::vector<ResetFunction> functions);

// The part of a circuit that its bad states and constraints depend on, with one bad signal for all.
struct Cone {
    explicit Cone(const Circuit &whole);

    Circuit circuit;
    // For the constant, each input and each latch: its node in the whole circuit.
    std::vector<uint32_t> origin;
};
