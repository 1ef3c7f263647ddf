/* The native methods that read and free a result.
 * Java passes only live handles and indices in range, so a function that only points into a result cannot fail. */
#include "values.h"

/* Copies and frees the text that a call with this status has left, if any. */
static jbyteArray take_text(JNIEnv *env, rootfactor_status status, char **text) {
    jbyteArray bytes = succeeded(env, status) && *text ? to_text(env, *text) : NULL;
    rootfactor_text_free(*text);
    return bytes;
}

#define COUNT(name, function)              \
    NATIVE(jint, name, jlong handle) {     \
        size_t count = 0;                  \
        function(POINTER(handle), &count); \
        return to_count(env, count);       \
    }

COUNT(answerCount, rootfactor_answer_count)
COUNT(productCount, rootfactor_product_count)
COUNT(productVariableCount, rootfactor_product_variable_count)
COUNT(simplifiedCount, rootfactor_simplified_count)
COUNT(simplifiedVariableCount, rootfactor_simplified_variable_count)
COUNT(rootCount, rootfactor_roots_count)

NATIVE(jobject, answerConstant, jlong answer) {
    rootfactor_integer constant[2];
    rootfactor_answer_constant(POINTER(answer), &constant[0], &constant[1]);
    return to_packed(env, constant, 2);
}

NATIVE(jobject, answerFactor, jlong answer, jint index, jlongArray multiplicity) {
    rootfactor_terms terms;
    uint64_t times;
    rootfactor_answer_factor(POINTER(answer), (size_t)index, &terms, &times);
    (*env)->SetLongArrayRegion(env, multiplicity, 0, 1, &(jlong){(jlong)times});
    return to_flat(env, &terms);
}

NATIVE(jbyteArray, answerText, jlong answer, jint index, jint format) {
    char *text;
    rootfactor_status status = index == rootfactor_Native_WHOLE
                                   ? rootfactor_answer_text(POINTER(answer), format, &text)
                                   : rootfactor_answer_factor_text(POINTER(answer), (size_t)index, format, &text);
    return take_text(env, status, &text);
}

NATIVE(void, freeAnswer, jlong answer) { rootfactor_answer_free(POINTER(answer)); }

NATIVE(jlong, productConstant, jlong product) {
    const rootfactor_polynomial *constant;
    rootfactor_product_constant(POINTER(product), &constant);
    return HANDLE(constant);
}

NATIVE(jlongArray, productFactor, jlong product, jint index) {
    const rootfactor_polynomial *factor, *field;
    int64_t multiplicity;
    size_t conjugates;
    rootfactor_product_factor(POINTER(product), (size_t)index, &factor, &multiplicity);
    rootfactor_product_field(POINTER(product), (size_t)index, &field, &conjugates);
    return to_longs(env, (jlong[]){HANDLE(factor), multiplicity, HANDLE(field), (jlong)conjugates}, 4);
}

NATIVE(jobject, productModulus, jlong product) {
    rootfactor_integer modulus;
    rootfactor_product_modulus(POINTER(product), &modulus);
    return to_packed(env, &modulus, 1);
}

NATIVE(jbyteArray, productDistance, jlong product) {
    rootfactor_decimal distance;
    rootfactor_product_distance(POINTER(product), &distance);
    return to_text(env, distance.text);
}

NATIVE(jbyteArray, productDenominatorDistance, jlong product) {
    rootfactor_decimal distance;
    rootfactor_product_denominator_distance(POINTER(product), &distance);
    return to_text(env, distance.text);
}

NATIVE(jbyteArray, productCancelled, jlong product) {
    const char *const *notes;
    size_t count;
    rootfactor_product_cancelled(POINTER(product), &notes, &count);
    return to_names(env, notes, count);
}

NATIVE(jbyteArray, productText, jlong product, jint format) {
    char *text;
    return take_text(env, rootfactor_product_text(POINTER(product), format, &text), &text);
}

NATIVE(void, freeProduct, jlong product) { rootfactor_product_free(POINTER(product)); }

NATIVE(jlong, simplifiedGcd, jlong result) {
    const rootfactor_polynomial *gcd;
    rootfactor_simplified_gcd(POINTER(result), &gcd);
    return HANDLE(gcd);
}

NATIVE(jlong, simplifiedCofactor, jlong result, jint index) {
    const rootfactor_polynomial *cofactor;
    rootfactor_simplified_cofactor(POINTER(result), (size_t)index, &cofactor);
    return HANDLE(cofactor);
}

NATIVE(jlong, simplifiedFraction, jlong result) {
    const rootfactor_fraction *fraction;
    rootfactor_simplified_fraction(POINTER(result), &fraction);
    return HANDLE(fraction);
}

NATIVE(jlongArray, simplifiedPartialFraction, jlong result, jint index) {
    const rootfactor_fraction *numerator;
    const rootfactor_polynomial *factor;
    uint64_t power;
    rootfactor_simplified_partial_fraction(POINTER(result), (size_t)index, &numerator, &factor, &power);
    return to_longs(env, (jlong[]){HANDLE(numerator), HANDLE(factor), (jlong)power}, 3);
}

NATIVE(jobject, simplifiedModulus, jlong result) {
    rootfactor_integer modulus;
    rootfactor_simplified_modulus(POINTER(result), &modulus);
    return to_packed(env, &modulus, 1);
}

NATIVE(jbyteArray, simplifiedDistances, jlong result) {
    rootfactor_decimal above, below;
    rootfactor_simplified_distance(POINTER(result), &above);
    rootfactor_simplified_denominator_distance(POINTER(result), &below);
    return to_names(env, (const char *[]){above.text, below.text}, 2);
}

NATIVE(jbyteArray, simplifiedCancelled, jlong result) {
    const char *const *notes;
    size_t count;
    rootfactor_simplified_cancelled(POINTER(result), &notes, &count);
    return to_names(env, notes, count);
}

NATIVE(jbyteArray, simplifiedText, jlong result, jint format) {
    char *text;
    return take_text(env, rootfactor_simplified_text(POINTER(result), format, &text), &text);
}

NATIVE(void, freeSimplified, jlong result) { rootfactor_simplified_free(POINTER(result)); }

NATIVE(jlongArray, fractionSides, jlong fraction) {
    const rootfactor_polynomial *numerator, *denominator;
    rootfactor_fraction_sides(POINTER(fraction), &numerator, &denominator);
    return to_longs(env, (jlong[]){HANDLE(numerator), HANDLE(denominator)}, 2);
}

NATIVE(jbyteArray, fractionText, jlong fraction, jint format) {
    char *text;
    return take_text(env, rootfactor_fraction_text(POINTER(fraction), format, &text), &text);
}

NATIVE(jobject, polynomialTerms, jlong polynomial) {
    rootfactor_terms terms;
    return succeeded(env, rootfactor_polynomial_terms(POINTER(polynomial), &terms)) ? to_flat(env, &terms) : NULL;
}

NATIVE(jbyteArray, polynomialText, jlong polynomial, jint format) {
    char *text;
    return take_text(env, rootfactor_polynomial_text(POINTER(polynomial), format, &text), &text);
}

NATIVE(void, freePolynomial, jlong polynomial) { rootfactor_polynomial_free(POINTER(polynomial)); }

NATIVE(jbyteArray, disc, jlong disc, jlongArray multiplicity) {
    const rootfactor_root *root = POINTER(disc);
    (*env)->SetLongArrayRegion(env, multiplicity, 0, 1, &(jlong){(jlong)root->multiplicity});
    return to_names(env, (const char *[]){root->re.text, root->im.text, root->radius.text}, 3);
}

NATIVE(jbyteArray, root, jlong roots, jint index, jlongArray multiplicity) {
    rootfactor_root root;
    rootfactor_roots_root(POINTER(roots), (size_t)index, &root);
    return Java_rootfactor_Native_disc(env, owner, HANDLE(&root), multiplicity);
}

NATIVE(jobject, residue, jlong roots, jint index, jlongArray multiplicity) {
    rootfactor_integer residue;
    uint64_t times;
    rootfactor_roots_residue(POINTER(roots), (size_t)index, &residue, &times);
    (*env)->SetLongArrayRegion(env, multiplicity, 0, 1, &(jlong){(jlong)times});
    return to_packed(env, &residue, 1);
}

NATIVE(jlongArray, rootEntry, jlong roots, jint index) {
    rootfactor_entry root;
    rootfactor_roots_entry(POINTER(roots), (size_t)index, &root);
    const jlong parts[] = {HANDLE(root.disc), HANDLE(root.exact), HANDLE(root.name), (jlong)root.multiplicity};
    return to_longs(env, parts, 4);
}

NATIVE(jlong, rootPoles, jlong roots) {
    const rootfactor_roots *poles;
    rootfactor_roots_poles(POINTER(roots), &poles);
    return HANDLE(poles);
}

NATIVE(void, freeRoots, jlong roots) { rootfactor_roots_free(POINTER(roots)); }

/* A handle for each entry of an array, whose entries have this size. */
static jlongArray to_handles(JNIEnv *env, const void *entries, size_t size, size_t length) {
    const jint count = to_count(env, length);
    jlongArray handles = (*env)->ExceptionCheck(env) ? NULL : (*env)->NewLongArray(env, count);
    for (jint i = 0; handles && i < count; i++) {
        (*env)->SetLongArrayRegion(env, handles, i, 1, &(jlong){HANDLE((const char *)entries + (size_t)i * size)});
    }
    return handles;
}

#define HANDLES(name, type, function)                         \
    NATIVE(jlongArray, name, jlong handle) {                  \
        const type *entries;                                  \
        size_t count;                                         \
        function(POINTER(handle), &entries, &count);          \
        return to_handles(env, entries, sizeof(type), count); \
    }

HANDLES(polynomialDefinitions, rootfactor_definition, rootfactor_polynomial_definitions)
HANDLES(rootDefinitions, rootfactor_definition, rootfactor_roots_definitions)
HANDLES(answerSteps, rootfactor_step, rootfactor_answer_steps)
HANDLES(productSteps, rootfactor_step, rootfactor_product_steps)
HANDLES(rootSteps, rootfactor_step, rootfactor_roots_steps)
HANDLES(simplifiedSteps, rootfactor_step, rootfactor_simplified_steps)
HANDLES(polynomialSteps, rootfactor_step, rootfactor_polynomial_steps)

NATIVE(jlongArray, definition, jlong handle) {
    const rootfactor_definition *own = POINTER(handle);
    return to_longs(env, (jlong[]){HANDLE(own->name), HANDLE(own->polynomial), HANDLE(&own->root)}, 3);
}

NATIVE(jbyteArray, name, jlong name) { return to_text(env, POINTER(name)); }

NATIVE(jlongArray, step, jlong handle) {
    const rootfactor_step *step = POINTER(handle);
    return to_longs(env, (jlong[]){HANDLE(step->kind), HANDLE(step->text)}, 2);
}

NATIVE(jlongArray, stepParts, jlong handle) {
    const rootfactor_step *step = POINTER(handle);
    return to_handles(env, step->parts, sizeof *step->parts, step->part_count);
}

NATIVE(jlongArray, stepPart, jlong handle) {
    const rootfactor_step_part *part = POINTER(handle);
    return to_longs(env, (jlong[]){HANDLE(part->text), HANDLE(part->latex)}, 2);
}

NATIVE(jbyteArray, answerCertificate, jlong answer) {
    char *text;
    return take_text(env, rootfactor_answer_certificate(POINTER(answer), &text), &text);
}

NATIVE(jbyteArray, productCertificate, jlong product) {
    char *text;
    return take_text(env, rootfactor_product_certificate(POINTER(product), &text), &text);
}
