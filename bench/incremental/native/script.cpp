#include "script.hpp"

#include <algorithm>
#include <charconv>
#include <cstring>
#include <filesystem>
#include <string_view>
#include <tuple>

#include "library.hpp"

namespace {

class Parser {
public:
    Parser(Script &script, size_t handle) : script(script), handle(handle) {}

    void parse() {
        std::FILE *file = std::fopen(script.files[handle].c_str(), "r");
        if (!file) fail(std::strerror(errno));
        char *line = nullptr;
        size_t capacity = 0;
        for (ssize_t length; (length = getline(&line, &capacity, file)) > 0;) {
            lines++;
            cursor = line;
            end = line + length;
            parse_line();
        }
        if (std::ferror(file)) fail(std::strerror(errno));
        std::free(line);
        std::fclose(file);
        if (!has_header) fail("not a trace: it is empty");
        if (!has_turn) begin_turn(0);
        script.turns.back().is_last = true;
    }

private:
    void parse_line() {
        std::string_view keyword = word();
        if (keyword.empty()) return;
        if (keyword[0] == '#') {
            if (keyword == "#" && word() == "turn") begin_turn(number<uint64_t>());
            return;
        }
        if (!has_header) {
            if (keyword != "neuroglue-trace" || word() != "1") fail("not a trace of version 1");
            has_header = true;
        } else if (keyword == "val" || keyword == "failed") {
            // What they returned is the recorded solver's choice, which binds no other.
            append(keyword == "val" ? Call::val : Call::failed, number<int32_t>());
            number<int32_t>();
        } else if (keyword == "add" || keyword == "assume") {
            Call call = keyword == "add" ? Call::add : Call::assume;
            do append(call, number<int32_t>());
            while (line_goes_on());
        } else if (keyword == "solve") {
            int32_t answer = line_goes_on() ? number<int32_t>() : 0;
            if (answer != 10 && answer != 20) fail("a solve with no answer cannot be timed");
            append(Call::solve, answer);
        } else if (keyword == "option") {
            return; // IPASIR has no options.
        } else {
            fail("'" + std::string(keyword.substr(0, 24)) + "' is no call of IPASIR");
        }
        if (line_goes_on()) fail("expected the end of the line");
    }

    void begin_turn(uint64_t number) {
        script.turns.push_back({number, handle, script.words.size(), script.words.size(), false});
        has_turn = true;
    }

    void append(Call call, int32_t argument) {
        if (!has_turn) begin_turn(0);
        Turn &turn = script.turns.back();
        std::vector<int32_t> &words = script.words;
        if (turn.begin == turn.end || Call(words[run]) != call || words[run + 1] == 1 << 30) {
            run = words.size();
            words.insert(words.end(), {int32_t(call), 0});
        }
        words[run + 1]++;
        words.push_back(argument);
        turn.end = words.size();
    }

    void skip_blanks() {
        while (cursor < end && uint8_t(*cursor) <= ' ') cursor++;
    }

    bool line_goes_on() {
        skip_blanks();
        return cursor < end && *cursor != '#';
    }

    std::string_view word() {
        skip_blanks();
        const char *first = cursor;
        while (cursor < end && uint8_t(*cursor) > ' ') cursor++;
        return {first, size_t(cursor - first)};
    }

    template <class Number> Number number() {
        skip_blanks();
        Number value = 0;
        auto [stop, error] = std::from_chars(cursor, end, value);
        if (error != std::errc() || (stop < end && uint8_t(*stop) > ' ')) fail("expected a number");
        cursor = stop;
        return value;
    }

    [[noreturn]] void fail(const std::string &cause) const {
        die(script.files[handle] + (lines ? ":" + std::to_string(lines) : "") + ": " + cause);
    }

    Script &script;
    size_t handle, lines = 0, run = 0;
    const char *cursor = nullptr, *end = nullptr;
    bool has_header = false, has_turn = false;
};

} // namespace

Script::Script(const std::string &path) {
    namespace fs = std::filesystem;
    if (fs::is_directory(path)) {
        for (const fs::directory_entry &entry : fs::directory_iterator(path))
            if (entry.path().extension() == ".trace") files.push_back(entry.path());
        if (files.empty()) die(path + ": the folder holds no *.trace");
        std::sort(files.begin(), files.end());
    } else {
        files.push_back(path);
    }
    // Growing would leave freed memory for the solver to use unseen. Untouched pages cost nothing.
    size_t bytes = 0;
    for (const std::string &file : files) bytes += fs::file_size(file);
    words.reserve(bytes / 2);
    turns.reserve(bytes / 9 + files.size());

    for (size_t handle = 0; handle < files.size(); handle++) Parser(*this, handle).parse();
    std::sort(turns.begin(), turns.end(), [](const Turn &left, const Turn &right) {
        return std::tie(left.number, left.handle, left.begin, left.is_last) <
               std::tie(right.number, right.handle, right.begin, right.is_last);
    });
}
