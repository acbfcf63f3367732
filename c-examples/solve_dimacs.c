/* Solves a DIMACS file with a chosen model, temperature and kappa, and shows the net at work.
 *
 *     solve_dimacs [-m MODEL.onnx] [-t TEMPERATURE] [-k KAPPA] [-o NAME=VALUE]... FILE
 *
 * Exits with 10 if the formula is satisfiable, 20 if it is not, and 1 after an error. */
#define _POSIX_C_SOURCE 200809L
#include <math.h>
#include <unistd.h>

#include "dimacs.h"
#include "neuroglue.h"

/* A callback may not read statistics, so the search runs in slices of this many conflicts. */
#define SLICE "10000"

static int usage(void) {
    fputs("usage: solve_dimacs [-m MODEL.onnx] [-t TEMPERATURE] [-k KAPPA] [-o NAME=VALUE]... FILE\n",
          stderr);
    return 1;
}

static int refusal(void *solver) {
    fprintf(stderr, "solve_dimacs: %s\n", neuroglue_last_error(solver));
    return 1;
}

/* What is no number becomes NaN, which the solver refuses. */
static double number(const char *text) {
    char *end;
    const double value = strtod(text, &end);
    return end == text || *end ? NAN : value;
}

/* Returns 0, or 1 after printing an error. */
static int configure(void *solver, int argc, char **argv) {
    int flag, status;
    char *value;
    while ((flag = getopt(argc, argv, "m:t:k:o:")) != -1) {
        if (flag == 'm') status = neuroglue_set_model_path(solver, optarg);
        else if (flag == 't') status = neuroglue_set_temperature(solver, number(optarg));
        else if (flag == 'k') status = neuroglue_set_kappa(solver, number(optarg));
        else if (flag == 'o' && (value = strchr(optarg, '='))) {
            *value++ = '\0';
            status = neuroglue_set_option(solver, optarg, value);
        } else return usage();
        if (status != NEUROGLUE_OK) return refusal(solver);
    }
    if (optind != argc - 1) return usage();
    return neuroglue_set_option(solver, "conflicts", SLICE) == NEUROGLUE_OK ? 0 : refusal(solver);
}

static double statistic(void *solver, const char *name) {
    double value = NAN;
    neuroglue_get_stat(solver, name, &value);
    return value;
}

/* Prints a line after each slice in which the search was refocused. */
static int solve(void *solver) {
    double shown = 0, conflicts;
    int answer;
    do {
        conflicts = statistic(solver, "conflicts");
        answer = ipasir_solve(solver);
        if (statistic(solver, "refocuses") > shown) {
            shown = statistic(solver, "refocuses");
            printf("c %8.0f conflicts: refocus %3.0f, %8.0f edges in %.3f s so far, average glue %.2f\n",
                   statistic(solver, "conflicts"), shown, statistic(solver, "refocus_edges"),
                   statistic(solver, "refocus_seconds"), statistic(solver, "average_glue"));
            fflush(stdout);
        }
        /* A slice with neither an answer nor a conflict has met an error. */
    } while (answer == 0 && statistic(solver, "conflicts") > conflicts);
    printf("c %.0f conflicts and %.0f refocuses in all\n", statistic(solver, "conflicts"), shown);
    return answer;
}

static void print_model(void *solver, int32_t variables) {
    for (int32_t done = 0; done < variables; done++) {
        printf(done % 10 ? " %d" : "v %d", (int)ipasir_val(solver, done + 1));
        if (done % 10 == 9 || done + 1 == variables) putchar('\n');
    }
    puts("v 0");
}

static int run(void *solver, int argc, char **argv) {
    if (configure(solver, argc, argv)) return 1;
    const int32_t variables = dimacs_read(solver, argv[optind]);
    if (variables < 0) return 1;
    printf("c %s on %s\n", ipasir_signature(), argv[optind]);
    const int answer = solve(solver);
    puts(answer == 10 ? "s SATISFIABLE" : answer == 20 ? "s UNSATISFIABLE" : "s UNKNOWN");
    if (answer == 10) print_model(solver, variables);
    return answer ? answer : 1;
}

int main(int argc, char **argv) {
    void *solver = ipasir_init();
    const int status = run(solver, argc, argv);
    ipasir_release(solver);
    return status;
}
