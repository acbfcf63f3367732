// An IPASIR library that passes each call to the one in IPASIR_RECORDED, and writes a trace for
// each handle into the folder IPASIR_TRACES. For programs with one thread that release all handles.
//
// A trace knows one handle. So that a replay can interleave them as the program did, the comment
// "# turn N" marks each place where the program came over from another handle.
#include <charconv>
#include <cstdint>
#include <initializer_list>

#include "library.hpp"

namespace {

const Library library("IPASIR_RECORDED");

class Recording {
public:
    void *const solver = library.init();

    Recording() {
        static uint64_t handles = 0;
        path = required_variable("IPASIR_TRACES") + ("/" + std::to_string(++handles) + ".trace");
        text = "neuroglue-trace 1\n";
        take_turn();
    }

    ~Recording() {
        take_turn();
        end_line();
        write_out();
        current = nullptr;
        library.release(solver);
    }

    // Calls with the same `keyword` pointer share a line until it is ended.
    void append(const char *keyword, std::initializer_list<int> numbers, bool ends_line) {
        take_turn();
        if (open != keyword) {
            end_line();
            text += open = keyword;
        }
        for (int number : numbers) {
            char digits[16] = " ";
            text.append(digits, std::to_chars(digits + 1, digits + sizeof digits, number).ptr);
        }
        if (ends_line) end_line();
        if (text.size() > 1 << 20) write_out();
    }

private:
    void take_turn() {
        static uint64_t turns = 0;
        if (current == this) return;
        current = this;
        end_line();
        text += "# turn " + std::to_string(++turns) + "\n";
    }

    void end_line() {
        if (open) text += '\n';
        open = nullptr;
    }

    // No file stays open, since a program may have more handles than the system allows files.
    void write_out() {
        std::FILE *file = std::fopen(path.c_str(), started ? "a" : "w");
        if (!file || std::fwrite(text.data(), 1, text.size(), file) != text.size() ||
            std::fclose(file))
            die("cannot write " + path);
        started = true;
        text.clear();
    }

    static inline const Recording *current = nullptr;
    std::string path, text;
    const char *open = nullptr;
    bool started = false;
};

Recording &recording(void *handle) { return *static_cast<Recording *>(handle); }

} // namespace

const char *ipasir_signature() { return library.signature(); }
void *ipasir_init() { return new Recording; }
void ipasir_release(void *handle) { delete &recording(handle); }

void ipasir_add(void *handle, int literal) {
    library.add(recording(handle).solver, literal);
    recording(handle).append("add", {literal}, literal == 0);
}

void ipasir_assume(void *handle, int literal) {
    library.assume(recording(handle).solver, literal);
    recording(handle).append("assume", {literal}, false);
}

int ipasir_solve(void *handle) {
    int answer = library.solve(recording(handle).solver);
    recording(handle).append("solve", {answer}, true);
    return answer;
}

int ipasir_val(void *handle, int literal) {
    int value = library.val(recording(handle).solver, literal);
    recording(handle).append("val", {literal, value}, true);
    return value;
}

int ipasir_failed(void *handle, int literal) {
    int failed = library.failed(recording(handle).solver, literal);
    recording(handle).append("failed", {literal, failed != 0}, true);
    return failed;
}
