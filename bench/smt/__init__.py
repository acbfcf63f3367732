"""SMT solvers on NeuroGlue and on CaDiCaL. `tests/clients/run` builds them."""
