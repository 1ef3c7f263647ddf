/* Roots and minimal polynomials through the C interface: values, stopping, and misuse. */
#include "check.h"

/* x^2 - 2*I */
static const rootfactor_terms TWO_I = {(const char *[]){"x", "I"}, 2, 2, (uint32_t[]){2, 0, 0, 1},
                                       (rootfactor_integer[]){{.value = 1}, {.value = -2}}, NULL};
/* t^2 - 1 */
static const rootfactor_terms UNITS = {(const char *[]){"t"}, 1, 2, (uint32_t[]){2, 0},
                                       (rootfactor_integer[]){{.value = 1}, {.value = -1}}, NULL};

static size_t count_of(const rootfactor_roots *roots) {
    size_t count;
    OK(rootfactor_roots_count(roots, &count));
    return count;
}

static rootfactor_root root_at(const rootfactor_roots *roots, size_t index) {
    rootfactor_root root;
    OK(rootfactor_roots_root(roots, index, &root));
    return root;
}

static void a_root_is_a_disc(void) {
    rootfactor_roots *roots;
    OK(rootfactor_find_roots_text("(x^3 - 1)*(x^2 - 2)^2", 4, 0, NULL, &roots));
    assert(count_of(roots) == 5);
    rootfactor_root root = root_at(roots, 0);
    expect_same(root.re.text, "-1.414");
    expect_same(root.im.text, "0");
    expect_same(root.radius.text, "3e-4");
    assert(root.multiplicity == 2 && root.re.value == -1.414 && root.radius.value == 3e-4);
    expect_same(root_at(roots, 1).im.text, "-0.8660");
    expect_same(root_at(roots, 3).radius.text, "0");
    rootfactor_roots_free(roots);

    OK(rootfactor_find_roots_text("(x^2 + 1)*(x - 10^400)", 3, 1, NULL, &roots));
    assert(count_of(roots) == 1 && root_at(roots, 0).re.value == INFINITY);
    expect_same(root_at(roots, 0).re.text, "1.00e400");
    rootfactor_roots_free(roots);

    OK(rootfactor_find_roots_text("5", 3, 0, NULL, &roots));
    assert(count_of(roots) == 0);
    rootfactor_roots_free(roots);
}

/* Frees the roots. */
static void expect_last(rootfactor_roots *roots, double re, double im) {
    rootfactor_root root = root_at(roots, count_of(roots) - 1);
    assert(root.re.value == re && root.im.value == im);
    rootfactor_roots_free(roots);
}

static void beside_another_name_i_is_the_unit(void) {
    rootfactor_roots *roots;
    OK(rootfactor_find_roots_terms(&TWO_I, 5, 0, NULL, &roots));
    expect_last(roots, 1, 1);
    OK(rootfactor_find_roots_text("x^2 - 2*I", 5, 0, NULL, &roots));
    expect_last(roots, 1, 1);
    OK(rootfactor_find_roots_text("I - 3", 5, 0, NULL, &roots));
    expect_last(roots, 3, 0);

    rootfactor_options *unlisted = listing(TWO_I.variables, 1), *listed = listing(TWO_I.variables, 2);
    OK(rootfactor_find_roots_text("x^2 - 2*I", 5, 0, unlisted, &roots));
    expect_last(roots, 1, 1);
    FAILS(rootfactor_find_roots_text("x^2 - 2*I", 5, 0, listed, &roots), INVALID, "both x and I");
    rootfactor_options_free(unlisted);
    rootfactor_options_free(listed);
}

static void roots_modulo_a_prime_are_integers(void) {
    rootfactor_roots *roots;
    rootfactor_integer residue;
    uint64_t multiplicity;
    OK(rootfactor_find_roots_modulo_text("x*(x + 1)^3*(x^2 + 1)", INTEGER(7), NULL, &roots));
    OK(rootfactor_roots_residue(roots, 1, &residue, &multiplicity));
    assert(count_of(roots) == 2 && residue.value == 6 && residue.length == 0 && multiplicity == 3);
    FAILS(rootfactor_roots_residue(roots, 2, &residue, &multiplicity), INVALID, "no root 2");
    FAILS(rootfactor_roots_residue(roots, 0, NULL, &multiplicity), INVALID, "residue is null");
    FAILS(rootfactor_roots_root(roots, 0, &(rootfactor_root){.multiplicity = 0}), INVALID, "are modulo a prime");
    rootfactor_roots_free(roots);

    OK(rootfactor_find_roots_modulo_terms(&UNITS, &WIDE_PRIME, NULL, &roots));
    OK(rootfactor_roots_residue(roots, 1, &residue, &multiplicity));
    assert(residue.length == sizeof WIDE_BYTES && residue.magnitude[0] == 254 && residue.magnitude[11] == 1);
    rootfactor_roots_free(roots);
}

static void a_fraction_has_poles(void) {
    rootfactor_roots *roots;
    const rootfactor_roots *poles;
    rootfactor_integer residue;
    uint64_t multiplicity;
    OK(rootfactor_find_roots_text("(x - sqrt(2))/(x - 3)^2", 4, 0, NULL, &roots));
    OK(rootfactor_roots_poles(roots, &poles));
    assert(count_of(poles) == 1 && root_at(poles, 0).re.value == 3 && root_at(poles, 0).multiplicity == 2);
    expect_last(roots, 1.414, 0);

    OK(rootfactor_find_roots_modulo_text("1/(x + 1)", INTEGER(7), NULL, &roots));
    OK(rootfactor_roots_poles(roots, &poles));
    OK(rootfactor_roots_residue(poles, 0, &residue, &multiplicity));
    assert(count_of(roots) == 0 && residue.value == 6 && multiplicity == 1);
    rootfactor_roots_free(roots);

    OK(rootfactor_find_roots_over_terms(&UNITS, NULL, 0, 0, NULL, &roots));
    OK(rootfactor_roots_poles(roots, &poles));
    assert(count_of(roots) == 2 && !poles);
    FAILS(rootfactor_roots_root(roots, 0, &(rootfactor_root){.multiplicity = 0}), INVALID, "elements of a field");
    FAILS(rootfactor_roots_entry(roots, 2, &(rootfactor_entry){.multiplicity = 0}), INVALID, "no root 2");
    FAILS(rootfactor_roots_poles(roots, NULL), INVALID, "poles is null");
    FAILS(rootfactor_roots_definitions(roots, NULL, &(size_t){0}), INVALID, "definitions is null");
    rootfactor_roots_free(roots);
}

static void a_minimal_polynomial_comes_with_its_evidence(void) {
    rootfactor_polynomial *found;
    double margin;
    size_t noise;
    OK(rootfactor_minpoly("1.4142135623730958", 2, INTEGER(2), NULL, &found, &margin, &noise));
    expect_polynomial(found, "x^2 - 2");
    assert(margin > 11 && margin < 12 && noise == 3);
    rootfactor_polynomial_free(found);

    OK(rootfactor_minpoly("(1 + sqrt(5))/2", 0, NULL, NULL, &found, &margin, NULL));
    expect_polynomial(found, "x^2 - x - 1");
    assert(margin == INFINITY);
    rootfactor_polynomial_free(found);

    FAILS(rootfactor_minpoly("0.5", 0, NULL, NULL, &found, NULL, NULL), LIMIT, "more digits");
    FAILS(rootfactor_minpoly("sqrt(3)", 1, NULL, NULL, &found, NULL, NULL), LIMIT, "bounds");
    FAILS(rootfactor_minpoly("sqrt(3)", 0, INTEGER(2), NULL, &found, NULL, NULL), LIMIT, "bounds");
    FAILS(rootfactor_minpoly("sqrt(3)", 0, INTEGER(0), NULL, &found, NULL, NULL), INVALID, "at least 1");
    FAILS(rootfactor_minpoly("1/2sqrt(2)", 0, NULL, NULL, &found, NULL, NULL), INVALID, "ambiguous");
    FAILS(rootfactor_minpoly("1.5\xff", 0, NULL, NULL, &found, NULL, NULL), INVALID, "UTF-8");
    FAILS(rootfactor_minpoly(NULL, 0, NULL, NULL, &found, NULL, NULL), INVALID, "number is null");
    FAILS(rootfactor_minpoly("sqrt(3)", 0, NULL, NULL, NULL, NULL, NULL), INVALID, "polynomial is null");
    rootfactor_options *options = listing(UNITS.variables, 1);
    FAILS(rootfactor_minpoly("sqrt(3)", 0, NULL, options, &found, NULL, NULL), INVALID, "no variables");
    assert(!found);
    rootfactor_options_free(options);
    rootfactor_polynomial_free(NULL);
}

static void every_job_stops(const rootfactor_options *options, rootfactor_status status) {
    rootfactor_roots *roots;
    rootfactor_polynomial *found;
    assert(rootfactor_find_roots_text("x^2 - 2", 5, 0, options, &roots) == status && !roots);
    assert(rootfactor_find_roots_terms(&UNITS, 5, 1, options, &roots) == status);
    assert(rootfactor_find_roots_modulo_text("x^2 - 2", INTEGER(7), options, &roots) == status);
    assert(rootfactor_find_roots_modulo_terms(&UNITS, INTEGER(7), options, &roots) == status);
    assert(rootfactor_minpoly("1.41421356237", 0, NULL, options, &found, NULL, NULL) == status && !found);
    assert(rootfactor_minpoly("sqrt(2)", 0, NULL, options, &found, NULL, NULL) == status);
}

static void bad_input_is_refused(void) {
    rootfactor_roots *roots;
    const char *cases[][2] = {
        {NULL, "text is null"}, {"x + \xff", "UTF-8"}, {"x*y - 1", "one variable"}, {"0", "every number"},
        {"1/2x", "ambiguous"},  {"[1 -3 -4]", "list of coefficients"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        FAILS(rootfactor_find_roots_text(cases[i][0], 5, 0, NULL, &roots), INVALID, cases[i][1]);
        FAILS(rootfactor_find_roots_modulo_text(cases[i][0], INTEGER(7), NULL, &roots), INVALID, cases[i][1]);
    }
    FAILS(rootfactor_find_roots_text("x", 0, 0, NULL, &roots), INVALID, "one digit");
    FAILS(rootfactor_find_roots_text("x", SIZE_MAX, 0, NULL, &roots), LIMIT, "digits");
    FAILS(rootfactor_find_roots_text("x", 5, 0, NULL, NULL), INVALID, "roots is null");
    FAILS(rootfactor_find_roots_terms(NULL, 5, 0, NULL, &roots), INVALID, "terms is null");
    FAILS(rootfactor_find_roots_modulo_terms(&UNITS, INTEGER(91), NULL, &roots), INVALID, "91 is not");
    FAILS(rootfactor_find_roots_modulo_terms(&UNITS, NULL, NULL, &roots), INVALID, "prime is null");

    rootfactor_root root;
    FAILS(rootfactor_roots_count(NULL, &(size_t){0}), INVALID, "roots is null");
    OK(rootfactor_find_roots_text("x", 5, 0, NULL, &roots));
    FAILS(rootfactor_roots_root(roots, 1, &root), INVALID, "no root 1");
    FAILS(rootfactor_roots_root(roots, 0, NULL), INVALID, "root is null");
    FAILS(rootfactor_roots_residue(roots, 0, INTEGER(0), &root.multiplicity), INVALID, "not modulo a prime");
    rootfactor_roots_free(roots);
    rootfactor_roots_free(NULL);
}

/* The steps must be well formed, and one of their formulas must hold this text. */
static void expect_steps(const rootfactor_step *steps, size_t count, const char *formula) {
    int is_named = 0;
    for (const rootfactor_step *step = steps; step < steps + count; step++) {
        assert(*step->kind && strstr("input search check proof", step->kind));
        const char *rest = step->text;
        for (const rootfactor_step_part *part = step->parts; part < step->parts + step->part_count; part++) {
            assert(strncmp(rest, part->text, strlen(part->text)) == 0);
            rest += strlen(part->text);
            is_named |= part->latex && strstr(part->text, formula);
        }
        expect_same(rest, "");
    }
    assert(is_named);
}

static void every_job_has_steps(void) {
    rootfactor_options *options = listing(NULL, 0);
    const rootfactor_step *steps;
    size_t count;
    OK(rootfactor_options_set_steps(options, 1));

    rootfactor_answer *answer;
    OK(rootfactor_factor_text("x^3 - 2*x", options, &answer));
    OK(rootfactor_answer_steps(answer, &steps, &count));
    expect_steps(steps, count, "x^2 - 2");
    rootfactor_answer_free(answer);

    rootfactor_product *product;
    OK(rootfactor_factor_over_text("x - 2/x", NULL, options, &product));
    OK(rootfactor_product_steps(product, &steps, &count));
    expect_steps(steps, count, "x^2 - 2");
    rootfactor_product_free(product);

    rootfactor_roots *roots;
    OK(rootfactor_find_roots_text("x^2 - 2", 5, 0, options, &roots));
    OK(rootfactor_roots_steps(roots, &steps, &count));
    expect_steps(steps, count, "x^2 - 2");
    FAILS(rootfactor_roots_steps(roots, NULL, &count), INVALID, "steps is null");
    rootfactor_roots_free(roots);

    rootfactor_polynomial *polynomial;
    OK(rootfactor_minpoly("sqrt(2)", 0, NULL, options, &polynomial, NULL, NULL));
    OK(rootfactor_polynomial_steps(polynomial, &steps, &count));
    expect_steps(steps, count, "x^2 - 2");
    rootfactor_polynomial_free(polynomial);

    OK(rootfactor_options_set_steps(options, 0));
    OK(rootfactor_find_roots_text("x", 5, 0, options, &roots));
    OK(rootfactor_roots_steps(roots, &steps, &count));
    assert(count == 0);
    rootfactor_roots_free(roots);
    rootfactor_options_free(options);
}

static void only_factors_have_a_certificate(void) {
    rootfactor_options *options = listing(NULL, 0);
    rootfactor_answer *answer;
    rootfactor_product *product;
    char *first, *second;
    OK(rootfactor_options_set_certificate(options, 1));
    OK(rootfactor_factor_terms(&UNITS, options, &answer));
    OK(rootfactor_answer_certificate(answer, &first));
    OK(rootfactor_factor_over_text("t^2 - 1", NULL, options, &product));
    OK(rootfactor_product_certificate(product, &second));
    rootfactor_answer_free(answer);
    rootfactor_product_free(product);
    assert(strstr(first, "\"proof\""));
    expect_same(second, first);
    rootfactor_text_free(first);
    rootfactor_text_free(second);

    product = over(NULL, "x");
    OK(rootfactor_product_certificate(product, &first));
    assert(first == NULL);
    rootfactor_product_free(product);

    rootfactor_roots *roots;
    FAILS(rootfactor_find_roots_terms(&UNITS, 5, 0, options, &roots), INVALID, "certificate");
    FAILS(rootfactor_factor_over_text("1/x", NULL, options, &product), INVALID, "certificate");
    FAILS(rootfactor_answer_certificate(NULL, &first), INVALID, "answer is null");
    rootfactor_options_free(options);
}

int main(void) {
    a_root_is_a_disc();
    beside_another_name_i_is_the_unit();
    roots_modulo_a_prime_are_integers();
    a_fraction_has_poles();
    a_minimal_polynomial_comes_with_its_evidence();
    with_stopped_options(every_job_stops);
    bad_input_is_refused();
    only_factors_have_a_certificate();
    every_job_has_steps();
    return 0;
}
