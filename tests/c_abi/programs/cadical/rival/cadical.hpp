// Stands in for a real CaDiCaL: it has the same symbols, and other behaviour.
namespace CaDiCaL {
class Solver {
public:
    Solver();
    ~Solver();
    static const char *signature();
    void add(int lit);
    int solve();
};
} // namespace CaDiCaL
