// Model checking and planning: a step is added, and then queried.
#include "pattern.hpp"

namespace {

// It starts at 0, and a free input says whether it waits at each step.
struct Counter {
    Encoder &solver;
    Literals bits;

    Counter(Encoder &solver, int width) : solver(solver), bits(solver.new_variables(width)) {
        for (int bit : bits) solver.add({-bit});
    }

    void step() {
        int carry = -solver.new_variable();
        for (int &bit : bits) {
            int sum = solver.new_xor(bit, carry);
            carry = solver.new_and(bit, carry);
            bit = sum;
        }
    }

    bool can_be(int value) {
        for (size_t bit = 0; bit < bits.size(); bit++)
            solver.assume(value >> bit & 1 ? bits[bit] : -bits[bit]);
        return solver.satisfiable();
    }
};

int64_t count_up(int steps, int width, int idle_width, int (*wanted)(int step)) {
    Encoder solver;
    Counter counter(solver, width), idle(solver, idle_width);
    for (int step = 1; step <= steps; step++) {
        counter.step();
        idle.step();
        expect(counter.can_be(wanted(step)) == (wanted(step) <= step));
    }
    return steps;
}

int64_t counter_top(int steps) {
    return count_up(steps, 16, 0, [](int step) { return step; });
}

int64_t counter_most(int steps) {
    return count_up(steps, 16, 0, [](int step) { return step - step / 8; });
}

int64_t counter_any(int steps) {
    return count_up(steps, 16, 0, [](int step) { return below(step + 1); });
}

int64_t counter_beyond(int steps) {
    return count_up(steps, 16, 0, [](int step) { return step + 1; });
}

int64_t counter_beside(int steps) {
    return count_up(steps, 8, 32, [](int step) { return step; });
}

int64_t counter_beside_beyond(int steps) {
    return count_up(steps, 8, 32, [](int step) { return step + 1; });
}

// A robot must cross a grid with holes. The horizon grows until there is a plan.
int64_t planning(int side) {
    Encoder solver;
    std::vector<bool> is_hole(side * side);
    for (int cell = side; cell < side * side; cell++) is_hole[cell] = cell % side != side - 1 && !below(5);
    Literals at = solver.new_variables(side * side);
    for (int cell = 0; cell < side * side; cell++) solver.add({cell ? -at[cell] : at[cell]});
    int horizon = 0;
    for (; !solver.satisfiable_under({at.back()}); horizon++) {
        Literals next = solver.new_variables(side * side), moves = solver.new_variables(4);
        for (int i = 0; i < 4; i++)
            for (int j = 0; j < i; j++) solver.add({-moves[i], -moves[j]});
        solver.add(moves);
        for (int cell = 0; cell < side * side; cell++) {
            int row = cell / side, column = cell % side;
            int from[] = {row ? cell - side : -1, row < side - 1 ? cell + side : -1,
                          column ? cell - 1 : -1, column < side - 1 ? cell + 1 : -1};
            if (is_hole[cell]) solver.add({-next[cell]});
            for (int move = 0; move < 4; move++) {
                if (from[move] < 0) solver.add({-next[cell], -moves[move]});
                else solver.add({-next[cell], -moves[move], at[from[move]]});
            }
        }
        at = next;
    }
    return horizon;
}

} // namespace

const std::vector<Pattern> unrollings = {
    {"counter-top", counter_top, 400, false},
    {"counter-most", counter_most, 400, false},
    {"counter-any", counter_any, 150, false},
    {"counter-beyond", counter_beyond, 200, false},
    {"counter-beside", counter_beside, 200, false},
    {"counter-beside-beyond", counter_beside_beyond, 200, false},
    {"planning", planning, 22, false},
};
