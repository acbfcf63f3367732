/* Declares for itself what it calls, as bindings from other languages do. */
#include <stdio.h>

void *ccadical_init(void);
void ccadical_add(void *, int);
int ccadical_solve(void *);
void ccadical_release(void *);
const char *ipasir_signature(void);

int main(void) {
    void *solver = ccadical_init();
    ccadical_add(solver, 1), ccadical_add(solver, 0);
    printf("%d %s\n", ccadical_solve(solver), ipasir_signature());
    ccadical_release(solver);
    return 0;
}
