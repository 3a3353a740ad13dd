// What the files of this folder share.
#ifndef MOCHI_EMIT_INTERFACE_PLAN_H
#define MOCHI_EMIT_INTERFACE_PLAN_H

#include "emit/interface/interface.h"
#include "typed/exports.h"

typedef enum {
    PASS_VALUE,
    PASS_IN_OUT,
    PASS_OUT,
    PASS_ARRAY,
    PASS_CALLBACK, // of a function type: a C function that takes a context first
    PASS_AS_IS,    // a value that may be null
} Passing;

typedef struct {
    const char *name;
    Type *type;
    Passing passing;
    const char *declaration; // instead of a type
} Parameter;
typedef VEC(Parameter) Parameters;

typedef enum {
    MANNER_PLAIN,    // it touches no state, and cannot fail
    MANNER_QUIET,    // only bad arguments or a lack of memory fail it, so success leaves the latest error as it is
    MANNER_FALLIBLE, // it says how it went
    MANNER_RUNS,     // likewise, and it runs the library's code
} Manner;

typedef struct Operation Operation;
struct Operation {
    const char *name, *comment;
    Manner manner;
    Type *result;              // or null
    const char *plain_result;  // a C type instead
    const char *header_result; // where the header has its own word for that
    bool gives_code;           // as its result: that of its error
    Parameters parameters;

    // The body sets `result_`. It is this text, in which $0, $1… are the parameters, and $D is the type's descriptor;
    // or else what `write` writes.
    const char *body;
    void (*write)(const Operation *operation);
    Type *type;
    int index; // of a variant or an export
};
typedef VEC(Operation *) Operations;

typedef struct PublicType {
    Type *type;
    const char *name;
    const char *mangled; // as a part of other names
    bool is_common;      // it is the same in every library, whose values are then interchangeable
    const char *tag_type;
    Names tags;
    Operations operations;
} PublicType;

typedef struct Interface {
    const Exports *exports;
    Table names, types;
    Operations own, exported;
    Names aliases; // the C name of each
} Interface;

static inline Interface *interface(void) { return emitter()->interface; }

// public_types.c
const char *public_name(const char *wanted);
const char *public_member(Table *members, const char *wanted);
PublicType *public_type(Type *type);

// operations.c
void plan_operations(PublicType *public);

// definitions.c
Value *parameter_value(const Operation *operation, int index);
void put_signature(const Operation *operation, bool for_header);
void write_definition(const Operation *operation, bool is_common);
void write_call_for_host(const Operation *operation, const char *callee, int first_argument);
const char *null_test(Value *value); // C for whether it is not null; null where no test can tell

#endif
