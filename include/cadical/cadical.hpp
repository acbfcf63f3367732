// NeuroGlue under the names of CaDiCaL's C++ interface. docs/cadical.md has the differences.
//
// The inline namespace gives everything here other symbols than a real CaDiCaL has, so both may be
// linked into one program. What is not declared here is not offered.

#ifndef NEUROGLUE_CADICAL_HPP
#define NEUROGLUE_CADICAL_HPP

#include <cstdint>
#include <cstdio>
#include <ctime>
#include <map>
#include <string>
#include <vector>

#include "neuroglue.hpp"
#include "neuroglue_cadical.h"

// The release whose interface this follows.
#define CADICAL_MAJOR 3
#define CADICAL_MINOR 0
#define CADICAL_PATCH 0

namespace CaDiCaL {
inline namespace NeuroGlue {

enum Status { UNKNOWN = 0, SATISFIABLE = 10, UNSATISFIABLE = 20 };

class Terminator {
public:
    virtual ~Terminator() {}
    // Polled during a solve, which returns 0 once this is true.
    virtual bool terminate() = 0;
};

class Learner {
public:
    virtual ~Learner() {}
    // Whether `learn` shall get the literals of a learned clause of this size, and then a 0.
    virtual bool learning(int size) = 0;
    virtual void learn(int lit) = 0;
};

class Solver {
public:
    Solver() : handle(neuroglue_init()) {}
    ~Solver() { neuroglue_release(handle); }
    Solver(const Solver &) = delete;
    Solver &operator=(const Solver &) = delete;

    static const char *signature() { return neuroglue_signature(); }
    static const char *version() { return neuroglue_signature(); }

    // Not CaDiCaL's: the handle for the calls of neuroglue.h. NULL if there was no memory for one.
    void *neuroglue_handle() const { return handle; }

    // The formula

    void add(int lit) { answer = UNKNOWN, neuroglue_add(handle, lit); }
    void clause(int a) { add(a), add(0); }
    void clause(int a, int b) { add(a), clause(b); }
    void clause(int a, int b, int c) { add(a), clause(b, c); }
    void clause(int a, int b, int c, int d) { add(a), clause(b, c, d); }
    void clause(int a, int b, int c, int d, int e) { add(a), clause(b, c, d, e); }
    void clause(const std::vector<int> &lits) { clause(lits.data(), lits.size()); }

    void clause(const int *lits, size_t size) {
        for (size_t i = 0; i < size; i++) add(lits[i]);
        add(0);
    }

    // `other` gets the clauses and the options. It keeps its own terminator and learner.
    void copy(Solver &other) const {
        void *clone = neuroglue_clone(handle);
        neuroglue_simplify(clone, 0); // Uses up what waits for the original's next solve.
        neuroglue_release(other.handle);
        other.handle = clone;
        other.answer = UNKNOWN;
        other.ignored = ignored;
        other.connect_terminator(other.terminator);
        other.connect_learner(other.learner);
    }

    // What holds for the next solve only

    void assume(int lit) { answer = UNKNOWN, neuroglue_assume(handle, lit); }
    void constrain(int lit) { answer = UNKNOWN, neuroglue_constrain(handle, lit); }
    bool limit(const char *name, int value) { return neuroglue_cadical_limit(handle, name, value); }
    static bool is_valid_limit(const char *name) { return neuroglue_cadical_is_limit(name); }

    // Solving gives 10, 20, or 0 after a stop, a limit or an error.

    int solve() {
        answer = UNKNOWN;
        return finish(neuroglue_solve(handle));
    }

    int simplify(int rounds = 3) {
        answer = UNKNOWN;
        return finish(neuroglue_cadical_simplify(handle, rounds));
    }

    // Stops the running solve, or the next. Any thread or signal handler may call it.
    void terminate() { neuroglue_terminate(handle); }

    // Answers

    int status() const { return answer; }
    // A variable in no clause is false, whatever the second argument says.
    int val(int lit, bool = true) { return neuroglue_val(handle, lit); }
    bool failed(int lit) { return neuroglue_cadical_failed(handle, lit); }
    bool constraint_failed() { return neuroglue_constraint_failed(handle); }
    int fixed(int lit) const { return neuroglue_cadical_fixed(handle, lit); }
    bool inconsistent() { return neuroglue_propagate(handle) == UNSATISFIABLE; }

    // Callbacks. An exception from one stops the solve, and is thrown on from there.

    void connect_terminator(Terminator *to) {
        terminator = to;
        neuroglue_set_terminate(handle, this, to ? poll : nullptr);
    }

    void connect_learner(Learner *to) {
        learner = to;
        neuroglue_set_learn(handle, this, INT32_MAX, to ? offer : nullptr);
    }

    void disconnect_terminator() { connect_terminator(nullptr); }
    void disconnect_learner() { connect_learner(nullptr); }

    // Variables

    int vars() { return neuroglue_variables(handle); }
    void resize(int largest) { neuroglue_reserve(handle, largest); }
    void reserve(int largest) { resize(largest); } // Its name before release 2.2
    int declare_more_variables(int count) { return neuroglue_cadical_declare(handle, count); }
    int declare_one_more_variable() { return declare_more_variables(1); }
    void phase(int lit) { neuroglue_phase(handle, lit); }
    void unphase(int lit) { neuroglue_unphase(handle, lit); }
    void freeze(int lit) { neuroglue_freeze(handle, lit); }
    void melt(int lit) { neuroglue_melt(handle, lit); }
    bool frozen(int lit) const { return neuroglue_frozen(handle, lit); }

    // Options. One that NeuroGlue ignores reads as it was set, or else as 0.

    static bool is_valid_option(const char *name) { return neuroglue_cadical_is_option(name); }

    bool set(const char *name, int value) {
        if (!neuroglue_cadical_set(handle, name, value)) return false;
        if (!neuroglue_cadical_shares_option(name)) ignored[name] = value;
        return true;
    }

    int get(const char *name) {
        if (!is_valid_option(name)) return 0;
        const auto given = ignored.find(name);
        return given == ignored.end() ? neuroglue_cadical_get(handle, name) : given->second;
    }

    // `--name`, `--no-name` or `--name=value`
    static bool is_valid_long_option(const char *text) { return LongOption(text).is_valid; }

    bool set_long_option(const char *text) {
        const LongOption option(text);
        return option.is_valid && set(option.name.c_str(), option.value);
    }

    static bool is_valid_configuration(const char *name) {
        return neuroglue_cadical_lists("default plain sat unsat", name, 0);
    }

    bool configure(const char *name) { return is_valid_configuration(name); }
    void optimize(int) {}

    // Files and messages

    // Writes DRAT, or what the options `lrat` and `lidrup` ask for. `binary` is on unless set to 0.
    bool trace_proof(const char *path) {
        if (get("frat") || get("veripb") || get("idrup")) return false;
        const bool binary = !ignored.count("binary") || get("binary");
        const char *format = get("lidrup") ? "lidrup"
                             : get("lrat") ? (binary ? "binary-lrat" : "lrat")
                                           : (binary ? "binary-drat" : "drat");
        return neuroglue_trace_proof(handle, path, format) == NEUROGLUE_OK;
    }

    // A proof is complete and flushed whenever a solve returns, so these have nothing to do.
    void conclude() {}
    void flush_proof_trace(bool = false) {}

    // Returns NULL, or else what went wrong.
    const char *write_dimacs(const char *path, int least_variables = 0) {
        // Only a clone can have a larger count in its header, and leave `vars` as it is.
        void *const source = least_variables > vars() ? neuroglue_clone(handle) : handle;
        if (source != handle) neuroglue_reserve(source, least_variables);
        const bool is_written = neuroglue_write_dimacs(source, path) == NEUROGLUE_OK;
        write_error = neuroglue_last_error(source ? source : handle);
        if (source != handle) neuroglue_release(source);
        return is_written ? nullptr : write_error.c_str();
    }

    // A statistic by NeuroGlue's name for it, or -1 if there is none.
    int64_t get_statistic_value(const char *name) const {
        double value = -1;
        neuroglue_get_stat(handle, name, &value);
        return static_cast<int64_t>(value);
    }

    void prefix(const char *text) { line_prefix = text; }

    void statistics() {
        if (!get("quiet")) neuroglue_cadical_print_statistics(handle, line_prefix.c_str());
    }

    void resources() {
        const double seconds = static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
        if (!get("quiet")) std::printf("%sprocess seconds: %.2f\n", line_prefix.c_str(), seconds);
    }

private:
    struct LongOption {
        std::string name;
        int value = 1;
        bool is_valid = false;

        explicit LongOption(const char *text) {
            if (!text || strncmp(text, "--", 2)) return;
            const bool is_negated = !strncmp(text, "--no-", 5);
            const char *first = text + (is_negated ? 5 : 2), *last = first + strcspn(first, "=");
            name.assign(first, last);
            value = !is_negated;
            is_valid = is_valid_option(name.c_str()) && (!*last || (!is_negated && read(last + 1)));
        }

        // `true`, `false`, or a whole number that may have an exponent
        bool read(const char *text) {
            if (neuroglue_cadical_lists("true false", text, 0)) return value = *text == 't', true;
            char *end;
            const double number = strtod(text, &end);
            if (end == text || *end || text[strspn(text, "-0123456789e")]) return false;
            value = number > INT32_MAX   ? INT32_MAX
                    : number < INT32_MIN ? INT32_MIN
                                         : static_cast<int>(number);
            return true;
        }
    };

    static int poll(void *data) {
        Solver &self = *static_cast<Solver *>(data);
        bool stop = true;
        self.escape.run(self.handle, [&] { stop = self.terminator->terminate(); });
        return stop;
    }

    static void offer(void *data, int32_t *lits) {
        Solver &self = *static_cast<Solver *>(data);
        int size = 0;
        while (lits[size]) size++;
        self.escape.run(self.handle, [&] {
            if (!self.learner->learning(size)) return;
            for (int i = 0; i <= size; i++) self.learner->learn(lits[i]);
        });
    }

    int finish(int result) {
        escape.rethrow();
        return answer = result;
    }

    void *handle;
    int answer = UNKNOWN;
    Terminator *terminator = nullptr;
    Learner *learner = nullptr;
    ::neuroglue::detail::Escape escape;
    std::map<std::string, int> ignored;
    std::string line_prefix = "c ", write_error;
};

} // namespace NeuroGlue
} // namespace CaDiCaL

#endif
