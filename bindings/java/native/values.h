/* Moves values and failures between Java and the C library.
 * A function that makes a value does nothing if an exception is pending, and leaves one pending if it fails. */
#ifndef VALUES_H
#define VALUES_H

#include <stdbool.h>

#include "rootfactor.h"
#include "rootfactor_Native.h"

#define NATIVE(type, name, ...) \
    JNIEXPORT type JNICALL Java_rootfactor_Native_##name(JNIEnv *env, jclass owner, __VA_ARGS__)
#define POINTER(handle) ((void *)(intptr_t)(handle))
#define HANDLE(pointer) ((jlong)(intptr_t)(pointer))

/* Leaves the exception for this status pending. */
void fail(JNIEnv *env, rootfactor_status status, const char *text);
/* Leaves an exception pending unless the status is a success. */
bool succeeded(JNIEnv *env, rootfactor_status status);

/* The copies of a call's arguments, which are freed together. */
typedef struct {
    JNIEnv *env;
    union block *blocks;
} arguments;

/* Whether every copy was made. */
bool complete(const arguments *call);
void release(arguments *call);

/* Each of these gives null for a null argument. */
const char *text_from(arguments *call, jbyteArray text);
const char *const *names_from(arguments *call, jbyteArray names, size_t *count);
const uint32_t *exponents_from(arguments *call, jintArray exponents);
const rootfactor_integer *integers_from(arguments *call, jlongArray heads, jbyteArray bytes, size_t *count);
const rootfactor_integer *integer_from(arguments *call, jobject packed);
const rootfactor_terms *terms_from(arguments *call, jobject flat);
const rootfactor_terms *polynomials_from(arguments *call, jobjectArray flats, size_t *count);

/* A length, if an array can have it. */
jint to_count(JNIEnv *env, size_t length);
/* The texts end to end, each with its zero byte. */
jbyteArray to_names(JNIEnv *env, const char *const *texts, size_t count);
jbyteArray to_text(JNIEnv *env, const char *text);
jlongArray to_longs(JNIEnv *env, const jlong *values, jsize count);
jobject to_packed(JNIEnv *env, const rootfactor_integer *integers, size_t count);
/* The same in another class with that constructor. */
jobject to_packed_as(JNIEnv *env, const char *type, const rootfactor_integer *integers, size_t count);
jintArray to_exponents(JNIEnv *env, const rootfactor_terms *terms);
jobject to_flat(JNIEnv *env, const rootfactor_terms *terms);

#endif
