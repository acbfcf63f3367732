// The longer members of CaDiCaL::Solver: traversals, cubes, files and messages. Include cadical.hpp.

#ifndef NEUROGLUE_CADICAL_MEMBERS_HPP
#define NEUROGLUE_CADICAL_MEMBERS_HPP

#include <cerrno>
#include <ctime>

NEUROGLUE_OPEN_CADICAL

// Traversals

// `start` is a call such as `neuroglue_visit_clauses`, and `visit` takes a vector.
template <class Start, class Visit> bool Solver::traverse_with(Start start, Visit visit) const {
    struct Visitor {
        Visit &visit;
        bridges::Guard &guard;
        std::vector<int> clause;

        static int call(void *data, const int32_t *lits, size_t length) {
            Visitor &self = *static_cast<Visitor *>(data);
            bool goes_on = false;
            self.guard.ask([&] { self.clause.assign(lits, lits + length), goes_on = self.visit(self.clause); });
            return goes_on;
        }
    } visitor{visit, partners.guard, {}};
    const int outcome = start(&visitor, Visitor::call);
    if (its_state != SOLVING) partners.guard.rethrow();
    return !says_if_refused(outcome) && outcome;
}

bool Solver::traverse_clauses(ClauseIterator &it) const {
    using Call = int(void *, const int32_t *, size_t);
    return traverse_with([&](void *data, Call *call) { return neuroglue_visit_clauses(handle, data, call); },
                    [&](const std::vector<int> &lits) { return it.clause(lits); });
}

bool Solver::traverse_witnesses(WitnessIterator &it, bool is_backward) const {
    using Call = int(void *, const int32_t *, size_t);
    return traverse_with([&](void *data, Call *call) { return neuroglue_visit_witnesses(handle, is_backward, data, call); },
                    [&](const std::vector<int> &lits) { return it.witness(lits, {lits[0]}, 0); });
}

void Solver::copy(Solver &other) const {
    if (&other == this) return;
    other.begin_change();
    const bridges::Partners &theirs = other.partners;
    if (other.is_writing || theirs.listener || theirs.propagator || !other.tracers.is_empty()) {
        // These are tied to its handle, so that one stays, and is given the clauses.
        struct Adder : ClauseIterator, WitnessIterator {
            Solver &to;
            explicit Adder(Solver &target) : to(target) {}
            bool clause(const std::vector<int> &lits) override { return to.clause(lits), true; }
            bool witness(const std::vector<int> &lits, const std::vector<int> &, NeuroGlueId) override {
                return clause(lits);
            }
        } adder(other);
        each_option([&](const char *name) {
            const int value = neuroglue_cadical_get_option(handle, name);
            if (value != other.get(name)) other.set(name, value);
        });
        other.resize(neuroglue_variables(handle));
        // With only some of the clauses it could answer wrongly, so it must not answer.
        if (!traverse_clauses(adder) || !traverse_witnesses_forward(adder)) other.add(INT32_MIN);
        return;
    }
    void *clone = neuroglue_clone(handle);
    neuroglue_simplify(clone, 0); // Uses up what waits for the original's next solve.
    neuroglue_release(other.handle);
    other.handle = clone;
    other.connect_terminator(theirs.terminator);
    other.connect_learner(theirs.learner);
}

// Cubes

// Not `neuroglue_generate_cubes`: the tracers must hear of each cube's assumptions and conclusion.
Solver::CubesWithStatus Solver::generate_cubes(int depth, int min_depth) {
    const std::vector<int> assumptions = borrow_list(neuroglue_assumptions), limited_to = constraint;
    const auto ask_again = [&] {
        for (const int lit : assumptions) assume(lit);
        for (const int lit : limited_to) constrain(lit);
    };
    CubesWithStatus result = {UNKNOWN, {{}}};
    reset_assumptions(), reset_constraint();
    for (int level = 0; level < depth && !result.cubes.empty(); level++) {
        if (level >= min_depth && partners.terminator && partners.terminator->terminate()) break;
        std::vector<std::vector<int>> finer;
        for (const std::vector<int> &cube : result.cubes) {
            ask_again();
            for (const int lit : cube) assume(lit);
            const int split = lookahead();
            if (status() == SATISFIABLE) return {SATISFIABLE, {}};
            if (status() == UNSATISFIABLE) continue;
            finer.push_back(cube);
            if (!split) continue;
            finer.back().push_back(split);
            finer.push_back(cube), finer.back().push_back(-split);
        }
        if (finer == result.cubes) break;
        result.cubes.swap(finer);
    }
    if (result.cubes.empty()) return {UNSATISFIABLE, {}};
    ask_again();
    return result;
}

// Options

struct Solver::LongOption {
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
        if (neuroglue_cadical_lists("true false", text)) return value = *text == 't', true;
        char *end;
        const double number = strtod(text, &end);
        if (end == text || *end || text[strspn(text, "-0123456789e")]) return false;
        value = number > INT32_MAX   ? INT32_MAX
                : number < INT32_MIN ? INT32_MIN
                                     : static_cast<int>(number);
        return true;
    }
};

bool Solver::is_valid_long_option(const char *text) { return LongOption(text).is_valid; }

bool Solver::set_long_option(const char *text) {
    const LongOption option(text);
    return option.is_valid && set(option.name.c_str(), option.value);
}

template <class Visit> void Solver::each_option(Visit visit) {
    for (const char *rest = neuroglue_cadical_options(false); *rest;) {
        const std::string name(rest, strcspn(rest, " "));
        visit(name.c_str());
        rest += name.size() + (rest[name.size()] == ' ');
    }
}

// Files

const char *Solver::read_formula(FILE *file, const char *name, int &variables, int strict, bool *is_incremental,
                         std::vector<int> *cubes) {
    NeuroglueDimacs found;
    begin_change();
    if (neuroglue_read_dimacs(handle, name, file, strict > 0, &found) != NEUROGLUE_OK)
        return (file_error = neuroglue_last_error(handle)).c_str();
    variables = found.variables;
    if (is_incremental) *is_incremental = found.is_incremental;
    if (cubes) cubes->insert(cubes->end(), found.queries, found.queries + found.queries_length);
    if (partners.listener || !tracers.is_empty()) report_news();
    return nullptr;
}

const char *Solver::write_dimacs(const char *path, int least_variables) {
    // Only a clone can have a larger count in its header, and leave `vars` as it is.
    void *const source = least_variables > vars() ? neuroglue_clone(handle) : handle;
    if (source != handle) neuroglue_reserve(source, least_variables);
    const bool is_written = neuroglue_write_dimacs(source, path) == NEUROGLUE_OK;
    file_error = neuroglue_last_error(source ? source : handle);
    if (source != handle) neuroglue_release(source);
    return is_written ? nullptr : file_error.c_str();
}

// Each line has a clause and then its witness, in the order in which they extend a model.
const char *Solver::write_extension(const char *path) {
    struct Writer : WitnessIterator {
        FILE *file = nullptr;
        bool witness(const std::vector<int> &lits, const std::vector<int> &flipped, NeuroGlueId) override {
            for (const int lit : lits) std::fprintf(file, "%d ", lit);
            return std::fprintf(file, "0 %d 0\n", flipped[0]) > 0;
        }
    } writer;
    take_in();
    errno = 0;
    if ((writer.file = std::fopen(path, "w"))) {
        const bool is_whole = traverse_witnesses_backward(writer) && !std::ferror(writer.file);
        if (!std::fclose(writer.file) && is_whole) return nullptr;
    }
    const char *cause = errno ? strerror(errno) : neuroglue_last_error(handle);
    return (file_error = std::string("cannot write ") + path + ": " + cause).c_str();
}

// Messages

int64_t Solver::get_statistic_value(const char *name) const {
    if (neuroglue_cadical_lists("redundant irredundant", name)) return counted_size(name);
    if (neuroglue_cadical_lists("clauses", name)) return redundant() + irredundant();
    double value = -1;
    neuroglue_get_stat(handle, name, &value);
    return static_cast<int64_t>(value);
}

void Solver::statistics() {
    if (!get("quiet")) neuroglue_cadical_print_statistics(handle, line_prefix.c_str());
}

void Solver::resources() {
    const double seconds = static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
    if (!get("quiet")) std::printf("%sprocess seconds: %.2f\n", line_prefix.c_str(), seconds);
}

void Solver::options() {
    if (get("quiet")) return;
    each_option([&](const char *name) {
        if (get(name)) std::printf("%s--%s=%d\n", line_prefix.c_str(), name, get(name));
    });
}

void Solver::usage() {
    each_option([](const char *name) { std::printf("  --%s=<number>\n", name); });
}

void Solver::configurations() {
    std::puts("  --default  the usual options\n"
              "  --plain    no simplification\n"
              "  --sat      stable mode only, and less simplification\n"
              "  --unsat    focused mode only, and no local search");
}

NEUROGLUE_CLOSE_CADICAL

#endif
