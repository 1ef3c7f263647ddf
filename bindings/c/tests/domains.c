/* Factors over each domain through the C interface: values in both directions, stopping, and misuse. */
#include "check.h"

static rootfactor_domain *complex_numbers, *gaussian, *radical, *cubic, *five;

/* x^2 + y^2 */
static const rootfactor_terms SQUARES = {(const char *[]){"x", "y"}, 2, 2, (uint32_t[]){2, 0, 0, 2},
                                         (rootfactor_integer[]){{.value = 1}, {.value = 1}}, NULL};

static void expect_terms(const rootfactor_domain *domain, const rootfactor_terms *terms, const char *expected) {
    rootfactor_product *product;
    OK(rootfactor_factor_over_terms(terms, domain, NULL, &product));
    expect_product(product, expected);
}

static rootfactor_terms expect_factor(const rootfactor_product *product, size_t index, const char *text, int64_t times,
                                      const char *field, size_t conjugates) {
    const rootfactor_polynomial *factor, *found_field;
    int64_t multiplicity;
    size_t count;
    OK(rootfactor_product_factor(product, index, &factor, &multiplicity));
    OK(rootfactor_product_field(product, index, &found_field, &count));
    expect_polynomial(factor, text);
    assert(multiplicity == times && count == conjugates && !field == !found_field);
    if (field) expect_polynomial(found_field, field);
    rootfactor_terms terms;
    OK(rootfactor_polynomial_terms(factor, &terms));
    return terms;
}

static void expect_head(const rootfactor_product *product, const char *text, size_t unknowns, size_t numbers,
                        size_t factors, int64_t prime) {
    const rootfactor_polynomial *constant;
    rootfactor_terms terms;
    rootfactor_integer modulus;
    size_t variable_count, count;
    OK(rootfactor_product_constant(product, &constant));
    OK(rootfactor_polynomial_terms(constant, &terms));
    OK(rootfactor_product_variable_count(product, &variable_count));
    OK(rootfactor_product_count(product, &count));
    OK(rootfactor_product_modulus(product, &modulus));
    expect_polynomial(constant, text);
    assert(variable_count == unknowns && terms.variable_count == unknowns + numbers && count == factors);
    assert(modulus.value == prime && modulus.length == 0);
}

static void a_denominator_has_negative_multiplicities(void) {
    rootfactor_product *product = over(NULL, "3*(x^2 - 1)/(2*(x + 1)^3)");
    expect_head(product, "3/2", 1, 0, 2, 0);
    assert(!expect_factor(product, 0, "x - 1", 1, NULL, 1).denominators);
    expect_factor(product, 1, "x + 1", -2, NULL, 1);
    rootfactor_product_free(product);

    product = over(NULL, "x^(-2^63)");
    expect_factor(product, 0, "x", INT64_MIN, NULL, 1);
    rootfactor_product_free(product);
    FAILS(rootfactor_factor_over_text("x^(2^63)", NULL, NULL, &product), LIMIT, "multiplicity");

    product = over(NULL, "x - x");
    expect_head(product, "0", 1, 0, 0, 0);
    expect_product(product, "0");
    expect_terms(NULL, &SQUARES, "x^2 + y^2");
    /* A hint is not a note. */
    expect_product(over(NULL, "x^2 + I"), "I + x^2");
}

static void a_complex_factor_stands_for_its_conjugates(void) {
    rootfactor_product *product = over(complex_numbers, "(2x - 1)(x^2 + y^2)^3");
    expect_head(product, "2", 2, 1, 2, 0);
    rootfactor_terms terms = expect_factor(product, 0, "x - 1/2", 1, "a", 1);
    assert(terms.coefficients[1].value == -1 && terms.denominators[1].value == 2 && terms.denominators[0].value == 1);
    terms = expect_factor(product, 1, "x + a*y", 3, "a^2 + 1", 2);
    expect_same(terms.variables[2], "a");
    assert(!memcmp(terms.exponents, (uint32_t[]){1, 0, 0, 0, 1, 1}, 6 * sizeof(uint32_t)));

    const rootfactor_polynomial *factor;
    const double *doubles;
    OK(rootfactor_product_factor(product, 0, &factor, &(int64_t){0}));
    OK(rootfactor_polynomial_doubles(factor, &doubles));
    assert(doubles[0] == 1 && doubles[1] == -0.5);
    rootfactor_product_free(product);
    expect_terms(complex_numbers, &SQUARES, "prod(x + a*y, a^2 + 1 = 0)");

    rootfactor_options *options = listing((const char *[]){"i", "x"}, 2);
    FAILS(rootfactor_factor_over_text("x + i", complex_numbers, NULL, &product), INVALID, "ambiguous");
    OK(rootfactor_factor_over_text("x + i", complex_numbers, options, &product));
    expect_product(product, "i + x");
    rootfactor_options_free(options);
}

static void numbers_of_a_field_are_the_last_variables(void) {
    rootfactor_product *product = over(NULL, "sqrt(2)*(x^2 - 2)/3");
    expect_head(product, "1/3*sqrt(2)", 1, 1, 2, 0);
    expect_same(expect_factor(product, 0, "x - sqrt(2)", 1, NULL, 1).variables[1], "sqrt(2)");
    rootfactor_product_free(product);

    product = over(cubic, "x^3 - x - 1");
    expect_factor(product, 1, "x^2 + a*x + a^2 - 1", 1, "a^3 - a - 1", 1);
    rootfactor_product_free(product);

    /* A variable is a number only if the field names it. */
    rootfactor_terms terms = SQUARES;
    expect_terms(gaussian, &terms, "(x - I*y)*(x + I*y)");
    terms.variables = (const char *[]){"I", "x"};
    expect_terms(gaussian, &terms, "(x - 1)*(x + 1)");
    expect_terms(radical, &terms, "I^2 + x^2");
    terms.variables = (const char *[]){"ab", "a"};
    OK(rootfactor_factor_over_terms(&terms, cubic, NULL, &product));
    expect_head(product, "1", 1, 1, 1, 0);
    expect_product(product, "1*ab^2 + a^2");
}

static void a_prime_field_gives_residues(void) {
    rootfactor_product *product = over(five, "3*(x^2 + y^2)/x");
    expect_head(product, "3", 2, 0, 3, 5);
    expect_product(product, "3*(x + 2*y)*(x + 3*y)/x");
    expect_terms(five, &SQUARES, "(x + 2*y)*(x + 3*y)");

    product = over(NULL, "Factor[x^2 + 1, Modulus -> 2]");
    expect_head(product, "1", 1, 0, 1, 2);
    expect_product(product, "(x + 1)^2");

    rootfactor_domain *wide;
    rootfactor_integer modulus;
    OK(rootfactor_domain_prime_field(&WIDE_PRIME, &wide));
    product = over(wide, "x - 1");
    rootfactor_domain_free(wide);
    OK(rootfactor_product_modulus(product, &modulus));
    assert(modulus.length == sizeof WIDE_BYTES && !memcmp(modulus.magnitude, WIDE_BYTES, sizeof WIDE_BYTES));
    expect_product(product, "x + 618970019642690137449562110");
}

static void every_domain_stops(const rootfactor_options *options, rootfactor_status status) {
    const rootfactor_domain *domains[] = {NULL, complex_numbers, gaussian, five};
    for (size_t i = 0; i < sizeof domains / sizeof *domains; i++) {
        rootfactor_product *product;
        assert(rootfactor_factor_over_text("x^2 + y^2", domains[i], options, &product) == status && !product);
        assert(rootfactor_factor_over_terms(&SQUARES, domains[i], options, &product) == status && !product);
    }
}

static void bad_input_is_refused(void) {
    rootfactor_domain *composite, *reducible;
    OK(rootfactor_domain_prime_field(INTEGER(91), &composite));
    OK(rootfactor_domain_number_field("a^2 - 1", &reducible));
    const struct {
        const rootfactor_domain *domain;
        const char *text, *words;
    } cases[] = {
        {NULL, NULL, "text is null"},
        {NULL, "x + \xff", "UTF-8"},
        {NULL, "1/(x - x)", "column 3: division by zero"},
        {NULL, "sqrt(x)", "a variable has no root"},
        {NULL, "1/2x", "ambiguous"},
        {NULL, "sin(x)^2 - 1", "no identity"},
        {gaussian, "ab + ac", "ambiguous"},
        {composite, "x", "91 is not"},
        {reducible, "x", "irreducible"},
        {five, "x - sqrt(2)", "does not go with"},
        {five, "Factor[x, Modulus -> 7]", "two different moduli"},
        {cubic, "Factor[x, Modulus -> 7]", "does not go with"},
        {complex_numbers, "x - sqrt(2)", "use the domain of the listed complex numbers"},
        {complex_numbers, "Factor[x, Modulus -> 7]", "rational coefficients"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        rootfactor_product *product;
        FAILS(rootfactor_factor_over_text(cases[i].text, cases[i].domain, NULL, &product), INVALID, cases[i].words);
        assert(!product);
    }
    rootfactor_domain_free(composite);
    rootfactor_domain_free(reducible);
}

static void the_rational_calls_take_only_polynomials(void) {
    const char *texts[] = {"1/x", "x^-2", "x - sqrt(2)", "sin(x)", "Factor[x^2 + 1, Modulus -> 2]",
                           "factor(x**2 + 1, gaussian=True)"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        rootfactor_answer *answer;
        FAILS(rootfactor_factor_text(texts[i], NULL, &answer), INVALID, "");
    }
}

static void bad_arguments_are_refused(void) {
    rootfactor_domain *domain;
    FAILS(rootfactor_domain_complex_numbers(NULL), INVALID, "domain is null");
    FAILS(rootfactor_domain_number_field(NULL, &domain), INVALID, "field is null");
    FAILS(rootfactor_domain_number_field("\xff", &domain), INVALID, "UTF-8");
    FAILS(rootfactor_domain_prime_field(NULL, &domain), INVALID, "prime is null");
    FAILS(rootfactor_domain_prime_field(&(rootfactor_integer){1, NULL, 3}, &domain), INVALID, "magnitude is null");
    assert(!domain);

    rootfactor_product *product;
    const rootfactor_polynomial *part;
    int64_t multiplicity;
    size_t count;
    char *text;
    FAILS(rootfactor_factor_over_terms(NULL, five, NULL, &product), INVALID, "terms is null");
    FAILS(rootfactor_factor_over_text("x", five, NULL, NULL), INVALID, "product is null");
    FAILS(rootfactor_product_count(NULL, &count), INVALID, "product is null");
    FAILS(rootfactor_product_variable_count(NULL, &count), INVALID, "product is null");
    FAILS(rootfactor_polynomial_text(NULL, ROOTFACTOR_FORMAT_PLAIN, &text), INVALID, "polynomial is null");

    product = over(NULL, "x");
    FAILS(rootfactor_product_factor(product, 1, &part, &multiplicity), INVALID, "no factor 1");
    FAILS(rootfactor_product_field(product, SIZE_MAX, &part, &count), INVALID, "no factor");
    FAILS(rootfactor_product_factor(product, 0, NULL, &multiplicity), INVALID, "factor is null");
    FAILS(rootfactor_product_field(product, 0, &part, NULL), INVALID, "conjugates is null");
    FAILS(rootfactor_product_constant(product, NULL), INVALID, "constant is null");
    FAILS(rootfactor_product_modulus(product, NULL), INVALID, "modulus is null");
    FAILS(rootfactor_product_text(product, 9, &text), INVALID, "format");
    OK(rootfactor_product_constant(product, &part));
    FAILS(rootfactor_polynomial_terms(part, NULL), INVALID, "terms is null");
    FAILS(rootfactor_polynomial_doubles(part, NULL), INVALID, "doubles is null");
    rootfactor_product_free(product);
    rootfactor_product_free(NULL);
    rootfactor_domain_free(NULL);
}

int main(void) {
    OK(rootfactor_domain_complex_numbers(&complex_numbers));
    OK(rootfactor_domain_number_field("I", &gaussian));
    OK(rootfactor_domain_number_field("sqrt(2)", &radical));
    OK(rootfactor_domain_number_field("a^3 - a - 1", &cubic));
    OK(rootfactor_domain_prime_field(INTEGER(5), &five));

    a_denominator_has_negative_multiplicities();
    a_complex_factor_stands_for_its_conjugates();
    numbers_of_a_field_are_the_last_variables();
    a_prime_field_gives_residues();
    with_stopped_options(every_domain_stops);
    bad_input_is_refused();
    the_rational_calls_take_only_polynomials();
    bad_arguments_are_refused();

    rootfactor_domain *domains[] = {complex_numbers, gaussian, radical, cubic, five};
    for (size_t i = 0; i < sizeof domains / sizeof *domains; i++) rootfactor_domain_free(domains[i]);
    return 0;
}
