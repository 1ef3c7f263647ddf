// Every job but factoring over the rationals, which example.cpp shows. A comment that starts with an arrow is output.
#include <iostream>
#include <rootfactor/domains.hpp>
#include <rootfactor/evidence.hpp>
#include <rootfactor/roots.hpp>
#include <rootfactor/simplify.hpp>

static void domains() {
    using rootfactor::Domain;

    for (const auto& power : rootfactor::factor_over(Domain::rationals(), "(x^2 - 1)/(x + 1)^3")) {
        std::cout << power.polynomial << " to the power " << power.multiplicity << '\n';
    }
    // => x - 1 to the power 1
    // => x + 1 to the power -2
    std::cout << rootfactor::factor_over(Domain::number_field("sqrt(2)"), "x^2 - 2*y^2") << '\n';
    // => (x - sqrt(2)*y)*(x + sqrt(2)*y)
    std::cout << rootfactor::factor_over(Domain::prime_field(5), "x^2 + y^2") << '\n';
    // => (x + 2*y)*(x + 3*y)
    const auto conjugates = rootfactor::factor_over(Domain::complex_numbers(), "x^2 + y^2")[0];
    std::cout << conjugates.polynomial << " for each root of " << *conjugates.field << '\n';
    // => x + a*y for each root of a^2 + 1
}

static void exact_factors() {
    const auto real = rootfactor::factor_over(rootfactor::Domain::reals(), "(x^4 + 1)/(x^2 - 3)");
    std::cout << real << '\n';
    // => (x^2 - sqrt(2)*x + 1)*(x^2 + sqrt(2)*x + 1)/((x - sqrt(3))*(x + sqrt(3)))
    const auto listed = rootfactor::factor_over(rootfactor::Domain::complex_numbers_listed(), "x^5 - x - 1");
    const auto number = listed.definitions()[0];
    std::cout << listed[0].polynomial << ", where " << number.name << " is near " << number.root.re << '\n';
    // => x - r1, where r1 is near 1.167303978
}

static void tolerance() {
    // 0.1 * 0.1 is not 0.01
    using rootfactor::exact_term;
    const std::vector terms = {exact_term(1, {2}), exact_term(-0.2, {1}), exact_term(0.1 * 0.1, {0})};
    const auto nearby = rootfactor::factor_over(rootfactor::Domain::reals_within(1e-12), {"x"}, terms);
    std::cout << nearby << ", at a distance of " << nearby.distance() << '\n';
    // => (x - 0.1)^2, at a distance of 1.11e-17
}

static void roots() {
    std::cout << rootfactor::real_roots("x^3 - 2", 30)[0].re << '\n';
    // => 1.25992104989487316476721060728

    // x^2 - 0.5 I
    for (const auto& root : rootfactor::roots({"x", "I"}, {{1, {2, 0}}, rootfactor::exact_term(-0.5, {0, 1})})) {
        std::cout << root.value() << '\n';
    }
    // => (-0.5,-0.5)
    // => (0.5,0.5)
    std::cout << *rootfactor::roots_modulo("x^2 - 2", 7)[0].value.to_int64() << '\n';
    // => 3
    std::cout << rootfactor::minpoly("1.41421356237").polynomial << '\n';
    // => x^2 - 2
    std::cout << rootfactor::minpoly("sqrt(2) + sqrt(3)").polynomial << '\n';
    // => x^4 - 10*x^2 + 1
}

static void zeros_and_poles() {
    const auto found = rootfactor::exact_roots_over(rootfactor::Domain::reals(), "(x^2 - 2)/(3*x - 1)", 4);
    std::cout << *found.zeros[1].exact << " is near " << found.zeros[1].disc->re << '\n';
    // => sqrt(2) is near 1.414
    std::cout << "a pole at " << *found.poles[0].exact << '\n';
    // => a pole at 1/3
}

static void simplifying() {
    using rootfactor::Domain;

    const auto common = rootfactor::gcd(Domain::rationals(), {"x^2 - y^2", "x^2 + x*y"});
    std::cout << common << ", leaving " << common.cofactors()[0] << '\n';
    // => x + y, leaving x - y
    std::cout << rootfactor::cancel(Domain::rationals(), "1/x + 1/y").text(rootfactor::Format::Form) << '\n';
    // => rat(x + y, x*y)
    for (const auto& part : rootfactor::apart(Domain::rationals(), "a/(s^2*(s + a))", "s").fractions()) {
        std::cout << part.numerator << " over power " << part.power << " of " << part.factor << '\n';
    }
    // => -1/a over power 1 of s
    // => 1 over power 2 of s
    // => 1/a over power 1 of s + a
}

static void evidence() {
    const auto [product, certificate] = rootfactor::certify(rootfactor::Domain::rationals(), "x^4 + 4");
    std::cout << product << " by " << certificate.substr(0, 11) << '\n';
    // => (x^2 - 2*x + 2)*(x^2 + 2*x + 2) by {"format":1
    const auto [factors, steps] = rootfactor::explain_factors(rootfactor::Domain::rationals(), "x^5 - x - 1");
    std::cout << factors << ", from the " << steps.front().kind << " to the " << steps.back().kind << '\n';
    // => x^5 - x - 1, from the input to the proof
}

int main() {
    domains();
    exact_factors();
    tolerance();
    roots();
    zeros_and_poles();
    simplifying();
    evidence();
}
