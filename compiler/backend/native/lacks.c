#include "backend/native/lacks.h"

#include "support/diag.h"
#include "support/table.h"
#include "typed/foreign.h"
#include "typed/walk.h"

typedef struct {
    Name primitive;
    Table seen;
    const Expr *use;
} Search;

// The glue of a C library's function is in the program, and so the first name that it uses is the runtime's.
static bool is_wanted(const Function *function, Name primitive) {
    const Foreign *foreign = function->foreign;
    bool is_loaded = foreign && foreign->kind == FOREIGN_C && !foreign->is_linked;
    return function->primitive == primitive || (is_loaded && primitive == name_of("mochi_c_find"));
}

// The outermost expression that leads there is the last to be noted.
static bool look_for_use(Expr *expr, void *context) {
    Search *search = context;
    if (search->use) return false;
    if (!expr_names_function(expr) || table_get(&search->seen, expr->function)) return true;
    Function *function = expr->function;
    table_put(&search->seen, function, function);
    if (function->is_library && function->body) walk_expr(function->body, look_for_use, search);
    if (search->use || is_wanted(function, search->primitive)) search->use = expr;
    return true;
}

static Span first_use(const Program *program, Name primitive) {
    Search search = {.primitive = primitive};
    FOR_EACH (function, program->reachable)
        if (!function->is_library && function->body) walk_expr(function->body, look_for_use, &search);
    return search.use ? search.use->span : program->entry->span;
}

bool target_serves(Needs needs, NativeOptions options) {
    const Target *target = options.target;
    Facilities lacking = needs.facilities & (target->lacks | (options.is_static ? FACILITY_BIT(LOADER) : 0));
    Table reported = {0};
    for (Facility facility = 0; facility < FACILITY_COUNT; facility++) {
        Name origin = needs.origins[facility] ?: name_of("");
        if (!has_facility(lacking, facility) || table_get(&reported, origin)) continue;
        table_put(&reported, origin, origin);
        const FacilityInfo *info = &facility_infos[facility];
        const char *subject = has_facility(target->lacks, facility) ? arena_format("a program for %s", target->name)
                                                                    : "a --static executable";
        Diag *error = diag(DIAG_TARGET_LACKS, first_use(options.program, origin), "%s cannot %s, which this needs",
                           subject, info->ability);
        diag_help(error, "that rules out %s; `mochi doc targets` shows what each target has", info->purpose);
    }
    return !lacking;
}

void report_missing_library(Facility facility, Needs needs, NativeOptions options) {
    const FacilityInfo *info = &facility_infos[facility];
    const Target *target = options.target;
    Diag *error = diag(DIAG_LIBRARY_MISSING, first_use(options.program, needs.origins[facility]),
                       "this program needs lib%s%s for %s, and it is not installed%s%s", info->library,
                       options.is_static ? ".a" : "", info->purpose, target->name ? " for " : "", target->name ?: "");
    if (!target->architecture || options.is_static)
        diag_help(error, "where %s does not provide it, build it from source and name its folders in CFLAGS (-I, -L)",
                  info->package);
    else
        diag_help(error, "on Debian or Ubuntu: apt-get install %s%s", info->package, target->architecture);
}
