// The class of neuroglue.hpp.
#include <neuroglue.hpp>

#include <set>

#include "cadical/formulas.h"

using neuroglue::Answer;
using neuroglue::Solver;

template <class Work> static int status_of(Work work) try {
    return work(), NEUROGLUE_OK;
} catch (const neuroglue::Error &error) {
    CHECK(*error.what());
    return error.status();
}

static void answers_follow_the_calls() {
    Solver s;
    s.add_clause({1, 2}), s.add_clause(std::set<int>{-1, 3});
    CHECK(s.solve({-2}) == Answer::satisfiable && s.value(3) && !s.value(-1) && s.variables() == 3);
    CHECK(s.solve({-3, 4, -2}) == Answer::unsatisfiable);
    CHECK(s.failed_assumptions() == (std::vector<int32_t>{-2, -3}));
    s.constrain({-3});
    CHECK(s.solve({1}) == Answer::unsatisfiable && s.constraint_failed());
    Solver copy = s.clone();
    copy.add_clause({});
    CHECK(copy.solve() == Answer::unsatisfiable && s.solve() == Answer::satisfiable);
    CHECK(s.statistic("solves") == 4);
}

static void refusals_throw_and_change_nothing() {
    Solver s;
    CHECK(status_of([&] { s.value(1); }) == NEUROGLUE_ERROR_STATE);
    CHECK(status_of([&] { s.set_option("sead", "1"); }) == NEUROGLUE_ERROR_ARGUMENT);
    CHECK(status_of([&] { s.add_clause({1, 0, -1}); }) == NEUROGLUE_ERROR_ARGUMENT);
    CHECK(status_of([&] { s.solve({1, -1, 0}); }) == NEUROGLUE_ERROR_ARGUMENT);
    CHECK(s.solve() == Answer::satisfiable);
}

static void callbacks_outlast_a_move() {
    Solver first, s;
    int learned = 0;
    add_guarded_pigeons(first.handle(), neuroglue_add);
    first.set_learn(99, [&](const std::vector<int32_t> &clause) { learned += !clause.empty(); });
    first.set_terminate([&] { return learned > 5; });
    s = std::move(first);
    CHECK(s.solve({GUARD}) == Answer::unknown && learned > 5);
    CHECK(first.solve() == Answer::unknown);
    CHECK(status_of([&] { first.limit("conflicts", 1); }) == NEUROGLUE_ERROR_NULL);

    s.set_terminate([]() -> bool { throw neuroglue::Error(-99, "from a callback"); });
    CHECK(status_of([&] { s.solve(); }) == -99);
    s.set_terminate(nullptr), s.terminate();
    CHECK(s.solve() == Answer::unknown);
    s.limit("conflicts", 1);
    CHECK(s.solve({GUARD}) == Answer::unknown && s.solve({GUARD}) == Answer::unsatisfiable);
}

static void an_xor_binds_its_last_literal() {
    Solver s;
    s.add_xor({1, -2, 3});
    CHECK(s.solve({1, 2}) == Answer::satisfiable && !s.value(3));
    CHECK(status_of([&] { s.add_xor({1, 0}); }) == NEUROGLUE_ERROR_ARGUMENT);
}

int main() {
    an_xor_binds_its_last_literal();
    answers_follow_the_calls();
    refusals_throw_and_change_nothing();
    callbacks_outlast_a_move();
}
