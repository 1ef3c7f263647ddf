/* Moves values and failures between Java and the C library. */
#include "values.h"

#include <stdlib.h>
#include <string.h>

#define PACKED "Lrootfactor/Packed;"
#define PENDING(env) (*(env))->ExceptionCheck(env)

/* The longest array that every virtual machine allows. */
#define LONGEST_ARRAY ((size_t)INT32_MAX - 8)

/* More local references than the copy of one polynomial makes. */
#define REFERENCES_FOR_TERMS 16

/* The class whose method `fail` throws. The first release's jar has it in its only class. */
static jclass thrower(JNIEnv *env) {
    jclass owner = (*env)->FindClass(env, "rootfactor/Native");
    if (owner) return owner;
    (*env)->ExceptionClear(env);
    return (*env)->FindClass(env, "rootfactor/Rootfactor");
}

void fail(JNIEnv *env, rootfactor_status status, const char *text) {
    jbyteArray message = to_text(env, text);
    jclass owner = message ? thrower(env) : NULL;
    jmethodID method = owner ? (*env)->GetStaticMethodID(env, owner, "fail", "(I[B)V") : NULL;
    if (method) (*env)->CallStaticVoidMethod(env, owner, method, (jint)status, message);
}

bool succeeded(JNIEnv *env, rootfactor_status status) {
    if (status != ROOTFACTOR_STATUS_OK) fail(env, status, rootfactor_last_error());
    return status == ROOTFACTOR_STATUS_OK;
}

/* The head of an allocation. What follows it is aligned for any type. */
union block {
    union block *next;
    max_align_t alignment;
};

bool complete(const arguments *call) { return !PENDING(call->env); }

void release(arguments *call) {
    while (call->blocks) {
        union block *block = call->blocks;
        call->blocks = block->next;
        free(block);
    }
}

static void *allocate(arguments *call, size_t count, size_t size) {
    JNIEnv *env = call->env;
    if (PENDING(env)) return NULL;
    union block *block = count <= (SIZE_MAX - sizeof *block) / size ? malloc(sizeof *block + count * size) : NULL;
    if (!block) {
        jclass error = (*env)->FindClass(env, "java/lang/OutOfMemoryError");
        if (error) (*env)->ThrowNew(env, error, "rootfactor");
        return NULL;
    }
    block->next = call->blocks;
    call->blocks = block;
    return block + 1;
}

/* A copy of an array of primitives, and its length. */
static void *copy(arguments *call, jarray array, size_t size, size_t *length) {
    JNIEnv *env = call->env;
    *length = 0;
    if (!array || PENDING(env)) return NULL;
    size_t count = (size_t)(*env)->GetArrayLength(env, array);
    void *memory = allocate(call, count, size);
    void *elements = memory ? (*env)->GetPrimitiveArrayCritical(env, array, NULL) : NULL;
    if (!elements) return NULL;
    memcpy(memory, elements, count * size);
    (*env)->ReleasePrimitiveArrayCritical(env, array, elements, JNI_ABORT);
    *length = count;
    return memory;
}

static jobject field(JNIEnv *env, jobject record, const char *name, const char *type) {
    if (!record || PENDING(env)) return NULL;
    jclass owner = (*env)->GetObjectClass(env, record);
    jfieldID id = (*env)->GetFieldID(env, owner, name, type);
    (*env)->DeleteLocalRef(env, owner);
    return id ? (*env)->GetObjectField(env, record, id) : NULL;
}

const char *text_from(arguments *call, jbyteArray text) {
    size_t length;
    return copy(call, text, 1, &length);
}

const char *const *names_from(arguments *call, jbyteArray names, size_t *count) {
    size_t length;
    const char *bytes = copy(call, names, 1, &length);
    *count = 0;
    for (size_t i = 0; i < length; i++) *count += bytes[i] == 0;
    const char **list = bytes ? allocate(call, *count, sizeof *list) : NULL;
    for (size_t i = 0; list && i < *count; bytes += strlen(bytes) + 1) list[i++] = bytes;
    return list;
}

const uint32_t *exponents_from(arguments *call, jintArray exponents) {
    size_t length;
    return copy(call, exponents, sizeof(uint32_t), &length);
}

const rootfactor_integer *integers_from(arguments *call, jlongArray java_heads, jbyteArray java_bytes, size_t *count) {
    size_t length;
    const uint8_t *bytes = copy(call, java_bytes, 1, &length);
    const jlong *heads = copy(call, java_heads, sizeof *heads, &length);
    *count = length / 2;
    rootfactor_integer *integers = bytes && heads ? allocate(call, *count, sizeof *integers) : NULL;
    for (size_t i = 0; integers && i < *count; bytes += integers[i++].length) {
        integers[i] = (rootfactor_integer){heads[2 * i], bytes, (size_t)heads[2 * i + 1]};
    }
    return integers;
}

static const rootfactor_integer *unpack(arguments *call, jobject packed, size_t *count) {
    return integers_from(call, field(call->env, packed, "heads", "[J"), field(call->env, packed, "bytes", "[B"), count);
}

const rootfactor_integer *integer_from(arguments *call, jobject packed) {
    size_t count;
    return unpack(call, packed, &count);
}

const rootfactor_terms *terms_from(arguments *call, jobject flat) {
    JNIEnv *env = call->env;
    rootfactor_terms *terms = flat ? allocate(call, 1, sizeof *terms) : NULL;
    if (!terms) return NULL;
    size_t length;
    terms->variables = names_from(call, field(env, flat, "names", "[B"), &terms->variable_count);
    terms->exponents = exponents_from(call, field(env, flat, "exponents", "[I"));
    terms->coefficients = unpack(call, field(env, flat, "coefficients", PACKED), &terms->term_count);
    terms->denominators = unpack(call, field(env, flat, "denominators", PACKED), &length);
    return terms;
}

const rootfactor_terms *polynomials_from(arguments *call, jobjectArray flats, size_t *count) {
    JNIEnv *env = call->env;
    *count = flats && !PENDING(env) ? (size_t)(*env)->GetArrayLength(env, flats) : 0;
    rootfactor_terms *list = flats ? allocate(call, *count, sizeof *list) : NULL;
    for (size_t i = 0; list && i < *count; i++) {
        if ((*env)->PushLocalFrame(env, REFERENCES_FOR_TERMS) != JNI_OK) return NULL;
        const rootfactor_terms *terms = terms_from(call, (*env)->GetObjectArrayElement(env, flats, (jsize)i));
        (*env)->PopLocalFrame(env, NULL);
        if (PENDING(env)) return NULL;
        list[i] = *terms;
    }
    return list;
}

/* Each length counts things that are in memory, so it has not wrapped as a size_t. */
static bool fits(JNIEnv *env, size_t length) {
    if (PENDING(env)) return false;
    if (length > LONGEST_ARRAY) fail(env, ROOTFACTOR_STATUS_LIMIT, "the answer would not fit in an array");
    return length <= LONGEST_ARRAY;
}

jint to_count(JNIEnv *env, size_t length) { return fits(env, length) ? (jint)length : 0; }

static jbyteArray new_bytes(JNIEnv *env, size_t length) {
    return fits(env, length) ? (*env)->NewByteArray(env, (jsize)length) : NULL;
}

/* Returns where the next bytes go. */
static jsize put_bytes(JNIEnv *env, jbyteArray array, jsize start, const void *bytes, size_t length) {
    if (length) (*env)->SetByteArrayRegion(env, array, start, (jsize)length, bytes);
    return start + (jsize)length;
}

jbyteArray to_text(JNIEnv *env, const char *text) {
    jbyteArray bytes = new_bytes(env, strlen(text));
    if (bytes) put_bytes(env, bytes, 0, text, strlen(text));
    return bytes;
}

jbyteArray to_names(JNIEnv *env, const char *const *texts, size_t count) {
    size_t total = 0;
    for (size_t i = 0; i < count; i++) total += strlen(texts[i]) + 1;
    jbyteArray bytes = new_bytes(env, total);
    jsize start = 0;
    for (size_t i = 0; bytes && i < count; i++) start = put_bytes(env, bytes, start, texts[i], strlen(texts[i]) + 1);
    return bytes;
}

jlongArray to_longs(JNIEnv *env, const jlong *values, jsize count) {
    jlongArray array = PENDING(env) ? NULL : (*env)->NewLongArray(env, count);
    if (array) (*env)->SetLongArrayRegion(env, array, 0, count, values);
    return array;
}

static jobject construct(JNIEnv *env, const char *name, const char *signature, const jvalue *parts) {
    jclass type = PENDING(env) ? NULL : (*env)->FindClass(env, name);
    jmethodID constructor = type ? (*env)->GetMethodID(env, type, "<init>", signature) : NULL;
    return constructor ? (*env)->NewObjectA(env, type, constructor, parts) : NULL;
}

jobject to_packed_as(JNIEnv *env, const char *type, const rootfactor_integer *integers, size_t count) {
    size_t total = 0;
    for (size_t i = 0; i < count; i++) total += integers[i].length;
    jbyteArray bytes = new_bytes(env, total);
    jlongArray heads = fits(env, 2 * count) ? (*env)->NewLongArray(env, (jsize)(2 * count)) : NULL;
    for (jsize i = 0, start = 0; heads && i < (jsize)count; i++) {
        (*env)->SetLongArrayRegion(env, heads, 2 * i, 2, (jlong[]){integers[i].value, (jlong)integers[i].length});
        start = put_bytes(env, bytes, start, integers[i].magnitude, integers[i].length);
    }
    return construct(env, type, "([J[B)V", (jvalue[]){{.l = heads}, {.l = bytes}});
}

jobject to_packed(JNIEnv *env, const rootfactor_integer *integers, size_t count) {
    return to_packed_as(env, "rootfactor/Packed", integers, count);
}

jintArray to_exponents(JNIEnv *env, const rootfactor_terms *terms) {
    size_t length = terms->term_count * terms->variable_count;
    jintArray exponents = fits(env, length) ? (*env)->NewIntArray(env, (jsize)length) : NULL;
    /* Exponents are below 2^31, so the signed type holds them. */
    if (exponents) (*env)->SetIntArrayRegion(env, exponents, 0, (jsize)length, (const jint *)terms->exponents);
    return exponents;
}

jobject to_flat(JNIEnv *env, const rootfactor_terms *terms) {
    size_t count = terms->term_count;
    jvalue parts[4];
    parts[0].l = to_names(env, terms->variables, terms->variable_count);
    parts[1].l = to_exponents(env, terms);
    parts[2].l = to_packed(env, terms->coefficients, count);
    parts[3].l = terms->denominators ? to_packed(env, terms->denominators, count) : NULL;
    return construct(env, "rootfactor/Flat", "([B[I" PACKED PACKED ")V", parts);
}
