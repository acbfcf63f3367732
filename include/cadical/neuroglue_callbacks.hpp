// The classes that a program written for CaDiCaL derives from. Include cadical.hpp for them.

#ifndef NEUROGLUE_CADICAL_CALLBACKS_HPP
#define NEUROGLUE_CADICAL_CALLBACKS_HPP

#include <cstddef>
#include <vector>

#include "tracer.hpp"

NEUROGLUE_OPEN_CADICAL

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

class FixedAssignmentListener {
public:
    virtual ~FixedAssignmentListener() {}
    // Once for each literal that comes to hold in every model
    virtual void notify_fixed_assignment(int lit) = 0;
};

// docs/propagators.md has the rules. A clause is handed over literal by literal, and then a 0.
class ExternalPropagator {
public:
    // Read on connecting
    bool is_lazy = false;
    bool are_reasons_forgettable = false;

    virtual ~ExternalPropagator() {}
    virtual void notify_assignment(const std::vector<int> &lits) = 0;
    virtual void notify_new_decision_level() = 0;
    virtual void notify_backtrack(size_t new_level) = 0;
    virtual bool cb_check_found_model(const std::vector<int> &model) = 0;
    virtual int cb_decide() { return 0; }
    virtual int cb_propagate() { return 0; }
    virtual int cb_add_reason_clause_lit(int /*propagated_lit*/) { return 0; }
    virtual bool cb_has_external_clause(bool &is_forgettable) = 0;
    virtual int cb_add_external_clause_lit() = 0;
};

// A traversal ends when one of these returns false.

class ClauseIterator {
public:
    virtual ~ClauseIterator() {}
    virtual bool clause(const std::vector<int> &) = 0;
};

class WitnessIterator {
public:
    virtual ~WitnessIterator() {}
    // The id is always 0.
    virtual bool witness(const std::vector<int> &clause, const std::vector<int> &witness,
                         NeuroGlueId id = 0) = 0;
};

NEUROGLUE_CLOSE_CADICAL

#endif
