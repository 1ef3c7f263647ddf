/* Inexact coefficients through the C interface: the factors, their distance, stopping, and misuse. */
#include "check.h"

static rootfactor_domain *reals, *complex_numbers;

/* x^2 - 2*I */
static const rootfactor_terms TWO_I = {(const char *[]){"x", "I"}, 2, 2, (uint32_t[]){2, 0, 0, 1},
                                       (rootfactor_integer[]){{.value = 1}, {.value = -2}}, NULL};

static rootfactor_decimal distance_of(const rootfactor_product *product) {
    rootfactor_decimal distance;
    OK(rootfactor_product_distance(product, &distance));
    return distance;
}

static void a_nearby_product_comes_with_its_distance(void) {
    rootfactor_product *product = over(reals, "0.30000000000000004*x^2 - 0.3*y^2");
    /* 4e-17 / (0.3 sqrt(2)), rounded up. */
    expect_same(distance_of(product).text, "9.43e-17");
    assert(distance_of(product).value == 9.43e-17);
    expect_product(product, "0.3*(x - y)*(x + y)");

    const rootfactor_polynomial *factor;
    const double *doubles;
    int64_t multiplicity;
    product = over(reals, "x^2 - 0.2*x + 0.010000000000000002");
    OK(rootfactor_product_factor(product, 0, &factor, &multiplicity));
    OK(rootfactor_polynomial_doubles(factor, &doubles));
    assert(multiplicity == 2 && doubles[0] == 1 && doubles[1] == -0.1);
    FAILS(rootfactor_product_distance(product, NULL), INVALID, "distance is null");
    rootfactor_product_free(product);

    product = over(NULL, "0.30000000000000004*x");
    expect_same(distance_of(product).text, "0");
    rootfactor_product_free(product);
}

/* Frees the product. */
static void expect_unknowns(rootfactor_product *product, size_t unknowns, size_t factors) {
    size_t variable_count, count;
    OK(rootfactor_product_variable_count(product, &variable_count));
    OK(rootfactor_product_count(product, &count));
    assert(variable_count == unknowns && count == factors);
    rootfactor_product_free(product);
}

static void i_is_the_unit_only_over_the_complex_numbers(void) {
    rootfactor_product *product;
    expect_unknowns(over(complex_numbers, "x^2 - 2*I"), 1, 2);
    OK(rootfactor_factor_over_terms(&TWO_I, complex_numbers, NULL, &product));
    expect_unknowns(product, 1, 2);
    OK(rootfactor_factor_over_terms(&TWO_I, reals, NULL, &product));
    expect_unknowns(product, 2, 1);

    rootfactor_options *unlisted = listing(TWO_I.variables, 1), *listed = listing(TWO_I.variables, 2);
    OK(rootfactor_factor_over_text("x^2 - 2*I", complex_numbers, unlisted, &product));
    expect_unknowns(product, 1, 2);
    OK(rootfactor_factor_over_text("x^2 - 2*I", complex_numbers, listed, &product));
    expect_unknowns(product, 2, 1);
    rootfactor_options_free(unlisted);
    rootfactor_options_free(listed);
}

static void a_relative_tolerance_keeps_small_roots_apart(void) {
    const char *slow = "(s + 1e-7)*(s + 2e-7)";
    rootfactor_domain *relative;
    rootfactor_product *product;
    size_t count;
    OK(rootfactor_factor_over_text(slow, reals, NULL, &product));
    OK(rootfactor_product_count(product, &count));
    assert(count == 1);
    rootfactor_product_free(product);

    OK(rootfactor_domain_relative(reals, &relative));
    OK(rootfactor_factor_over_text(slow, relative, NULL, &product));
    OK(rootfactor_product_count(product, &count));
    assert(count == 2);
    rootfactor_product_free(product);
    rootfactor_domain_free(relative);
    FAILS(rootfactor_domain_relative(NULL, &relative), INVALID, "tolerance");
}

static void both_domains_stop(const rootfactor_options *options, rootfactor_status status) {
    rootfactor_product *product;
    assert(rootfactor_factor_over_text("x^2 - 2", reals, options, &product) == status && !product);
    assert(rootfactor_factor_over_terms(&TWO_I, complex_numbers, options, &product) == status && !product);
}

static void bad_input_is_refused(void) {
    rootfactor_product *product;
    const double tolerances[] = {0, -1e-9, 1, INFINITY, NAN};
    for (size_t i = 0; i < sizeof tolerances / sizeof *tolerances; i++) {
        rootfactor_domain *domain;
        OK(rootfactor_domain_reals_within(tolerances[i], &domain));
        FAILS(rootfactor_factor_over_text("x", domain, NULL, &product), INVALID, "tolerance");
        rootfactor_domain_free(domain);
    }
    FAILS(rootfactor_factor_over_text("1/2x", reals, NULL, &product), INVALID, "ambiguous");
    FAILS(rootfactor_factor_over_text("x^2 + 2i", complex_numbers, NULL, &product), INVALID, "ambiguous");
    FAILS(rootfactor_factor_over_text("nan*x + 1", reals, NULL, &product), INVALID, "finite");
    FAILS(rootfactor_factor_over_text("x^2000000000 + x + 1", reals, NULL, &product), LIMIT, "memory");
    FAILS(rootfactor_domain_complex_numbers_within(1e-9, NULL), INVALID, "domain is null");
    FAILS(rootfactor_product_distance(NULL, &(rootfactor_decimal){0}), INVALID, "product is null");
}

int main(void) {
    OK(rootfactor_domain_reals_within(1e-12, &reals));
    OK(rootfactor_domain_complex_numbers_within(1e-12, &complex_numbers));
    a_nearby_product_comes_with_its_distance();
    i_is_the_unit_only_over_the_complex_numbers();
    a_relative_tolerance_keeps_small_roots_apart();
    with_stopped_options(both_domains_stop);
    bad_input_is_refused();
    rootfactor_domain_free(reals);
    rootfactor_domain_free(complex_numbers);
    return 0;
}
