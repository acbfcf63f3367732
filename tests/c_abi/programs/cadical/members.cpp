// A client of the members that look into the solver. It passes against NeuroGlue and against
// CaDiCaL 3.0.1 alike, in an empty folder.
namespace CaDiCaL {
#ifdef DECLARES_FOR_ITSELF
class Solver;
class Terminator;
#endif
} // namespace CaDiCaL

#include <cadical.hpp>
#include <signal.hpp>

#include <algorithm>
#include <csignal>
#include <fstream>
#include <set>
#include <unistd.h>

#include "formulas.h"

using CaDiCaL::Solver;
using Clause = std::vector<int>;

namespace {

void add_pigeons(Solver &s) {
    add_guarded_pigeons(&s, [](void *to, int lit) { static_cast<Solver *>(to)->add(lit); });
}

void the_state_follows_the_calls(Solver &s) {
    CHECK(s.state() == CaDiCaL::CONFIGURING);
    s.add(1);
    CHECK(s.state() == CaDiCaL::ADDING);
    s.add(2), s.add(0);
    CHECK(s.state() == CaDiCaL::STEADY && s.solve() == 10 && s.state() == CaDiCaL::SATISFIED);
    s.resize(9);
    CHECK(s.state() == CaDiCaL::STEADY && s.status() == 0);
    s.constrain(-1);
    CHECK(s.state() == CaDiCaL::ADDING);
    s.constrain(0), s.assume(-2);
    CHECK(s.solve() == 20 && s.state() == CaDiCaL::UNSATISFIED && s.state() & CaDiCaL::READY);
}

void what_waits_can_be_dropped(Solver &s) {
    s.clause(1), s.assume(-1), s.reset_assumptions();
    CHECK(s.solve() == 10);
    s.constrain(-1), s.constrain(0), s.reset_constraint();
    CHECK(s.solve() == 10);
}

void sizes_count_what_has_been_added(Solver &s) {
    s.clause(1, 2, 3), s.clause(-1, 4), s.clause(2, -3, 4);
    CHECK(s.active() == 4 && s.irredundant() == 3 && s.redundant() == 0);
    CHECK(s.get_statistic_value("irredundant") == 3);
    s.clause(5);
    CHECK(s.active() == 4);
}

void propagating_applies_the_assumptions(Solver &s) {
    Clause implied;
    s.clause(-1, 2), s.clause(-2, 3), s.clause(4, 5), s.clause(-3, -6), s.assume(1);
    CHECK(s.propagate() == 0);
    s.implied(implied);
    CHECK(std::set<int>(implied.begin(), implied.end()) == std::set<int>({1, 2, 3, -6}));
    s.assume(1), s.assume(6);
    CHECK(s.propagate() == 20 && s.solve() == 10);
}

void a_flip_keeps_the_model_one(Solver &s) {
    s.set("lucky", 0), s.clause(1, 2);
    CHECK(s.solve() == 10 && s.val(1) > 0 && s.val(2) > 0 && s.flippable(1) && s.val(1) > 0);
    CHECK(s.flip(1) && s.val(1) < 0 && !s.flippable(2) && !s.flip(2) && s.val(2) > 0);
}

struct Collector : CaDiCaL::ClauseIterator, CaDiCaL::WitnessIterator {
    std::vector<Clause> clauses, witnesses;
    size_t most = 1000;

    bool clause(const Clause &lits) override { return clauses.push_back(lits), clauses.size() < most; }

#ifdef CADICAL_MAJOR
    bool witness(const Clause &lits, const Clause &flipped, int64_t) override {
#else
    bool witness(const Clause &lits, const Clause &flipped, uint64_t) override {
#endif
        return witnesses.push_back(flipped), clause(lits);
    }
};

void witnesses_extend_a_model_of_the_rest(Solver &s) {
    std::vector<Clause> formula;
    for (int var = 1; var < 20; var++) formula.push_back({-var, var + 1, 21}), formula.push_back({var, -21, 22});
    formula.push_back({23});
    for (const Clause &clause : formula) s.clause(clause);
    s.freeze(1), s.freeze(20), s.freeze(21), s.simplify();

    Collector left, backward, forward, first;
    CHECK(s.traverse_clauses(left) && s.traverse_witnesses_backward(backward));
    CHECK(s.traverse_witnesses_forward(forward) && forward.clauses.size() == backward.clauses.size());
    first.most = 1;
    CHECK(!s.traverse_witnesses_forward(first) && first.clauses.size() == 1);
    CHECK(left.clauses.size() < formula.size() / 2 && backward.clauses.size() > 1);

    Solver rest;
    for (const Clause &clause : left.clauses) rest.clause(clause);
    rest.resize(23), rest.assume(1), rest.assume(-21);
    CHECK(rest.solve() == 10);
    std::set<int> model;
    for (int var = 1; var <= 23; var++) model.insert(rest.val(var));
    const auto holds = [&](const Clause &lits) {
        return std::any_of(lits.begin(), lits.end(), [&](int lit) { return model.count(lit); });
    };
    for (size_t i = 0; i < backward.clauses.size(); i++)
        if (!holds(backward.clauses[i]))
            for (const int lit : backward.witnesses[i]) model.erase(-lit), model.insert(lit);
    CHECK(std::all_of(formula.begin(), formula.end(), holds));

    CHECK(!s.write_extension("extension") && s.write_extension("no/folder"));
    std::ifstream file("extension");
    size_t zeros = 0;
    for (int number; file >> number;) zeros += !number;
    CHECK(zeros == 2 * backward.clauses.size());
}

void files_are_read(Solver &s) {
    std::ofstream("plain") << "p cnf 4 2\n1 2 0\n-1 0\n";
    std::ofstream("short") << "p cnf 2 3\n1 2 0\n";
    std::ofstream("queries") << "p inccnf\n3 4 0\na -3 0\na -3 -4 0\n";
    CHECK(!system("gzip --force --keep plain"));
    int variables = 0;
    CHECK(!s.read_dimacs("plain.gz", variables) && variables == 4 && s.solve() == 10 && s.val(2) == 2);
    CHECK(Solver().read_dimacs("missing", variables));

    Solver strict, lenient, asked;
    strict.set("quiet", 1);
    CHECK(strict.read_dimacs("short", variables));
    lenient.set("quiet", 1), asked.set("quiet", 1);
    FILE *file = fopen("short", "r");
    CHECK(!lenient.read_dimacs(file, "short", variables, 0) && lenient.irredundant() == 1);
    fclose(file);
    bool is_incremental = false;
    Clause cubes;
    CHECK(!asked.read_dimacs("queries", variables, 1, is_incremental, cubes));
    CHECK(is_incremental && cubes == Clause({-3, 0, -3, -4, 0}));
}

void cubes_cover_every_model(Solver &s) {
    add_pigeons(s);
    const int split = s.lookahead();
    CHECK(split != 0 && abs(split) <= GUARD);
    const Solver::CubesWithStatus found = s.generate_cubes(3);
    CHECK(found.status == 0 && found.cubes.size() > 1 && found.cubes.size() <= 8);
    Solver outside;
    add_pigeons(outside);
    for (const Clause &cube : found.cubes) {
        for (const int lit : cube) outside.add(-lit);
        outside.add(0);
    }
    CHECK(outside.solve() == 20);
}

struct EmptyClauses : CaDiCaL::Learner {
    int count = 0;
    bool learning(int size) override { return !size; }
    void learn(int) override { count++; }
};

void the_learner_gets_the_empty_clause(Solver &s) {
    EmptyClauses empty;
    s.set("lucky", 0), s.connect_learner(&empty);
    s.clause(9), s.assume(-9);
    CHECK(s.solve() == 20 && empty.count == 0);
    for (int signs = 0; signs < 8; signs++) s.clause(signs & 1 ? 1 : -1, signs & 2 ? 2 : -2, signs & 4 ? 3 : -3);
    CHECK(s.solve() == 20 && s.solve() == 20 && empty.count == 1);
    s.disconnect_learner();
}

void options_take_effect(Solver &s) {
    CHECK(!s.set("elimm", 0) && !Solver::is_valid_option("vivifi") && !s.set("quie", 1));
    CHECK(Solver::is_preprocessing_option("elim") && !Solver::is_preprocessing_option("seed"));
    CHECK(s.get("elim") == 1 && s.configure("plain") && s.get("elim") == 0);
    s.set("lucky", 0), s.set("forcephase", 1), s.set("phase", 0);
    for (int var = 1; var < 20; var++) s.clause(-var, var + 1);
    s.assume(1);
    CHECK(s.solve() == 10 && s.solve() == 10 && s.val(20) < 0);
    s.simplify();
    CHECK(s.active() == 20);
}

struct Alarm : CaDiCaL::Handler {
    volatile sig_atomic_t caught = 0;
    void catch_signal(int sig) override { caught = sig; }
};

void an_alarm_reaches_its_handler(Solver &) {
    Alarm handler;
    CaDiCaL::Signal::set(&handler), CaDiCaL::Signal::alarm(1);
    while (!handler.caught) usleep(10000);
    CaDiCaL::Signal::reset();
    CHECK(handler.caught == SIGALRM && std::string(CaDiCaL::Signal::name(SIGINT)) == "SIGINT");
    CHECK(signal(SIGINT, SIG_DFL) == SIG_DFL);
}

} // namespace

#ifdef DECLARES_FOR_ITSELF
namespace CaDiCaL {
class Solver;
}
#endif

int main() {
    signal(SIGINT, SIG_DFL);
    for (auto run : {the_state_follows_the_calls, what_waits_can_be_dropped, sizes_count_what_has_been_added,
                     propagating_applies_the_assumptions, a_flip_keeps_the_model_one,
                     witnesses_extend_a_model_of_the_rest, files_are_read, cubes_cover_every_model,
                     the_learner_gets_the_empty_clause, options_take_effect, an_alarm_reaches_its_handler}) {
        Solver s;
        s.set("quiet", 1);
        run(s);
    }
    puts(Solver::version());
}
