// The C type of each Mochi type, defined when it is first needed. docs/lowering.md has the table.
#ifndef MOCHI_EMIT_TYPES_LOWER_TYPE_H
#define MOCHI_EMIT_TYPES_LOWER_TYPE_H

#include "emit/emitter.h"

// The functions and data that a type may need. Each is written only if something asks for it.
typedef enum {
    HELPER_RETAIN,
    HELPER_RELEASE,
    HELPER_DESTROY,
    HELPER_UNSHARE,
    HELPER_EQUAL,
    HELPER_HASH,
    HELPER_COMPARE,
    HELPER_COUNT,
} Helper;

// What lower_type makes of a type.
typedef struct CType {
    Type *type;
    const char *name;    // of the C type
    const char *mangled; // as a part of other names
    const char *box;     // the struct that a boxed value or a cell points to
    const char *slot;    // of a table
    const char *code;    // the pointer type of a closure's code
    const char *descriptor;
    const char *helpers[HELPER_COUNT];
    Names tags, variants; // the constants, and the members of the union
    VEC(Names) members;   // of a record, or of each variant
    bool is_recursive;
} CType;

// Whether the runtime defines its C type and its descriptor.
static inline bool is_runtime_type(const Type *type) { return type_is_atomic(type) || type->kind == TYPE_ANY; }

CType *lower_type(Type *type);
const char *mangled_name(Type *type); // as CType.mangled, without defining the type
// What the name of a collection, an optional or a function type is made of.
const char *constructor_name(const Type *type);
Types naming_parts(Type *type);

const char *slot_type(Type *table);
const char *code_type(Type *function);
bool has_order(const Type *table);

#endif
