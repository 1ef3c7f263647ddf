// The C++ headers for the jobs over a domain: values, ownership and exceptions.
#undef NDEBUG
#include <cassert>
#include <rootfactor/domains.hpp>
#include <rootfactor/evidence.hpp>
#include <rootfactor/roots.hpp>
#include <rootfactor/simplify.hpp>

using namespace rootfactor;
using Names = std::vector<std::string>;

template <class Call>
static void throws(rootfactor_status status, const char* words, Call call) {
    try {
        call();
        assert(false);
    } catch (const Error& error) {
        assert(error.status() == status && std::string(error.what()).find(words) != std::string::npos);
    }
}

static void a_product_has_every_part() {
    const auto fraction = factor_over(Domain::number_field("sqrt(2)"), "sqrt(2)*(x^2 - 2)/y^3");
    assert(fraction.size() == 3 && fraction[2].multiplicity == -3 && !fraction[2].field && !fraction.modulus());
    assert((fraction.variables() == Names{"x", "y"} && fraction.constant().variables() == Names{"x", "y", "sqrt(2)"}));
    assert(fraction.constant().text(Format::Latex) == "\\sqrt{2}");
    assert(rootfactor::factor("gamma/2").text(Format::Sympy) == "Rational(1, 2)*Symbol('gamma')");

    const auto residues = factor_over(Domain::prime_field(5), {"x"}, {{1, {1}}, {1, {0}, 2}});
    assert(residues.text() == "x + 3" && residues.modulus() == Integer(5));
    assert(factor_over(Domain::rationals(), "1/x^2").text(Format::Python) == "1/x**2");
}

static void a_power_outlives_its_product() {
    const Power kept = factor_over(Domain::complex_numbers(), "(4*x^2 + 1)^3")[0];
    assert(kept.multiplicity == 3 && kept.conjugates == 2 && kept.field->text() == "a^2 + 1");
    const Term last = kept.polynomial.terms().at(1);
    assert((last.coefficient == 1 && last.denominator == 2 && last.exponents == std::vector<std::uint32_t>{0, 1}));
    assert((kept.polynomial.doubles() == std::vector<double>{1, 0.5}));
    assert(roots(kept.field->variables(), kept.field->terms()).at(1).value() == std::complex<double>(0, 1));
}

static void doubles_cross_exactly() {
    using Limits = std::numeric_limits<double>;
    for (double value : {0.1, -3.0, 0x1p53, -0x1.fffffffffffffp59, Limits::max(), Limits::denorm_min()}) {
        const auto constant = factor_over(Domain::rationals(), Names{}, {exact_term(value, {})}).constant();
        assert(constant.doubles() == std::vector<double>{value});
    }
    assert(factor({}, {exact_term(0.1, {})}).text() == "3602879701896397/36028797018963968");
    assert(factor({}, {exact_term(0, {})}).text() == "0");
    throws(ROOTFACTOR_STATUS_INVALID, "finite", [] { exact_term(Limits::quiet_NaN(), {}); });
    throws(ROOTFACTOR_STATUS_INVALID, "finite", [] { exact_term(Limits::infinity(), {}); });
}

static void rounded_doubles_factor_within_a_tolerance() {
    // (x - 0.1 I)^2
    const std::vector<Term> terms = {{1, {2, 0}}, exact_term(-0.2, {1, 1}), exact_term(-0.1 * 0.1, {0, 0})};
    const auto near = factor_over(Domain::complex_numbers_within(1e-12), {"x", "I"}, terms);
    assert(near.size() == 1 && near[0].multiplicity == 2 && near.variables() == Names{"x"});
    assert((near[0].polynomial.doubles() == std::vector<double>{1, -0.1}));
    assert(near.distance().value > 0 && near.distance().value < 1e-16);
    throws(ROOTFACTOR_STATUS_INVALID, "tolerance", [] { factor_over(Domain::reals_within(0), "x"); });

    assert(factor_over(Domain::reals_within(1e-9).relative(), "s^2 - 1e-14").text() == "(s - 1e-7)*(s + 1e-7)");
    throws(ROOTFACTOR_STATUS_INVALID, "tolerance", [] { Domain::complex_numbers().relative(); });
}

static void roots_are_values() {
    const auto real = real_roots({"t"}, {{1, {3}}, {-2, {0}}}, 4);
    assert(real.size() == 1 && real[0].re.text == "1.260" && real[0].im.text == "0" && real[0].radius.value < 1e-3);
    assert(roots("(x^2 + 1)^2").at(0).multiplicity == 2 && real_roots("x^2 + 1").empty());

    const Integer prime(false, {255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 1});  // 2^89 - 1
    auto below = prime.magnitude();
    below[0] -= 1;
    assert(roots_modulo({"x"}, {{1, {1}}, {1, {0}}}, prime).at(0).value == Integer(false, below));

    const auto found = minpoly("1.4142135623730958", {2, 2});
    assert(found.polynomial.text() == "x^2 - 2" && found.margin > 11 && found.noise == 3);
}

static void named_numbers_outlive_their_results() {
    const auto defined = factor_over(Domain::reals(), "x^5 - x - 1")[1].polynomial.definitions();
    assert(defined.size() == 3 && defined[0].name == "r1" && defined[2].polynomial.text() == "r^5 - r - 1");
    assert(defined[0].root.re.text == "1.167303978" && defined[1].root.im.value != 0);
    assert(factor_over(Domain::complex_numbers_listed(), "x^2 + 2").definitions().empty());

    const auto found = exact_roots_over(Domain::reals(), "(x^2 - 2)/(x^5 - x - 1)", 4);
    assert(found.zeros.at(1).exact->text(Format::Latex) == "\\sqrt{2}" && found.zeros[1].disc->re.text == "1.414");
    assert(!found.poles.at(0).exact && found.poles[0].name == found.definitions.at(0).name);
    assert(exact_roots_over(Domain::reals(), {"x"}, {{2, {1}}, {-1, {0}}}).zeros.at(0).exact->text() == "1/2");
    assert(minpoly_over(Domain::reals(), "cos(2*pi/11)").polynomial.definitions().size() == 1);
}

static void poles_are_never_dropped() {
    throws(ROOTFACTOR_STATUS_INVALID, "roots_over", [] { roots("1/x"); });
    throws(ROOTFACTOR_STATUS_INVALID, "roots_over", [] { roots_modulo("1/x", 7); });
    assert(roots("(x^2 - 1)/(x - 1)").size() == 1);

    const auto near = factor_over(Domain::reals_within(1e-9), "(x^2 - 1)/(x^2 + 3*x + 2.000000000000001)");
    assert(near.size() == 2 && near[1].multiplicity == -1 && near.denominator_distance().value > 0);
    assert(near.cancelled().at(0).find("x + 1") != std::string::npos);
    assert(factor_over(Domain::reals_within(1e-9), "x").cancelled().empty());
}

static void failures_throw() {
    const std::string cut("x\0+1", 4);
    throws(ROOTFACTOR_STATUS_INVALID, "zero byte", [&] { Domain::number_field(cut); });
    throws(ROOTFACTOR_STATUS_INVALID, "zero byte", [&] { roots(cut); });
    throws(ROOTFACTOR_STATUS_INVALID, "6 is not", [] { factor_over(Domain::prime_field(6), "x"); });
    throws(ROOTFACTOR_STATUS_INVALID, "one exponent", [] { roots_modulo({"x"}, {{1, {1, 2}}}, 7); });
    throws(ROOTFACTOR_STATUS_LIMIT, "bounds", [] { minpoly("sqrt(3)", {1}); });
    throws(ROOTFACTOR_STATUS_LIMIT, "bounds", [] { minpoly("sqrt(3)", {0, 2}); });

    Options late, cancelled;
    late.timeout = std::chrono::seconds(0);
    cancelled.cancel.emplace().request();
    for (auto status : {ROOTFACTOR_STATUS_TIMEOUT, ROOTFACTOR_STATUS_CANCELLED}) {
        const Options& options = status == ROOTFACTOR_STATUS_TIMEOUT ? late : cancelled;
        throws(status, "", [&] { factor_over(Domain::rationals(), "1/x", options); });
        throws(status, "", [&] { factor_over(Domain::complex_numbers(), {"x"}, {{1, {1}}}, options); });
        throws(status, "", [&] { roots("x", 5, options); });
        throws(status, "", [&] { roots_modulo("x", 5, options); });
        throws(status, "", [&] { minpoly("sqrt(2)", {}, options); });
    }
}

static void a_certificate_comes_with_its_factors() {
    const auto [answer, certificate] = certify(Domain::prime_field(5), "x^2 + 1");
    assert(answer.size() == 2 && certificate.find("\"proof\"") != std::string::npos);
    assert(certify(Domain::prime_field(5), {"x"}, {{1, {2}}, {1, {0}}}).certificate == certificate);
    throws(ROOTFACTOR_STATUS_INVALID, "certificate", [] { certify(Domain::reals(), "x^2 - 2"); });
}

/// Whether the steps are well formed, and have x^2 - 2 in a formula.
static bool mention_two(const std::vector<Step>& steps) {
    bool is_named = false;
    for (const auto& step : steps) {
        std::string joined;
        for (const auto& part : step.parts) {
            joined += part.text;
            is_named |= part.latex && part.latex->find("x^{2} - 2") != std::string::npos;
        }
        assert(joined == step.text && !step.kind.empty());
    }
    return is_named;
}

static void every_job_has_steps() {
    const std::vector<Term> terms = {{1, {2}}, {-2, {0}}};
    const auto factors = explain_factors(Domain::rationals(), "x^3 - 2*x");
    assert(factors.answer.size() == 2 && mention_two(factors.steps));
    assert(mention_two(explain_factors(Domain::reals(), {"x"}, terms).steps));
    const auto found = explain_roots(Domain::reals(), "x^2 - 2", 5, true);
    assert(found.answer.zeros[1].exact->text() == "sqrt(2)" && mention_two(found.steps));
    assert(mention_two(explain_roots(Domain::complex_numbers(), {"x"}, terms).steps));
    const auto minimal = explain_minpoly(Domain::rationals(), "sqrt(2)");
    assert(minimal.answer.polynomial.text() == "x^2 - 2" && mention_two(minimal.steps));
}

static void a_gcd_has_its_cofactors() {
    const auto found = gcd(Domain::rationals(), {"x^2 - 2", "x*y - sqrt(2)*y"});
    assert(found.polynomial().text() == "x - sqrt(2)" && (found.variables() == Names{"x", "y"}) && !found.modulus());

    // x^2 + 1 and x + 2
    const std::vector<std::vector<Term>> polynomials = {{{1, {2}}, {1, {0}}}, {{1, {1}}, {2, {0}}}};
    const auto cofactors = gcd(Domain::prime_field(5), {"x"}, polynomials).cofactors();
    assert(cofactors.size() == 2 && cofactors[0].text() == "x + 3" && cofactors[1].text() == "1");
    const auto [residues, steps] = explain_gcd(Domain::prime_field(5), {"x"}, polynomials);
    assert(residues.modulus() == Integer(5) && !steps.empty());
    assert(!explain_gcd(Domain::rationals(), {"x^2 - 1, x + 1"}).steps.empty());
}

static void fractions_outlive_their_results() {
    const auto [sum, steps] = explain_cancel(Domain::rationals(), "1/x + 1/y");
    assert(sum.text(Format::Form) == "rat(x + y, x*y)" && sum.numerator().text() == "x + y" && !steps.empty());
    assert(sum.denominator().text() == "x*y");

    const PartialFraction last = apart(Domain::rationals(), "1/(s*(s + a)^2)", "s").fractions().back();
    assert(last.numerator.text() == "-1/a" && last.numerator.denominator().text() == "a");
    assert(last.factor.text() == "s + a" && last.power == 2);
    const auto improper = explain_apart(Domain::rationals(), "x^2/(x + 1)");
    assert(improper.answer.polynomial().text() == "x - 1" && !improper.steps.empty());
    assert(apart(Domain::complex_numbers(), "1/(x^5 - x - 1)").definitions().size() == 5);

    const auto nearby = apart(Domain::reals_within(1e-4), "(s + 3.000001)/((s^2 + 2*s + 1.00001)*(s + 3))");
    assert(nearby.distance().value <= 1e-4 && nearby.denominator_distance().value > 0 && nearby.cancelled().size() == 1);
}

static void failures_to_simplify_throw() {
    throws(ROOTFACTOR_STATUS_INVALID, "zero", [] { cancel(Domain::rationals(), "1/(x - x)"); });
    throws(ROOTFACTOR_STATUS_INVALID, "variable", [] { apart(Domain::rationals(), "1/(x + y)"); });
    throws(ROOTFACTOR_STATUS_LIMIT, "limit", [] { gcd(Domain::rationals(), {"x^4000000000 + 1", "x"}); });
}

int main() {
    a_product_has_every_part();
    a_power_outlives_its_product();
    doubles_cross_exactly();
    rounded_doubles_factor_within_a_tolerance();
    roots_are_values();
    named_numbers_outlive_their_results();
    poles_are_never_dropped();
    failures_throw();
    a_certificate_comes_with_its_factors();
    every_job_has_steps();
    a_gcd_has_its_cofactors();
    fractions_outlive_their_results();
    failures_to_simplify_throw();
}
