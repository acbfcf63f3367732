// Many questions about one design: test generation, packages and symbolic execution.
#include <dlfcn.h>

#include <map>

#include "pattern.hpp"

namespace {

// The clause of the goals not yet hit is added, until none can be.
// A goal is a value of some gates, or else of the first inputs, so that no model hits two.
int64_t goals(int count, bool are_apart) {
    Encoder solver;
    Literals signals = solver.new_variables(count / 5), open;
    solver.grow_circuit(signals, 10 * count, are_apart ? 500 : 10 * count);
    while (int(open.size()) < count) {
        auto part = [&](int index) { return either_sign(are_apart ? signals[index] : one_of(signals)); };
        int goal = part(0);
        for (int index = 1; index < (are_apart ? 14 : 6); index++) goal = solver.new_and(goal, part(index));
        open.push_back(goal);
    }
    while (!open.empty()) {
        solver.add(open);
        if (!solver.satisfiable()) break;
        auto is_hit = [&](int goal) { return solver.is_true(goal); };
        open.erase(std::remove_if(open.begin(), open.end(), is_hit), open.end());
    }
    return int64_t(open.size());
}

// Each stuck gate gets a copy of the gates that it feeds, which is switched off afterwards.
int64_t atpg(int faults) {
    Encoder solver;
    const int inputs = 500, gates = 5000;
    Literals signals = solver.new_variables(inputs);
    std::vector<std::pair<int, int>> operands;
    for (int gate = 0; gate < gates; gate++) {
        int left = either_sign(one_of(signals)), right = either_sign(one_of(signals));
        operands.push_back({left, right});
        signals.push_back(solver.new_and(left, right));
    }
    int64_t testable = 0;
    while (faults--) {
        int site = inputs + gates / 10 + below(gates * 9 / 10), active = solver.new_variable();
        std::map<int, int> faulty{{signals[site], either_sign(active)}};
        auto changed = [&](int literal) {
            auto found = faulty.find(std::abs(literal));
            return found == faulty.end() ? literal : literal < 0 ? -found->second : found->second;
        };
        for (int gate = site + 1; gate < inputs + gates; gate++) {
            auto [left, right] = operands[gate - inputs];
            if (changed(left) == left && changed(right) == right) continue;
            int copy = solver.new_variable();
            solver.add({-active, -copy, changed(left)});
            solver.add({-active, -copy, changed(right)});
            solver.add({-active, copy, -changed(left), -changed(right)});
            faulty[signals[gate]] = copy;
        }
        auto [output, copy] = *faulty.rbegin();
        solver.add({-active, output, copy});
        solver.add({-active, -output, -copy});
        testable += solver.satisfiable_under({active});
        solver.add({-active});
    }
    return testable;
}

// Whether each version of each package can be installed. Low numbers are depended on most.
int64_t packages(int count) {
    Encoder solver;
    std::vector<Literals> versions;
    for (int package = 0; package < count; package++) {
        versions.push_back(solver.new_variables(1 + below(5)));
        for (int version : versions.back()) {
            for (int older = versions.back()[0]; older < version; older++) solver.add({-version, -older});
            for (int needs = package ? below(4) : 0; needs > 0; needs--) {
                const Literals &offered = versions[below(1 + below(package))];
                Literals clause(offered.begin() + below(offered.size()), offered.end());
                clause.push_back(-version);
                solver.add(clause);
            }
            if (package && !below(20)) solver.add({-version, -one_of(versions[below(package)])});
        }
    }
    int64_t installable = 0;
    for (const Literals &package : versions) installable += solver.satisfiable_under({package.back()});
    return installable;
}

int64_t explore(Encoder &solver, std::vector<Literals> registers, Literals &path, int depth) {
    if (depth == 0) return 1;
    int target = below(registers.size()), source = below(registers.size());
    registers[target] = solver.new_sum(registers[target], registers[source]);
    int condition = registers[target][4 + below(4)];
    int64_t paths = 0;
    for (int branch : {condition, -condition}) {
        path.push_back(branch);
        if (solver.satisfiable_under(path)) paths += explore(solver, registers, path, depth - 1);
        path.pop_back();
    }
    return paths;
}

// The paths of a program that adds bytes and branches on their bits.
int64_t symbolic(int depth) {
    Encoder solver;
    std::vector<Literals> registers;
    while (registers.size() < 6) registers.push_back(solver.new_variables(8));
    Literals path;
    return explore(solver, registers, path, depth);
}

// Small satisfiable calls on a large formula.
int64_t small_calls(int gates, bool sets_phase) {
    Encoder solver;
    Literals inputs = solver.new_variables(gates), outputs;
    for (int input : inputs) outputs.push_back(solver.new_and(input, one_of(inputs)));
    void *library = dlopen(std::getenv("IPASIR_LIBRARY"), RTLD_NOW | RTLD_NOLOAD);
    for (const char *name : {"neuroglue_phase", "ccadical_phase"})
        if (void *phase = dlsym(library, name); phase && sets_phase)
            reinterpret_cast<void (*)(void *, int)>(phase)(solver.raw(), -inputs[0]);
    for (int call = 0; call < 500; call++) expect(solver.satisfiable_under({either_sign(one_of(outputs))}));
    return gates;
}

} // namespace

const std::vector<Pattern> queries = {
    {"goals", [](int count) { return goals(count, false); }, 1000, false},
    {"goals-apart", [](int count) { return goals(count, true); }, 1000, false},
    {"atpg", atpg, 1000, false},
    {"packages", packages, 3000, false},
    {"symbolic", symbolic, 9, false},
    {"small-calls", [](int gates) { return small_calls(gates, false); }, 30000, true},
    {"small-calls-phase", [](int gates) { return small_calls(gates, true); }, 30000, true},
};
