// Terms as input, and every job that example.c does not show. A comment that starts with an arrow is output.
#include <inttypes.h>
#include <rootfactor.h>
#include <stdio.h>
#include <stdlib.h>

static void check(rootfactor_status status) {
    if (status == ROOTFACTOR_STATUS_OK) return;
    fprintf(stderr, "%s\n", rootfactor_last_error());
    exit(1);
}

static void print(const rootfactor_polynomial *polynomial) {
    char *text;
    check(rootfactor_polynomial_text(polynomial, ROOTFACTOR_FORMAT_PLAIN, &text));
    puts(text);
    rootfactor_text_free(text);
}

static void terms(void) {
    // x^2 - 2^64 y^2
    const char *variables[] = {"x", "y"};
    const uint32_t exponents[] = {2, 0,  0, 2};
    const uint8_t wide[] = {0, 0, 0, 0, 0, 0, 0, 0, 1};
    const rootfactor_integer coefficients[] = {{.value = 1}, {.value = -1, .magnitude = wide, .length = sizeof wide}};
    const rootfactor_terms terms = {variables, 2, 2, exponents, coefficients, NULL};
    rootfactor_answer *answer;
    check(rootfactor_factor_terms(&terms, NULL, &answer));

    char *text;
    check(rootfactor_answer_text(answer, ROOTFACTOR_FORMAT_PLAIN, &text));
    puts(text);
    // => (x - 4294967296*y)*(x + 4294967296*y)
    rootfactor_text_free(text);
    rootfactor_answer_free(answer);
}

static void fraction_over_a_field(void) {
    rootfactor_domain *domain;
    rootfactor_product *product;
    size_t count;
    check(rootfactor_domain_number_field("sqrt(2)", &domain));
    check(rootfactor_factor_over_text("(x^2 - 2)/y^3", domain, NULL, &product));
    check(rootfactor_product_count(product, &count));
    for (size_t i = 0; i < count; i++) {
        const rootfactor_polynomial *factor;
        int64_t multiplicity;
        check(rootfactor_product_factor(product, i, &factor, &multiplicity));
        printf("power %" PRId64 " of ", multiplicity);
        print(factor);
    }
    // => power 1 of x - sqrt(2)
    // => power 1 of x + sqrt(2)
    // => power -3 of y
    rootfactor_product_free(product);
    rootfactor_domain_free(domain);
}

// Prints the factors of `input`, and frees the domain.
static void print_over(rootfactor_domain *domain, const char *input) {
    rootfactor_product *product;
    char *text;
    check(rootfactor_factor_over_text(input, domain, NULL, &product));
    check(rootfactor_product_text(product, ROOTFACTOR_FORMAT_PLAIN, &text));
    puts(text);
    rootfactor_text_free(text);
    rootfactor_product_free(product);
    rootfactor_domain_free(domain);
}

static void other_domains(void) {
    rootfactor_domain *domain;
    check(rootfactor_domain_prime_field(&(rootfactor_integer){.value = 5}, &domain));
    print_over(domain, "x^2 + y^2");
    // => (x + 2*y)*(x + 3*y)
    check(rootfactor_domain_complex_numbers(&domain));
    print_over(domain, "x^2 + y^2");
    // => prod(x + a*y, a^2 + 1 = 0)
}

static void tolerance(void) {
    rootfactor_domain *domain;
    rootfactor_product *product;
    rootfactor_decimal distance;
    char *text;
    check(rootfactor_domain_reals_within(1e-12, &domain));
    check(rootfactor_factor_over_text("0.30000000000000004*x^2 - 0.3*y^2", domain, NULL, &product));
    check(rootfactor_product_text(product, ROOTFACTOR_FORMAT_PLAIN, &text));
    check(rootfactor_product_distance(product, &distance));
    printf("%s, at a distance of %g\n", text, distance.value);
    // => 0.3*(x - y)*(x + y), at a distance of 9.43e-17
    rootfactor_text_free(text);
    rootfactor_product_free(product);
    rootfactor_domain_free(domain);
}

static void roots_and_minpoly(void) {
    rootfactor_roots *roots;
    rootfactor_root root;
    check(rootfactor_find_roots_text("x^2 - I", 6, 0, NULL, &roots));
    check(rootfactor_roots_root(roots, 1, &root));
    printf("%s + %si, within %g\n", root.re.text, root.im.text, root.radius.value);
    // => 0.707107 + 0.707107i, within 4e-07
    rootfactor_roots_free(roots);

    rootfactor_polynomial *polynomial;
    check(rootfactor_minpoly("1.41421356237", 0, NULL, NULL, &polynomial, NULL, NULL));
    print(polynomial);
    // => x^2 - 2
    rootfactor_polynomial_free(polynomial);
}

static void roots_modulo_a_prime(void) {
    rootfactor_roots *roots;
    rootfactor_integer residue;
    uint64_t multiplicity;
    check(rootfactor_find_roots_modulo_text("x^2 - 2", &(rootfactor_integer){.value = 7}, NULL, &roots));
    check(rootfactor_roots_residue(roots, 0, &residue, &multiplicity));
    printf("%" PRId64 "\n", residue.value);
    // => 3
    rootfactor_roots_free(roots);
}

static void zeros_and_poles(void) {
    rootfactor_domain *reals;
    rootfactor_roots *zeros;
    const rootfactor_roots *poles;
    rootfactor_entry entry;
    check(rootfactor_domain_reals(&reals));
    check(rootfactor_find_roots_over_text("(x^2 - 2)/(3*x - 1)", reals, 6, 1, NULL, &zeros));
    check(rootfactor_roots_entry(zeros, 1, &entry));
    printf("%s is near ", entry.disc->re.text);
    print(entry.exact);
    // => 1.41421 is near sqrt(2)
    check(rootfactor_roots_poles(zeros, &poles));
    check(rootfactor_roots_entry(poles, 0, &entry));
    print(entry.exact);
    // => 1/3
    rootfactor_roots_free(zeros);
    rootfactor_domain_free(reals);
}

static void simplifying(void) {
    const char *texts[] = {"x^2 - y^2", "x^2 + x*y"};
    rootfactor_simplified *result;
    const rootfactor_polynomial *polynomial, *denominator;
    check(rootfactor_gcd_text(texts, 2, NULL, NULL, &result));
    check(rootfactor_simplified_gcd(result, &polynomial));
    print(polynomial);
    // => x + y
    rootfactor_simplified_free(result);

    const rootfactor_fraction *fraction;
    check(rootfactor_cancel_text("1/x + 1/y", NULL, NULL, &result));
    check(rootfactor_simplified_fraction(result, &fraction));
    check(rootfactor_fraction_sides(fraction, &polynomial, &denominator));
    print(denominator);
    // => x*y
    rootfactor_simplified_free(result);

    uint64_t power;
    check(rootfactor_apart_text("1/(s*(s + a)^2)", "s", NULL, NULL, &result));
    check(rootfactor_simplified_partial_fraction(result, 2, &fraction, &polynomial, &power));
    printf("over power %" PRIu64 " of ", power);
    print(polynomial);
    // => over power 2 of s + a
    rootfactor_simplified_free(result);
}

static void evidence(void) {
    rootfactor_options *options;
    rootfactor_answer *answer;
    char *certificate;
    const rootfactor_step *steps;
    size_t count;
    check(rootfactor_options_new(&options));
    check(rootfactor_options_set_certificate(options, 1));
    check(rootfactor_options_set_steps(options, 1));
    check(rootfactor_factor_text("x^5 - x - 1", options, &answer));
    check(rootfactor_answer_certificate(answer, &certificate));
    printf("%.11s\n", certificate);
    // => {"format":1
    check(rootfactor_answer_steps(answer, &steps, &count));
    printf("from the %s to the %s\n", steps[0].kind, steps[count - 1].kind);
    // => from the input to the proof
    rootfactor_text_free(certificate);
    rootfactor_answer_free(answer);
    rootfactor_options_free(options);
}

int main(void) {
    terms();
    fraction_over_a_field();
    other_domains();
    tolerance();
    roots_and_minpoly();
    roots_modulo_a_prime();
    zeros_and_poles();
    simplifying();
    evidence();
    return 0;
}
