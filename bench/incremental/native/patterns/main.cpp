// Makes one pattern of calls on the library in IPASIR_LIBRARY. With no argument, it lists them.
#include <cstdio>
#include <cstring>
#include <ctime>

#include "pattern.hpp"

int main(int argc, char **argv) try {
    for (const auto *group : {&enumerations, &unrollings, &optimisations, &queries, &streams})
        for (const Pattern &pattern : *group) {
            if (argc == 1) std::printf("%s %d %d\n", pattern.name, pattern.size, pattern.is_linear);
            if (argc != 4 || std::strcmp(argv[1], pattern.name) != 0) continue;
            randomness.seed(std::stoul(argv[3]));
            std::clock_t start = std::clock();
            long long result = pattern.run(std::stoi(argv[2]));
            double seconds = double(std::clock() - start) / CLOCKS_PER_SEC;
            std::printf("c seconds: %.4f\nc result: %lld\n", seconds, result);
            std::printf("c solves: %llu\n", static_cast<unsigned long long>(Solver::solves));
            return 0;
        }
    if (argc != 1) throw std::runtime_error("usage: IPASIR_LIBRARY=FILE patterns [NAME SIZE SEED]");
} catch (const std::exception &error) {
    std::fprintf(stderr, "error: %s\n", error.what());
    return 1;
}
