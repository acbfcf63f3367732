#include "command.hpp"

#include <sys/resource.h>

#include <cerrno>
#include <charconv>
#include <cinttypes>
#include <cstdio>
#include <cstring>
#include <ctime>
#include <stdexcept>

#include "solver.hpp"

namespace {

double cpu_seconds() { return double(std::clock()) / CLOCKS_PER_SEC; }

void print_help(const char *program, const char *purpose, std::initializer_list<Option> options) {
    std::printf("usage: %s [OPTION]... FILE\n\n%s\n\n", program, purpose);
    for (const Option &option : options)
        std::printf("  %-14s %s\n", ("--" + std::string(option.name) + "=N").c_str(), option.help);
    std::printf("  --verbose      report progress\n"
                "  --no-check     do not check the answer\n\n"
                "The FILE '-' is standard input. Solver: %s\n",
                ipasir_signature());
}

void set_option(const std::string &word, std::initializer_list<Option> options) {
    std::string flag = word.substr(0, word.find('='));
    for (const Option &option : options) {
        if (flag != "--" + std::string(option.name)) continue;
        const char *end = word.data() + word.size();
        if (flag != word) {
            auto parsed = std::from_chars(word.data() + flag.size() + 1, end, *option.value);
            if (parsed.ec == std::errc() && parsed.ptr == end) return;
        }
        throw std::runtime_error("expected " + flag + "=NUMBER, found '" + word + "'");
    }
    throw std::runtime_error("unknown option '" + word + "': try --help");
}

} // namespace

int run(int argc, char **argv, const char *purpose, std::initializer_list<Option> options,
        Exit (*body)(const Command &)) {
    try {
        Command command;
        for (int index = 1; index < argc; index++) {
            std::string word = argv[index];
            if (word == "--help" || word == "-h") {
                print_help(argv[0], purpose, options);
                return 0;
            }
            if (word == "--verbose") command.verbose = true;
            else if (word == "--no-check") command.check = false;
            else if (word.size() > 1 && word[0] == '-') set_option(word, options);
            else if (command.path.empty()) command.path = word;
            else throw std::runtime_error("expected one file, found also '" + word + "'");
        }
        if (command.path.empty()) throw std::runtime_error("expected a file: try --help");
        Exit code = body(command);
        if (std::fflush(stdout) != 0 || std::ferror(stdout))
            throw std::runtime_error("cannot write the answer to standard output");
        return code;
    } catch (const std::bad_alloc &) {
        std::fprintf(stderr, "error: out of memory\n");
    } catch (const std::exception &error) {
        std::fprintf(stderr, "error: %s\n", error.what());
    }
    return exit_error;
}

std::string read_file(const std::string &path) {
    std::FILE *file = path == "-" ? stdin : std::fopen(path.c_str(), "rb");
    if (!file) throw std::runtime_error(path + ": " + std::strerror(errno));
    std::string bytes;
    char block[1 << 16];
    while (size_t count = std::fread(block, 1, sizeof block, file)) bytes.append(block, count);
    int error = std::ferror(file) ? errno : 0;
    std::fclose(file);
    if (error) throw std::runtime_error(path + ": " + std::strerror(error));

    auto begins = [&](const char *magic) {
        return bytes.compare(0, std::strlen(magic), magic) == 0;
    };
    if (begins("\x1f\x8b") || begins("BZh") || begins("\xfd\x37zXZ"))
        throw std::runtime_error(path + ": the file is compressed: unpack it first");
    if (begins("\xff\xfe") || begins("\xfe\xff"))
        throw std::runtime_error(path + ": the file is UTF-16: save it as ASCII or UTF-8");
    if (begins("\xef\xbb\xbf")) bytes.erase(0, 3);
    return bytes;
}

void Command::progress(const char *name, uint64_t count) const {
    if (verbose)
        std::fprintf(stderr, "c %s %" PRIu64 " after %.3f s\n", name, count, cpu_seconds());
}

void report(const char *name, uint64_t value) {
    std::fprintf(stderr, "c %s: %" PRIu64 "\n", name, value);
}

void report_effort() {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    report("solves", Solver::solves);
    std::fprintf(stderr, "c seconds: %.4f\nc megabytes: %.1f\n", cpu_seconds(),
                 double(usage.ru_maxrss) / 1024);
}
