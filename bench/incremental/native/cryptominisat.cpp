// CryptoMiniSat, with its default options, as an IPASIR library.
#include <cryptominisat5/cryptominisat.h>

#include <cstdlib>
#include <vector>

namespace {

using namespace CMSat;

class Backend {
public:
    static constexpr const char *name = "cryptominisat";

    void add(int literal) {
        if (literal) return clause.push_back(import(literal));
        solver.add_clause(clause);
        clause.clear();
    }

    void assume(int literal) { assumptions.push_back(import(literal)); }

    int solve() {
        lbool answer = solver.solve(&assumptions);
        assumptions.clear();
        return answer == l_True ? 10 : answer == l_False ? 20 : 0;
    }

    bool is_true(int variable) const {
        const std::vector<lbool> &model = solver.get_model();
        return size_t(variable) <= model.size() && model[variable - 1] == l_True;
    }

    template <class Visitor> void for_each_failed(Visitor visit) const {
        for (Lit literal : solver.get_conflict()) visit(literal.var() + 1);
    }

private:
    Lit import(int literal) {
        unsigned variable = std::abs(literal);
        if (solver.nVars() < variable) solver.new_vars(variable - solver.nVars());
        return Lit(variable - 1, literal < 0);
    }

    SATSolver solver;
    std::vector<Lit> clause, assumptions;
};

} // namespace

#include "adapter.hpp"
