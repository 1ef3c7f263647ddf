/* Gcds, lowest terms and partial fractions: every part of a result, and every failure. */
#include "check.h"

static void expect_fraction(const rootfactor_fraction *fraction, rootfactor_format format, const char *expected) {
    char *text;
    OK(rootfactor_fraction_text(fraction, format, &text));
    expect_same(text, expected);
    rootfactor_text_free(text);
}

static size_t count_of(const rootfactor_simplified *result) {
    size_t count;
    OK(rootfactor_simplified_count(result, &count));
    return count;
}

static void a_gcd_has_its_cofactors(void) {
    const char *texts[] = {"4*x^2 - 4*y^2", "6*x + 6*y, 0"}, *order[] = {"y", "x"};
    rootfactor_options *options = listing(order, 2);
    rootfactor_simplified *result;
    const rootfactor_polynomial *polynomial;
    const rootfactor_fraction *fraction;
    OK(rootfactor_gcd_text(texts, 2, NULL, options, &result));
    OK(rootfactor_simplified_gcd(result, &polynomial));
    expect_polynomial(polynomial, "2*y + 2*x");
    assert(count_of(result) == 3);
    OK(rootfactor_simplified_cofactor(result, 0, &polynomial));
    expect_polynomial(polynomial, "-2*y + 2*x");
    FAILS(rootfactor_simplified_cofactor(result, 3, &polynomial), INVALID, "no cofactor 3");
    FAILS(rootfactor_simplified_fraction(result, &fraction), INVALID, "no fraction");
    rootfactor_simplified_free(result);
    rootfactor_options_free(options);
}

static void terms_are_matched_by_name(void) {
    // x^2 + 1 and y x + 2 y
    const char *x[] = {"x"}, *yx[] = {"y", "x"};
    const rootfactor_terms polynomials[] = {
        {x, 1, 2, (uint32_t[]){2, 0}, (rootfactor_integer[]){{.value = 1}, {.value = 1}}, NULL},
        {yx, 2, 2, (uint32_t[]){1, 1, 1, 0}, (rootfactor_integer[]){{.value = 1}, {.value = 2}}, NULL},
    };
    rootfactor_domain *domain;
    rootfactor_simplified *result;
    const rootfactor_polynomial *gcd;
    rootfactor_integer modulus;
    OK(rootfactor_domain_prime_field(INTEGER(5), &domain));
    OK(rootfactor_gcd_terms(polynomials, 2, domain, NULL, &result));
    OK(rootfactor_simplified_gcd(result, &gcd));
    expect_polynomial(gcd, "x + 2");
    OK(rootfactor_simplified_modulus(result, &modulus));
    assert(modulus.value == 5);
    rootfactor_simplified_free(result);
    rootfactor_domain_free(domain);
}

static void lowest_terms_have_both_sides(void) {
    rootfactor_simplified *result;
    const rootfactor_fraction *fraction;
    const rootfactor_polynomial *numerator, *denominator;
    OK(rootfactor_cancel_text("1/x + 1/y", NULL, NULL, &result));
    OK(rootfactor_simplified_fraction(result, &fraction));
    expect_fraction(fraction, ROOTFACTOR_FORMAT_FORM, "rat(x + y, x*y)");
    OK(rootfactor_fraction_sides(fraction, &numerator, &denominator));
    expect_polynomial(numerator, "x + y");
    expect_polynomial(denominator, "x*y");
    assert(count_of(result) == 0);
    FAILS(rootfactor_simplified_gcd(result, &numerator), INVALID, "not a gcd");
    rootfactor_simplified_free(result);
}

static void partial_fractions_have_every_part(void) {
    rootfactor_options *options = listing(NULL, 0);
    rootfactor_simplified *result;
    const rootfactor_fraction *fraction;
    const rootfactor_polynomial *factor;
    const rootfactor_step *steps;
    uint64_t power;
    size_t count;
    OK(rootfactor_options_set_steps(options, 1));
    OK(rootfactor_apart_text("s/a + 1/(s*(s + a)^2)", "s", NULL, options, &result));
    OK(rootfactor_simplified_variable_count(result, &count));
    assert(count == 2 && count_of(result) == 3);
    OK(rootfactor_simplified_fraction(result, &fraction));
    expect_fraction(fraction, ROOTFACTOR_FORMAT_PLAIN, "s/a");
    OK(rootfactor_simplified_partial_fraction(result, 2, &fraction, &factor, &power));
    expect_fraction(fraction, ROOTFACTOR_FORMAT_PLAIN, "-1/a");
    expect_polynomial(factor, "s + a");
    assert(power == 2);
    FAILS(rootfactor_simplified_partial_fraction(result, 3, &fraction, &factor, &power), INVALID, "there are 3");
    OK(rootfactor_simplified_steps(result, &steps, &count));
    assert(count > 0);
    expect_same(steps[0].kind, "input");
    rootfactor_simplified_free(result);
    rootfactor_options_free(options);
}

static void a_tolerance_says_what_it_did(void) {
    rootfactor_domain *domain;
    rootfactor_simplified *result;
    rootfactor_decimal above, below;
    const char *const *notes;
    size_t count;
    OK(rootfactor_domain_reals_within(1e-4, &domain));
    OK(rootfactor_apart_text("(s + 3.000001)/((s^2 + 2*s + 1.00001)*(s + 3))", NULL, domain, NULL, &result));
    OK(rootfactor_simplified_distance(result, &above));
    OK(rootfactor_simplified_denominator_distance(result, &below));
    OK(rootfactor_simplified_cancelled(result, &notes, &count));
    assert(above.value <= 1e-4 && 0 < below.value && below.value <= 1e-4 && count == 1);
    rootfactor_simplified_free(result);
    rootfactor_domain_free(domain);
}

static void every_job_ends_with(const char *text, const rootfactor_options *options, rootfactor_status status) {
    rootfactor_simplified *results[3];
    assert(rootfactor_gcd_text(&text, 1, NULL, options, &results[0]) == status);
    assert(rootfactor_cancel_text(text, NULL, options, &results[1]) == status);
    assert(rootfactor_apart_text(text, NULL, NULL, options, &results[2]) == status);
    assert(!results[0] && !results[1] && !results[2]);
}

static void every_job_stops(const rootfactor_options *options, rootfactor_status status) {
    every_job_ends_with("x^2 - 1", options, status);
}

static void failures_have_a_status(void) {
    rootfactor_simplified *result;
    size_t count;
    every_job_ends_with(NULL, NULL, ROOTFACTOR_STATUS_INVALID);
    every_job_ends_with("x^4000000000 + 1", NULL, ROOTFACTOR_STATUS_LIMIT);
    with_stopped_options(every_job_stops);
    FAILS(rootfactor_cancel_text("1/(x - x)", NULL, NULL, &result), INVALID, "zero");
    FAILS(rootfactor_cancel_text("1/xy", NULL, NULL, &result), INVALID, "ambiguous");
    FAILS(rootfactor_apart_text("1/(x + y)", NULL, NULL, NULL, &result), INVALID, "the variable argument");
    FAILS(rootfactor_gcd_text(NULL, 0, NULL, NULL, &result), INVALID, "at least one");
    FAILS(rootfactor_gcd_terms(NULL, 2, NULL, NULL, &result), INVALID, "null");
    FAILS(rootfactor_simplified_count(NULL, &count), INVALID, "null");
}

int main(void) {
    a_gcd_has_its_cofactors();
    terms_are_matched_by_name();
    lowest_terms_have_both_sides();
    partial_fractions_have_every_part();
    a_tolerance_says_what_it_did();
    failures_have_a_status();
    return 0;
}
