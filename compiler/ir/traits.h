// The kinds of value and of statement, and what is true of each. A kind is one row of values.def or instrs.def; the
// passes ask about it through the predicates here and in value.h and ir.h, or switch over every kind.
#ifndef MOCHI_IR_TRAITS_H
#define MOCHI_IR_TRAITS_H

#include <stdbool.h>

typedef enum {
#define VALUE_KIND(name, spelling, traits) VALUE_##name,
#include "ir/values.def"
#undef VALUE_KIND
} ValueKind;

typedef enum {
#define INSTR_KIND(name, spelling, traits) INSTR_##name,
#include "ir/instrs.def"
#undef INSTR_KIND
} InstrKind;

// Of values.
enum {
    TRAIT_LITERAL = 1 << 0,   // a constant without operands
    TRAIT_ROOT = 1 << 1,      // begins a path
    TRAIT_STEP = 1 << 2,      // continues a path
    TRAIT_INDEXED = 1 << 3,   // a step into the memory of a list or table
    TRAIT_AGGREGATE = 1 << 4, // holds its operands
    TRAIT_SHAPE = 1 << 5,     // asks about its first operand without reading the elements or fields
    TRAIT_WRAPPING = 1 << 6,  // + - *
    TRAIT_DIVISION = 1 << 7,  // / %
    TRAIT_EQUALITY = 1 << 8,  // == !=
    TRAIT_ORDERING = 1 << 9,  // < <= > >=
    TRAIT_LOGIC = 1 << 10,    // && ||
    TRAIT_OVERFLOW_CHECK = 1 << 11,
    TRAIT_BOUNDS_CHECK = 1 << 12,
};

// Of statements.
enum {
    TRAIT_CALLS = 1 << 0,
    TRAIT_NESTS = 1 << 1, // has a body
    TRAIT_LOOPS = 1 << 2,
    TRAIT_JUMPS = 1 << 3, // the next statement never runs
    TRAIT_EXITS = 1 << 4, // nor does the rest of the function, unless an error is caught
    TRAIT_FAILS = 1 << 5, // and no result is returned
};

typedef struct {
    const char *spelling;
    unsigned traits;
} KindTraits;

extern const KindTraits VALUE_TRAITS[], INSTR_TRAITS[];

// Whether the kind has any of the traits.
static inline bool value_has(ValueKind kind, unsigned traits) { return VALUE_TRAITS[kind].traits & traits; }
static inline bool instr_has(InstrKind kind, unsigned traits) { return INSTR_TRAITS[kind].traits & traits; }

static inline const char *value_spelling(ValueKind kind) { return VALUE_TRAITS[kind].spelling; }
static inline const char *instr_spelling(InstrKind kind) { return INSTR_TRAITS[kind].spelling; }

static inline bool can_wrap(ValueKind kind) { return value_has(kind, TRAIT_WRAPPING); }
static inline bool is_division(ValueKind kind) { return value_has(kind, TRAIT_DIVISION); }
static inline bool is_arithmetic(ValueKind kind) { return value_has(kind, TRAIT_WRAPPING | TRAIT_DIVISION); }
static inline bool is_ordering(ValueKind kind) { return value_has(kind, TRAIT_ORDERING); }
static inline bool is_comparison(ValueKind kind) { return value_has(kind, TRAIT_EQUALITY | TRAIT_ORDERING); }
static inline bool is_logic(ValueKind kind) { return value_has(kind, TRAIT_LOGIC); }
static inline bool is_infix(ValueKind kind) { return is_arithmetic(kind) || is_comparison(kind) || is_logic(kind); }

// From VALUE_ADD to VALUE_CHECKED_ADD and back, and likewise for the other kinds that can wrap.
ValueKind with_overflow_check(ValueKind kind);
ValueKind without_overflow_check(ValueKind kind);

#endif
