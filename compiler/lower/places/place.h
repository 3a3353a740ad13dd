// Places: a variable under steps whose indexes have been evaluated, but not yet checked. Unlike a path of the IR, a
// place stays good whatever happens to the variable.
//
//     push(grid[i], next())    // i is evaluated before next() runs, and checked after it
//
// Reading a place checks each step and gives a path. Opening one also unshares each container on the way, so that the
// path may be written. A step that has no path, such as a conversion, works on a copy that is written back on closing.
#ifndef MOCHI_LOWER_PLACES_PLACE_H
#define MOCHI_LOWER_PLACES_PLACE_H

#include "lower/control/control.h"
#include "lower/lowering.h"

typedef enum {
    PLACE_ROOT,          // value
    PLACE_FIELD,         // number
    PLACE_VARIANT_FIELD, // name
    PLACE_UNWRAPPED,     // number is the error code; value is the key that may have missed, or null
    PLACE_ELEMENT,       // value is the index, of a list or string
    PLACE_ENTRY,         // value is the key
    PLACE_DYNAMIC,       // value is the key, of an `any`
    PLACE_CONVERTED,
} PlaceKind;

typedef struct Place {
    PlaceKind kind;
    Type *type;
    Span span;
    struct Place *parent;
    Value *value;
    int number;
    Name name;
    bool is_temporary;    // of a root: nobody can see what is written to it
    bool misses_are_none; // of an entry that is used as an `any` or an optional, so that a missing key gives `none`
} Place;

// A value that was taken out of a place to be changed, and must be put back.
typedef struct {
    Place *place;
    Value *value;
    Value *container;      // an `any` that it was moved out of
    Value *source, *start; // of a copy: what was converted and what the copy began as, where they are needed
    Protection protection;
} WriteBack;
typedef VEC(WriteBack *) WriteBacks;

// With `is_kept`, the place may be used after other statements have run.
Place *lower_place(const Expr *expr, bool is_kept);
Place *lower_argument_place(const Expr *expr);
Place *root_place(Value *path);
Place *temporary_place(Value *value);
Place *field_place(Place *record, int index);
Place *converted_place(Place *place, Type *type);
const Place *place_origin(const Place *place);

// The variable at the root of an expression that is a place, or null.
const Variable *place_variable(const Expr *expr);
bool same_place(const Expr *a, const Expr *b);

Value *read_place(Place *place);
void write_place(Place *place, Value *value);

// Gives a path that may be changed, until close_places. Take a snapshot of what will be stored
// there first, since opening may move the memory that it reads.
Value *open_place(Place *place, WriteBacks *pending);

void close_places(WriteBacks pending);

#endif
