/* What the clients of CaDiCaL's interfaces share. It names no solver, so it suits either. */
#ifndef FORMULAS_H
#define FORMULAS_H

#include <stdio.h>
#include <stdlib.h>

#define CHECK(condition) ((condition) ? (void)0 : fail(#condition, __FILE__, __LINE__))

static inline void fail(const char *condition, const char *file, int line) {
    fprintf(stderr, "%s:%d: failed: %s\n", file, line, condition);
    exit(1);
}

/* Under the assumption GUARD the pigeons do not fit, which takes thousands of conflicts to show. */
enum { HOLES = 7, GUARD = HOLES * (HOLES + 1) + 1 };

static inline void add_guarded_pigeons(void *solver, void (*add)(void *, int)) {
    for (int pigeon = 0; pigeon <= HOLES; pigeon++) {
        for (int hole = 1; hole <= HOLES; hole++) add(solver, pigeon * HOLES + hole);
        add(solver, -GUARD), add(solver, 0);
        for (int other = 0; other < pigeon; other++)
            for (int hole = 1; hole <= HOLES; hole++)
                add(solver, -pigeon * HOLES - hole), add(solver, -other * HOLES - hole), add(solver, 0);
    }
}

#endif
