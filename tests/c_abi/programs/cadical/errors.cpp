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

// It implies 2 from 1, and has the lemma (1 3). Each breaks off after its first literal.
struct Stammerer : CaDiCaL::ExternalPropagator {
    bool has_lemma = false, has_begun = false, is_one_true = false;

    int stammer(int lit) { return (has_begun = !has_begun) ? lit : throw std::range_error("cut"); }
    void notify_assignment(const std::vector<int> &lits) override { is_one_true |= lits[0] == 1; }
    void notify_new_decision_level() override {}
    void notify_backtrack(size_t) override { is_one_true = false; }
    bool cb_check_found_model(const std::vector<int> &) override { return true; }
    int cb_propagate() override { return is_one_true ? is_one_true = false, 2 : 0; }
    int cb_add_reason_clause_lit(int lit) override { return stammer(lit); }
    bool cb_has_external_clause(bool &) override { return has_lemma; }
    int cb_add_external_clause_lit() override { return stammer(1); }
};

static void a_clause_that_an_exception_cuts_short_is_dropped() {
    Solver s;
    Stammerer stammerer;
    s.connect_external_propagator(&stammerer), s.add_observed_var(1), s.add_observed_var(2);
    s.clause(-2, 3), s.clause(-2, -3), s.assume(1);
    CHECK(throws(s));
    stammerer.has_lemma = true;
    CHECK(throws(s));
    s.disconnect_external_propagator(), s.assume(-1), s.assume(-2);
    CHECK(s.solve() == 10);
}

struct Deaf : CaDiCaL::FixedAssignmentListener {
    void notify_fixed_assignment(int) override { throw std::range_error("fixed"); }
};

static void an_exception_outside_a_solve_stops_none() {
    Solver s;
    Deaf deaf;
    s.connect_fixed_listener(&deaf);
    try {
        s.clause(1), CHECK(false);
    } catch (const std::range_error &) {
    }
    CHECK(s.solve() == 10 && s.val(1) == 1);
}

static void configurations_set_our_options() {
    Solver s;
    const auto ours = [&](const char *name) {
        const char *value = "";
        return neuroglue_get_option(s.neuroglue_handle(), name, &value), std::string(value);
    };
    CHECK(s.configure("sat") && ours("mode") == "stable" && ours("eliminate_effort") == "0.001");
    CHECK(s.configure("default") && ours("mode") == "both" && ours("eliminate_effort") == "0.1");
    CHECK(s.configure("unsat") && ours("mode") == "focused" && ours("walk_effort") == "0");
    CHECK(s.configure("plain") && ours("inprocess") == "0" && ours("vivify_effort") == "0");
}

static void calls_are_traced_to_a_stream() {
    FILE *file = tmpfile();
    {
        Solver s;
        s.trace_api_calls(file), s.clause(1, -2), s.solve();
    }
    char text[200] = "";
    rewind(file);
    CHECK(fread(text, 1, sizeof text - 1, file) && strstr(text, "1 -2 0") && strstr(text, "solve"));
    fclose(file);
}

static void other_formats_of_proof_are_refused() {
    Solver s;
    CHECK(s.set("frat", 1) && !s.trace_proof("proof"));
}

int main() {
    a_lost_formula_has_no_answer();
    a_null_handle_has_no_answer();
    an_exception_ends_one_solve();
    a_clause_that_an_exception_cuts_short_is_dropped();
    an_exception_outside_a_solve_stops_none();
    configurations_set_our_options();
    calls_are_traced_to_a_stream();
    other_formats_of_proof_are_refused();

    Solver s;
    s.reserve(INT32_MAX - 1);
    CHECK(s.declare_more_variables(5) == INT32_MAX);
    s.prefix("> "), s.solve(), s.statistics(), s.resources();
}
