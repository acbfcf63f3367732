// IPASIR, less its callbacks, for a solver with MiniSat's kind of interface. Include this after
// defining `Backend`, whose `add`, `assume` and `solve` mean what IPASIR's do, whose `is_true`
// reads a variable of the model, and whose `for_each_failed` lists the variables of the core.
#pragma once

#include <cstdlib>
#include <vector>

extern "C" {
#include "ipasir.h"
}

namespace {

struct Adapter {
    Backend backend;
    // For each variable, the last solve in whose core it was. A core is marked when first read.
    std::vector<unsigned> failed_in;
    unsigned solves = 0, marked = 0;
};

Adapter &adapter(void *handle) { return *static_cast<Adapter *>(handle); }

} // namespace

const char *ipasir_signature() { return Backend::name; }
void *ipasir_init() { return new Adapter; }
void ipasir_release(void *handle) { delete &adapter(handle); }
void ipasir_add(void *handle, int literal) { adapter(handle).backend.add(literal); }
void ipasir_assume(void *handle, int literal) { adapter(handle).backend.assume(literal); }

int ipasir_solve(void *handle) {
    adapter(handle).solves++;
    return adapter(handle).backend.solve();
}

int ipasir_val(void *handle, int literal) {
    int variable = std::abs(literal);
    return adapter(handle).backend.is_true(variable) ? variable : -variable;
}

int ipasir_failed(void *handle, int literal) {
    Adapter &self = adapter(handle);
    if (self.marked != self.solves) {
        self.marked = self.solves;
        self.backend.for_each_failed([&](size_t variable) {
            if (variable >= self.failed_in.size()) self.failed_in.resize(variable + 1);
            self.failed_in[variable] = self.solves;
        });
    }
    size_t variable = size_t(std::abs(literal));
    return variable < self.failed_in.size() && self.failed_in[variable] == self.solves;
}
