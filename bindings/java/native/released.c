/* The native methods that only earlier releases declare, for a program that carries its own copy of such a jar. */
#include "values.h"

#define RELEASED(type, name, ...) \
    JNIEXPORT type JNICALL Java_rootfactor_Rootfactor_##name(JNIEnv *env, jclass owner, __VA_ARGS__)

JNIEXPORT jlong JNICALL Java_rootfactor_Rootfactor_newCancel(JNIEnv *env, jclass owner) {
    return Java_rootfactor_Native_newCancel(env, owner);
}

RELEASED(void, requestCancel, jlong cancel) { rootfactor_cancel_request(POINTER(cancel)); }

RELEASED(void, freeCancel, jlong cancel) { rootfactor_cancel_free(POINTER(cancel)); }

/* The input is `text` or, if that is null, the exponents with the coefficients and then their denominators. */
RELEASED(jlong, solve, jint method, jint threads, jlong seed, jdouble seconds, jlong cancel, jbyteArray names,
         jint arity, jbyteArray text, jintArray exponents, jlongArray heads, jbyteArray bytes) {
    jlong options = Java_rootfactor_Native_newOptions(env, owner, method, threads, seed, seconds, cancel, names);
    arguments call = {env, NULL};
    if (!complete(&call)) return 0;
    size_t count;
    const char *c_text = text_from(&call, text);
    rootfactor_terms terms = {.exponents = exponents_from(&call, exponents)};
    terms.variables = names_from(&call, names, &terms.variable_count);
    terms.coefficients = integers_from(&call, heads, bytes, &count);
    terms.term_count = count / 2;
    terms.denominators = terms.coefficients ? terms.coefficients + terms.term_count : NULL;
    rootfactor_answer *answer = NULL;
    if (complete(&call)) {
        succeeded(env, text ? rootfactor_factor_text(c_text, POINTER(options), &answer)
                            : rootfactor_factor_terms(&terms, POINTER(options), &answer));
    }
    release(&call);
    rootfactor_options_free(POINTER(options));
    return HANDLE(answer);
}

static rootfactor_terms terms_of(jlong answer, jint index) {
    rootfactor_terms terms;
    rootfactor_answer_factor(POINTER(answer), (size_t)index, &terms, &(uint64_t){0});
    return terms;
}

RELEASED(jint, count, jlong answer) { return Java_rootfactor_Native_answerCount(env, owner, answer); }

RELEASED(jbyteArray, names, jlong answer) {
    rootfactor_terms terms = terms_of(answer, 0);
    return to_names(env, terms.variables, terms.variable_count);
}

RELEASED(jintArray, exponents, jlong answer, jint index) {
    rootfactor_terms terms = terms_of(answer, index);
    return to_exponents(env, &terms);
}

RELEASED(jobject, integers, jlong answer, jint index) {
    rootfactor_integer constant[2];
    rootfactor_answer_constant(POINTER(answer), &constant[0], &constant[1]);
    rootfactor_terms terms = {.term_count = 2, .coefficients = constant};
    if (index != rootfactor_Native_WHOLE) terms = terms_of(answer, index);
    return to_packed_as(env, "rootfactor/Rootfactor$Packed", terms.coefficients, terms.term_count);
}

RELEASED(jlong, multiplicity, jlong answer, jint index) {
    rootfactor_terms terms;
    uint64_t multiplicity;
    rootfactor_answer_factor(POINTER(answer), (size_t)index, &terms, &multiplicity);
    return (jlong)multiplicity;
}

RELEASED(jbyteArray, text, jlong answer, jint index, jint format) {
    return Java_rootfactor_Native_answerText(env, owner, answer, index, format);
}

RELEASED(void, free, jlong answer) { rootfactor_answer_free(POINTER(answer)); }

/* The rest were in the class Native. */

NATIVE(jlong, factorOver, jint kind, jbyteArray field, jobject prime, jdouble tolerance, jbyteArray text, jobject terms,
       jlong options) {
    jlong domain = Java_rootfactor_Native_newDomain(env, owner, kind, field, prime, tolerance, JNI_FALSE);
    jlong product = Java_rootfactor_Native_factorIn(env, owner, domain, text, terms, options);
    rootfactor_domain_free(POINTER(domain));
    return product;
}

NATIVE(jlong, minpoly, jbyteArray number, jint degree, jobject height, jlong options, jdoubleArray evidence) {
    return Java_rootfactor_Native_minpolyIn(env, owner, 0, number, degree, height, options, evidence);
}
