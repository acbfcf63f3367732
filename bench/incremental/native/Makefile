# `programs`: the four clients, which load their solver at run time, the recorder and the replayer.
# `patterns`: the ways of calling a solver that are apt to meet a cliff.
# `adapters`: MiniSat and CryptoMiniSat as IPASIR libraries.
ROOT := ../../..
BUILD ?= $(ROOT)/build/incremental/bin
IPASIR_INCLUDE ?= $(ROOT)/include
CXXFLAGS ?= -O2

OUT := $(abspath $(BUILD))
INCLUDE := $(abspath $(IPASIR_INCLUDE))
COMPILE = $(CXX) -std=c++17 -Wall -Wextra -I$(INCLUDE) $(CXXFLAGS)
# A peer may bring a newer C++ library than the system's, so ours must not be loaded first.
PRIVATE_RUNTIME := -static-libstdc++ -static-libgcc -Wl,--exclude-libs,ALL

programs: clients $(OUT)/replay $(OUT)/record.so
patterns: $(OUT)/patterns
adapters: $(OUT)/minisat.so $(OUT)/cryptominisat.so

clients: $(OUT)/forward.o
	$(MAKE) -C $(ROOT)/c-examples/aiger BUILD=$(OUT) IPASIR_INCLUDE=$(INCLUDE) \
	    CXXFLAGS='$(CXXFLAGS)' LDFLAGS='$(PRIVATE_RUNTIME)' IPASIR_LIBS='$< -ldl'

$(OUT)/replay: $(OUT)/replay.o $(OUT)/script.o
	$(COMPILE) $(PRIVATE_RUNTIME) -o $@ $^ -ldl

$(OUT)/patterns: $(wildcard patterns/*) $(ROOT)/c-examples/aiger/solver.hpp $(OUT)/forward.o
	$(COMPILE) -I$(ROOT)/c-examples/aiger $(PRIVATE_RUNTIME) -o $@ $(filter %.cpp %.o,$^) -ldl

$(OUT)/record.so: record.cpp library.hpp | $(OUT)
	$(COMPILE) $(PRIVATE_RUNTIME) -shared -fPIC -o $@ $< -ldl

$(OUT)/minisat.so: minisat.cpp adapter.hpp | $(OUT)
	$(COMPILE) -DNDEBUG -shared -fPIC -o $@ $< -lminisat

$(OUT)/cryptominisat.so: cryptominisat.cpp adapter.hpp | $(OUT)
	$(COMPILE) -DNDEBUG -shared -fPIC -o $@ $< -lcryptominisat5

$(OUT)/%.o: %.cpp library.hpp script.hpp | $(OUT)
	$(COMPILE) -c -o $@ $<

$(OUT):
	mkdir -p $@

.PHONY: programs patterns adapters clients
