// Compiled once against each pair of headers, and linked into one program with both solvers.
#include <cadical.hpp>
#include <ccadical.h>

#include "formulas.h"

#ifdef NEUROGLUE_CADICAL_HPP
void use_the_other();
#define USE use_ours
#else
#define USE use_the_other
#endif

void USE() {
    CaDiCaL::Solver solver;
    solver.add(-1), solver.add(0);
    CHECK(solver.solve() == 10);
    printf("%s %s\n", CaDiCaL::Solver::signature(), ccadical_signature());
}

#ifdef NEUROGLUE_CADICAL_HPP
int main() { use_ours(), use_the_other(); }
#endif
