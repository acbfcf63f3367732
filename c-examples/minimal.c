/* The smallest IPASIR program: two clauses, a model, and an assumption that fails. */
#include <stdio.h>

#include "ipasir.h"

int main(void) {
    /* (1 or 2) and (not 1 or 2) */
    const int32_t formula[] = {1, 2, 0, -1, 2, 0};
    void *solver = ipasir_init();
    for (size_t i = 0; i < sizeof formula / sizeof *formula; i++) ipasir_add(solver, formula[i]);

    if (ipasir_solve(solver) == 10)
        printf("satisfiable, and 2 is %s\n", ipasir_val(solver, 2) > 0 ? "true" : "false");

    ipasir_assume(solver, -2);
    ipasir_assume(solver, 3);
    if (ipasir_solve(solver) == 20)
        printf("unsatisfiable under -2 and 3: failed(-2) = %d, failed(3) = %d\n",
               ipasir_failed(solver, -2), ipasir_failed(solver, 3));

    ipasir_release(solver);
    return 0;
}
