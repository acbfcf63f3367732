// Reads AIGER 1.9 (Biere, Heljanko and Wieringa, "AIGER 1.9 and beyond", 2011).
#include <unordered_map>

#include "circuit.hpp"
#include "scanner.hpp"

namespace {

using std::to_string;

constexpr uint32_t most_nodes = 100'000'000;
constexpr uint32_t largest_variable = INT32_MAX;

class Reader {
public:
    explicit Reader(const std::string &path) : scanner(path) {}

    Circuit read() {
        read_header();
        for (uint32_t index = 0; ascii && index < circuit.inputs; index++) {
            define(1 + index);
            scanner.end_line();
        }
        while (circuit.latches.size() < latches) read_latch();
        std::vector<Signal> output_signals = read_signals(outputs, "an output");
        circuit.bad = read_signals(bad, "a bad state");
        circuit.constraints = read_signals(constraints, "a constraint");
        skip_liveness();
        while (circuit.gates.size() < gates) ascii ? read_ascii_gate() : read_binary_gate();
        skip_symbols();

        // Before version 1.9, outputs stood for bad states.
        if (bad == 0 && justice == 0) circuit.bad = output_signals;
        if (circuit.bad.empty())
            scanner.fail(justice ? "only justice properties: liveness is not supported"
                                 : "nothing to check: no bad state and no output",
                         0);
        if (ascii) renumber();
        constrain_resets(circuit, std::move(reset_functions));
        return std::move(circuit);
    }

private:
    void read_header() {
        scanner.skip_empty_lines();
        ascii = scanner.accept("aag");
        if (!ascii && !scanner.accept("aig")) scanner.unexpected("the AIGER header 'aag' or 'aig'");
        variables = scanner.number("a largest variable", largest_variable);
        circuit.inputs = scanner.number("a count of inputs", most_nodes);
        latches = scanner.number("a count of latches", most_nodes);
        outputs = scanner.number("a count of outputs", most_nodes);
        gates = scanner.number("a count of gates", most_nodes);
        for (uint32_t *count : {&bad, &constraints, &justice, &fairness})
            if (!scanner.at_line_end())
                *count = scanner.number("a count of properties", most_nodes);
        uint32_t defined = circuit.inputs + latches + gates;
        if (defined > most_nodes)
            scanner.fail("more than " + to_string(most_nodes) + " inputs, latches and gates");
        if (ascii ? variables < defined : variables != defined)
            scanner.fail("the header has " + to_string(variables) + " variables for " +
                         to_string(defined) + " inputs, latches and gates");
        scanner.end_line();
    }

    Signal read_signal(const char *what) {
        if (ascii) scanner.skip_empty_lines();
        return read_operand(what);
    }

    Signal read_operand(const char *what) {
        Signal signal = scanner.number(what, 2 * variables + 1);
        if (ascii && signal > 1) uses.push_back({signal, scanner.line()});
        return signal;
    }

    std::vector<Signal> read_signals(uint64_t count, const char *what) {
        std::vector<Signal> signals;
        while (signals.size() < count) {
            signals.push_back(read_signal(what));
            scanner.end_line();
        }
        return signals;
    }

    // Reads the literal by which an ASCII file calls the node at `place`.
    Signal define(uint32_t place) {
        scanner.skip_empty_lines();
        Signal signal = scanner.number("a literal to define", 2 * variables + 1);
        if (signal < 2 || is_negated(signal))
            scanner.fail("cannot define the constant or negated literal " + to_string(signal));
        if (!places.emplace(node_of(signal), place).second)
            scanner.fail("the literal " + to_string(signal) + " is defined twice");
        return signal;
    }

    void read_latch() {
        Signal own = ascii ? define(circuit.nodes()) : signal_of(circuit.nodes());
        Signal next = read_operand("a next state");
        Signal reset = scanner.at_line_end() ? 0 : read_operand("a reset value");
        if (reset > 1 && reset != own)
            reset_functions.push_back({uint32_t(circuit.latches.size()), reset});
        circuit.latches.push_back({next, reset > 1 ? Reset::any
                                         : reset   ? Reset::one
                                                   : Reset::zero});
        scanner.end_line();
    }

    // Justice and fairness have no bearing on safety.
    void skip_liveness() {
        uint64_t signals = fairness;
        for (uint32_t index = 0; index < justice; index++) {
            signals += scanner.number("the size of a justice property", most_nodes);
            scanner.end_line();
        }
        read_signals(signals, "a justice or fairness literal");
    }

    void read_ascii_gate() {
        define(circuit.nodes());
        gate_lines.push_back(scanner.line());
        circuit.gates.push_back({read_operand("an operand"), read_operand("an operand")});
        scanner.end_line();
    }

    void read_binary_gate() {
        Signal own = signal_of(circuit.nodes());
        Signal left = own - read_difference(own);
        if (left == own) fail_in_gate("it is its own operand");
        circuit.gates.push_back({left, left - read_difference(left)});
    }

    // Seven bits a byte, the lowest first.
    uint32_t read_difference(uint32_t limit) {
        uint64_t value = 0;
        for (int shift = 0; shift < 35; shift += 7) {
            int byte = scanner.take();
            if (byte == Scanner::end) fail_in_gate("the file ends early");
            value |= uint64_t(byte & 0x7f) << shift;
            if (value > limit) break;
            if (byte < 0x80) return uint32_t(value);
        }
        fail_in_gate("an operand is out of range");
    }

    [[noreturn]] void fail_in_gate(const std::string &cause) const {
        scanner.fail("binary gate " + to_string(circuit.gates.size() + 1) + " of " +
                         to_string(gates) + ": " + cause,
                     0);
    }

    // Anything else here means that the header counted too little, or that bytes were inserted.
    void skip_symbols() {
        for (;; scanner.skip_line()) {
            scanner.skip_empty_lines();
            if (scanner.peek() == Scanner::end || scanner.accept("c")) return;
            if (std::string("ilobcjf").find(char(scanner.peek())) == std::string::npos)
                scanner.unexpected("a symbol or a comment after the header's " + to_string(gates) +
                                   " gates");
            scanner.take();
            scanner.number("the position of a symbol", most_nodes);
        }
    }

    uint32_t place_of(Signal signal) const { return signal < 2 ? 0 : places.at(node_of(signal)); }

    // For each place in the file, a node such that gates follow their operands.
    std::vector<uint32_t> topological_numbers() const {
        constexpr uint32_t unvisited = UINT32_MAX, open = UINT32_MAX - 1;
        std::vector<uint32_t> numbers(circuit.nodes(), unvisited), path;
        uint32_t count = 0;
        for (uint32_t root = 0; root < circuit.nodes(); root++) {
            if (!circuit.is_gate(root)) numbers[root] = count++;
            if (numbers[root] == unvisited) path.push_back(root);
            while (!path.empty()) {
                uint32_t place = path.back();
                numbers[place] = open;
                uint32_t left = place_of(circuit.gate(place).left);
                uint32_t operand =
                    numbers[left] >= open ? left : place_of(circuit.gate(place).right);
                if (numbers[operand] == open)
                    scanner.fail("this gate depends on itself",
                                 gate_lines[place - circuit.first_gate()]);
                if (numbers[operand] == unvisited) {
                    path.push_back(operand);
                } else {
                    numbers[place] = count++;
                    path.pop_back();
                }
            }
        }
        return numbers;
    }

    // An ASCII file may number its nodes freely, and use a gate before defining it.
    void renumber() {
        for (auto [signal, line] : uses)
            if (!places.count(node_of(signal)))
                scanner.fail("the literal " + to_string(signal) + " is never defined", line);
        std::vector<uint32_t> numbers = topological_numbers();
        auto map = [&](Signal old) { return signal_of(numbers[place_of(old)], is_negated(old)); };
        std::vector<Gate> sorted(circuit.gates.size());
        for (uint32_t place = circuit.first_gate(); place < circuit.nodes(); place++) {
            const Gate &gate = circuit.gate(place);
            sorted[numbers[place] - circuit.first_gate()] = {map(gate.left), map(gate.right)};
        }
        circuit.gates = std::move(sorted);
        for (Latch &latch : circuit.latches) latch.next = map(latch.next);
        for (ResetFunction &function : reset_functions) function.value = map(function.value);
        for (Signal &signal : circuit.bad) signal = map(signal);
        for (Signal &signal : circuit.constraints) signal = map(signal);
    }

    struct Use {
        Signal signal;
        size_t line;
    };

    Scanner scanner;
    Circuit circuit;
    std::vector<ResetFunction> reset_functions;
    bool ascii = false;
    uint32_t variables = 0, latches = 0, outputs = 0, gates = 0;
    uint32_t bad = 0, constraints = 0, justice = 0, fairness = 0;
    // For ASCII only: the position of each variable's definition, and lines for messages.
    std::unordered_map<uint32_t, uint32_t> places;
    std::vector<Use> uses;
    std::vector<size_t> gate_lines;
};

} // namespace

Circuit read_aiger(const std::string &path) { return Reader(path).read(); }
