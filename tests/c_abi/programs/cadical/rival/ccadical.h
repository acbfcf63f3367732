extern "C" const char *ccadical_signature(void);
