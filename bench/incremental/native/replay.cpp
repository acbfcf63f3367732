// Replays traces on the library in IPASIR_LIBRARY. It times the calls alone, and fails if a solve
// gives another answer than the recorded one.
#include <algorithm>
#include <cinttypes>
#include <cstring>
#include <ctime>

#include "library.hpp"
#include "script.hpp"

namespace {

const Library library("IPASIR_LIBRARY");

struct Counts {
    uint64_t handles = 0, peak_handles = 0, variables = 0, clauses = 0, solves = 0, satisfiable = 0;
    uint64_t assumptions = 0, vals = 0, failed_calls = 0;
};

// The call pattern, which is the same on every solver. `variables` is the most of one handle.
Counts count_calls(const Script &script) {
    Counts counts;
    std::vector<bool> seen(script.files.size());
    uint64_t released = 0;
    for (const Turn &turn : script.turns) {
        counts.handles += !seen[turn.handle];
        seen[turn.handle] = true;
        counts.peak_handles = std::max(counts.peak_handles, counts.handles - released);
        released += turn.is_last;
        script.for_each_run(turn, [&](Call call, const int32_t *first, const int32_t *last) {
            uint64_t calls = uint64_t(last - first);
            if (call == Call::assume) counts.assumptions += calls;
            if (call == Call::val) counts.vals += calls;
            if (call == Call::failed) counts.failed_calls += calls;
            if (call == Call::solve) {
                counts.solves += calls;
                counts.satisfiable += uint64_t(std::count(first, last, 10));
            }
            for (; call == Call::add && first < last; first++) {
                counts.clauses += *first == 0;
                counts.variables = std::max(counts.variables, uint64_t(std::llabs(*first)));
            }
        });
    }
    return counts;
}

class Handle {
public:
    void *solver = nullptr;
    uint64_t solves = 0;
    // Only when models are checked: all clauses, each with its 0, and the next solve's assumptions.
    std::vector<int32_t> clauses, assumptions;

    bool model_is_right() const {
        auto is_false = [&](int32_t literal) {
            int value = library.val(solver, std::abs(literal));
            return literal > 0 ? value <= 0 : value > 0;
        };
        bool satisfied = false;
        for (int32_t literal : clauses) {
            if (literal == 0 && !satisfied) return false;
            satisfied = literal != 0 && (satisfied || !is_false(literal));
        }
        return std::none_of(assumptions.begin(), assumptions.end(), is_false);
    }
};

class Replay {
public:
    // How many `failed` calls said yes: the size of this solver's cores.
    uint64_t failed = 0;

    Replay(const Script &script, bool check_models)
        : script(script), check_models(check_models), handles(script.files.size()) {}

    void run() {
        for (const Turn &turn : script.turns) {
            Handle &handle = handles[turn.handle];
            if (!handle.solver && !(handle.solver = library.init())) die("ipasir_init failed");
            script.for_each_run(turn, [&](Call call, const int32_t *first, const int32_t *last) {
                make_calls(handle, call, first, last);
            });
            if (turn.is_last) {
                library.release(handle.solver);
                handle = {};
            }
        }
    }

private:
    void make_calls(Handle &handle, Call call, const int32_t *first, const int32_t *last) {
        void *solver = handle.solver;
        switch (call) {
        case Call::add:
            if (check_models) handle.clauses.insert(handle.clauses.end(), first, last);
            while (first < last) library.add(solver, *first++);
            break;
        case Call::assume:
            if (check_models) handle.assumptions.insert(handle.assumptions.end(), first, last);
            while (first < last) library.assume(solver, *first++);
            break;
        case Call::solve:
            while (first < last) solve(handle, *first++);
            break;
        case Call::val:
            while (first < last) library.val(solver, *first++);
            break;
        case Call::failed:
            while (first < last) failed += library.failed(solver, *first++) != 0;
            break;
        }
    }

    void solve(Handle &handle, int recorded) {
        int answer = library.solve(handle.solver);
        handle.solves++;
        if (answer != recorded)
            fail(handle, "gave " + std::to_string(answer) + ", not " + std::to_string(recorded));
        if (check_models && answer == 10 && !handle.model_is_right())
            fail(handle, "gave a false model");
        handle.assumptions.clear();
    }

    [[noreturn]] void fail(const Handle &handle, const std::string &cause) const {
        die("WRONG ANSWER: " + script.files[size_t(&handle - handles.data())] + ": solve " +
            std::to_string(handle.solves) + " " + cause);
    }

    const Script &script;
    bool check_models;
    std::vector<Handle> handles;
};

// A figure of /proc/self/status.
double megabytes(const char *name) {
    std::FILE *status = std::fopen("/proc/self/status", "r");
    for (char line[256]; status && std::fgets(line, sizeof line, status);) {
        if (std::strncmp(line, name, std::strlen(name)) != 0) continue;
        std::fclose(status);
        return std::atof(line + std::strlen(name)) / 1024;
    }
    die(std::string("cannot read ") + name + " from /proc/self/status");
}

void replay(const std::string &path, bool check_models) {
    Script script(path);
    Counts counts = count_calls(script);
    Replay replay(script, check_models);
    double megabytes_before = megabytes("VmRSS:");
    std::clock_t start = std::clock();
    replay.run();
    double seconds = double(std::clock() - start) / CLOCKS_PER_SEC;
    std::printf("c seconds: %.4f\nc megabytes: %.1f\n", seconds,
                megabytes("VmHWM:") - megabytes_before);
    auto report = [](const char *name, uint64_t value) {
        std::printf("c %s: %" PRIu64 "\n", name, value);
    };
    report("handles", counts.handles);
    report("peak_handles", counts.peak_handles);
    report("variables", counts.variables);
    report("clauses", counts.clauses);
    report("solves", counts.solves);
    report("satisfiable", counts.satisfiable);
    report("assumptions", counts.assumptions);
    report("vals", counts.vals);
    report("failed_calls", counts.failed_calls);
    report("failed", replay.failed);
}

} // namespace

int main(int argc, char **argv) {
    bool check_models = argc == 3 && std::strcmp(argv[1], "--check-models") == 0;
    if (argc != 2 + check_models || argv[argc - 1][0] == '-')
        die("usage: IPASIR_LIBRARY=FILE replay [--check-models] TRACE_OR_FOLDER");
    try {
        replay(argv[argc - 1], check_models);
    } catch (const std::exception &error) {
        die(error.what());
    }
}
