// Counts the ways to place n queens on a board of n by n, by blocking each model in turn.
//
//     queens [N]
//
// It shows a handle owned by a smart pointer, and a lambda as the terminate callback.
#include <chrono>
#include <cstdlib>
#include <iostream>
#include <memory>
#include <vector>

#include "ipasir.h"

namespace {

using Clock = std::chrono::steady_clock;
using Solver = std::unique_ptr<void, void (*)(void *)>;

constexpr int max_size = 50;
constexpr std::chrono::seconds time_limit{60};

void add_clause(const Solver &solver, const std::vector<int32_t> &clause) {
    for (const int32_t literal : clause) ipasir_add(solver.get(), literal);
    ipasir_add(solver.get(), 0);
}

// Squares count from 0, row by row. Variable `square + 1` says that a queen stands there.
void add_rules(const Solver &solver, int n) {
    for (int row = 0; row < n; row++) {
        std::vector<int32_t> somewhere;
        for (int column = 0; column < n; column++) somewhere.push_back(row * n + column + 1);
        add_clause(solver, somewhere);
    }
    for (int a = 0; a < n * n; a++)
        for (int b = 0; b < a; b++) {
            const int rows = a / n - b / n, columns = std::abs(a % n - b % n);
            if (rows == 0 || columns == 0 || rows == columns) add_clause(solver, {-a - 1, -b - 1});
        }
}

void block_model(const Solver &solver, int n) {
    std::vector<int32_t> elsewhere;
    for (int32_t variable = 1; variable <= n * n; variable++)
        if (ipasir_val(solver.get(), variable) > 0) elsewhere.push_back(-variable);
    add_clause(solver, elsewhere);
}

}  // namespace

int main(int argc, char **argv) {
    char *end = nullptr;
    const long size = argc > 1 ? std::strtol(argv[1], &end, 10) : 8;
    if (argc > 2 || (end && *end) || size < 1 || size > max_size) {
        std::cerr << "usage: queens [N], with N from 1 to " << max_size << '\n';
        return 1;
    }
    const int n = static_cast<int>(size);

    const Solver solver(ipasir_init(), ipasir_release);
    Clock::time_point deadline = Clock::now() + time_limit;
    ipasir_set_terminate(solver.get(), &deadline, [](void *data) -> int {
        return Clock::now() > *static_cast<Clock::time_point *>(data);
    });
    add_rules(solver, n);

    long count = 0;
    int answer;
    for (; (answer = ipasir_solve(solver.get())) == 10; count++) block_model(solver, n);
    std::cout << (answer == 20 ? "" : "at least ") << count << " ways to place " << n << " queens\n";
    return answer == 20 ? 0 : 1;
}
