// What a program written for CaDiCaL derives from to follow the proof. See docs/cadical.md.

#ifndef NEUROGLUE_CADICAL_TRACER_HPP
#define NEUROGLUE_CADICAL_TRACER_HPP

#include <cstdint>
#include <vector>

#include "neuroglue_prefix.h"

NEUROGLUE_OPEN_CADICAL

#if NEUROGLUE_REPLACES_CADICAL == 21
using NeuroGlueId = uint64_t;
#else
using NeuroGlueId = int64_t;
#endif

enum ConclusionType { CONFLICT = 1, ASSUMPTIONS = 2, CONSTRAINT = 4 };

class Tracer {
public:
    virtual ~Tracer() {}

    virtual void add_original_clause(NeuroGlueId, bool /*redundant*/, const std::vector<int> &,
                                     bool /*restored*/ = false) {}
#if NEUROGLUE_REPLACES_CADICAL == 21
    virtual void add_derived_clause(NeuroGlueId, bool /*redundant*/, const std::vector<int> &,
                                    const std::vector<NeuroGlueId> & /*antecedents*/) {}
#else
    // The witness is always 0, since every clause follows by resolution.
    virtual void add_derived_clause(NeuroGlueId, bool /*redundant*/, int /*witness*/,
                                    const std::vector<int> &,
                                    const std::vector<NeuroGlueId> & /*antecedents*/) {}
#endif
    virtual void delete_clause(NeuroGlueId, bool /*redundant*/, const std::vector<int> &) {}
    // Comes before the deletion of a clause that may be restored.
    virtual void weaken_minus(NeuroGlueId, const std::vector<int> &) {}

    // A solve, in this order
    virtual void add_assumption(int) {}
    virtual void add_constraint(const std::vector<int> &) {}
    virtual void solve_query() {}
    virtual void add_assumption_clause(NeuroGlueId, const std::vector<int> &,
                                       const std::vector<NeuroGlueId> &) {}
    virtual void finalize_clause(NeuroGlueId, const std::vector<int> &) {}
    virtual void report_status(int, NeuroGlueId /*of the empty clause, or 0*/) {}
    virtual void conclude_sat(const std::vector<int> & /*model*/) {}
    virtual void conclude_unsat(ConclusionType, const std::vector<NeuroGlueId> &) {}
    // Only after `Solver::conclude`
    virtual void conclude_unknown(const std::vector<int> & /*implied*/) {}
    virtual void reset_assumptions() {}

    // NeuroGlue has no such steps.
    virtual void begin_proof(NeuroGlueId) {}
    virtual void strengthen(NeuroGlueId) {}
    virtual void demote_clause(uint64_t, const std::vector<int> &) {}
    virtual void notify_equivalence(int, int) {}
};

// These are connected like any other tracer, and their own calls are never made.

struct Internal;

#if NEUROGLUE_REPLACES_CADICAL == 21
class InternalTracer : public Tracer {
#else
struct InternalTracer : public Tracer {
#endif
public:
    virtual void connect_internal(Internal *) {}
};

class StatTracer : public InternalTracer {
public:
    virtual void print_stats() {}
};

class FileTracer : public InternalTracer {
public:
    virtual bool closed() = 0;
    virtual void close(bool print = false) = 0;
    virtual void flush(bool print = false) = 0;
};

NEUROGLUE_CLOSE_CADICAL

#endif
