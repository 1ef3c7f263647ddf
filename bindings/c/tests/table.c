/* Every row of the table of jobs and domains, which comes on standard input. */
#include "check.h"

enum { JOB, DOMAIN_NAME, SETTING, INPUT, EXPECTED, COLUMNS, LONGEST = 512 };

static int is(const char *text, const char *other) { return strcmp(text, other) == 0; }

/* A row that C has no way to ask for counts as refused. */
static const rootfactor_status NO_SUCH_CALL = ROOTFACTOR_STATUS_INVALID;

static void take_text(char *answer, char *text) {
    snprintf(answer, LONGEST, "%s", text);
    rootfactor_text_free(text);
}

static rootfactor_status factor(char *const *row, char *answer) {
    const char *name = row[DOMAIN_NAME], *setting = row[SETTING];
    rootfactor_domain *domain = NULL;
    if (is(name, "complex")) OK(rootfactor_domain_complex_numbers(&domain));
    else if (is(name, "number-field")) OK(rootfactor_domain_number_field(setting, &domain));
    else if (is(name, "prime-field")) OK(rootfactor_domain_prime_field(INTEGER(atoi(setting)), &domain));
    else if (is(name, "reals-within")) OK(rootfactor_domain_reals_within(atof(setting), &domain));
    else if (is(name, "complex-within")) OK(rootfactor_domain_complex_numbers_within(atof(setting), &domain));
    else if (!is(name, "rationals")) return NO_SUCH_CALL;
    rootfactor_product *product;
    rootfactor_status status = rootfactor_factor_over_text(row[INPUT], domain, NULL, &product);
    if (product) {
        char *text;
        OK(rootfactor_product_text(product, ROOTFACTOR_FORMAT_PLAIN, &text));
        take_text(answer, text);
    }
    rootfactor_product_free(product);
    rootfactor_domain_free(domain);
    return status;
}

static rootfactor_status roots(char *const *row, char *answer) {
    const int is_modular = is(row[DOMAIN_NAME], "prime-field"), is_real = is(row[DOMAIN_NAME], "reals");
    if (!is_modular && !is_real && !is(row[DOMAIN_NAME], "complex")) return NO_SUCH_CALL;
    rootfactor_roots *found;
    rootfactor_status status =
        is_modular ? rootfactor_find_roots_modulo_text(row[INPUT], INTEGER(atoi(row[SETTING])), NULL, &found)
                   : rootfactor_find_roots_text(row[INPUT], 4, is_real, NULL, &found);
    size_t count = 0;
    if (found) OK(rootfactor_roots_count(found, &count));
    for (size_t i = 0; i < count; i++) {
        const char *before = i ? "; " : "";
        const size_t used = strlen(answer);
        rootfactor_root root;
        if (is_modular) {
            rootfactor_integer residue;
            OK(rootfactor_roots_residue(found, i, &residue, &root.multiplicity));
            snprintf(answer + used, LONGEST - used, "%s%d %d", before, (int)residue.value, (int)root.multiplicity);
        } else {
            OK(rootfactor_roots_root(found, i, &root));
            snprintf(answer + used, LONGEST - used, "%s%s %s %d", before, root.re.text, root.im.text,
                     (int)root.multiplicity);
        }
    }
    rootfactor_roots_free(found);
    return status;
}

static rootfactor_status minpoly(char *const *row, char *answer) {
    if (!is(row[DOMAIN_NAME], "rationals")) return NO_SUCH_CALL;
    rootfactor_polynomial *found;
    rootfactor_status status = rootfactor_minpoly(row[INPUT], 0, NULL, NULL, &found, NULL, NULL);
    if (found) {
        char *text;
        OK(rootfactor_polynomial_text(found, ROOTFACTOR_FORMAT_PLAIN, &text));
        take_text(answer, text);
    }
    rootfactor_polynomial_free(found);
    return status;
}

int main(void) {
    char line[LONGEST];
    int rows = 0;
    while (fgets(line, sizeof line, stdin)) {
        if (line[0] == '#') continue;
        char *row[COLUMNS], answer[LONGEST] = "";
        for (int column = 0; column < COLUMNS; column++) row[column] = strtok(column ? NULL : line, "\t\r\n");
        rootfactor_status status = is(row[JOB], "factor")    ? factor(row, answer)
                                   : is(row[JOB], "roots")   ? roots(row, answer)
                                   : is(row[JOB], "minpoly") ? minpoly(row, answer)
                                                             : NO_SUCH_CALL;
        expect_same(status == ROOTFACTOR_STATUS_INVALID ? "refused" : answer, row[EXPECTED]);
        rows++;
    }
    assert(rows > 0);
    return 0;
}
