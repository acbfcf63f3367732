// What the patterns of calls share: a seeded source of choices, gates, and the table of patterns.
#pragma once

#include <algorithm>
#include <cstdint>
#include <random>
#include <vector>

#include "solver.hpp"

using Literals = std::vector<int>;

struct Pattern {
    const char *name;
    // Returns a figure that is the same on every correct solver.
    int64_t (*run)(int size);
    int size;
    // Whether its work need only grow as its size does.
    bool is_linear;
};

extern const std::vector<Pattern> enumerations, unrollings, optimisations, queries, streams;

inline std::mt19937_64 randomness;

inline int below(size_t bound) { return int(randomness() % bound); }
inline int either_sign(int literal) { return below(2) ? literal : -literal; }
inline int one_of(const Literals &literals) { return literals[below(literals.size())]; }

inline void expect(bool holds) {
    if (!holds) throw std::runtime_error("WRONG ANSWER");
}

struct Encoder : Solver {
    Literals new_variables(int count) {
        Literals made(count);
        for (int &variable : made) variable = new_variable();
        return made;
    }

    int new_or(int left, int right) { return -new_and(-left, -right); }

    int new_xor(int left, int right) {
        int gate = new_variable();
        add({-gate, left, right});
        add({-gate, -left, -right});
        add({gate, -left, right});
        add({gate, left, -right});
        return gate;
    }

    // The lowest bit comes first, and the carry out is dropped.
    Literals new_sum(const Literals &left, const Literals &right) {
        Literals sum{new_xor(left[0], right[0])};
        int carry = new_and(left[0], right[0]);
        for (size_t bit = 1; bit < left.size(); bit++) {
            int half = new_xor(left[bit], right[bit]);
            sum.push_back(new_xor(half, carry));
            carry = new_or(new_and(left[bit], right[bit]), new_and(half, carry));
        }
        return sum;
    }

    // A totalizer: output i is true if more than i inputs are.
    Literals new_count(const Literals &inputs) {
        if (inputs.size() == 1) return inputs;
        auto middle = inputs.begin() + inputs.size() / 2;
        Literals left = new_count({inputs.begin(), middle}), right = new_count({middle, inputs.end()});
        Literals outputs = new_variables(int(inputs.size()));
        for (size_t i = 0; i < left.size(); i++) add({-left[i], outputs[i]});
        for (size_t j = 0; j < right.size(); j++) {
            add({-right[j], outputs[j]});
            for (size_t i = 0; i < left.size(); i++) add({-left[i], -right[j], outputs[i + j + 1]});
        }
        return outputs;
    }

    // Appends gates, each over two of the `reach` signals before it.
    void grow_circuit(Literals &signals, int gates, size_t reach) {
        auto input = [&] {
            return either_sign(signals.rbegin()[below(std::min(reach, signals.size()))]);
        };
        while (gates--) {
            int left = input(), right = input();
            signals.push_back(below(4) ? new_and(left, right) : new_xor(left, right));
        }
    }

    bool satisfiable_under(const Literals &assumptions) {
        for (int literal : assumptions) assume(literal);
        return satisfiable();
    }
};
