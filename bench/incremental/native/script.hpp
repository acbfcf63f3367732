// The traces of one program run, parsed into flat arrays so that replaying them costs little.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

enum class Call : int32_t { add, assume, solve, val, failed };

// Calls on one handle with none on another in between.
struct Turn {
    uint64_t number;
    size_t handle;
    // A range of `Script::words`.
    size_t begin, end;
    bool is_last;
};

struct Script {
    // Reads one trace, or each `*.trace` of a folder.
    explicit Script(const std::string &path);

    // For each handle.
    std::vector<std::string> files;
    // In the program's order.
    std::vector<Turn> turns;
    // Runs of one kind of call: the `Call`, a count, and that many literals or, for solves,
    // answers.
    std::vector<int32_t> words;

    // Calls `visit(call, first, last)` for each run of a turn.
    template <class Visitor> void for_each_run(const Turn &turn, Visitor visit) const {
        const int32_t *run = words.data() + turn.begin, *end = words.data() + turn.end;
        for (; run < end; run += 2 + run[1]) visit(Call(run[0]), run + 2, run + 2 + run[1]);
    }
};
