// Descriptors: static data that lets one copy of the runtime print, compare, copy and decode values of every type.
#ifndef MOCHI_TYPE_H
#define MOCHI_TYPE_H

#include "mochi/base.h"

typedef enum {
    MOCHI_UNIT,
    MOCHI_BOOL,
    MOCHI_INT,
    MOCHI_FLOAT,
    MOCHI_BIGINT,
    MOCHI_BIGRAT,
    MOCHI_STRING,
    MOCHI_TIME,
    MOCHI_DURATION,
    MOCHI_ERROR,
    MOCHI_ANY,
    MOCHI_LIST,
    MOCHI_MAP,
    MOCHI_OMAP,
    MOCHI_SET,
    MOCHI_OPTIONAL, // a sum type whose variant 0 is `none` and whose variant 1 has one field
    MOCHI_RECORD,
    MOCHI_ANONYMOUS_RECORD,
    MOCHI_SUM,
    MOCHI_FUNCTION,
    MOCHI_BYTE, // only as the element of `bytes`, and never the type of a view or an `any`
} mochi_kind;

// How a sum type or an optional says which variant it holds.
typedef enum {
    MOCHI_FORM_ENUM,   // a uint8_t
    MOCHI_FORM_NICHE,  // of two variants, the one without fields is all zero bytes, and the other is its one field
    MOCHI_FORM_TAGGED, // a uint32_t tag, then a union
    MOCHI_FORM_BOXED,  // a word: tag << 1 | 1 for a variant without fields, else a pointer to count, tag and union
} mochi_form;

typedef struct {
    const char *name;
    const mochi_type *type;
    uint32_t offset; // from the start of the value, or of its box
} mochi_field;

typedef struct {
    const char *name;
    uint32_t field_count;
    const mochi_field *fields;
} mochi_variant;

// An `any`. A value of up to 8 bytes is in `bits`; a larger one is in a counted box. `none` has a null type, and the
// type is never an optional or `any`. A list or map keeps its own type, and so its packed shape.
typedef struct {
    const mochi_type *type;
    uint64_t bits;
} mochi_value;

#if MOCHI_TASKS
struct mochi_sharing;
void mochi_share_part(struct mochi_sharing *sharing, const mochi_type *type, const void *value);
#endif

// The start of what a closure captured.
typedef struct {
    uint32_t count;
    void (*destroy)(void *env);
#if MOCHI_TASKS
    void (*share)(void *env, struct mochi_sharing *sharing); // passes each counted capture to mochi_share_part; or null
#endif
} mochi_env;

// `code` takes `env` and then the borrowed arguments.
typedef struct {
    void (*code)(void);
    mochi_env *env;
} mochi_closure;

#define MOCHI_ENV_RELEASE(env) ((void)(MOCHI_RELEASED(env) && ((env)->destroy(env), 0)))

struct mochi_type {
    mochi_kind kind;
    uint32_t size;
    const char *name; // as a user writes it

    // Both are null for plain data, which is copied with memcpy.
    void (*retain)(const void *value);
    void (*release)(const void *value);

    // Generated where a program uses them; when one is null, the runtime walks the descriptor instead.
    bool (*equal)(const void *a, const void *b);
    uint64_t (*hash)(const void *value);

    const mochi_type *key;     // of a map, omap or set
    const mochi_type *element; // of a list or optional; the value of a map or omap; a function's result
    uint32_t slot_size, value_offset;
    uint32_t order_offset; // 0 when insertion order is not kept

    uint32_t count;            // of fields or variants
    const mochi_field *fields; // of a record, in declaration order; a function's parameters
    const mochi_variant *variants;
    mochi_form form;
    uint32_t box_size;

    // Of a named record or sum type: a number from 1 for its declaration, and its type arguments.
    uint32_t declaration, argument_count;
    const mochi_field *arguments;

    // For a function type that goes behind `any`: converts the arguments, calls, and writes in-out arguments back.
    mochi_value (*call)(const mochi_closure *function, mochi_value *arguments, mochi_site site);
    // For one that comes out of `any`: code of this type whose env is a mochi_adapter_env.
    void (*adapter)(void);

    // Of bigint and bigrat. The runtime reaches GMP only through this, so other programs do not link it.
    const struct mochi_exact *exact;
    // Of a byte: the ints from 0 to 255, for views to point at. Only a program with `bytes` links them.
    const mochi_int *as_ints;
};

typedef struct {
    mochi_env header;
    mochi_value function;
    mochi_site site;
} mochi_adapter_env;

// Generated code uses these for their types, so that each type has one descriptor. The maps keep insertion order.
extern const mochi_type mochi_unit__type, mochi_bool__type, mochi_i64__type, mochi_f64__type, mochi_bigint__type,
    mochi_bigrat__type, mochi_str__type, mochi_time__type, mochi_dur__type, mochi_error__type, mochi_any__type,
    mochi_list__any__type, mochi_map__str_any__type, mochi_map__any_any__type, mochi_byte__type;

bool mochi_equal(const mochi_type *type, const void *a, const void *b);
mochi_int mochi_compare(const mochi_type *type, const void *a, const void *b);
uint64_t mochi_hash(const mochi_type *type, const void *value);

// What generated hashes are made of; the result is ready for a table. Equal floats give equal words.
MOCHI_INLINE uint64_t mochi_hash_mix(uint64_t hash, uint64_t word);
MOCHI_INLINE uint64_t mochi_float_word(double value);

#ifndef __TINYC__
#include "mochi/inline/hash.h"
#endif

#endif
