// Reads numbers and words from the bytes of a file, and fails with the line and the cause.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

#include "command.hpp"

class Scanner {
public:
    static constexpr int end = -1;

    explicit Scanner(const std::string &path) : path(path), bytes(read_file(path)) {}

    size_t line() const { return lines; }
    int peek() const { return position < bytes.size() ? uint8_t(bytes[position]) : end; }

    int take() {
        int byte = peek();
        position += byte != end;
        lines += byte == '\n' || (byte == '\r' && peek() != '\n');
        return byte;
    }

    // Skips blanks, and says whether the line holds no more.
    bool at_line_end() {
        while (peek() == ' ' || peek() == '\t') position++;
        return peek() == '\n' || peek() == '\r' || peek() == end;
    }

    void skip_line() {
        for (size_t current = lines; lines == current && take() != end;) {}
    }

    void end_line() {
        if (!at_line_end()) unexpected("the end of the line");
        skip_line();
    }

    void skip_empty_lines() {
        while (at_line_end() && peek() != end) skip_line();
    }

    // Takes the next word if it is `word`.
    bool accept(const std::string &word) {
        at_line_end();
        if (bytes.compare(position, word_end() - position, word) != 0) return false;
        position += word.size();
        return true;
    }

    uint32_t number(const char *what, uint32_t limit) {
        if (at_line_end()) unexpected(what);
        size_t stop = word_end();
        uint64_t value = 0;
        for (size_t index = position; index < stop; index++) {
            if (bytes[index] < '0' || bytes[index] > '9') unexpected(what);
            value = 10 * value + uint64_t(bytes[index] - '0');
            if (value > limit) unexpected(what + (" of at most " + std::to_string(limit)));
        }
        position = stop;
        return uint32_t(value);
    }

    [[noreturn]] void unexpected(const std::string &what) {
        if (at_line_end())
            fail("expected " + what + ", found the end of the " +
                 (peek() == end ? "file" : "line"));
        std::string word = bytes.substr(position, word_end() - position).substr(0, 24);
        for (char &byte : word)
            if (byte < ' ' || byte > '~') byte = '?';
        fail("expected " + what + ", found '" + word + "'");
    }

    // A `line` of 0 names no line.
    [[noreturn]] void fail(const std::string &cause, size_t line) const {
        throw std::runtime_error(path + (line ? ":" + std::to_string(line) : "") + ": " + cause);
    }
    [[noreturn]] void fail(const std::string &cause) const { fail(cause, lines); }

private:
    static bool is_space(char byte) {
        return byte == ' ' || byte == '\t' || byte == '\r' || byte == '\n';
    }

    size_t word_end() const {
        size_t index = position;
        while (index < bytes.size() && !is_space(bytes[index])) index++;
        return index;
    }

    std::string path, bytes;
    size_t position = 0, lines = 1;
};
