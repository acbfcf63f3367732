// A formula in conjunctive normal form, for the backbone and core programs.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

struct Formula {
    int variables = 0;
    std::vector<std::vector<int>> clauses;
};

// Reads DIMACS, whose header must be true. Throws a message with the line and the cause.
Formula read_dimacs(const std::string &path);
