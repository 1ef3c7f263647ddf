/* The native methods that read and free a result.
 * Java passes only live handles and indices in range, so a function that only points into a result cannot fail. */
#include "values.h"

/* Copies and frees the text that a call with this status has left. */
static jbyteArray take_text(JNIEnv *env, rootfactor_status status, char **text) {
    jbyteArray bytes = succeeded(env, status) ? to_text(env, *text) : NULL;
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
    const jlong parts[] = {HANDLE(factor), multiplicity, HANDLE(field), (jlong)conjugates};
    jlongArray array = (*env)->NewLongArray(env, 4);
    if (array) (*env)->SetLongArrayRegion(env, array, 0, 4, parts);
    return array;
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

NATIVE(jbyteArray, productText, jlong product, jint format) {
    char *text;
    return take_text(env, rootfactor_product_text(POINTER(product), format, &text), &text);
}

NATIVE(void, freeProduct, jlong product) { rootfactor_product_free(POINTER(product)); }

NATIVE(jobject, polynomialTerms, jlong polynomial) {
    rootfactor_terms terms;
    return succeeded(env, rootfactor_polynomial_terms(POINTER(polynomial), &terms)) ? to_flat(env, &terms) : NULL;
}

NATIVE(jbyteArray, polynomialText, jlong polynomial, jint format) {
    char *text;
    return take_text(env, rootfactor_polynomial_text(POINTER(polynomial), format, &text), &text);
}

NATIVE(void, freePolynomial, jlong polynomial) { rootfactor_polynomial_free(POINTER(polynomial)); }

NATIVE(jbyteArray, root, jlong roots, jint index, jlongArray multiplicity) {
    rootfactor_root root;
    rootfactor_roots_root(POINTER(roots), (size_t)index, &root);
    (*env)->SetLongArrayRegion(env, multiplicity, 0, 1, &(jlong){(jlong)root.multiplicity});
    return to_names(env, (const char *[]){root.re.text, root.im.text, root.radius.text}, 3);
}

NATIVE(jobject, residue, jlong roots, jint index, jlongArray multiplicity) {
    rootfactor_integer residue;
    uint64_t times;
    rootfactor_roots_residue(POINTER(roots), (size_t)index, &residue, &times);
    (*env)->SetLongArrayRegion(env, multiplicity, 0, 1, &(jlong){(jlong)times});
    return to_packed(env, &residue, 1);
}

NATIVE(void, freeRoots, jlong roots) { rootfactor_roots_free(POINTER(roots)); }
