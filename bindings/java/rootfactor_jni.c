/* The native methods of Rootfactor.java. They only move arrays between Java and the C library.
 * Java passes only live answers and indices in range, so the accessors cannot fail. */
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "rootfactor.h"
#include "rootfactor_Rootfactor.h"

#define NATIVE(type, name, ...) \
    JNIEXPORT type JNICALL Java_rootfactor_Rootfactor_##name(JNIEnv *env, jclass owner, __VA_ARGS__)
#define POINTER(handle) ((void *)(intptr_t)(handle))

/* The longest array that every virtual machine allows. */
#define LONGEST_ARRAY ((size_t)INT32_MAX - 8)

static void fail(JNIEnv *env, jclass owner, rootfactor_status status, const char *text);

/* Leaves an exception pending unless an array can have this length. Each length counts things that are in memory,
 * so it has not wrapped as a size_t. */
static bool fits(JNIEnv *env, jclass owner, size_t length) {
    if (length > LONGEST_ARRAY) fail(env, owner, ROOTFACTOR_STATUS_LIMIT, "the answer would not fit in an array");
    return length <= LONGEST_ARRAY;
}

static jbyteArray to_bytes(JNIEnv *env, jclass owner, const char *text) {
    size_t length = strlen(text);
    jbyteArray bytes = fits(env, owner, length) ? (*env)->NewByteArray(env, (jsize)length) : NULL;
    if (bytes) (*env)->SetByteArrayRegion(env, bytes, 0, (jsize)length, (const jbyte *)text);
    return bytes;
}

static void fail(JNIEnv *env, jclass owner, rootfactor_status status, const char *text) {
    jbyteArray message = to_bytes(env, owner, text);
    jmethodID method = message ? (*env)->GetStaticMethodID(env, owner, "fail", "(I[B)V") : NULL;
    if (method) (*env)->CallStaticVoidMethod(env, owner, method, (jint)status, message);
}

/* Leaves an exception pending unless the status is a success. */
static bool succeeded(JNIEnv *env, jclass owner, rootfactor_status status) {
    if (status != ROOTFACTOR_STATUS_OK) fail(env, owner, status, rootfactor_last_error());
    return status == ROOTFACTOR_STATUS_OK;
}

/* Null, with an exception pending, if there is no room or an earlier step failed. */
static void *allocate(JNIEnv *env, size_t count, size_t size) {
    if ((*env)->ExceptionCheck(env)) return NULL;
    void *memory = calloc(count + 1, size);
    if (!memory) (*env)->ThrowNew(env, (*env)->FindClass(env, "java/lang/OutOfMemoryError"), "rootfactor");
    return memory;
}

/* A copy of an array of primitives, which may be null. */
static void *copy(JNIEnv *env, jarray array, size_t size) {
    if (!array || (*env)->ExceptionCheck(env)) return NULL;
    size_t count = (size_t)(*env)->GetArrayLength(env, array);
    void *memory = allocate(env, count, size);
    void *elements = memory ? (*env)->GetPrimitiveArrayCritical(env, array, NULL) : NULL;
    if (elements) {
        memcpy(memory, elements, count * size);
        (*env)->ReleasePrimitiveArrayCritical(env, array, elements, JNI_ABORT);
    }
    return memory;
}

JNIEXPORT jlong JNICALL Java_rootfactor_Rootfactor_newCancel(JNIEnv *env, jclass owner) {
    rootfactor_cancel *cancel;
    succeeded(env, owner, rootfactor_cancel_new(&cancel));
    return (intptr_t)cancel;
}

NATIVE(void, requestCancel, jlong cancel) { rootfactor_cancel_request(POINTER(cancel)); }

NATIVE(void, freeCancel, jlong cancel) { rootfactor_cancel_free(POINTER(cancel)); }

NATIVE(void, free, jlong answer) { rootfactor_answer_free(POINTER(answer)); }

/* The input is `java_text` or, if that is null, the exponents with the coefficients and then their denominators. */
NATIVE(jlong, solve, jint method, jint threads, jlong seed, jdouble seconds, jlong cancel, jbyteArray java_names,
       jint arity, jbyteArray java_text, jintArray java_exponents, jlongArray java_heads, jbyteArray java_bytes) {
    size_t count = java_heads ? (size_t)(*env)->GetArrayLength(env, java_heads) / 4 : 0;
    char *names = copy(env, java_names, 1), *text = copy(env, java_text, 1);
    uint32_t *exponents = copy(env, java_exponents, sizeof *exponents);
    jlong *heads = copy(env, java_heads, sizeof *heads);
    uint8_t *bytes = copy(env, java_bytes, 1);
    const char **variables = allocate(env, (size_t)arity, sizeof *variables);
    rootfactor_integer *integers = allocate(env, 2 * count, sizeof *integers);
    rootfactor_options *options = NULL;
    rootfactor_answer *answer = NULL;

    if (integers) {
        for (size_t i = 0, start = 0; i < (size_t)arity; start += strlen(variables[i++]) + 1) {
            variables[i] = names + start;
        }
        for (size_t i = 0, start = 0; i < 2 * count; start += integers[i++].length) {
            integers[i] = (rootfactor_integer){heads[2 * i], bytes + start, (size_t)heads[2 * i + 1]};
        }
        rootfactor_terms terms = {variables, (size_t)arity, count, exponents, integers, integers + count};
        rootfactor_status status = rootfactor_options_new(&options);
        if (!status) status = rootfactor_options_set_method(options, method);
        if (!status) status = rootfactor_options_set_threads(options, (size_t)threads);
        if (!status) status = rootfactor_options_set_seed(options, (uint64_t)seed);
        if (!status) status = rootfactor_options_set_timeout(options, seconds);
        if (!status) status = rootfactor_options_set_cancel(options, POINTER(cancel));
        if (!status) status = rootfactor_options_set_variables(options, variables, (size_t)arity);
        if (!status && text) status = rootfactor_factor_text(text, options, &answer);
        if (!status && !text) status = rootfactor_factor_terms(&terms, options, &answer);
        succeeded(env, owner, status);
    }
    rootfactor_options_free(options);
    void *copies[] = {names, text, exponents, heads, bytes, variables, integers};
    for (size_t i = 0; i < sizeof copies / sizeof *copies; i++) free(copies[i]);
    return (intptr_t)answer;
}

NATIVE(jint, count, jlong answer) {
    size_t count = 0;
    rootfactor_answer_count(POINTER(answer), &count);
    return fits(env, owner, count) ? (jint)count : 0;
}

NATIVE(jlong, multiplicity, jlong answer, jint index) {
    rootfactor_terms terms;
    uint64_t multiplicity = 0;
    rootfactor_answer_factor(POINTER(answer), (size_t)index, &terms, &multiplicity);
    return (jlong)multiplicity;
}

static rootfactor_terms terms_of(jlong answer, jint index) {
    rootfactor_terms terms = {0};
    uint64_t multiplicity;
    rootfactor_answer_factor(POINTER(answer), (size_t)index, &terms, &multiplicity);
    return terms;
}

/* Each name is followed by a zero byte. */
NATIVE(jbyteArray, names, jlong answer) {
    rootfactor_terms terms = terms_of(answer, 0);
    size_t total = 0;
    for (size_t i = 0; i < terms.variable_count; i++) total += strlen(terms.variables[i]) + 1;
    jbyteArray names = fits(env, owner, total) ? (*env)->NewByteArray(env, (jsize)total) : NULL;
    for (size_t i = 0, start = 0; names && i < terms.variable_count; i++) {
        size_t length = strlen(terms.variables[i]);
        (*env)->SetByteArrayRegion(env, names, (jsize)start, (jsize)length, (const jbyte *)terms.variables[i]);
        start += length + 1;
    }
    return names;
}

NATIVE(jintArray, exponents, jlong answer, jint index) {
    rootfactor_terms terms = terms_of(answer, index);
    size_t length = terms.term_count * terms.variable_count;
    jintArray exponents = fits(env, owner, length) ? (*env)->NewIntArray(env, (jsize)length) : NULL;
    /* Exponents are below 2^31, so the signed type holds them. */
    if (exponents) (*env)->SetIntArrayRegion(env, exponents, 0, (jsize)length, (const jint *)terms.exponents);
    return exponents;
}

NATIVE(jobject, integers, jlong answer, jint index) {
    rootfactor_integer constant[2];
    rootfactor_answer_constant(POINTER(answer), &constant[0], &constant[1]);
    rootfactor_terms terms = {.term_count = 2, .coefficients = constant};
    if (index != rootfactor_Rootfactor_WHOLE) terms = terms_of(answer, index);

    size_t total = 0;
    for (size_t i = 0; i < terms.term_count; i++) total += terms.coefficients[i].length;
    if (!fits(env, owner, total) || !fits(env, owner, 2 * terms.term_count)) return NULL;
    jsize count = (jsize)terms.term_count;
    jlongArray heads = (*env)->NewLongArray(env, 2 * count);
    jbyteArray bytes = heads ? (*env)->NewByteArray(env, (jsize)total) : NULL;
    if (!bytes) return NULL;
    for (jsize i = 0, start = 0; i < count; i++) {
        rootfactor_integer integer = terms.coefficients[i];
        jsize length = (jsize)integer.length;
        (*env)->SetLongArrayRegion(env, heads, 2 * i, 2, (jlong[]){integer.value, length});
        if (length) (*env)->SetByteArrayRegion(env, bytes, start, length, (const jbyte *)integer.magnitude);
        start += length;
    }
    jclass packed = (*env)->FindClass(env, "rootfactor/Rootfactor$Packed");
    jmethodID constructor = packed ? (*env)->GetMethodID(env, packed, "<init>", "([J[B)V") : NULL;
    return constructor ? (*env)->NewObject(env, packed, constructor, heads, bytes) : NULL;
}

NATIVE(jbyteArray, text, jlong answer, jint index, jint format) {
    char *text;
    rootfactor_status status = index == rootfactor_Rootfactor_WHOLE
                                   ? rootfactor_answer_text(POINTER(answer), format, &text)
                                   : rootfactor_answer_factor_text(POINTER(answer), (size_t)index, format, &text);
    jbyteArray bytes = succeeded(env, owner, status) ? to_bytes(env, owner, text) : NULL;
    rootfactor_text_free(text);
    return bytes;
}
