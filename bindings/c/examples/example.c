/* Factors a polynomial given as text, and prints the answer and the size of each factor. */
#include <inttypes.h>
#include <rootfactor.h>
#include <stdio.h>

int main(int argc, char **argv) {
    const char *input = argc > 1 ? argv[1] : "x^3*y + x*y^3 - 2*x^2 - x*y - 2*y^2 + 2";
    rootfactor_answer *answer;
    if (rootfactor_factor_text(input, NULL, &answer) != ROOTFACTOR_STATUS_OK) {
        fprintf(stderr, "%s\n", rootfactor_last_error());
        return 1;
    }

    char *text;
    rootfactor_answer_text(answer, ROOTFACTOR_FORMAT_PLAIN, &text);
    puts(text);
    rootfactor_text_free(text);

    size_t count;
    rootfactor_answer_count(answer, &count);
    for (size_t i = 0; i < count; i++) {
        rootfactor_terms terms;
        uint64_t multiplicity;
        rootfactor_answer_factor(answer, i, &terms, &multiplicity);
        printf("%zu terms, multiplicity %" PRIu64 "\n", terms.term_count, multiplicity);
    }
    rootfactor_answer_free(answer);
    return 0;
}
