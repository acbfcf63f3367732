/* The `ccadical_` names of the libcadical that takes the place of CaDiCaL's. */
#define NEUROGLUE_BUILDS_LIBCADICAL
#include "ccadical.h"
