// Gives CaDiCaL 3.0's `val` the meaning that it had in 2.0, which CBMC 6.6 relies on.
#include <cadical.hpp>
#include <cstdlib>

#define val(lit) val(std::abs(lit)) * ((lit) < 0 ? -1 : 1)
