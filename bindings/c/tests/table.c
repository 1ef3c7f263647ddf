/* Every row of the table of jobs and domains, which comes on standard input. */
#include "check.h"

enum { JOB, DOMAIN_NAME, SETTING, INPUT, EXPECTED, COLUMNS, LONGEST = 512 };

static int is(const char *text, const char *other) { return strcmp(text, other) == 0; }

static rootfactor_domain *domain_of(const char *name, const char *setting) {
    rootfactor_domain *domain = NULL;
    if (is(name, "reals")) OK(rootfactor_domain_reals(&domain));
    else if (is(name, "complex")) OK(rootfactor_domain_complex_numbers(&domain));
    else if (is(name, "complex-listed")) OK(rootfactor_domain_complex_numbers_listed(&domain));
    else if (is(name, "number-field")) OK(rootfactor_domain_number_field(setting, &domain));
    else if (is(name, "prime-field")) OK(rootfactor_domain_prime_field(INTEGER(atoi(setting)), &domain));
    else if (is(name, "reals-within")) OK(rootfactor_domain_reals_within(atof(setting), &domain));
    else if (is(name, "complex-within")) OK(rootfactor_domain_complex_numbers_within(atof(setting), &domain));
    else expect_same(name, "rationals");
    return domain;
}

static void append(char *answer, const char *text) { strncat(answer, text, LONGEST - 1 - strlen(answer)); }

static void append_polynomial(char *answer, const rootfactor_polynomial *polynomial) {
    char *text;
    OK(rootfactor_polynomial_text(polynomial, ROOTFACTOR_FORMAT_PLAIN, &text));
    append(answer, text);
    rootfactor_text_free(text);
}

static rootfactor_status factor(const char *input, const rootfactor_domain *domain, char *answer) {
    rootfactor_product *product;
    rootfactor_status status = rootfactor_factor_over_text(input, domain, NULL, &product);
    if (product) {
        char *text;
        OK(rootfactor_product_text(product, ROOTFACTOR_FORMAT_PLAIN, &text));
        append(answer, text);
        answer[strcspn(answer, "\n")] = 0;
        rootfactor_text_free(text);
    }
    rootfactor_product_free(product);
    return status;
}

/* The zeros or the poles, with this sign on their multiplicities. */
static void append_roots(char *answer, const rootfactor_roots *roots, int sign) {
    size_t count = 0;
    if (roots) OK(rootfactor_roots_count(roots, &count));
    for (size_t i = 0; i < count; i++) {
        rootfactor_entry root;
        char text[LONGEST];
        OK(rootfactor_roots_entry(roots, i, &root));
        if (*answer) append(answer, "; ");
        if (root.exact) {
            append_polynomial(answer, root.exact);
        } else if (root.name) {
            append(answer, root.name);
        } else {
            snprintf(text, sizeof text, "%s %s", root.disc->re.text, root.disc->im.text);
            append(answer, text);
        }
        snprintf(text, sizeof text, " %d", sign * (int)root.multiplicity);
        append(answer, text);
    }
}

static rootfactor_status roots(const char *input, const rootfactor_domain *domain, int exact, char *answer) {
    rootfactor_roots *found;
    const rootfactor_roots *poles = NULL;
    rootfactor_status status = rootfactor_find_roots_over_text(input, domain, 4, exact, NULL, &found);
    if (found) OK(rootfactor_roots_poles(found, &poles));
    append_roots(answer, found, 1);
    append_roots(answer, poles, -1);
    rootfactor_roots_free(found);
    return status;
}

static rootfactor_status minpoly(const char *input, const rootfactor_domain *domain, char *answer) {
    rootfactor_polynomial *found;
    rootfactor_status status = rootfactor_minpoly_over(input, domain, 0, NULL, NULL, &found, NULL, NULL);
    if (found) append_polynomial(answer, found);
    rootfactor_polynomial_free(found);
    return status;
}

static rootfactor_status simplify(const char *job, const char *input, const rootfactor_domain *domain, char *answer) {
    rootfactor_simplified *result;
    rootfactor_status status = is(job, "gcd")      ? rootfactor_gcd_text(&input, 1, domain, NULL, &result)
                               : is(job, "cancel") ? rootfactor_cancel_text(input, domain, NULL, &result)
                                                   : rootfactor_apart_text(input, NULL, domain, NULL, &result);
    if (result) {
        char *text;
        OK(rootfactor_simplified_text(result, ROOTFACTOR_FORMAT_PLAIN, &text));
        append(answer, text);
        rootfactor_text_free(text);
    }
    rootfactor_simplified_free(result);
    return status;
}

static rootfactor_status run(const char *job, const char *input, const rootfactor_domain *domain, char *answer) {
    if (is(job, "factor")) return factor(input, domain, answer);
    if (is(job, "roots") || is(job, "exact-roots")) return roots(input, domain, is(job, "exact-roots"), answer);
    if (is(job, "gcd") || is(job, "cancel") || is(job, "apart")) return simplify(job, input, domain, answer);
    expect_same(job, "minpoly");
    return minpoly(input, domain, answer);
}

int main(void) {
    char line[LONGEST];
    int rows = 0;
    while (fgets(line, sizeof line, stdin)) {
        if (line[0] == '#') continue;
        char *row[COLUMNS], answer[LONGEST] = "";
        for (int column = 0; column < COLUMNS; column++) row[column] = strtok(column ? NULL : line, "\t\r\n");
        rootfactor_domain *domain = domain_of(row[DOMAIN_NAME], row[SETTING]);
        rootfactor_status status = run(row[JOB], row[INPUT], domain, answer);
        rootfactor_domain_free(domain);
        expect_same(status == ROOTFACTOR_STATUS_INVALID ? "refused" : answer, row[EXPECTED]);
        rows++;
    }
    assert(rows > 0);
    return 0;
}
