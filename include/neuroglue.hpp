// A NeuroGlue handle as a C++11 class. neuroglue.h documents the calls behind it.

#ifndef NEUROGLUE_HPP
#define NEUROGLUE_HPP

#include <cstdint>
#include <exception>
#include <functional>
#include <initializer_list>
#include <memory>
#include <new>
#include <stdexcept>
#include <string>
#include <vector>

#include "neuroglue.h"

#if defined(__cpp_exceptions) || defined(__EXCEPTIONS)
#define NEUROGLUE_HAS_EXCEPTIONS 1
#endif

namespace neuroglue {
namespace detail {

// Carries a callback's exception around the library, which it must not pass through.
class Escape {
public:
    // Runs `work` unless an exception waits. One from `work` stops the solve of `handle`.
    template <class Work> void run(void *handle, Work work) {
        if (!waiting) insist(handle, work);
    }

    // Runs `work` even if an exception waits. The first one is kept.
    template <class Work> void insist(void *handle, Work work) {
#ifdef NEUROGLUE_HAS_EXCEPTIONS
        try {
            work();
        } catch (...) {
            if (!waiting) waiting = std::current_exception();
            neuroglue_terminate(handle);
        }
#else
        (void)handle, work();
#endif
    }

    bool is_waiting() const { return static_cast<bool>(waiting); }

    void rethrow() {
        if (!waiting) return;
        const std::exception_ptr exception = waiting;
        waiting = nullptr;
        std::rethrow_exception(exception);
    }

private:
    std::exception_ptr waiting;
};

} // namespace detail

// Without exceptions, use neuroglue.h.
#ifdef NEUROGLUE_HAS_EXCEPTIONS

enum class Answer { unknown = 0, satisfiable = 10, unsatisfiable = 20 };

// A refused call, with its `NEUROGLUE_ERROR_` status.
class Error : public std::runtime_error {
public:
    Error(int status, const char *cause) : std::runtime_error(cause), code(status) {}
    int status() const { return code; }

private:
    int code;
};

// Owns a handle. It moves, and `clone` copies it. A call that has a status in C throws `Error`.
// After a move it has no handle: its solves are unknown, and those calls throw.
class Solver {
public:
    Solver() : Solver(neuroglue_init()) {}

    // For the calls of neuroglue.h that have no method here.
    void *handle() const { return owned.get(); }

    // It has no callbacks and no proof.
    Solver clone() const {
        void *copy = neuroglue_clone(handle());
        if (!copy) throw Error(NEUROGLUE_ERROR_STATE, last_error());
        return Solver(copy);
    }

    void add(int32_t lit_or_zero) { neuroglue_add(handle(), lit_or_zero); }
    void assume(int32_t lit) { neuroglue_assume(handle(), lit); }

    // `lits` is any range of literals, or a list in braces, with no 0 among them.
    template <class Lits = std::initializer_list<int32_t>> void add_clause(const Lits &lits) {
        send(neuroglue_add, lits);
    }

    // An odd number of `lits` is true.
    void add_xor(const std::vector<int32_t> &lits) {
        check(neuroglue_add_xor(handle(), lits.data(), lits.size()));
    }

    template <class Lits = std::initializer_list<int32_t>> void constrain(const Lits &lits) {
        send(neuroglue_constrain, lits);
    }

    // Unknown after a stop, a limit or an error, which `last_error` then names.
    Answer solve() {
        const int answer = neuroglue_solve(handle());
        if (callbacks) callbacks->escape.rethrow();
        return static_cast<Answer>(answer);
    }

    template <class Lits = std::initializer_list<int32_t>> Answer solve(const Lits &assumptions) {
        refuse_zero(assumptions);
        for (const int32_t lit : assumptions) assume(lit);
        return solve();
    }

    // Whether `lit` is true in the model. Throws if there is no model.
    bool value(int32_t lit) const {
        const int32_t true_lit = neuroglue_val(handle(), lit);
        if (!true_lit) throw Error(NEUROGLUE_ERROR_STATE, "there is no model, or that is no literal");
        return true_lit == lit;
    }

    std::vector<int32_t> failed_assumptions() const {
        const int32_t *lits;
        size_t length;
        check(neuroglue_failed_assumptions(handle(), &lits, &length));
        return std::vector<int32_t>(lits, lits + length);
    }

    bool constraint_failed() const { return neuroglue_constraint_failed(handle()); }
    int32_t variables() const { return neuroglue_variables(handle()); }
    const char *last_error() const { return neuroglue_last_error(handle()); }

    void limit(const std::string &name, int64_t value) {
        check(neuroglue_limit(handle(), name.c_str(), value));
    }

    void set_option(const std::string &name, const std::string &value) {
        check(neuroglue_set_option(handle(), name.c_str(), value.c_str()));
    }

    double statistic(const std::string &name) const {
        double value;
        check(neuroglue_get_stat(handle(), name.c_str(), &value));
        return value;
    }

    // Stops the running solve, or the next. Any thread or signal handler may call it.
    void terminate() const { neuroglue_terminate(handle()); }

    // An empty function removes a callback. An exception from one stops the solve, and is thrown on
    // from there. A callback must not call its solver, but for `terminate`.
    void set_terminate(std::function<bool()> should_stop) {
        if (!callbacks) return;
        callbacks->should_stop = std::move(should_stop);
        neuroglue_set_terminate(handle(), callbacks.get(), callbacks->should_stop ? poll : nullptr);
    }

    void set_learn(int max_length, std::function<void(const std::vector<int32_t> &)> learn) {
        if (!callbacks) return;
        callbacks->learn = std::move(learn);
        neuroglue_set_learn(handle(), callbacks.get(), max_length, callbacks->learn ? pass : nullptr);
    }

private:
    struct Release {
        void operator()(void *solver) const { neuroglue_release(solver); }
    };

    // On the heap, so that the library's pointer to it outlasts a move.
    struct Callbacks {
        void *handle;
        std::function<bool()> should_stop;
        std::function<void(const std::vector<int32_t> &)> learn;
        std::vector<int32_t> clause;
        detail::Escape escape;
    };

    explicit Solver(void *created) : owned(created), callbacks(new Callbacks()) {
        if (!created) throw std::bad_alloc();
        callbacks->handle = created;
    }

    void check(int status) const {
        if (status < 0) throw Error(status, last_error());
    }

    // A 0 would split a clause in two, and so change the formula without a word.
    template <class Lits> static void refuse_zero(const Lits &lits) {
        for (const int32_t lit : lits)
            if (!lit) throw Error(NEUROGLUE_ERROR_ARGUMENT, "0 is not a literal");
    }

    template <class Lits> void send(void (*call)(void *, int32_t), const Lits &lits) {
        refuse_zero(lits);
        for (const int32_t lit : lits) call(handle(), lit);
        call(handle(), 0);
    }

    static int poll(void *data) {
        Callbacks &self = *static_cast<Callbacks *>(data);
        bool stop = true;
        self.escape.run(self.handle, [&] { stop = self.should_stop(); });
        return stop;
    }

    static void pass(void *data, int32_t *lits) {
        Callbacks &self = *static_cast<Callbacks *>(data);
        self.escape.run(self.handle, [&] {
            for (self.clause.clear(); *lits; lits++) self.clause.push_back(*lits);
            self.learn(self.clause);
        });
    }

    std::unique_ptr<void, Release> owned;
    std::unique_ptr<Callbacks> callbacks;
};

#endif // NEUROGLUE_HAS_EXCEPTIONS

} // namespace neuroglue

#endif
