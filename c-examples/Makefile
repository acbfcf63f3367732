# `make demo` builds the library and solves the bundled formula. `make` builds every example.
#
#   LINK=static   link the archive instead of the shared library
#   LIBDIR=...    use the libraries in that folder, and do not run cargo
#   BUILD=...     where the programs go

CARGO ?= cargo
BUILD ?= build
LINK ?= shared
CFLAGS ?= -O2
CXXFLAGS ?= -O2
COMMON = -Wall -Wextra -pedantic -I../include $(CPPFLAGS)
HEADERS = ../include/ipasir.h ../include/neuroglue.h dimacs.h
PROGRAMS = $(addprefix $(BUILD)/,minimal solve_dimacs backbone knights_tour queens factoring)

ifndef LIBDIR
LIBDIR = $(or $(CARGO_TARGET_DIR),../target)/release
ASK_CARGO = always
endif

ifeq ($(LINK),static)
LIBRARY = $(BUILD)/libneuroglue.a
LIBS = $(LIBRARY) -lpthread -ldl -lm
else
LIBRARY = $(LIBDIR)/libneuroglue.so
LIBS = -L$(LIBDIR) -lneuroglue -Wl,-rpath,"$(abspath $(LIBDIR))"
endif

.PHONY: all demo clean always
all: $(PROGRAMS)

# Exit status 20 means unsatisfiable: the number is prime.
demo: $(BUILD)/solve_dimacs
	$(BUILD)/solve_dimacs -t 4 -k 1.5 -o refocus_interval=10000 formulas/prime.cnf; test $$? = 20

$(LIBDIR)/libneuroglue.so $(LIBDIR)/libneuroglue.a: $(ASK_CARGO)
	$(CARGO) build --release --lib --manifest-path ../Cargo.toml

$(BUILD)/libneuroglue.a: $(LIBDIR)/libneuroglue.a | $(BUILD)
	../scripts/seal-archive.sh $< $@

$(BUILD)/%: %.c $(HEADERS) $(LIBRARY) | $(BUILD)
	$(CC) -std=c99 $(COMMON) $(CFLAGS) $< $(LDFLAGS) $(LIBS) -o $@

$(BUILD)/%: %.cpp $(HEADERS) $(LIBRARY) | $(BUILD)
	$(CXX) -std=c++11 $(COMMON) $(CXXFLAGS) $< $(LDFLAGS) $(LIBS) -o $@

$(BUILD)/factoring: formulas/factoring.c | $(BUILD)
	$(CC) -std=c99 $(COMMON) $(CFLAGS) $< $(LDFLAGS) -o $@

$(BUILD):
	mkdir -p $@

clean:
	rm -f $(PROGRAMS) $(BUILD)/libneuroglue.a
