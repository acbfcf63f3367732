// Bounded model checking (Biere, Cimatti, Clarke and Zhu, 1999) on one growing formula (Eén and
// Sörensson, 2003): add a copy of the circuit, and assume that it is in a bad state.
#include "answer.hpp"
#include "solver.hpp"

namespace {

uint64_t last_depth = unlimited;

class Unrolling {
public:
    explicit Unrolling(const Circuit &circuit)
        : circuit(circuit), truth(solver.new_variable()), literals(circuit.nodes(), -truth) {
        solver.add({truth});
        for (const Latch &latch : circuit.latches) {
            int constant = latch.reset == Reset::one ? truth : -truth;
            start.push_back(latch.reset == Reset::any ? solver.new_variable() : constant);
        }
        state = start;
    }

    void add_step() {
        uint32_t node = 1;
        std::vector<int> &inputs = steps.emplace_back(circuit.inputs);
        for (int &input : inputs) literals[node++] = input = solver.new_variable();
        for (int latch : state) literals[node++] = latch;
        for (const Gate &gate : circuit.gates)
            literals[node++] = conjunction(literal(gate.left), literal(gate.right));
        for (Signal constraint : circuit.constraints) solver.add({literal(constraint)});
        for (size_t index = 0; index < state.size(); index++)
            state[index] = literal(circuit.latches[index].next);
    }

    bool last_step_can_be_bad() {
        int bad = literal(circuit.bad[0]);
        solver.assume(bad);
        if (solver.satisfiable()) return true;
        solver.add({-bad});
        return false;
    }

    Answer counterexample() {
        Answer answer;
        answer.verdict = Answer::unsafe;
        answer.start = values(start, circuit.first_latch());
        for (const std::vector<int> &inputs : steps) answer.steps.push_back(values(inputs, 1));
        return answer;
    }

private:
    int literal(Signal signal) const {
        return is_negated(signal) ? -literals[node_of(signal)] : literals[node_of(signal)];
    }

    // The reset values make many gates of the first steps constant.
    int conjunction(int left, int right) {
        if (left == -truth || right == -truth || left == -right) return -truth;
        if (left == truth || left == right) return right;
        return right == truth ? left : solver.new_and(left, right);
    }

    Cube values(const std::vector<int> &of, uint32_t node) {
        Cube cube;
        for (int each : of) cube.push_back(signal_of(node++, !solver.is_true(each)));
        return cube;
    }

    const Circuit &circuit;
    Solver solver;
    int truth;
    // For each node its literal in the last step.
    std::vector<int> literals;
    // The latches before the first step and after the last, and the inputs of each.
    std::vector<int> start, state;
    std::vector<std::vector<int>> steps;
};

Answer search(const Command &command, const Circuit &circuit) {
    Unrolling unrolling(circuit);
    for (uint64_t depth = 0; depth <= last_depth; depth++) {
        unrolling.add_step();
        if (unrolling.last_step_can_be_bad()) return unrolling.counterexample();
        command.progress("depth", depth);
    }
    return {};
}

Exit check(const Command &command) {
    Circuit whole = read_aiger(command.path);
    Cone cone(whole);
    return conclude(command, whole, cone, search(command, cone.circuit));
}

} // namespace

int main(int argc, char **argv) {
    return run(argc, argv, "Finds a shortest path to a bad state of an AIGER circuit.",
               {{"depth", &last_depth, "the last step to try, counted from 0"}}, check);
}
