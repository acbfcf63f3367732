// Linked in place of a solver, this passes each call to the library in IPASIR_LIBRARY.
#include "library.hpp"

static const Library library("IPASIR_LIBRARY");

const char *ipasir_signature() { return library.signature(); }
void *ipasir_init() { return library.init(); }
void ipasir_release(void *solver) { library.release(solver); }
void ipasir_add(void *solver, int literal) { library.add(solver, literal); }
void ipasir_assume(void *solver, int literal) { library.assume(solver, literal); }
int ipasir_solve(void *solver) { return library.solve(solver); }
int ipasir_val(void *solver, int literal) { return library.val(solver, literal); }
int ipasir_failed(void *solver, int literal) { return library.failed(solver, literal); }
