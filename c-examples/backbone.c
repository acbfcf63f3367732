/* Prints the backbone of a DIMACS file: the literals that are true in every model.
 *
 *     backbone FILE
 *
 * One solver answers all the queries, and keeps what it learns between them. The program uses
 * plain IPASIR, so it links against any solver. Exits as solve_dimacs does. */
#include "dimacs.h"
#include "ipasir.h"

/* Tries to falsify each literal of the first model, and drops all that a later model falsifies. */
static int print_backbone(void *solver, int32_t *candidates, int32_t count) {
    long solves = 1;
    for (int32_t i = 0; i < count; i++) candidates[i] = ipasir_val(solver, i + 1);
    for (int32_t i = 0; i < count; i++) {
        if (!candidates[i]) continue;
        ipasir_assume(solver, -candidates[i]);
        const int answer = ipasir_solve(solver);
        solves++;
        if (answer == 0) return 1;
        if (answer == 20) {
            printf("b %d\n", (int)candidates[i]);
            ipasir_add(solver, candidates[i]);
            ipasir_add(solver, 0);
        } else {
            for (int32_t j = i; j < count; j++)
                if (candidates[j] != ipasir_val(solver, j + 1)) candidates[j] = 0;
        }
    }
    printf("b 0\nc %ld solves\ns SATISFIABLE\n", solves);
    return 10;
}

static int run(void *solver, const char *path) {
    const int32_t variables = dimacs_read(solver, path);
    if (variables < 0) return 1;
    const int answer = ipasir_solve(solver);
    if (answer == 20) puts("s UNSATISFIABLE");
    if (answer != 10) return answer ? answer : 1;

    int32_t *candidates = calloc((size_t)variables + 1, sizeof *candidates);
    if (!candidates) {
        perror("backbone");
        return 1;
    }
    const int status = print_backbone(solver, candidates, variables);
    free(candidates);
    return status;
}

int main(int argc, char **argv) {
    if (argc != 2) {
        fputs("usage: backbone FILE\n", stderr);
        return 1;
    }
    void *solver = ipasir_init();
    const int status = run(solver, argv[1]);
    ipasir_release(solver);
    return status;
}
