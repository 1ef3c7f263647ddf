// Factors a polynomial given as text, and another given as terms.
#include <iostream>
#include <rootfactor.hpp>

int main() {
    try {
        std::cout << rootfactor::factor("x^3*y + x*y^3 - 2*x^2 - x*y - 2*y^2 + 2") << '\n';

        rootfactor::Options options;
        options.timeout = std::chrono::seconds(60);
        // 4x^2 - 9y^2
        for (const auto& factor : rootfactor::factor({"x", "y"}, {{4, {2, 0}}, {-9, {0, 2}}}, options)) {
            std::cout << factor << ", multiplicity " << factor.multiplicity() << '\n';
        }
    } catch (const rootfactor::Error& error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
