/* Finds a closed knight's tour of an N by N board, with a propagator.
 *
 *     knights_tour N
 *
 * The clauses say that the knight leaves and enters each square exactly once. That allows many
 * small cycles, and ruling them all out would take exponentially many clauses. So a propagator
 * follows the moves as the solver chooses them, and forbids each move that would close a cycle too
 * early. Exits with 10 if there is a tour, and with 20 if there is none. */
#include <stdio.h>
#include <stdlib.h>

#include "neuroglue.h"

enum { MAX_SIDE = 20, MAX_SQUARES = MAX_SIDE * MAX_SIDE, MAX_MOVES = 8 * MAX_SQUARES };

typedef struct {
    int squares, moves;
    /* Variable `move` says that the tour goes from `from[move]` to `to[move]`. */
    int from[MAX_MOVES + 1], to[MAX_MOVES + 1];
    int32_t between[MAX_SQUARES][MAX_SQUARES];

    /* The propagator's own trail, with where each level starts. */
    int32_t trail[MAX_MOVES];
    size_t length, level, level_starts[MAX_MOVES], examined;
    int is_assigned[MAX_MOVES + 1];
    /* The chosen move out of and into each square, or 0. */
    int32_t leaving[MAX_SQUARES], entering[MAX_SQUARES];

    int32_t clause[MAX_SQUARES + 1];
} Tour;

static void assigned(void *data, const int32_t *literals, size_t length) {
    Tour *tour = data;
    for (size_t i = 0; i < length; i++) {
        const int32_t move = abs(literals[i]);
        if (tour->is_assigned[move]) continue; /* A fixed literal may come twice. */
        tour->is_assigned[move] = 1;
        tour->trail[tour->length++] = literals[i];
        if (literals[i] > 0) tour->leaving[tour->from[move]] = tour->entering[tour->to[move]] = move;
    }
}

static void new_level(void *data) {
    Tour *tour = data;
    tour->level_starts[tour->level++] = tour->length;
}

static void backtrack(void *data, size_t level) {
    Tour *tour = data;
    while (tour->length > tour->level_starts[level]) {
        const int32_t literal = tour->trail[--tour->length], move = abs(literal);
        tour->is_assigned[move] = 0;
        if (literal > 0) tour->leaving[tour->from[move]] = tour->entering[tour->to[move]] = 0;
    }
    tour->level = level;
    if (tour->examined > tour->length) tour->examined = tour->length;
}

/* The move that would close the path through `move` too early, or 0. If the path is a short cycle
 * already, that is `move` itself. */
static int32_t closing_move(const Tour *tour, int32_t move) {
    int first = tour->from[move], last = tour->to[move], squares = 2;
    while (last != first && tour->leaving[last]) last = tour->to[tour->leaving[last]], squares++;
    if (last == first) return squares <= tour->squares ? move : 0;
    while (tour->entering[first]) first = tour->from[tour->entering[first]], squares++;
    const int32_t closing = tour->between[last][first];
    return squares < tour->squares && !tour->is_assigned[closing] ? closing : 0;
}

/* Looks at each chosen move once. Forbidding a move that is chosen already is a conflict. */
static int32_t propagate(void *data) {
    Tour *tour = data;
    while (tour->examined < tour->length) {
        const int32_t literal = tour->trail[tour->examined];
        const int32_t closing = literal > 0 ? closing_move(tour, literal) : 0;
        if (closing) return -closing; /* The same move is examined again, and has no more to say. */
        tour->examined++;
    }
    return 0;
}

/* Only asked for when a conflict needs it: not all the moves of this cycle are chosen. */
static int explain(void *data, int32_t literal, const int32_t **literals, size_t *length) {
    Tour *tour = data;
    size_t count = 0;
    tour->clause[count++] = literal;
    for (int square = tour->to[-literal]; square != tour->from[-literal];) {
        tour->clause[count++] = -tour->leaving[square];
        square = tour->to[tour->leaving[square]];
    }
    *literals = tour->clause;
    *length = count;
    return NEUROGLUE_LEMMA_FORGETTABLE;
}

static void list_moves(Tour *tour, int side) {
    tour->squares = side * side;
    for (int from = 0; from < tour->squares; from++)
        for (int to = 0; to < tour->squares; to++)
            if (abs(from / side - to / side) * abs(from % side - to % side) == 2) {
                const int32_t move = tour->between[from][to] = ++tour->moves;
                tour->from[move] = from, tour->to[move] = to;
            }
}

/* Exactly one move has this square at the end that `ends` lists. */
static void add_exactly_one(void *solver, const Tour *tour, const int *ends, int square) {
    for (int32_t move = 1; move <= tour->moves; move++)
        if (ends[move] == square) ipasir_add(solver, move);
    ipasir_add(solver, 0);
    for (int32_t move = 1; move <= tour->moves; move++)
        for (int32_t other = 1; ends[move] == square && other < move; other++)
            if (ends[other] == square)
                ipasir_add(solver, -move), ipasir_add(solver, -other), ipasir_add(solver, 0);
}

/* Prints when the knight visits each square. */
static void print_tour(void *solver, const Tour *tour, int side) {
    int next[MAX_SQUARES] = {0}, step[MAX_SQUARES] = {0};
    for (int32_t move = 1; move <= tour->moves; move++)
        if (ipasir_val(solver, move) > 0) next[tour->from[move]] = tour->to[move];
    for (int count = 1, square = 0; !step[square]; square = next[square]) step[square] = count++;
    for (int square = 0; square < tour->squares; square++)
        printf("%4d%s", step[square], square % side == side - 1 ? "\n" : "");
}

int main(int argc, char **argv) {
    static Tour tour;
    const int side = argc == 2 ? atoi(argv[1]) : 0;
    if (side < 1 || side > MAX_SIDE) {
        fprintf(stderr, "usage: knights_tour N, with N from 1 to %d\n", MAX_SIDE);
        return 1;
    }
    void *solver = ipasir_init();
    list_moves(&tour, side);
    for (int square = 0; square < tour.squares; square++) {
        add_exactly_one(solver, &tour, tour.from, square);
        add_exactly_one(solver, &tour, tour.to, square);
    }

    /* It misses no short cycle, so it needs no check of the model. */
    const NeurogluePropagator propagator = {.data = &tour, .assigned = assigned, .new_level = new_level,
                                            .backtrack = backtrack, .propagate = propagate,
                                            .explain = explain};
    neuroglue_connect_propagator(solver, &propagator);
    for (int32_t move = 1; move <= tour.moves; move++) neuroglue_observe(solver, move);

    const int answer = ipasir_solve(solver);
    if (answer == 10) print_tour(solver, &tour, side);
    if (answer == 20) puts("There is no closed tour.");
    ipasir_release(solver);
    return answer ? answer : 1;
}
