// A client of cadical.hpp. It passes against NeuroGlue and against CaDiCaL 3.0.1 alike, in an empty
// folder. Its arguments are names that must be valid options.
#include <cadical.hpp>

#include <fstream>
#include <iterator>
#include <string>

#include "formulas.h"

using CaDiCaL::Solver;

namespace {

void add_pigeons(Solver &s) {
    add_guarded_pigeons(&s, [](void *to, int lit) { static_cast<Solver *>(to)->add(lit); });
}

int solve_pigeons(Solver &s) { return s.assume(GUARD), s.solve(); }

std::string text_of(const char *path) {
    std::ifstream file(path);
    return {std::istreambuf_iterator<char>(file), {}};
}

void the_status_lasts_until_a_change(Solver &s) {
    CHECK(s.status() == CaDiCaL::UNKNOWN);
    s.clause(1, 2, 3, 4, 6), s.clause({-1, 2}), s.clause(-2), s.clause(-3, 1), s.clause(-4, 1, 2);
    CHECK(s.solve() == CaDiCaL::SATISFIABLE && s.status() == 10);
    CHECK(s.val(6) == 6 && s.val(-6, true) == 6 && s.val(-1) == -1 && s.val(5, true) == -5);
    CHECK(s.fixed(6) == 1 && s.fixed(1) == -1 && !s.inconsistent() && s.status() == 10);
    s.assume(-6);
    CHECK(s.status() == 0 && s.solve() == CaDiCaL::UNSATISFIABLE && s.status() == 20);
    CHECK(s.failed(-6) && !s.failed(6) && !s.inconsistent());
    s.constrain(1), s.constrain(0);
    CHECK(s.status() == 0 && s.solve() == 20 && s.constraint_failed());
    s.clause(-6);
    CHECK(s.status() == 0 && s.inconsistent() && s.solve() == 20);
}

void options_say_whether_they_are_valid(Solver &s) {
    CHECK(s.set("shrink", 0) && s.set("factor", 0) && s.set("elimint", 77) && s.get("elimint") == 77);
    CHECK(!s.set("nonsense", 1) && !s.set("", 1) && !s.set("elim int", 1) && !s.get("nonsense"));
    CHECK(s.get("phase") == 1 && s.set("phase", -5) && s.get("phase") == 0);
    CHECK(s.set("lucky", 9) && s.get("lucky") == 1);
    CHECK(s.set_long_option("--seed=2e3") && s.get("seed") == 2000);
    CHECK(s.set_long_option("--no-lucky") && s.get("lucky") == 0);
    CHECK(s.set_long_option("--phase=true") && s.get("phase") == 1);
    CHECK(s.set_long_option("--lucky") && s.get("lucky") == 1);
    for (const char *bad : {"seed=1", "--seed=", "--seed=x", "--seed=1.5", "--nonsense", "--"})
        CHECK(!Solver::is_valid_long_option(bad));
    for (const char *name : {"default", "plain", "sat", "unsat"}) CHECK(s.configure(name));
    CHECK(!s.configure("satisfiable") && !Solver::is_valid_configuration("sa"));
    s.optimize(1);
}

void a_limit_lasts_for_one_solve(Solver &s) {
    add_pigeons(s);
    CHECK(s.limit("preprocessing", 0) && s.limit("localsearch", 0) && s.is_valid_limit("ticks"));
    CHECK(!s.limit("nonsense", 1) && !s.is_valid_limit("conflict"));
    CHECK(s.limit("conflicts", 10) && solve_pigeons(s) == 0 && s.status() == 0);
    const int64_t conflicts = s.get_statistic_value("conflicts");
    CHECK(conflicts >= 10 && conflicts < 20 && s.get_statistic_value("nonsense") == -1);
    CHECK(s.limit("conflicts", 10) && s.limit("conflicts", -1) && solve_pigeons(s) == 20);
}

void simplifying_uses_up_what_waits(Solver &s) {
    add_pigeons(s);
    s.assume(GUARD), s.limit("decisions", 0);
    CHECK(s.simplify(0) == 0 && s.solve() == 10 && s.val(GUARD) < 0);
}

struct Listener : CaDiCaL::Terminator, CaDiCaL::Learner {
    int polls = 0, clauses = 0, owed = 0;

    bool terminate() override { return ++polls; }

    bool learning(int size) override {
        CHECK(owed == 0);
        return size % 2 && (owed = size + 1);
    }

    void learn(int lit) override {
        CHECK((--owed == 0) == (lit == 0));
        clauses += !lit;
    }
};

void callbacks_come_and_go(Solver &s) {
    Listener listener;
    add_pigeons(s);
    s.connect_terminator(&listener);
    CHECK(solve_pigeons(s) == 0 && listener.polls > 0);
    s.disconnect_terminator();
    s.terminate();
    CHECK(solve_pigeons(s) == 0);
    s.connect_learner(&listener), s.limit("conflicts", 100);
    CHECK(solve_pigeons(s) == 0 && listener.clauses > 0 && listener.owed == 0);
    s.disconnect_learner();
    listener.clauses = 0;
    CHECK(solve_pigeons(s) == 20 && listener.clauses == 0);
}

void variables_are_counted_frozen_and_phased(Solver &s) {
    s.set("lucky", 0);
    s.resize(5);
    CHECK(s.vars() == 5 && s.declare_more_variables(2) == 7 && s.declare_one_more_variable() == 8);
    s.resize(2), s.freeze(10);
    CHECK(s.vars() == 10 && s.frozen(-10));
    s.melt(10), s.clause(1, 2, 3), s.phase(-1), s.phase(-2), s.unphase(-2);
    CHECK(!s.frozen(10) && s.solve() == 10 && s.val(1) == -1 && s.val(2) == 2);
}

void a_copy_has_the_clauses_and_options_alone(Solver &s) {
    Solver other;
    s.set("seed", 3), s.clause(1, 2), s.clause(-1, 2), s.assume(-2);
    s.copy(other);
    CHECK(other.get("seed") == 3 && other.solve() == 10 && other.val(2) == 2);
    other.clause(-2);
    CHECK(other.solve() == 20 && s.solve() == 20 && s.solve() == 10);
}

void files_are_written(Solver &s) {
    s.set("binary", 0);
    CHECK(s.trace_proof("proof"));
    s.clause(1, 2);
    CHECK(!s.write_dimacs("cnf", 5) && text_of("cnf") == "p cnf 5 1\n1 2 0\n");
    CHECK(s.write_dimacs("no/folder") && s.vars() == 2);
    s.clause(1, -2), s.clause(-1, 2), s.clause(-1, -2);
    CHECK(s.solve() == 20);
    s.conclude(), s.flush_proof_trace();
    CHECK(text_of("proof").find("\n0\n") != std::string::npos);
    s.statistics(), s.resources(); // Both are quiet.
}

} // namespace

int main(int argc, char **argv) {
#if NEUROGLUE_REPLACES_CADICAL != 21
    static_assert(CADICAL_MAJOR == 3, "clients choose their calls by it");
#endif
    for (int i = 1; i < argc; i++) CHECK(Solver::is_valid_option(argv[i]));
    for (auto run : {the_status_lasts_until_a_change, options_say_whether_they_are_valid,
                     a_limit_lasts_for_one_solve, simplifying_uses_up_what_waits,
                     callbacks_come_and_go, variables_are_counted_frozen_and_phased,
                     a_copy_has_the_clauses_and_options_alone, files_are_written}) {
        Solver s;
        s.set("quiet", 1);
        run(s);
    }
    CHECK(*Solver::version());
    puts(Solver::signature());
}
