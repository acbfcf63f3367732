/* Stands in for another solver that exports IPASIR, and an API of its own. It never answers. */
#include "ipasir.h"

static int handle;

const char *rival_name(void) { return "rival"; }
const char *ipasir_signature(void) { return rival_name(); }
void *ipasir_init(void) { return &handle; }
void ipasir_release(void *s) {}
void ipasir_add(void *s, int32_t lit) {}
void ipasir_assume(void *s, int32_t lit) {}
int ipasir_solve(void *s) { return 0; }
int32_t ipasir_val(void *s, int32_t lit) { return 0; }
int ipasir_failed(void *s, int32_t lit) { return 0; }
void ipasir_set_terminate(void *s, void *data, int (*stop)(void *)) {}
void ipasir_set_learn(void *s, void *data, int length, void (*learn)(void *, int32_t *)) {}
