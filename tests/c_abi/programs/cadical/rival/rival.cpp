#include "cadical.hpp"
#include "ccadical.h"

CaDiCaL::Solver::Solver() {}
CaDiCaL::Solver::~Solver() {}
const char *CaDiCaL::Solver::signature() { return "rival"; }
void CaDiCaL::Solver::add(int) {}
int CaDiCaL::Solver::solve() { return 10; }
const char *ccadical_signature(void) { return "rival"; }
