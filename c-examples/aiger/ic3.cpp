// IC3 (Bradley, "SAT-based model checking without unrolling", 2011), with a solver for each frame
// as in Eén, Mishchenko and Brayton, "Efficient implementation of property directed reachability",
// 2011, and predecessors lifted by a solver as in Chockler et al., "Incremental formal verification
// of hardware", 2011.
#include <optional>
#include <queue>

#include "frames.hpp"

namespace {

uint64_t last_depth = unlimited;
uint64_t most_lemmas = unlimited;
uint64_t solver_lifetime = 2000;

// States that lead to a bad one. Under `inputs`, each keeps the constraints and steps into the
// successor's states or, without a successor, is bad itself.
struct Obligation {
    Cube states, inputs;
    std::optional<size_t> successor;
};

// An obligation, by its index, that is to be excluded from a frame.
struct Task {
    size_t level, obligation;

    // The lowest frame first, and there the newest obligation.
    bool operator<(const Task &other) const {
        return level != other.level ? level > other.level : obligation < other.obligation;
    }
};

class Ic3 {
public:
    Ic3(const Command &command, const Circuit &circuit)
        : command(command), circuit(circuit), frames(circuit, solver_lifetime),
          activity(circuit.first_gate()) {}

    Answer search() {
        frames.add_frame();
        while (exclude_bad_states()) {
            command.progress("depth", frames.last());
            if (frames.last() == last_depth) break;
            frames.add_frame();
            if (propagate_to_fixpoint()) break;
        }
        report("frames", frames.last());
        report("lemmas", lemmas);
        return answer;
    }

private:
    // Returns false on a counterexample or at the limit.
    bool exclude_bad_states() {
        for (;;) {
            Transition &step = frames.step_from(frames.last());
            if (!step.satisfiable({step.now(circuit.bad[0])})) return true;
            obligations.clear();
            obligations.push_back(lift(step, std::nullopt));
            if (!discharge_obligations()) return false;
        }
    }

    bool discharge_obligations() {
        std::priority_queue<Task> tasks;
        tasks.push({frames.last(), 0});
        while (!tasks.empty()) {
            auto [level, index] = tasks.top();
            Cube cube = obligations[index].states;
            if (holds_initially(circuit, cube)) {
                build_counterexample(index);
                return false;
            }
            if (level == 0) throw std::runtime_error("the solver's model is no initial state");
            if (lemmas >= most_lemmas) return false;
            if (!frames.has_stronger(Lemma(cube), level)) {
                Transition &step = frames.step_from(level - 1);
                if (!shrink_if_unreachable(cube, step)) {
                    obligations.push_back(lift(step, index));
                    tasks.push({level - 1, obligations.size() - 1});
                    continue;
                }
                level = learn(std::move(cube), level);
            }
            // These states must go from the later frames too. Trying now finds long paths early.
            tasks.pop();
            if (level < frames.last()) tasks.push({level + 1, index});
        }
        return true;
    }

    // Widens the state in the model of `found` to the latches that its step depends on.
    Obligation lift(Transition &found, std::optional<size_t> successor) {
        Transition &step = frames.free_step();
        std::vector<int> outcome =
            successor ? step.next(obligations[*successor].states) : step.now(circuit.bad);
        for (Signal constraint : circuit.constraints) outcome.push_back(step.now(constraint));

        auto met = [&](const Cube &values) {
            Cube cube;
            for (Signal signal : values)
                if (step.knows(signal)) cube.push_back(signal);
            return cube;
        };
        Obligation lifted = {{}, met(found.input_values()), successor};
        Cube state = met(found.latch_values());
        sort_by_activity(state);
        std::vector<int> assumptions = step.now(lifted.inputs);
        for (Signal signal : state) assumptions.push_back(step.now(signal));
        if (step.satisfiable_without(std::move(outcome), assumptions))
            throw std::runtime_error("the solver's model is no step of the circuit");
        for (Signal signal : state)
            if (step.failed(step.now(signal))) lifted.states.push_back(signal);
        return lifted;
    }

    // Whether no step leads into the cube from outside it. If so, keeps only the latches of the
    // core, and one more if those do not keep out the initial states.
    bool shrink_if_unreachable(Cube &cube, Transition &step) {
        sort_by_activity(cube);
        std::vector<int> target = step.next(cube);
        if (step.satisfiable_without(step.now(cube), target)) return false;
        Cube core;
        for (size_t index = 0; index < cube.size(); index++)
            if (step.failed(target[index])) core.push_back(cube[index]);
        if (holds_initially(circuit, core)) {
            auto differs = [&](Signal signal) { return !holds_initially(circuit, {signal}); };
            core.push_back(*std::find_if(cube.begin(), cube.end(), differs));
        }
        cube = std::move(core);
        return true;
    }

    // Tries to drop each latch of the cube, the least active first.
    void generalize(Cube &cube, size_t level) {
        Cube candidates = cube;
        sort_by_activity(candidates);
        for (; !candidates.empty(); candidates.pop_back()) {
            Cube smaller = cube;
            smaller.erase(std::remove(smaller.begin(), smaller.end(), candidates.back()),
                          smaller.end());
            if (smaller.size() == cube.size() || holds_initially(circuit, smaller)) continue;
            if (shrink_if_unreachable(smaller, frames.step_from(level - 1)))
                cube = std::move(smaller);
        }
    }

    // Excludes a cube from the frame `level` and as many later ones as possible. Returns the last.
    size_t learn(Cube cube, size_t level) {
        generalize(cube, level);
        while (level < frames.last() && shrink_if_unreachable(cube, frames.step_from(level)))
            level++;
        for (Signal signal : cube) activity[node_of(signal)]++;
        frames.add(Lemma(std::move(cube)), 1, level);
        command.progress("lemmas", ++lemmas);
        return level;
    }

    // Moves lemmas on to the next frame. A frame that loses all of its own equals the next.
    bool propagate_to_fixpoint() {
        for (size_t level = 1; level < frames.last(); level++) {
            for (const Lemma &lemma : std::vector<Lemma>(frames.lemmas(level))) {
                Transition &step = frames.step_from(level);
                if (!step.satisfiable(step.next(lemma.cube())))
                    frames.add(lemma, level + 1, level + 1);
            }
            if (frames.lemmas(level).empty()) {
                answer.verdict = Answer::safe;
                answer.unreachable = frames.excluded_from(level);
                return true;
            }
        }
        return false;
    }

    void build_counterexample(size_t first) {
        answer.verdict = Answer::unsafe;
        answer.start = obligations[first].states;
        for (std::optional<size_t> index = first; index; index = obligations[*index].successor)
            answer.steps.push_back(obligations[*index].inputs);
    }

    // Cores tend to hold the first assumptions, so this steers them to latches of earlier lemmas.
    void sort_by_activity(Cube &cube) const {
        std::sort(cube.begin(), cube.end(), [&](Signal left, Signal right) {
            uint64_t first = activity[node_of(left)], second = activity[node_of(right)];
            return first != second ? first > second : left < right;
        });
    }

    const Command &command;
    const Circuit &circuit;
    Frames frames;
    std::vector<Obligation> obligations;
    // For each latch's node, the lemmas that it has been in.
    std::vector<uint64_t> activity;
    uint64_t lemmas = 0;
    Answer answer;
};

Exit check(const Command &command) {
    Circuit whole = read_aiger(command.path);
    Cone cone(whole);
    Answer answer = Ic3(command, cone.circuit).search();
    return conclude(command, whole, cone, std::move(answer));
}

} // namespace

int main(int argc, char **argv) {
    return run(argc, argv, "Proves an AIGER circuit safe, or finds a path to a bad state.",
               {{"depth", &last_depth, "give up once no bad state lies within N steps"},
                {"lemmas", &most_lemmas, "give up after N lemmas"},
                {"recycle", &solver_lifetime,
                 "replace a solver after N activation literals (default: 2000; 0: never)"}},
               check);
}
