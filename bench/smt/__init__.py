"""SMT solvers and other clients on NeuroGlue and on CaDiCaL. `tests/clients/run` builds them."""
