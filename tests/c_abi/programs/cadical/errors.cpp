// What CaDiCaL would abort on, or has no word for. No error may look like an answer.
#include <cadical.hpp>
#include <ccadical.h>

#include <stdexcept>

#include "formulas.h"

using CaDiCaL::Solver;

static void add_pigeons(Solver &s) {
    add_guarded_pigeons(&s, [](void *to, int lit) { static_cast<Solver *>(to)->add(lit); });
}

static void check_silence(Solver &s) {
    CHECK(s.solve() == 0 && s.status() == 0 && s.simplify() == 0 && !s.inconsistent());
    CHECK(!s.val(1) && !s.failed(1) && !s.fixed(1) && !s.constraint_failed());
}

static void a_lost_formula_has_no_answer() {
    Solver s, copy;
    s.clause(1);
    CHECK(s.solve() == 10 && s.simplify(-1) == 0);
    CHECK(!neuroglue_set_option(s.neuroglue_handle(), "arena_limit", "100"));
    add_pigeons(s);
    check_silence(s);
    s.copy(copy);
    check_silence(copy);
}

static void a_null_handle_has_no_answer() {
    ccadical_add(nullptr, 0), ccadical_set_option(nullptr, "seed", 1);
    CHECK(!ccadical_solve(nullptr) && !ccadical_simplify(nullptr) && !ccadical_val(nullptr, 1));
    CHECK(!ccadical_failed(nullptr, 1) && !ccadical_fixed(nullptr, 1));
    CHECK(!ccadical_get_option(nullptr, "seed") && !ccadical_get_option(nullptr, nullptr));
}

struct Thrower : CaDiCaL::Terminator, CaDiCaL::Learner {
    bool terminate() override { throw std::range_error("terminate"); }
    bool learning(int) override { throw std::range_error("learning"); }
    void learn(int) override {}
};

static bool throws(Solver &s) try {
    return s.assume(GUARD), s.solve(), false;
} catch (const std::range_error &) {
    return s.status() == 0;
}

static void an_exception_ends_one_solve() {
    Solver s;
    Thrower thrower;
    add_pigeons(s);
    s.connect_terminator(&thrower);
    CHECK(throws(s));
    s.disconnect_terminator(), s.connect_learner(&thrower);
    CHECK(throws(s));
    s.disconnect_learner(), s.assume(GUARD);
    CHECK(s.solve() == 20);
}

static void other_formats_of_proof_are_refused() {
    Solver s;
    CHECK(s.set("frat", 1) && !s.trace_proof("proof"));
}

int main() {
    a_lost_formula_has_no_answer();
    a_null_handle_has_no_answer();
    an_exception_ends_one_solve();
    other_formats_of_proof_are_refused();

    Solver s;
    s.reserve(INT32_MAX - 1);
    CHECK(s.declare_more_variables(5) == INT32_MAX);
    s.prefix("> "), s.solve(), s.statistics(), s.resources();
}
