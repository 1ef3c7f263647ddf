/* The C interface: values in both directions, and every way to misuse it. */
#undef NDEBUG
#include <assert.h>
#include <math.h>
#include <rootfactor.h>
#include <string.h>

#define OK(call) assert((call) == ROOTFACTOR_STATUS_OK)
#define FAILS(call, status, words) assert((call) == ROOTFACTOR_STATUS_##status && strstr(rootfactor_last_error(), words))

static const char *const XY[] = {"x", "y"};

static void expect_text(rootfactor_answer *answer, rootfactor_format format, const char *expected) {
    char *text;
    OK(rootfactor_answer_text(answer, format, &text));
    assert(strcmp(text, expected) == 0);
    rootfactor_text_free(text);
    rootfactor_answer_free(answer);
}

/* x^2/3 - 2^144*y^2/3, with one denominator negative. */
static void wide_coefficients_cross_as_bytes(void) {
    const uint8_t wide[19] = {[18] = 1}, root[10] = {[9] = 1};
    const uint32_t exponents[] = {0, 2, 2, 0};
    const rootfactor_integer coefficients[] = {{1, wide, sizeof wide}, {.value = 1}};
    const rootfactor_integer denominators[] = {{.value = -3}, {.value = 3}};
    const rootfactor_terms input = {XY, 2, 2, exponents, coefficients, denominators};
    rootfactor_answer *answer;
    OK(rootfactor_factor_terms(&input, NULL, &answer));

    rootfactor_integer numerator, denominator;
    OK(rootfactor_answer_constant(answer, &numerator, &denominator));
    assert(numerator.value == 1 && numerator.length == 0 && denominator.value == 3);
    size_t count;
    OK(rootfactor_answer_count(answer, &count));
    assert(count == 2);
    int64_t signs = 1;
    for (size_t i = 0; i < count; i++) {
        rootfactor_terms terms;
        uint64_t multiplicity;
        OK(rootfactor_answer_factor(answer, i, &terms, &multiplicity));
        assert(multiplicity == 1 && terms.term_count == 2 && !terms.denominators && !strcmp(terms.variables[1], "y"));
        assert(!memcmp(terms.exponents, (uint32_t[]){1, 0, 0, 1}, 4 * sizeof(uint32_t)));
        assert(terms.coefficients[1].length == sizeof root);
        assert(!memcmp(terms.coefficients[1].magnitude, root, sizeof root));
        signs *= terms.coefficients[1].value;
    }
    assert(signs == -1);
    rootfactor_answer_free(answer);

    OK(rootfactor_factor_terms(&(rootfactor_terms){0}, NULL, &answer));
    expect_text(answer, ROOTFACTOR_FORMAT_PLAIN, "0");
}

static void options_take_effect(void) {
    rootfactor_options *options;
    rootfactor_cancel *cancel;
    rootfactor_answer *answer;
    const char *input = "x^3*y + x*y^3 - 2*x^2 - x*y - 2*y^2 + 2";
    OK(rootfactor_options_new(&options));
    OK(rootfactor_options_set_threads(options, 2));
    OK(rootfactor_options_set_seed(options, 7));
    OK(rootfactor_options_set_variables(options, (const char *[]){"y", "x"}, 2));
    for (int method = ROOTFACTOR_METHOD_AUTO; method <= ROOTFACTOR_METHOD_MODULAR; method++) {
        OK(rootfactor_options_set_method(options, method));
        OK(rootfactor_factor_text(input, options, &answer));
        expect_text(answer, ROOTFACTOR_FORMAT_PYTHON, "(y*x - 2)*(y**2 + x**2 - 1)");
    }
    OK(rootfactor_options_set_timeout(options, 0));
    FAILS(rootfactor_factor_text(input, options, &answer), TIMEOUT, "time-out");
    OK(rootfactor_options_set_timeout(options, INFINITY));

    OK(rootfactor_cancel_new(&cancel));
    OK(rootfactor_options_set_cancel(options, cancel));
    OK(rootfactor_cancel_request(cancel));
    rootfactor_cancel_free(cancel);
    FAILS(rootfactor_factor_text(input, options, &answer), CANCELLED, "cancel");
    assert(answer == NULL);

    FAILS(rootfactor_options_set_method(options, 4), INVALID, "method");
    FAILS(rootfactor_options_set_timeout(options, -1), INVALID, "time-out");
    FAILS(rootfactor_options_set_timeout(options, NAN), INVALID, "time-out");
    FAILS(rootfactor_options_set_cancel(options, NULL), INVALID, "cancel is null");
    FAILS(rootfactor_options_set_variables(options, (const char *[]){NULL}, 1), INVALID, "null");
    rootfactor_options_free(options);
}

static void bad_input_is_refused(void) {
    rootfactor_answer *answer;
    FAILS(rootfactor_factor_text("x + * y", NULL, &answer), INVALID, "column 5");
    FAILS(rootfactor_factor_text("1/2x", NULL, &answer), INVALID, "ambiguous");
    /* A hint is not a note. */
    OK(rootfactor_factor_text("x^2 + I", NULL, &answer));
    rootfactor_answer_free(answer);
    FAILS(rootfactor_factor_text("x + \xff", NULL, &answer), INVALID, "UTF-8");
    FAILS(rootfactor_factor_text("x^99999999999 + 1", NULL, &answer), LIMIT, "limit");

    const uint32_t exponents[] = {1, 1};
    const rootfactor_integer one = {.value = 1}, zero = {0}, hollow = {1, NULL, 3};
    const struct {
        rootfactor_terms terms;
        const char *words;
    } cases[] = {
        {{NULL, 2, 1, exponents, &one, NULL}, "variables is null"},
        {{XY, 2, 1, NULL, &one, NULL}, "exponents is null"},
        {{XY, 2, 1, exponents, NULL, NULL}, "coefficients is null"},
        {{XY, 2, 1, exponents, &hollow, NULL}, "magnitude is null"},
        {{XY, 2, 1, exponents, &one, &zero}, "zero"},
        {{XY, 2, SIZE_MAX, exponents, &one, NULL}, "entries"},
        {{(const char *[]){"x", "x"}, 2, 1, exponents, &one, NULL}, "twice"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        FAILS(rootfactor_factor_terms(&cases[i].terms, NULL, &answer), INVALID, cases[i].words);
    }
}

static void null_arguments_are_refused(void) {
    rootfactor_answer *answer;
    rootfactor_terms terms;
    rootfactor_integer integer;
    uint64_t multiplicity;
    size_t count;
    char *text;
    FAILS(rootfactor_factor_text(NULL, NULL, &answer), INVALID, "text is null");
    FAILS(rootfactor_factor_text("x", NULL, NULL), INVALID, "answer is null");
    FAILS(rootfactor_factor_terms(NULL, NULL, &answer), INVALID, "terms is null");
    FAILS(rootfactor_options_new(NULL), INVALID, "options is null");
    FAILS(rootfactor_cancel_request(NULL), INVALID, "cancel is null");
    FAILS(rootfactor_options_set_threads(NULL, 1), INVALID, "options is null");
    FAILS(rootfactor_answer_count(NULL, &count), INVALID, "answer is null");

    OK(rootfactor_factor_text("x", NULL, &answer));
    FAILS(rootfactor_answer_count(answer, NULL), INVALID, "count is null");
    FAILS(rootfactor_answer_constant(answer, &integer, NULL), INVALID, "denominator is null");
    FAILS(rootfactor_answer_factor(answer, 0, NULL, &multiplicity), INVALID, "terms is null");
    FAILS(rootfactor_answer_factor(answer, 1, &terms, &multiplicity), INVALID, "no factor 1");
    FAILS(rootfactor_answer_text(answer, 9, &text), INVALID, "format");
    FAILS(rootfactor_answer_factor_text(answer, 0, ROOTFACTOR_FORMAT_PLAIN, NULL), INVALID, "text is null");
    rootfactor_answer_free(answer);

    rootfactor_answer_free(NULL);
    rootfactor_options_free(NULL);
    rootfactor_cancel_free(NULL);
    rootfactor_text_free(NULL);
}

int main(void) {
    assert(strcmp(rootfactor_last_error(), "") == 0);
    wide_coefficients_cross_as_bytes();
    options_take_effect();
    bad_input_is_refused();
    null_arguments_are_refused();
    return 0;
}
