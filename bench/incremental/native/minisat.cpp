// Plain MiniSat as an IPASIR library. Its preprocessor would need variables frozen in advance.
#include <minisat/core/Solver.h>

#include <cstdlib>

namespace {

using namespace Minisat;

class Backend {
public:
    static constexpr const char *name = "minisat";

    void add(int literal) {
        if (literal) return clause.push(import(literal));
        solver.addClause_(clause);
        clause.clear();
    }

    void assume(int literal) { assumptions.push(import(literal)); }

    int solve() {
        bool satisfiable = solver.solve(assumptions);
        assumptions.clear();
        return satisfiable ? 10 : 20;
    }

    bool is_true(int variable) const {
        return variable <= solver.model.size() && solver.model[variable - 1] == l_True;
    }

    template <class Visitor> void for_each_failed(Visitor visit) const {
        for (int index = 0; index < solver.conflict.size(); index++)
            visit(var(solver.conflict[index]) + 1);
    }

private:
    Lit import(int literal) {
        while (solver.nVars() < std::abs(literal)) solver.newVar();
        return mkLit(std::abs(literal) - 1, literal < 0);
    }

    Solver solver;
    vec<Lit> clause, assumptions;
};

} // namespace

#include "adapter.hpp"
