// The passes of flow/, one a file.
#ifndef MOCHI_FLOW_PASSES_H
#define MOCHI_FLOW_PASSES_H

#include "typed/typed.h"

// A value of one type may be converted to the other, alone or as a part of something. `any` is one of the types.
typedef struct {
    Type *from, *to;
} Conversion;
typedef VEC(Conversion) Conversions;

// Over the reachable functions, in this order.
Exprs lift_tasks(Program *program); // gives the function value that each `async` has become
Conversions find_conversions(const Program *program);
void find_ordered_tables(const Program *program, Conversions conversions);
void find_changes(Program *program, Conversions conversions);
void find_captures(const Program *program);
void find_early_reads(const Program *program);
void check_races(const Program *program, Exprs tasks);
void warn_of_changed_lets(const Program *program);

// For a session, last of all.
void find_exported_types(struct Exports *exports);
void prepare_for_more_entries(Program *program, Conversions conversions);

// Over what written_functions gives, once the in-out parameters are known.
void warn_of_lost_changes(Functions written);

#endif
