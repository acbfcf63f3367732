/* Options, statistics, models, proofs and the environment. Files go to the working directory. */
#include "support.h"

#include <math.h>

/* Reads a whole small file into a buffer that the next call reuses, and returns it. */
static const char *contents(const char *path) {
    static char text[1 << 16];
    FILE *file = fopen(path, "rb");
    CHECK(file);
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    fclose(file);
    return text;
}

static void write_file(const char *path, const char *text) {
    FILE *file = fopen(path, "w");
    CHECK(file && fputs(text, file) >= 0 && !fclose(file));
}

/* Sums up a search with many refocuses, and releases the solver. */
static double search_of(void *s) {
    refocus_often(s);
    set(s, "mode", "stable");
    set(s, "conflicts", "200");
    add_endless(s);
    CHECK(SOLVE(s, ENDLESS) == 0 && statistic(s, "refocuses") > 0);
    const double propagations = statistic(s, "propagations");
    ipasir_release(s);
    return propagations;
}

static void bad_arguments_change_nothing(void) {
    void *s = ipasir_init();
    const double bad[] = {-1, NAN, INFINITY, -1.2345678901234567e-308};
    double value = 7;
    for (size_t i = 0; i < COUNT(bad); i++) {
        CHECK(neuroglue_set_temperature(s, bad[i]) == NEUROGLUE_ERROR_ARGUMENT);
        CHECK(error_says(s, "temperature"));
        CHECK(neuroglue_set_kappa(s, bad[i]) == NEUROGLUE_ERROR_ARGUMENT && error_says(s, "kappa"));
    }
    CHECK(neuroglue_set_kappa(s, 0) == NEUROGLUE_ERROR_ARGUMENT);
    CHECK(neuroglue_set_option(s, "kapa", "1") == NEUROGLUE_ERROR_ARGUMENT);
    CHECK(error_says(s, "'kapa'") && error_says(s, "'kappa'"));
    CHECK(neuroglue_set_option(s, "seed", "\xff") == NEUROGLUE_ERROR_ARGUMENT);
    CHECK(neuroglue_set_option(s, NULL, "1") == NEUROGLUE_ERROR_NULL && error_says(s, "name"));
    CHECK(neuroglue_set_option(s, "seed", NULL) == NEUROGLUE_ERROR_NULL && error_says(s, "value"));
    CHECK(neuroglue_get_stat(s, "conflict", &value) == NEUROGLUE_ERROR_ARGUMENT && value == 7);
    CHECK(error_says(s, "'conflicts'"));
    CHECK(neuroglue_get_stat(s, NULL, &value) == NEUROGLUE_ERROR_NULL);
    CHECK(neuroglue_get_stat(s, "solves", NULL) == NEUROGLUE_ERROR_NULL);
    CHECK(search_of(s) == search_of(ipasir_init()));
}

static void temperature_and_kappa_reach_the_search(void) {
    const double usual = search_of(ipasir_init());
    void *cold = ipasir_init(), *weak = ipasir_init(), *named = ipasir_init();
    CHECK(neuroglue_set_temperature(cold, 0) == NEUROGLUE_OK && search_of(cold) != usual);
    CHECK(neuroglue_set_kappa(weak, 1.2345678901234567e-3) == NEUROGLUE_OK);
    set(named, "kappa", "0.0012345678901234567");
    const double weakly = search_of(weak);
    CHECK(weakly != usual && weakly == search_of(named));
}

static void statistics_count_over_the_life(void) {
    const char *names[] = {"solves",    "conflicts",       "decisions",    "propagations",
                           "ticks",     "restarts",        "glr",          "average_glue",
                           "refocuses", "refocus_seconds", "refocus_edges"};
    void *s = ipasir_init();
    for (size_t i = 0; i < COUNT(names); i++) CHECK(statistic(s, names[i]) == 0);
    add_endless(s);
    set(s, "refocus", ADVICE), set(s, "refocus_interval", "500"), set(s, "conflicts", "1000");
    CHECK(SOLVE(s, ENDLESS) == 0 && SOLVE(s, ENDLESS) == 0 && !*neuroglue_last_error(s));
    for (size_t i = 0; i < COUNT(names); i++) CHECK(statistic(s, names[i]) > 0);
    CHECK(statistic(s, "solves") == 2);
    CHECK(statistic(s, "conflicts") >= 2000 && statistic(s, "conflicts") < 2100);
    ipasir_release(s);
}

static void a_model_file_is_checked_when_set(void) {
    void *s = ipasir_init();
    char long_path[3000];
    memset(long_path, 'x', sizeof long_path);
    long_path[sizeof long_path - 1] = '\0';
    write_file("foreign.onnx", "p cnf 1 1\n1 0\n");
    const char *bad[] = {"missing.onnx", "foreign.onnx", ".", long_path};
#ifdef WITH_NET
    CHECK(!symlink(MODEL_FILE, "latin-\xe9.onnx"));
    CHECK(neuroglue_set_model_path(s, NULL) == NEUROGLUE_OK);
    CHECK(neuroglue_set_model_path(s, "latin-\xe9.onnx") == NEUROGLUE_OK);
    set(s, "model", "embedded"), set(s, "model", "latin-\xe9.onnx");
#endif
    for (size_t i = 0; i < COUNT(bad); i++) {
        CHECK(neuroglue_set_model_path(s, bad[i]) == NEUROGLUE_ERROR_MODEL);
        CHECK(neuroglue_set_option(s, "model", bad[i]) == NEUROGLUE_ERROR_MODEL);
#ifdef WITH_NET
        CHECK(error_says(s, bad[i]));
#endif
    }
    CHECK(search_of(s) == search_of(ipasir_init()));
}

static void proofs_are_complete_when_solve_returns(void) {
    const char *formats[] = {"drat", "binary-drat", "lrat", "binary-lrat", "lidrup"};
    void *s = ipasir_init(), *plain = ipasir_init();
    for (size_t i = 0; i < COUNT(formats); i++)
        CHECK(neuroglue_trace_proof(s, formats[i], formats[i]) == NEUROGLUE_OK);
    add_pigeons(s, 4), add_pigeons(plain, 4);
    CHECK(ipasir_solve(s) == 20 && ipasir_solve(plain) == 20);
    CHECK(statistic(s, "conflicts") == statistic(plain, "conflicts"));
    /* No release: the test reads the files as a crash here would leave them. */
    _exit(0);
}

static void a_refused_proof_touches_no_file(void) {
    void *s = ipasir_init();
    write_file("precious", "kept");
    CHECK(neuroglue_trace_proof(s, "precious", "drup") == NEUROGLUE_ERROR_ARGUMENT);
    CHECK(neuroglue_trace_proof(s, "precious", NULL) == NEUROGLUE_ERROR_NULL);
    CHECK(neuroglue_trace_proof(s, NULL, "drat") == NEUROGLUE_ERROR_NULL);
    CHECK(neuroglue_trace_proof(s, "no/folder", "drat") == NEUROGLUE_ERROR_FILE);
    CHECK(error_says(s, "no/folder") && ipasir_solve(s) == 10);
    CHECK(neuroglue_trace_proof(s, "precious", "drat") == NEUROGLUE_ERROR_STATE);
    CHECK(!strcmp(contents("precious"), "kept"));
    ipasir_release(s);
}

static void a_proof_into_a_closed_pipe_is_an_error(void) {
    void *s = ipasir_init();
    int ends[2];
    char path[32];
    CHECK(!pipe(ends));
    sprintf(path, "/dev/fd/%d", ends[1]);
    CHECK(neuroglue_trace_proof(s, path, "drat") == NEUROGLUE_OK);
    close(ends[0]);
    add_pigeons(s, 4);
    CHECK(ipasir_solve(s) == 0 && error_says(s, path) && ipasir_solve(s) == 0);
    ipasir_release(s);
}

static void the_environment_configures_each_handle(void) {
    CHECK(!setenv("NEUROGLUE_OPTIONS", "kapa=1, conflicts=50,seed", 1));
    CHECK(!setenv("NEUROGLUE_MODEL", "missing.onnx", 1));
    for (int i = 0; i < 3; i++) {
        void *s = ipasir_init();
        CHECK(error_says(s, "NEUROGLUE_MODEL"));
        add_endless(s);
        CHECK(SOLVE(s, ENDLESS) == 0 && statistic(s, "conflicts") < 100);
        CHECK(SOLVE(s, -ENDLESS) == 10);
        ipasir_release(s);
    }
}

int main(int argc, char **argv) {
    const struct test_case cases[] = {
        CASE(bad_arguments_change_nothing),
        CASE(temperature_and_kappa_reach_the_search),
        CASE(statistics_count_over_the_life),
        CASE(a_model_file_is_checked_when_set),
        CASE(proofs_are_complete_when_solve_returns),
        CASE(a_refused_proof_touches_no_file),
        CASE(a_proof_into_a_closed_pipe_is_an_error),
        CASE(the_environment_configures_each_handle),
    };
    return run_case(cases, COUNT(cases), argc, argv);
}
