# Builds bmc, ic3, backbone and core. For another solver, set IPASIR_INCLUDE and IPASIR_LIBS.
ROOT := ../..
BUILD ?= $(ROOT)/build/aiger
IPASIR_INCLUDE ?= $(ROOT)/include
IPASIR_LIBS ?= $(ROOT)/target/release/libneuroglue.a -lpthread -ldl -lm
CXXFLAGS ?= -O2

CHECKERS := $(BUILD)/bmc $(BUILD)/ic3
ANALYSERS := $(BUILD)/backbone $(BUILD)/core

all: $(CHECKERS) $(ANALYSERS)

$(CHECKERS): $(BUILD)/aiger.o $(BUILD)/resets.o $(BUILD)/cone.o $(BUILD)/answer.o
$(ANALYSERS): $(BUILD)/formula.o
$(CHECKERS) $(ANALYSERS): %: %.o $(BUILD)/command.o $(filter %.a %.o,$(IPASIR_LIBS))
	$(CXX) $(CXXFLAGS) $(LDFLAGS) -o $@ $(filter-out $(IPASIR_LIBS),$^) $(IPASIR_LIBS)

$(BUILD)/%.o: %.cpp $(wildcard *.hpp)
	@mkdir -p $(BUILD)
	$(CXX) -std=c++17 -Wall -Wextra -I$(IPASIR_INCLUDE) $(CXXFLAGS) -c -o $@ $<

clean:
	rm -f $(CHECKERS) $(ANALYSERS) $(patsubst %.cpp,$(BUILD)/%.o,$(wildcard *.cpp))

.PHONY: all clean
