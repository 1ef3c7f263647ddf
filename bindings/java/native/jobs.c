/* The native methods that set up a call and do a job. Each job returns the handle of its result. */
#include "values.h"

JNIEXPORT jlong JNICALL Java_rootfactor_Native_newCancel(JNIEnv *env, jclass owner) {
    rootfactor_cancel *cancel;
    succeeded(env, rootfactor_cancel_new(&cancel));
    return HANDLE(cancel);
}

NATIVE(void, requestCancel, jlong cancel) { rootfactor_cancel_request(POINTER(cancel)); }

NATIVE(void, freeCancel, jlong cancel) { rootfactor_cancel_free(POINTER(cancel)); }

NATIVE(jlong, newOptions, jint method, jint threads, jlong seed, jdouble seconds, jlong cancel, jbyteArray names) {
    arguments call = {env, NULL};
    size_t count;
    const char *const *variables = names_from(&call, names, &count);
    rootfactor_options *options = NULL;
    if (complete(&call)) {
        rootfactor_status status = rootfactor_options_new(&options);
        if (!status) status = rootfactor_options_set_method(options, method);
        if (!status) status = rootfactor_options_set_threads(options, (size_t)threads);
        if (!status) status = rootfactor_options_set_seed(options, (uint64_t)seed);
        if (!status) status = rootfactor_options_set_timeout(options, seconds);
        if (!status) status = rootfactor_options_set_cancel(options, POINTER(cancel));
        if (!status) status = rootfactor_options_set_variables(options, variables, count);
        if (!succeeded(env, status)) rootfactor_options_free(options);
    }
    release(&call);
    return HANDLE(options);
}

NATIVE(void, askForEvidence, jlong options, jboolean certificate, jboolean steps) {
    rootfactor_options_set_certificate(POINTER(options), certificate);
    rootfactor_options_set_steps(POINTER(options), steps);
}

NATIVE(void, freeOptions, jlong options) { rootfactor_options_free(POINTER(options)); }

/* Calls the form of `job` for whichever of `text` and `terms` was given, once all the arguments are copied. */
#define SOLVE(job, ...)                                                                                 \
    do {                                                                                                \
        const char *c_text = text_from(&call, text);                                                    \
        const rootfactor_terms *c_terms = terms_from(&call, terms);                                     \
        if (complete(&call)) {                                                                          \
            succeeded(env, text ? job##_text(c_text, __VA_ARGS__) : job##_terms(c_terms, __VA_ARGS__)); \
        }                                                                                               \
        release(&call);                                                                                 \
    } while (false)

NATIVE(jlong, factor, jbyteArray text, jobject terms, jlong options) {
    arguments call = {env, NULL};
    rootfactor_answer *answer = NULL;
    SOLVE(rootfactor_factor, POINTER(options), &answer);
    return HANDLE(answer);
}

static rootfactor_status new_domain(jint kind, const char *field, const rootfactor_integer *prime, double tolerance,
                                    rootfactor_domain **domain) {
    switch (kind) {
    case rootfactor_Native_COMPLEX_NUMBERS: return rootfactor_domain_complex_numbers(domain);
    case rootfactor_Native_COMPLEX_NUMBERS_LISTED: return rootfactor_domain_complex_numbers_listed(domain);
    case rootfactor_Native_REALS: return rootfactor_domain_reals(domain);
    case rootfactor_Native_NUMBER_FIELD: return rootfactor_domain_number_field(field, domain);
    case rootfactor_Native_PRIME_FIELD: return rootfactor_domain_prime_field(prime, domain);
    case rootfactor_Native_REALS_WITHIN: return rootfactor_domain_reals_within(tolerance, domain);
    case rootfactor_Native_COMPLEX_NUMBERS_WITHIN: return rootfactor_domain_complex_numbers_within(tolerance, domain);
    default: return ROOTFACTOR_STATUS_OK; /* Null stands for the rationals. */
    }
}

NATIVE(jlong, newDomain, jint kind, jbyteArray field, jobject prime, jdouble tolerance, jboolean is_relative) {
    arguments call = {env, NULL};
    const char *c_field = text_from(&call, field);
    const rootfactor_integer *c_prime = integer_from(&call, prime);
    rootfactor_domain *domain = NULL;
    if (complete(&call)) succeeded(env, new_domain(kind, c_field, c_prime, tolerance, &domain));
    if (is_relative && complete(&call)) {
        rootfactor_domain *within = domain;
        succeeded(env, rootfactor_domain_relative(within, &domain));
        rootfactor_domain_free(within);
    }
    release(&call);
    return HANDLE(domain);
}

NATIVE(void, freeDomain, jlong domain) { rootfactor_domain_free(POINTER(domain)); }

NATIVE(jlong, factorIn, jlong domain, jbyteArray text, jobject terms, jlong options) {
    arguments call = {env, NULL};
    rootfactor_product *product = NULL;
    SOLVE(rootfactor_factor_over, POINTER(domain), POINTER(options), &product);
    return HANDLE(product);
}

/* For the methods whose result has no room for poles. */
static jlong without_poles(JNIEnv *env, rootfactor_roots *roots) {
    const rootfactor_roots *poles = NULL;
    size_t count = 0;
    if (roots) rootfactor_roots_poles(roots, &poles);
    if (poles) rootfactor_roots_count(poles, &count);
    if (count == 0) return HANDLE(roots);
    rootfactor_roots_free(roots);
    fail(env, ROOTFACTOR_STATUS_INVALID, "this fraction has poles: use rootsOver, which gives them too");
    return 0;
}

NATIVE(jlong, roots, jbyteArray text, jobject terms, jint digits, jboolean only_real, jlong options) {
    arguments call = {env, NULL};
    rootfactor_roots *roots = NULL;
    SOLVE(rootfactor_find_roots, (size_t)digits, only_real, POINTER(options), &roots);
    return without_poles(env, roots);
}

NATIVE(jlong, rootsModulo, jbyteArray text, jobject terms, jobject prime, jlong options) {
    arguments call = {env, NULL};
    const rootfactor_integer *c_prime = integer_from(&call, prime);
    rootfactor_roots *roots = NULL;
    SOLVE(rootfactor_find_roots_modulo, c_prime, POINTER(options), &roots);
    return without_poles(env, roots);
}

NATIVE(jlong, rootsIn, jlong domain, jbyteArray text, jobject terms, jint digits, jboolean is_exact, jlong options) {
    arguments call = {env, NULL};
    rootfactor_roots *roots = NULL;
    SOLVE(rootfactor_find_roots_over, POINTER(domain), (size_t)digits, is_exact, POINTER(options), &roots);
    return HANDLE(roots);
}

NATIVE(jlong, minpolyIn, jlong domain, jbyteArray number, jint degree, jobject height, jlong options,
       jdoubleArray evidence) {
    arguments call = {env, NULL};
    const char *text = text_from(&call, number);
    const rootfactor_integer *bound = integer_from(&call, height);
    rootfactor_polynomial *found = NULL;
    double margin;
    size_t noise;
    if (complete(&call) && succeeded(env, rootfactor_minpoly_over(text, POINTER(domain), (size_t)degree, bound,
                                                                  POINTER(options), &found, &margin, &noise))) {
        (*env)->SetDoubleArrayRegion(env, evidence, 0, 2, (jdouble[]){margin, (double)noise});
    }
    release(&call);
    return HANDLE(found);
}

NATIVE(jlong, gcdIn, jlong domain, jbyteArray texts, jobjectArray polynomials, jlong options) {
    arguments call = {env, NULL};
    size_t text_count, count;
    const char *const *c_texts = names_from(&call, texts, &text_count);
    const rootfactor_terms *c_terms = polynomials_from(&call, polynomials, &count);
    rootfactor_simplified *result = NULL;
    if (complete(&call)) {
        succeeded(env, texts ? rootfactor_gcd_text(c_texts, text_count, POINTER(domain), POINTER(options), &result)
                             : rootfactor_gcd_terms(c_terms, count, POINTER(domain), POINTER(options), &result));
    }
    release(&call);
    return HANDLE(result);
}

NATIVE(jlong, cancelIn, jlong domain, jbyteArray text, jlong options) {
    arguments call = {env, NULL};
    const char *c_text = text_from(&call, text);
    rootfactor_simplified *result = NULL;
    if (complete(&call)) succeeded(env, rootfactor_cancel_text(c_text, POINTER(domain), POINTER(options), &result));
    release(&call);
    return HANDLE(result);
}

NATIVE(jlong, apartIn, jlong domain, jbyteArray text, jbyteArray variable, jlong options) {
    arguments call = {env, NULL};
    const char *c_text = text_from(&call, text);
    const char *c_variable = text_from(&call, variable);
    rootfactor_simplified *result = NULL;
    if (complete(&call)) {
        succeeded(env, rootfactor_apart_text(c_text, c_variable, POINTER(domain), POINTER(options), &result));
    }
    release(&call);
    return HANDLE(result);
}
