/* Loads a library, solves with the net and unloads it, again and again. Prints the bytes that each
 * round loses. */
#include "support.h"

#include <dlfcn.h>
#include <malloc.h>

enum { ROUNDS = 20, HOLES = 5 };

#define FIND(name)                                                                                 \
    __typeof__(name) *name;                                                                        \
    CHECK(*(void **)&name = dlsym(library, #name))

static void use(const char *path) {
    void *library = dlopen(path, RTLD_NOW);
    CHECK(library);
    FIND(ipasir_init);
    FIND(ipasir_add);
    FIND(ipasir_solve);
    FIND(ipasir_release);
    FIND(neuroglue_get_stat);
    void *s = ipasir_init();
    double refocuses = 0;
    for (int pigeon = 0; pigeon <= HOLES; pigeon++) {
        for (int hole = 1; hole <= HOLES; hole++) ipasir_add(s, pigeon * HOLES + hole);
        ipasir_add(s, 0);
        for (int seat = 1; seat <= pigeon * HOLES; seat++) {
            ipasir_add(s, -seat), ipasir_add(s, -(pigeon * HOLES + (seat - 1) % HOLES + 1));
            ipasir_add(s, 0);
        }
    }
    CHECK(ipasir_solve(s) == 20 && !neuroglue_get_stat(s, "refocuses", &refocuses) && refocuses > 0);
    ipasir_release(s);
    CHECK(!dlclose(library));
}

int main(int argc, char **argv) {
    CHECK(argc == 2 && !setenv("NEUROGLUE_OPTIONS", "refocus_interval=20,refocus=" ADVICE, 1));
    /* The loader and the allocator settle in the first rounds. */
    for (int round = 0; round < ROUNDS; round++) use(argv[1]);
    const size_t before = mallinfo2().uordblks;
    for (int round = 0; round < ROUNDS; round++) use(argv[1]);
    printf("%ld", ((long)mallinfo2().uordblks - (long)before) / ROUNDS);
}
