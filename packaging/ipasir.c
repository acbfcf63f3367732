/* The IPASIR names of the sealed archive. In an object of their own they are linked only if no
 * library before ours has defined them, and being weak they yield to one that comes after. */
#include "neuroglue.h"

#define WEAK __attribute__((weak))

WEAK const char *ipasir_signature(void) { return neuroglue_signature(); }
WEAK void *ipasir_init(void) { return neuroglue_init(); }
WEAK void ipasir_release(void *solver) { neuroglue_release(solver); }
WEAK void ipasir_add(void *solver, int32_t lit) { neuroglue_add(solver, lit); }
WEAK void ipasir_assume(void *solver, int32_t lit) { neuroglue_assume(solver, lit); }
WEAK int ipasir_solve(void *solver) { return neuroglue_solve(solver); }
WEAK int32_t ipasir_val(void *solver, int32_t lit) { return neuroglue_val(solver, lit); }
WEAK int ipasir_failed(void *solver, int32_t lit) { return neuroglue_failed(solver, lit); }

WEAK void ipasir_set_terminate(void *solver, void *data, int (*terminate)(void *)) {
    neuroglue_set_terminate(solver, data, terminate);
}

WEAK void ipasir_set_learn(void *solver, void *data, int length, void (*learn)(void *, int32_t *)) {
    neuroglue_set_learn(solver, data, length, learn);
}
