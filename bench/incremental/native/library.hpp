// An IPASIR library chosen at run time, so that one build of a program measures every solver.
#pragma once

#include <dlfcn.h>

#include <cstdio>
#include <cstdlib>
#include <string>

extern "C" {
#include "ipasir.h"
}

[[noreturn]] inline void die(const std::string &cause) {
    std::fprintf(stderr, "error: %s\n", cause.c_str());
    std::_Exit(1);
}

inline const char *required_variable(const char *name) {
    const char *value = std::getenv(name);
    if (!value || !*value) die(std::string("the environment variable ") + name + " is not set");
    return value;
}

// The callbacks are left out: no workload sets one.
struct Library {
    // Loads the file that an environment variable names.
    explicit Library(const char *variable) {
        void *file = dlopen(required_variable(variable), RTLD_NOW | RTLD_LOCAL);
        if (!file) die(dlerror());
        find(file, "ipasir_signature", signature);
        find(file, "ipasir_init", init);
        find(file, "ipasir_release", release);
        find(file, "ipasir_add", add);
        find(file, "ipasir_assume", assume);
        find(file, "ipasir_solve", solve);
        find(file, "ipasir_val", val);
        find(file, "ipasir_failed", failed);
    }

    decltype(&ipasir_signature) signature;
    decltype(&ipasir_init) init;
    decltype(&ipasir_release) release;
    decltype(&ipasir_add) add;
    decltype(&ipasir_assume) assume;
    decltype(&ipasir_solve) solve;
    decltype(&ipasir_val) val;
    decltype(&ipasir_failed) failed;

private:
    template <class Function> static void find(void *file, const char *name, Function &function) {
        function = reinterpret_cast<Function>(dlsym(file, name));
        if (!function) die(dlerror());
    }
};
