// An IPASIR handle that releases itself. No other file of these programs calls the solver.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <initializer_list>
#include <stdexcept>
#include <vector>

extern "C" {
#include "ipasir.h"
}

class Solver {
public:
    // Over all handles of the process.
    static inline uint64_t solves = 0;

    Solver() : handle(ipasir_init()) {
        if (!handle) throw std::runtime_error("the solver could not be created");
    }
    ~Solver() { ipasir_release(handle); }
    Solver(const Solver &) = delete;
    Solver &operator=(const Solver &) = delete;

    // For calls that IPASIR lacks.
    void *raw() { return handle; }

    int new_variable() { return ++variables; }

    template <class Literals = std::initializer_list<int>> void add(const Literals &clause) {
        for (int literal : clause) ipasir_add(handle, literal);
        ipasir_add(handle, 0);
    }

    // Tseitin's encoding of a conjunction.
    int new_and(int left, int right) {
        int gate = new_variable();
        add({-gate, left});
        add({-gate, right});
        add({gate, -left, -right});
        return gate;
    }

    void assume(int literal) { ipasir_assume(handle, literal); }

    bool satisfiable() {
        solves++;
        int answer = ipasir_solve(handle);
        if (answer != 10 && answer != 20) throw std::runtime_error("the solver gave no answer");
        return answer == 10;
    }

    // IPASIR allows these two only until the next `add` or `assume`. Solvers disagree on the sign
    // of a negative literal's value, so only variables are asked for.
    bool is_true(int literal) {
        return (ipasir_val(handle, std::abs(literal)) > 0) == (literal > 0);
    }
    bool failed(int literal) { return ipasir_failed(handle, literal) != 0; }

private:
    void *handle;
    int variables = 0;
};
