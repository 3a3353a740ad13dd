// The one store of types, shared by all packages. Types are interned, so equal types are the same pointer.
#ifndef MOCHI_TYPES_TYPE_H
#define MOCHI_TYPES_TYPE_H

#include "support/name.h"
#include "support/source.h"

typedef enum {
    TYPE_UNIT,
    TYPE_NEVER, // of `return`, `break` and `panic`; converts to every type
    TYPE_BOOL,
    TYPE_INT,
    TYPE_BYTE, // only as the element of `bytes`, which is a list of them; it is an int as soon as it is read
    TYPE_FLOAT,
    TYPE_BIGINT,
    TYPE_BIGRAT,
    TYPE_STRING,
    TYPE_TIME,
    TYPE_DURATION,
    TYPE_ERROR,
    TYPE_ANY,
    TYPE_LIST,
    TYPE_MAP,
    TYPE_OMAP,
    TYPE_SET,
    TYPE_OPTIONAL,
    TYPE_RECORD,
    TYPE_SUM,
    TYPE_FUNCTION,
    TYPE_CELL, // the shared home of a variable that closures capture and change; made by lowering

    // These three never leave the checker.
    TYPE_PARAMETER,
    TYPE_UNKNOWN, // nothing has constrained it so far; what stays so is `any` in the end
    TYPE_INVALID, // of an expression whose error has been reported
} TypeKind;

// For sets of kinds.
#define KIND_BIT(name) (1U << TYPE_##name)

typedef struct Type Type;
typedef VEC(Type *) Types;

typedef struct {
    Name name;
    Type *type;
} Field;
typedef VEC(Field) Fields;

typedef struct {
    Name name;
    Fields fields;
} Variant;
typedef VEC(Variant) Variants;

// An optional is a sum type too: variant 0 is `none`, and variant 1 has the one field `value`.
enum { VARIANT_NONE, VARIANT_SOME };

// A named record or sum type as written, before it is given type arguments.
typedef struct TypeDeclaration {
    TypeKind kind;
    Name name, package;
    Span span;
    Types parameters;
    Fields fields;
    Variants variants;
    VEC(Span) member_spans; // of the names of its fields or variants, if a user wrote them
    bool is_compact;        // @layout(compact)
    bool is_complete;       // its fields or variants are all there, so they may be cached
} TypeDeclaration;

struct Type {
    TypeKind kind;
    int id;                       // counts up from 0 in order of creation
    Type *key;                    // of a map, omap or set
    Type *element;                // of a list, optional or cell; the value of a map or omap; unit for a set
    Type *result;                 // of a function
    Types arguments;              // a function's parameters, or a named type's type arguments
    TypeDeclaration *declaration; // null for an anonymous record
    Name name;                    // of a type parameter
    bool unwraps;                 // the optional of `m[k]`, which unwraps by itself; it never leaves the checker
    unsigned holds; // a bit for each kind among its parts and itself, not looking into a named type's fields
    int size;       // names in it when it is written out; stops growing past LIMIT_TYPE_PARTS

    // Caches: use the functions below.
    Fields fields;
    Variants variants;
    Type *erased;

    struct Layout *layout; // see layout.h
};

Types types_copy(Types types);

// For the kinds without parts, such as TYPE_INT.
Type *type_basic(TypeKind kind);
Type *type_list(Type *element);
Type *type_map(Type *key, Type *value);
Type *type_omap(Type *key, Type *value);
Type *type_set(Type *key);
Type *type_optional(Type *element); // `any` holds `none` already, so `any?` is `any`
Type *type_unwrapping(Type *element);
Type *type_parameter(Name name); // a new one each time
Type *type_cell(Type *element);
Type *type_open_cell(Type *element); // its content may lie elsewhere; see lower/functions/variable.h
Type *type_function(Types parameters, Type *result);
Type *type_anonymous_record(Fields fields);
Type *type_named(TypeDeclaration *declaration, Types arguments);

// Both have the type arguments filled in.
Fields type_fields(Type *record);
Variants type_variants(Type *sum_or_optional);

// The position of the field with this name, or -1.
int find_field(Fields fields, Name name);

// The same type with `change` applied to each of its immediate parts.
Type *type_with_parts(Type *type, Type *(*change)(Type *part, void *context), void *context);
Type *type_substitute(Type *type, Types parameters, Types arguments);

// Drops what only the checker tells apart: every optional is plain, and what is unknown is `any`.
Type *type_erased(Type *type);

// As the user would write it: `map<string, int?>`.
const char *type_text(Type *type);

static inline bool type_is_table(const Type *type) {
    return type->kind == TYPE_MAP || type->kind == TYPE_OMAP || type->kind == TYPE_SET;
}

static inline bool type_is_open_cell(const Type *type) { return type->kind == TYPE_CELL && type->result; }
static inline bool type_is_map(const Type *type) { return type->kind == TYPE_MAP || type->kind == TYPE_OMAP; }

static inline bool type_is_bytes(const Type *type) {
    return type->kind == TYPE_LIST && type->element->kind == TYPE_BYTE;
}
static inline bool type_is_one_of(const Type *type, unsigned kinds) { return kinds >> type->kind & 1; }

static inline bool type_is_number(const Type *type) {
    return type_is_one_of(type, KIND_BIT(INT) | KIND_BIT(FLOAT) | KIND_BIT(BIGINT) | KIND_BIT(BIGRAT));
}

// Whether it is `unit` or `never`.
static inline bool type_is_valueless(const Type *type) {
    return type_is_one_of(type, KIND_BIT(UNIT) | KIND_BIT(NEVER));
}

// Whether its values are indivisible, as numbers and strings are: nothing in them can be written or converted.
static inline bool type_is_atomic(const Type *type) {
    return type_is_valueless(type) || type_is_number(type) ||
           type_is_one_of(type, KIND_BIT(BOOL) | KIND_BIT(BYTE) | KIND_BIT(STRING) | KIND_BIT(TIME) |
                                    KIND_BIT(DURATION) | KIND_BIT(ERROR));
}

static inline bool type_is_checker_only(const Type *type) {
    return type_is_one_of(type, KIND_BIT(PARAMETER) | KIND_BIT(UNKNOWN) | KIND_BIT(INVALID));
}

static inline bool type_holds(const Type *type, TypeKind kind) { return type->holds >> kind & 1; }

#endif
