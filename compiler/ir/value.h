// Values: trees of operations that change nothing, own nothing and cannot fail. They are immutable, and shared freely.
#ifndef MOCHI_IR_VALUE_H
#define MOCHI_IR_VALUE_H

#include "ir/traits.h"
#include "types/layout.h"

typedef struct Local Local;
typedef struct Value Value;
typedef struct IrFunction IrFunction;
typedef VEC(Value *) Values;

// Where an error is reported.
typedef struct Site {
    Span span;
    Name function;
    struct Site *inlined_at;
    int number; // the C printer's
} Site;

struct Value {
    ValueKind kind;
    int variant, field;
    Type *type;
    Values operands;
    union {
        int64_t integer;
        double number;
        Name text;
        Local *local;
        IrFunction *function;
        Type *described;
        Site *site;
    };
    Local *view; // of an element or an ASCII character: holds the address of the items already

    // Summaries of the tree.
    int weight;        // nodes; a constant counts as one
    uint64_t mentions; // a bit for each local, by its id
    bool is_constant, reads_shared, names_function;

    bool is_character; // of an int: it is best written as one
};

// Fills in the summaries, and folds what is known.
Value *value_make(Value shape);
Value *value_with_operands(const Value *value, Values operands);
#define VALUE(kind_, type_, ...)                                                                                       \
    value_make((Value){.kind = (kind_), .type = (type_), .operands = VEC_OF(Values, __VA_ARGS__)})

Value *value_integer(Type *type, int64_t integer);
Value *value_int(int64_t integer);
Value *value_character(char character);
Value *value_bool(bool truth);
Value *value_unit(void);
Value *value_float(double number);
Value *value_string(Name text);
Value *value_empty(Type *type);
Value *value_hole(Type *type);
Value *value_descriptor(Type *type);

Value *value_field(Value *record, int field);
Value *value_payload(Value *sum, int variant, int field);
Value *value_element(Value *list, Value *index);
Value *value_slot(Value *table, Value *slot);
Value *value_length(Value *collection);
Value *value_byte_count(Value *string);
Value *value_is_unique(Value *path);
Value *value_is_variant(Value *sum, int variant);
Value *value_variant(Type *sum, int variant, Values fields);
Value *value_not(Value *truth);
Value *value_test(ValueKind kind, Value *left, Value *right); // of type bool
Value *value_is_found(Value *slot);

bool same_value(const Value *a, const Value *b);

// The same tree with `change` applied to each operand; the value itself when nothing changes.
Value *value_map(Value *value, Value *(*change)(Value *operand));
Value *value_map_with(Value *value, Value *(*change)(void *context, Value *operand), void *context);

// Whether making it takes memory, so that only INSTR_MAKE may hold it.
bool value_allocates(const Value *value);

static inline Value *first_operand(const Value *value) { return value->operands.items[0]; }
static inline Value *second_operand(const Value *value) { return value->operands.items[1]; }
static inline bool is_integer(const Value *value, int64_t n) { return value->kind == VALUE_INT && value->integer == n; }
static inline bool is_atom(const Value *value) { return value->kind == VALUE_LOCAL || value->is_constant; }
static inline bool is_literal(const Value *value) { return value_has(value->kind, TRAIT_LITERAL); }
static inline bool is_root(const Value *value) { return value_has(value->kind, TRAIT_ROOT); }
static inline bool is_step(const Value *value) { return value_has(value->kind, TRAIT_STEP); }
static inline bool is_indexed(const Value *value) { return value_has(value->kind, TRAIT_INDEXED); }
static inline bool is_aggregate(const Value *value) { return value_has(value->kind, TRAIT_AGGREGATE); }
static inline bool is_bounds_check(const Value *value) { return value_has(value->kind, TRAIT_BOUNDS_CHECK); }
static inline bool is_check(const Value *value) {
    return value_has(value->kind, TRAIT_OVERFLOW_CHECK | TRAIT_BOUNDS_CHECK);
}

// Whether the type's values are plain numbers to C, which own nothing.
static inline bool is_scalar(const Type *type) {
    return type_is_valueless(type) || type_is_one_of(type, KIND_BIT(BOOL) | KIND_BIT(INT) | KIND_BIT(BYTE) |
                                                               KIND_BIT(FLOAT) | KIND_BIT(TIME) | KIND_BIT(DURATION));
}

// A path names memory: steps from a root, which is a local or a cell's content. Null for any other value.
Value *path_root(const Value *value);

// The local that holds a path's root, or null.
Local *path_local(const Value *value);

#endif
