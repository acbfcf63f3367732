#include "formula.hpp"

#include "scanner.hpp"

namespace {

constexpr uint32_t most_variables = 100'000'000, most_clauses = 1'000'000'000;

// Returns whether more follows. SATLIB ends its files with '%'.
bool skip_comments(Scanner &scanner) {
    for (scanner.skip_empty_lines(); scanner.peek() == 'c'; scanner.skip_empty_lines())
        scanner.skip_line();
    return scanner.peek() != Scanner::end && scanner.peek() != '%';
}

int read_literal(Scanner &scanner, int variables) {
    bool negative = scanner.peek() == '-';
    if (negative) scanner.take();
    if (negative && (scanner.peek() < '1' || scanner.peek() > '9'))
        scanner.fail("expected a variable right after '-'");
    int variable = int(scanner.number("a variable", uint32_t(variables)));
    return negative ? -variable : variable;
}

} // namespace

Formula read_dimacs(const std::string &path) {
    Scanner scanner(path);
    skip_comments(scanner);
    if (!scanner.accept("p") || !scanner.accept("cnf")) scanner.unexpected("the header 'p cnf'");
    Formula formula;
    formula.variables = int(scanner.number("a count of variables", most_variables));
    size_t declared = scanner.number("a count of clauses", most_clauses);
    scanner.end_line();

    std::vector<int> clause;
    while (skip_comments(scanner)) {
        if (int literal = read_literal(scanner, formula.variables)) {
            clause.push_back(literal);
        } else {
            formula.clauses.push_back(clause);
            clause.clear();
        }
    }
    if (!clause.empty()) scanner.fail("the last clause lacks its 0");
    if (formula.clauses.size() != declared)
        scanner.fail("the header has " + std::to_string(declared) + " clauses, and the file " +
                         std::to_string(formula.clauses.size()),
                     0);
    return formula;
}
