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

    // The kinds from here on never leave the checker.
    TYPE_PARAMETER,
    TYPE_UNKNOWN, // not inferred yet
    TYPE_INVALID, // of an expression whose error has been reported
} TypeKind;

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
    bool is_compact; // @layout(compact)
} TypeDeclaration;

struct Type {
    TypeKind kind;
    int id;                       // counts up from 0 in order of creation
    Type *key;                    // of a map, omap or set
    Type *element;                // of a list, optional or cell; the value of a map or omap; unit for a set
    Type *result;                 // of a function
    Types arguments;              // a function's parameters, or a named type's type arguments
    TypeDeclaration *declaration; // null for an anonymous record

    // Found by the whole-program passes of flow/.
    uint64_t in_out_mask; // parameters that some function value of this type writes into
    bool keeps_order;     // some query may walk a map or set of this type in insertion order

    struct Layout *layout; // see layout.h
};

// For the kinds without parts, such as TYPE_INT.
Type *type_basic(TypeKind kind);
Type *type_list(Type *element);
Type *type_map(Type *key, Type *value);
Type *type_omap(Type *key, Type *value);
Type *type_set(Type *key);
Type *type_optional(Type *element);
Type *type_cell(Type *element);
Type *type_function(Types parameters, Type *result);
Type *type_anonymous_record(Fields fields);
Type *type_named(TypeDeclaration *declaration, Types arguments);

// Both have the type arguments filled in.
Fields type_fields(Type *record);
Variants type_variants(Type *sum_or_optional);

// As the user would write it: `map<string, int?>`.
const char *type_text(Type *type);

static inline bool type_is_table(const Type *type) {
    return type->kind == TYPE_MAP || type->kind == TYPE_OMAP || type->kind == TYPE_SET;
}

#endif
