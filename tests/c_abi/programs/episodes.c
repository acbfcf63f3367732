/* The reinforcement environment, as a C program sees it. */
#include "support.h"

/* 5 is true. Any values of 7 and 8 contradict, by way of 9. */
static const int32_t FORMULA[] = {
    5, 0,
    7, 8, 9, -5, 0,  7, 8, -9, 0,   7, -8, 9, 0,   7, -8, -9, 0,
    -7, 8, 9, 0,     -7, 8, -9, 0,  -7, -8, 9, 0,  -7, -8, -9, 0,
};

static int says(NeuroglueEpisode *episode, const char *text) {
    return strstr(neuroglue_episode_last_error(episode), text) != NULL;
}

static void play_to_the_conflict(NeuroglueEpisode *episode, uint64_t seed) {
    const int32_t *variables, *clauses, *assigned;
    size_t count, length;
    double reward;
    CHECK(neuroglue_episode_start(episode, seed) == NEUROGLUE_EPISODE_RUNNING);
    CHECK(neuroglue_episode_assigned(episode, &assigned, &count) == NEUROGLUE_OK);
    CHECK(count == 1 && assigned[0] == 5);
    CHECK(neuroglue_episode_step(episode, 8, &reward) == NEUROGLUE_EPISODE_RUNNING);
    CHECK(reward == -0.25);
    CHECK(neuroglue_episode_observe(episode, &variables, &count, &clauses, &length) == 0);
    CHECK(count == 2 && variables[0] == 7 && variables[1] == 9 && length == 12);
    for (size_t i = 0; i < length; i += 3)
        CHECK(abs(clauses[i] * clauses[i + 1]) == 2 && clauses[i + 2] == 0);
    CHECK(neuroglue_episode_step(episode, 7, &reward) == NEUROGLUE_EPISODE_CONFLICT);
    CHECK(reward == 0.25);
}

static void episodes_end_in_a_conflict_or_a_model(void) {
    NeuroglueEpisode *episode = neuroglue_episode_init();
    double reward = 1;
    CHECK(neuroglue_episode_load(episode, FORMULA, COUNT(FORMULA)) == NEUROGLUE_OK);
    for (uint64_t seed = 0; seed < 8; seed++) play_to_the_conflict(episode, seed);
    CHECK(neuroglue_episode_load(episode, (const int32_t[]){1, 2, 0, -1, -2, 0}, 6) == 0);
    CHECK(neuroglue_episode_start(episode, 0) == NEUROGLUE_EPISODE_RUNNING);
    CHECK(neuroglue_episode_step(episode, 1, &reward) == NEUROGLUE_EPISODE_MODEL && reward == 0);
    CHECK(neuroglue_episode_load(episode, NULL, 0) == NEUROGLUE_OK);
    CHECK(neuroglue_episode_start(episode, 0) == NEUROGLUE_EPISODE_MODEL);
    neuroglue_episode_release(episode);
}

static void misuse_is_refused(void) {
    NeuroglueEpisode *episode = neuroglue_episode_init();
    const int32_t *array;
    size_t length;
    double reward;
    CHECK(neuroglue_episode_load(episode, FORMULA, COUNT(FORMULA)) == NEUROGLUE_OK);
    CHECK(neuroglue_episode_step(episode, 7, &reward) == NEUROGLUE_ERROR_STATE);
    CHECK(says(episode, "start one"));
    CHECK(neuroglue_episode_start(episode, 0) == NEUROGLUE_EPISODE_RUNNING);
    CHECK(neuroglue_episode_load(episode, FORMULA, 3) == NEUROGLUE_ERROR_ARGUMENT);
    CHECK(neuroglue_episode_load(episode, NULL, 3) == NEUROGLUE_ERROR_NULL);
    CHECK(neuroglue_episode_step(episode, 5, &reward) == NEUROGLUE_ERROR_ARGUMENT);
    CHECK(says(episode, "5 is not an unassigned variable"));
    CHECK(neuroglue_episode_step(episode, 7, NULL) == NEUROGLUE_ERROR_NULL);
    CHECK(neuroglue_episode_assigned(episode, &array, NULL) == NEUROGLUE_ERROR_NULL);
    CHECK(neuroglue_episode_observe(episode, &array, &length, NULL, &length) < 0);
    CHECK(says(episode, "'clauses' is NULL"));
    CHECK(neuroglue_episode_step(episode, 7, &reward) == NEUROGLUE_EPISODE_RUNNING);
    play_to_the_conflict(episode, 0);
    neuroglue_episode_release(episode);

    CHECK(neuroglue_episode_start(NULL, 0) == NEUROGLUE_ERROR_NULL && says(NULL, "NULL"));
    neuroglue_episode_release(NULL);
}

static void a_formula_without_memory_leaves_the_old_one(void) {
    enum { LENGTH = 3 << 20 };
    NeuroglueEpisode *episode = neuroglue_episode_init();
    int32_t *large = malloc(LENGTH * sizeof *large);
    const struct rlimit limit = {48 << 20, 48 << 20};
    for (int32_t i = 0; i < LENGTH; i++) large[i] = i % 3 == 2 ? 0 : i + 1;
    CHECK(neuroglue_episode_load(episode, FORMULA, COUNT(FORMULA)) == NEUROGLUE_OK);
    CHECK(setrlimit(RLIMIT_DATA, &limit) == 0);
    CHECK(neuroglue_episode_load(episode, large, LENGTH) == NEUROGLUE_ERROR_MEMORY);
    play_to_the_conflict(episode, 0);
    neuroglue_episode_release(episode);
    free(large);
}

int main(int argc, char **argv) {
    const struct test_case cases[] = {
        CASE(episodes_end_in_a_conflict_or_a_model),
        CASE(misuse_is_refused),
        CASE(a_formula_without_memory_leaves_the_old_one),
    };
    return run_case(cases, COUNT(cases), argc, argv);
}
