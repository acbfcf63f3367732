// What the four programs share: the command line, reading a file, and reports on standard error.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>

constexpr uint64_t unlimited = UINT64_MAX;

// The exit codes of the SAT and model checking competitions.
enum Exit { exit_unknown = 0, exit_error = 1, exit_satisfiable = 10, exit_unsatisfiable = 20 };

// An option `--name=NUMBER`. `value` holds the default beforehand.
struct Option {
    const char *name;
    uint64_t *value;
    const char *help;
};

struct Command {
    std::string path;
    bool verbose = false;
    bool check = true;

    // If verbose, says that the option `--name=count` would have stopped the program here.
    void progress(const char *name, uint64_t count) const;
};

// Parses the command line and calls `body`. An exception becomes a message and `exit_error`.
int run(int argc, char **argv, const char *purpose, std::initializer_list<Option> options,
        Exit (*body)(const Command &));

// All bytes of a file, less a byte order mark. Compressed files and UTF-16 are refused by name.
std::string read_file(const std::string &path);

void report(const char *name, uint64_t value);

// Reports the solves, CPU time and peak memory so far.
void report_effort();
