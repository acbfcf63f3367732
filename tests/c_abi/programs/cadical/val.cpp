// Prints what `val` says of a negative literal that is true.
#include <cadical.hpp>

int main() {
    CaDiCaL::Solver solver;
    solver.clause(-3), solver.solve();
    std::printf("%d", solver.val(-3));
}
