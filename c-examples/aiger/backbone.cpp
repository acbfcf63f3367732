// The backbone of a formula is the literals that are true in all its models. This tests one literal
// a call, and each model rules out further ones (Janota, Lynce and Marques-Silva, "Algorithms for
// computing backbones of propositional formulae", 2015).
#include <algorithm>
#include <cstdio>
#include <optional>

#include "command.hpp"
#include "formula.hpp"
#include "solver.hpp"

namespace {

uint64_t last_variable = unlimited;

// Nothing if the formula has no model.
std::optional<std::vector<int>> find_backbone(const Command &command, const Formula &formula) {
    Solver solver;
    for (const std::vector<int> &clause : formula.clauses) solver.add(clause);
    if (!solver.satisfiable()) return std::nullopt;

    // The literals that were true in each model so far, the next to test last.
    std::vector<int> candidates, backbone;
    for (int variable = formula.variables; variable > 0; variable--)
        candidates.push_back(solver.is_true(variable) ? variable : -variable);
    while (!candidates.empty() && uint64_t(std::abs(candidates.back())) <= last_variable) {
        int literal = candidates.back();
        candidates.pop_back();
        solver.assume(-literal);
        if (solver.satisfiable()) {
            auto refuted = [&](int candidate) { return !solver.is_true(candidate); };
            candidates.erase(std::remove_if(candidates.begin(), candidates.end(), refuted),
                             candidates.end());
        } else {
            backbone.push_back(literal);
            solver.add({literal});
        }
        command.progress("variables", uint64_t(std::abs(literal)));
    }
    return backbone;
}

// A fresh solver must find no model that makes one of the literals false.
void check_backbone(const Formula &formula, std::vector<int> backbone) {
    Solver solver;
    for (const std::vector<int> &clause : formula.clauses) solver.add(clause);
    for (int &literal : backbone) literal = -literal;
    solver.add(backbone);
    if (solver.satisfiable()) throw std::runtime_error("a model contradicts the backbone");
}

Exit print_backbone(const Command &command) {
    Formula formula = read_dimacs(command.path);
    std::optional<std::vector<int>> backbone = find_backbone(command, formula);
    report_effort();
    if (!backbone) {
        std::puts("s UNSATISFIABLE");
        return exit_unsatisfiable;
    }
    if (command.check) check_backbone(formula, *backbone);
    report("backbone", backbone->size());
    std::printf("s SATISFIABLE\nb");
    for (int literal : *backbone) std::printf(" %d", literal);
    std::puts(" 0");
    return exit_satisfiable;
}

} // namespace

int main(int argc, char **argv) {
    return run(argc, argv, "Prints the literals that are true in every model of a DIMACS formula.",
               {{"variables", &last_variable, "test only the variables up to N"}}, print_backbone);
}
