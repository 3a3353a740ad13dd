#include "pipeline/pipeline.h"

#include <string.h>

#include "check/check.h"
#include "emit/emit.h"
#include "flow/flow.h"
#include "ir/ir.h"
#include "ir/print.h"
#include "ir/verify.h"
#include "lower/lower.h"
#include "mono/mono.h"
#include "opt/opt.h"
#include "own/own.h"
#include "review/review.h"
#include "support/diag.h"
#include "support/path.h"
#include "support/table.h"
#include "syntax/ast_print.h"
#include "system/files.h"
#include "system/progress.h"
#include "typed/foreign.h"
#include "typed/print.h"

static const char *ast_text(const AstProgram *ast) {
    Buffer text = {0};
    FOR_EACH (file, ast->entry->files) ast_print(&text, file);
    return buffer_text(&text);
}

static Functions tests_matching(Functions tests, const char *filter) {
    Functions matching = {0};
    FOR_EACH (test, tests)
        if (strstr(test->name, filter)) VEC_PUSH(matching, test);
    return matching;
}

static Program *analyse(const AstProgram *ast, CompileOptions options) {
    progress_stage("check");
    Program *program = check_program(ast);
    if (diag_error_count()) return NULL;
    if (options.library) check_exports(program, name_of(options.library));
    review_program(program);
    if (diag_error_count()) return NULL;
    if (options.test_filter) program->tests = tests_matching(program->tests, options.test_filter);
    progress_stage("monomorphise");
    monomorphise(program, options.with_tests);
    if (diag_error_count()) return NULL;
    progress_stage("flow");
    analyse_flow(program);
    return diag_error_count() ? NULL : program;
}

static const char *translate(Program *program, CompileOptions options, const char **header) {
    progress_stage("lower");
    struct IrProgram *ir =
        lower_program(program, (LowerOptions){.checks_overflow = options.is_debug,
                                              .runs_tests = options.with_tests,
                                              .keeps_variables = options.line_directives && !options.optimises});
    if (diag_error_count()) return NULL;
    ir->counts_copies = options.counts_copies;
    if (options.verifies) ir_verify(ir, "lower");
    if (options.optimises) {
        progress_stage("optimise");
        optimise(ir);
        if (options.verifies) ir_verify(ir, "optimise");
    }
    progress_stage("ownership");
    insert_ownership(ir, options.economises);
    if (options.verifies) ir_verify(ir, "ownership");
    if (options.last_stage == STAGE_IR) return ir_print(ir);
    progress_stage("emit");
    const char *c = emit_c(ir, (EmitOptions){.traces_calls = options.is_debug && !options.library,
                                             .line_directives = options.line_directives,
                                             .portable_paths = options.portable_paths,
                                             .keeps_names = options.keeps_names,
                                             .quotes_source = options.quotes_source,
                                             .is_for_tcc = !options.is_for_cc,
                                             .sites_before = options.sites_before});
    *header = emitted_header();
    return diag_error_count() ? NULL : c;
}

static CFiles linked_c_files(const Program *program) {
    CFiles files = {0};
    Table seen = {0};
    FOR_EACH (function, program->reachable) {
        const Foreign *foreign = function->foreign;
        if (!foreign || !foreign->is_linked) continue;
        if (!table_get(&seen, foreign->library)) VEC_PUSH(files.paths, foreign->library);
        table_put(&seen, foreign->library, foreign);
        VEC_PUSH(files.symbols, foreign->symbol);
    }
    return files;
}

Compiled compile_loaded(const AstProgram *ast, CompileOptions options) {
    if (!ast) return (Compiled){0};
    if (options.last_stage == STAGE_AST) return (Compiled){.text = ast_text(ast)};
    Program *program = analyse(ast, options);
    if (!program) return (Compiled){0};
    Compiled result = {
        .text = "", .test_count = program->tests.count, .c_files = linked_c_files(program), .program = program};
    if (options.last_stage == STAGE_TYPED)
        result.text = typed_program_text(program);
    else if (options.last_stage != STAGE_CHECKED)
        result.text = translate(program, options, &result.header);
    return result;
}

Compiled compile_source(Source *source, CompileOptions options) {
    return compile_loaded(load_program(source), options);
}

Compiled compile_path(const char *path, CompileOptions options) {
    progress_stage("parse");
    if (!is_standard_stream(path) && path_is_folder(path))
        return compile_loaded(load_folder(path, options.with_tests), options);
    Source *source = read_source_operand(path);
    return source ? compile_source(source, options) : (Compiled){0};
}
