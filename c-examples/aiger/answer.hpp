// A model checker's answer, its check against the whole circuit, and the AIGER witness format.
#pragma once

#include <vector>

#include "circuit.hpp"
#include "command.hpp"

// A conjunction of signals.
using Cube = std::vector<Signal>;

// In the signals of the cone.
struct Answer {
    enum { unknown, safe, unsafe } verdict = unknown;
    // If unsafe: the latches at the start, and the inputs of each step. An unnamed latch has its
    // reset value, and whatever else is unnamed is 0.
    Cube start;
    std::vector<Cube> steps;
    // If safe: cubes of latches. The states outside them all are an inductive invariant.
    std::vector<Cube> unreachable;
};

// Whether some initial state lies in a cube of latches.
inline bool holds_initially(const Circuit &circuit, const Cube &cube) {
    for (Signal signal : cube)
        if (circuit.latch(node_of(signal)).reset == (is_negated(signal) ? Reset::one : Reset::zero))
            return false;
    return true;
}

// Prints the answer if it passes its check, and throws otherwise.
Exit conclude(const Command &command, const Circuit &whole, const Cone &cone, Answer answer);
