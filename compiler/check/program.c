// Checks the packages of a program, in as many passes as its top-level variables need.
#include "check/features/features.h"
#include "check/functions/functions.h"
#include "check/inference/inference.h"
#include "check/names/names.h"
#include "check/report.h"
#include "check/slips.h"
#include "check/statements/statements.h"
#include "typed/footprint.h"

// With the end of its line.
static Span import_holding(Span name, AstStmts statements) {
    FOR_EACH (statement, statements) {
        Span span = statement->span;
        if (span.source != name.source || span.end < name.end) continue;
        span.end += span.source->text[span.end] == '\n';
        return span;
    }
    return (Span){0};
}

static void show_value(Expr *block, const AstPackage *package) {
    if (type_is_valueless(block->type) || report_partial_call(VEC_LAST(block->operands))) return;
    Expr *value = VEC_LAST(block->operands);
    if (package == checker()->ast->entry) checker()->program->shown = value->type;
    if (group_rows_type(value->type)) value = group_rows(value);
    VEC_LAST(block->operands) =
        build_intrinsic(INTRINSIC_PRINT, type_basic(TYPE_UNIT), VEC_OF(Exprs, value), value->span);
}

static Expr *check_package(const AstPackage *package) {
    Scope *earlier = package->continues ? table_get(&checker()->package_scopes, package->continues) : NULL;
    checker()->at.scope = NEW(Scope, .parent = earlier, .package = package);
    checker()->at.narrowed = NULL;
    table_put(&checker()->package_scopes, package, checker()->at.scope);
    AstStmts statements = {0};
    FOR_EACH (file, package->files) {
        FOR_EACH (statement, file->statements) VEC_PUSH(statements, statement);
    }
    declare_block(statements);
    Expr *block = check_statements(statements, checker()->program->entry->span,
                                   package->shows_value ? NULL : type_basic(TYPE_UNIT));
    if (package->shows_value) show_value(block, package);
    check_block_defaults(statements);
    check_pending(0);
    warn_of_functions(checker()->at.scope, package == checker()->ast->entry && !package->shows_value);
    FOR_EACH (symbol, checker()->at.scope->symbols) {
        if (symbol->kind != SYMBOL_PACKAGE || symbol->is_used || package->is_library) continue;
        Diag *report = diag(DIAG_UNUSED_IMPORT, symbol->span, "the package `%s` is never used", symbol->name);
        diag_help(report, "remove the import");
        diag_fix(report, import_holding(symbol->span, statements), "%s", "");
    }
    return block;
}

static void add_written(Functions functions) {
    FOR_EACH (function, functions) {
        VEC_PUSH(checker()->program->written, function);
        add_written(function->progress->nested);
    }
}

static Function *new_entry(const AstProgram *ast) {
    Span start = {VEC_LAST(ast->entry->files)->source, 0, 0};
    return NEW(Function, .name = name_of("main"), .package = ast->entry->name, .span = start,
               .result = type_basic(TYPE_UNIT), .progress = NEW(Body, .state = BODY_CHECKED));
}

// Empties the prologue and `statements`.
static Expr *take_statements(Exprs *statements) {
    Exprs all = checker()->prologue;
    FOR_EACH (statement, *statements) VEC_PUSH(all, statement);
    checker()->prologue = *statements = (Exprs){0};
    return build_block(all, checker()->program->entry->span);
}

static Unit *check_pass(const AstProgram *ast) {
    Function *entry = new_entry(ast);
    *checker() = (Checker){.lasting = checker()->lasting,
                           .ast = ast,
                           .program = NEW(Program, .entry = entry),
                           .prelude = NEW(Scope, .parent = NULL)};
    checker()->at = (Context){.function = entry, .unit = &entry->progress->unit};
    restart_footprints(NULL);
    Exprs statements = {0};
    Program *program = checker()->program;
    FOR_EACH (package, ast->packages) {
        if (ast->is_open_ended && !package->has_run && !program->past) {
            program->past = take_statements(&statements);
            VEC_PUSH(checker()->prologue, program->past);
        }
        Expr *block = check_package(package);
        FOR_EACH (statement, block->operands) VEC_PUSH(statements, statement);
    }
    finish_rules();
    finish_host();
    check_pending(0);
    entry->body = take_statements(&statements);
    return &entry->progress->unit;
}

Program *check_program(const AstProgram *ast) {
    current_compilation->checker = NEW_ARRAY(Checker, 1);
    int mark = diag_mark();
    while (finish_pass(check_pass(ast))) diag_rewind(mark);
    Body *entry = checker()->program->entry->progress;
    entry->unit.is_finished = true;
    add_written(checker()->outermost);
    add_written(entry->nested);
    return checker()->program;
}
