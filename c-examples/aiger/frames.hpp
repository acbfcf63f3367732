// The frames of IC3. Frame 0 is the initial states, and frame k holds at least the states that k
// steps can reach. A lemma excludes a cube from the frames 1 to k, and is listed under k alone.
#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "transition.hpp"

class Lemma {
public:
    explicit Lemma(Cube cube) : signals(std::move(cube)) {
        std::sort(signals.begin(), signals.end());
        for (Signal signal : signals) signature |= uint64_t(1) << signal % 64;
    }

    const Cube &cube() const { return signals; }

    bool subsumes(const Lemma &other) const {
        return (signature & ~other.signature) == 0 &&
               std::includes(other.signals.begin(), other.signals.end(), signals.begin(),
                             signals.end());
    }

private:
    Cube signals;
    uint64_t signature = 0;
};

class Frames {
public:
    // A solver is replaced after `lifetime` activation literals, or never if that is 0. This sheds
    // them, with subsumed lemmas and gates that are no longer asked about.
    Frames(const Circuit &circuit, uint64_t lifetime) : circuit(circuit), lifetime(lifetime) {}

    void add_frame() { frames.emplace_back(); }
    size_t last() const { return frames.size() - 1; }
    const std::vector<Lemma> &lemmas(size_t level) const { return frames[level].lemmas; }

    // A step from the frame, within the constraints. It lasts until the next call for that level.
    Transition &step_from(size_t level) {
        std::unique_ptr<Transition> &step = frames[level].step;
        if (renew(step)) load(*step, level);
        return *step;
    }

    // A step from any state, whatever the constraints say.
    Transition &free_step() {
        renew(unconstrained);
        return *unconstrained;
    }

    bool has_stronger(const Lemma &lemma, size_t level) const {
        for (; level <= last(); level++)
            for (const Lemma &known : lemmas(level))
                if (known.subsumes(lemma)) return true;
        return false;
    }

    // The frames below `first` know the lemma already.
    void add(const Lemma &lemma, size_t first, size_t level) {
        auto subsumed = [&](const Lemma &known) { return lemma.subsumes(known); };
        for (size_t each = first - 1; each <= level; each++) {
            auto &[step, known] = frames[each];
            known.erase(std::remove_if(known.begin(), known.end(), subsumed), known.end());
            if (step && each >= first) step->exclude(lemma.cube());
        }
        frames[level].lemmas.push_back(lemma);
    }

    std::vector<Cube> excluded_from(size_t level) const {
        std::vector<Cube> cubes;
        for (; level <= last(); level++)
            for (const Lemma &lemma : lemmas(level)) cubes.push_back(lemma.cube());
        return cubes;
    }

private:
    struct Frame {
        std::unique_ptr<Transition> step;
        std::vector<Lemma> lemmas;
    };

    bool renew(std::unique_ptr<Transition> &step) const {
        if (step && (lifetime == 0 || step->activations_used() < lifetime)) return false;
        step.reset();
        step = std::make_unique<Transition>(circuit);
        return true;
    }

    void load(Transition &step, size_t level) const {
        step.require_constraints();
        if (level > 0) {
            for (const Cube &cube : excluded_from(level)) step.exclude(cube);
            return;
        }
        for (uint32_t node = circuit.first_latch(); node < circuit.first_gate(); node++) {
            Reset reset = circuit.latch(node).reset;
            if (reset != Reset::any) step.exclude({signal_of(node, reset == Reset::one)});
        }
    }

    const Circuit &circuit;
    uint64_t lifetime;
    std::vector<Frame> frames;
    std::unique_ptr<Transition> unconstrained;
};
