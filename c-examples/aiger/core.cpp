// Finds a minimal unsatisfiable set of clauses. Each group of clauses has a selector literal. One
// group is left out in each call: it is necessary if a model appears, and otherwise goes, with all
// groups outside the solver's core (Marques-Silva and Lynce, "On improving MUS extraction
// algorithms", 2011).
#include <algorithm>
#include <cstdio>
#include <optional>

#include "command.hpp"
#include "formula.hpp"
#include "solver.hpp"

namespace {

uint64_t most_groups = unlimited;
uint64_t last_group = unlimited;

class Minimizer {
public:
    explicit Minimizer(const Formula &formula)
        : formula(formula), groups(std::min<uint64_t>(most_groups, formula.clauses.size())),
          dropped(groups) {
        for (size_t index = 0; index < formula.clauses.size(); index++) {
            std::vector<int> clause = formula.clauses[index];
            clause.push_back(-selector(group_of(index)));
            solver.add(clause);
        }
        for (size_t group = groups; group > 0; group--) untested.push_back(group - 1);
    }

    // Returns false if the formula has a model.
    bool minimize(const Command &command) {
        if (!refute_and_trim()) return false;
        while (!untested.empty() && untested.back() < last_group) {
            size_t group = untested.back();
            untested.pop_back();
            if (refute_and_trim()) drop(group);
            else solver.add({selector(group)});
            command.progress("tested", group + 1);
        }
        return true;
    }

    std::vector<size_t> core() const {
        std::vector<size_t> clauses;
        for (size_t index = 0; index < formula.clauses.size(); index++)
            if (!dropped[group_of(index)]) clauses.push_back(index);
        return clauses;
    }

private:
    size_t group_of(size_t clause) const { return clause * groups / formula.clauses.size(); }
    int selector(size_t group) const { return formula.variables + 1 + int(group); }

    void drop(size_t group) {
        dropped[group] = true;
        solver.add({-selector(group)});
    }

    // Whether the necessary and the untested groups are unsatisfiable together.
    bool refute_and_trim() {
        for (size_t group : untested) solver.assume(selector(group));
        if (solver.satisfiable()) return false;
        std::vector<size_t> used, unused;
        for (size_t group : untested)
            (solver.failed(selector(group)) ? used : unused).push_back(group);
        for (size_t group : unused) drop(group);
        untested = std::move(used);
        return true;
    }

    const Formula &formula;
    size_t groups;
    Solver solver;
    std::vector<bool> dropped;
    // The next to test comes last, so that one call's assumptions begin like the last one's.
    std::vector<size_t> untested;
};

void check_core(const Formula &formula, const std::vector<size_t> &core) {
    Solver solver;
    for (size_t index : core) solver.add(formula.clauses[index]);
    if (solver.satisfiable()) throw std::runtime_error("the core has a model");
}

Exit print_core(const Command &command) {
    if (most_groups == 0) throw std::runtime_error("--groups must be at least 1");
    Formula formula = read_dimacs(command.path);
    std::optional<std::vector<size_t>> core;
    if (Minimizer minimizer(formula); minimizer.minimize(command)) core = minimizer.core();
    report_effort();
    if (!core) {
        std::puts("s SATISFIABLE");
        return exit_satisfiable;
    }
    if (command.check) check_core(formula, *core);
    report("core", core->size());
    std::printf("s UNSATISFIABLE\nv");
    for (size_t index : *core) std::printf(" %zu", index + 1);
    std::puts(" 0");
    return exit_unsatisfiable;
}

} // namespace

int main(int argc, char **argv) {
    return run(argc, argv,
               "Prints a minimal unsatisfiable set of a DIMACS formula's clauses, counted from 1.",
               {{"groups", &most_groups, "keep or drop neighbouring clauses together, in N groups"},
                {"tested", &last_group, "try to drop only the first N groups"}},
               print_core);
}
