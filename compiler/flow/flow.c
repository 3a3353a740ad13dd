#include "flow/flow.h"

#include "flow/passes.h"
#include "typed/walk.h"

void analyse_flow(Program *program) {
    Exprs tasks = lift_tasks(program);
    Conversions conversions = find_conversions(program);
    find_ordered_tables(program, conversions);
    find_changes(program, conversions);
    find_captures(program);
    find_early_reads(program);
    if (tasks.count) check_races(program, tasks);
    warn_of_changed_lets(program);
    warn_of_lost_changes(written_functions(program));
    if (program->exports) find_exported_types(program->exports);
    if (program->past) prepare_for_more_entries(program, conversions);
}
