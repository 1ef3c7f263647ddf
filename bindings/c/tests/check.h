/* What the tests of the jobs over a domain share. */
#undef NDEBUG
#include <assert.h>
#include <math.h>
#include <rootfactor.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define OK(call) expect_status(call, ROOTFACTOR_STATUS_OK, "", __LINE__)
#define FAILS(call, status, words) expect_status(call, ROOTFACTOR_STATUS_##status, words, __LINE__)
#define INTEGER(number) (&(rootfactor_integer){.value = (number)})

/* The prime 2^89 - 1. */
static const uint8_t WIDE_BYTES[12] = {255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 1};
static const rootfactor_integer WIDE_PRIME = {1, WIDE_BYTES, sizeof WIDE_BYTES};

static inline void expect_status(rootfactor_status found, rootfactor_status expected, const char *words, int line) {
    if (found == expected && strstr(rootfactor_last_error(), words)) return;
    fprintf(stderr, "line %d: status %d, last error: %s\n", line, found, rootfactor_last_error());
    exit(1);
}

static inline void expect_same(const char *found, const char *expected) {
    if (strcmp(found, expected) == 0) return;
    fprintf(stderr, "found %s, expected %s\n", found, expected);
    exit(1);
}

static inline void expect_polynomial(const rootfactor_polynomial *polynomial, const char *expected) {
    char *text;
    OK(rootfactor_polynomial_text(polynomial, ROOTFACTOR_FORMAT_PLAIN, &text));
    expect_same(text, expected);
    rootfactor_text_free(text);
}

static inline rootfactor_product *over(const rootfactor_domain *domain, const char *text) {
    rootfactor_product *product;
    OK(rootfactor_factor_over_text(text, domain, NULL, &product));
    return product;
}

/* Frees the product. */
static inline void expect_product(rootfactor_product *product, const char *expected) {
    char *text;
    OK(rootfactor_product_text(product, ROOTFACTOR_FORMAT_PLAIN, &text));
    expect_same(text, expected);
    rootfactor_text_free(text);
    rootfactor_product_free(product);
}

static inline rootfactor_options *listing(const char *const *variables, size_t count) {
    rootfactor_options *options;
    OK(rootfactor_options_new(&options));
    OK(rootfactor_options_set_variables(options, variables, count));
    return options;
}

/* Runs `check` with options whose time is up, and with options that are cancelled. */
static inline void with_stopped_options(void (*check)(const rootfactor_options *, rootfactor_status)) {
    rootfactor_options *options = listing(NULL, 0);
    rootfactor_cancel *cancel;
    OK(rootfactor_options_set_timeout(options, 0));
    check(options, ROOTFACTOR_STATUS_TIMEOUT);
    OK(rootfactor_options_set_timeout(options, INFINITY));
    OK(rootfactor_cancel_new(&cancel));
    OK(rootfactor_options_set_cancel(options, cancel));
    OK(rootfactor_cancel_request(cancel));
    check(options, ROOTFACTOR_STATUS_CANCELLED);
    rootfactor_cancel_free(cancel);
    rootfactor_options_free(options);
}
