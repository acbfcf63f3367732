/* Seeded random call histories, checked against the set of all models. */
#include "support.h"

enum { VARIABLES = 10, WORLDS = 1 << VARIABLES, MAX_LITERALS = 6, HISTORIES = 400, STEPS = 90 };

/* A world is an assignment: bit `i` is the value of `names[i]`. */
static int32_t names[VARIABLES];
static char is_model[WORLDS];
static uint64_t state;
static long answers[3], lessons;

static int index_of(int32_t literal) {
    for (int i = 0; i < VARIABLES; i++)
        if (names[i] == abs(literal)) return i;
    CHECK(!"the variable is the user's");
    return 0;
}

/* The variables that some literals need true, and those that they need false. */
struct signs {
    int positive, negative;
};

static struct signs signs_of(const int32_t *literals) {
    struct signs signs = {0, 0};
    for (; *literals; literals++)
        *(*literals > 0 ? &signs.positive : &signs.negative) |= 1 << index_of(*literals);
    return signs;
}

static int any_holds(struct signs signs, int world) {
    return (signs.positive & world) || (signs.negative & ~world);
}

static int all_hold(struct signs signs, int world) {
    return !(signs.positive & ~world) && !(signs.negative & world);
}

static void draw(int32_t *literals, int count) {
    for (int i = 0; i < count; i++) {
        const int32_t drawn = random_literal(&state, VARIABLES);
        literals[i] = drawn > 0 ? names[drawn - 1] : -names[-drawn - 1];
    }
    literals[count] = 0;
}

static void check_implied(void *data, int32_t *clause) {
    const struct signs signs = signs_of(clause);
    (void)data;
    for (int world = 0; world < WORLDS; world++) CHECK(!is_model[world] || any_holds(signs, world));
    lessons++;
}

static int stop_at_random(void *stopped) {
    return *(int *)stopped = below(&state, 40) == 0;
}

/* The model as a world, or the failed variables as a mask. */
static int read_answer(void *s, int answer) {
    int bits = 0;
    for (int i = 0; i < VARIABLES; i++) {
        const int32_t value = ipasir_val(s, names[i]);
        const int failed = ipasir_failed(s, names[i]);
        CHECK(abs(value) == (answer == 10 ? names[i] : 0) && value == ipasir_val(s, -names[i]));
        CHECK((answer == 20 || !failed) && failed == ipasir_failed(s, -names[i]));
        bits |= (value > 0 || failed) << i;
    }
    return bits;
}

static void check_answer(int answer, int bits, struct signs assumed) {
    const struct signs core = {assumed.positive & bits, assumed.negative & bits};
    if (answer == 10) CHECK(is_model[bits] && all_hold(assumed, bits));
    if (answer != 20) return;
    CHECK((core.positive | core.negative) == bits);
    for (int world = 0; world < WORLDS; world++) CHECK(!is_model[world] || !all_hold(core, world));
}

static void play(int history) {
    void *s = ipasir_init();
    int32_t literals[MAX_LITERALS + 1];
    int answer = 0, bits = 0, stopped;
    state = (uint64_t)history;
    memset(is_model, 1, sizeof is_model);
    for (int i = 0; i < VARIABLES; i++)
        names[i] = history % 2 ? i + 1 : INT32_MAX - i - VARIABLES * below(&state, 200000000);
    if (history % 3 == 0) set(s, "refocus", ADVICE), set(s, "refocus_interval", "1");
    if (history % 5 == 0) set(s, "poll_interval", "0");
    ipasir_set_learn(s, NULL, VARIABLES, check_implied);
    ipasir_set_terminate(s, &stopped, stop_at_random);

    for (int step = 0; step < STEPS; step++) {
        if (below(&state, 3)) {
            draw(literals, below(&state, 15) ? 3 + below(&state, 2) : 1 + below(&state, 2));
            add_clause(s, literals);
            const struct signs signs = signs_of(literals);
            for (int world = 0; world < WORLDS; world++) is_model[world] &= any_holds(signs, world);
            CHECK(read_answer(s, answer) == bits);
        } else {
            draw(literals, below(&state, MAX_LITERALS));
            stopped = 0;
            answer = solve_under(s, literals);
            CHECK(stopped ? answer == 0 : answer == 10 || answer == 20);
            check_answer(answer, bits = read_answer(s, answer), signs_of(literals));
            answers[answer / 10]++;
        }
    }
    ipasir_release(s);
}

static void agree_with_brute_force(void) {
    for (int history = 0; history < HISTORIES; history++) play(history);
    CHECK(answers[0] > 100 && answers[1] > 1000 && answers[2] > 1000 && lessons > 100);
}

int main(int argc, char **argv) {
    const struct test_case cases[] = {CASE(agree_with_brute_force)};
    return run_case(cases, COUNT(cases), argc, argv);
}
