// The library's own functions, and those that it exports.
#include "emit/interface/plan.h"
#include "emit/names.h"
#include "emit/write.h"
#include "syntax/comments.h"

static void add_own(const char *name, Operation operation) {
    operation.name = public_name(arena_format("%s_%s", interface()->exports->name, name));
    VEC_PUSH(interface()->own, NEW_ARRAY(Operation, 1));
    *VEC_LAST(interface()->own) = operation;
}

static void plan_own(void) {
    add_own("start", (Operation){.comment = "Runs the top level, once. Gives 0, or the code of its error, with which "
                                            "every later call then fails.\nThe first call of a function does this too.",
                                 .manner = MANNER_RUNS,
                                 .plain_result = "int32_t",
                                 .gives_code = true});
    add_own("stop", (Operation){.comment = "Waits for the library's tasks, and frees its variables. None of its code "
                                           "runs afterwards. Gives 0 or an error's code.",
                                .manner = MANNER_FALLIBLE,
                                .plain_result = "int32_t",
                                .body = "mochi_guest_stop();",
                                .gives_code = true});
    add_own("error_code",
            (Operation){.comment = "Of this thread's latest call that can fail: 0 if it succeeded. The texts "
                                   "last until its next call.",
                        .plain_result = "int32_t",
                        .body = "result_ = mochi_guest_error_code();"});
    add_own("error_message",
            (Operation){.plain_result = "const char *", .body = "result_ = mochi_guest_error_message();"});
    add_own("error_place", (Operation){.comment = "FILE:LINE, or empty.",
                                       .plain_result = "const char *",
                                       .body = "result_ = mochi_guest_error_place();"});
    add_own("raise", (Operation){.comment = "For a C function that the library has called: when it returns, it fails "
                                            "with this error.",
                                 .manner = MANNER_QUIET,
                                 .parameters = VEC_OF(Parameters, {"code", .declaration = "int32_t code"},
                                                      {"message", .declaration = "const char *message"}),
                                 .body = "mochi_guest_raise(code, message);"});
}

static void write_export(const Operation *operation) {
    const char *entrance = function_name(emitter()->program->entrances.items[operation->index]);
    write_call_for_host(operation, arena_format("%s(", entrance), 0);
}

static void plan_export(Export export, int index) {
    const Function *function = export.function;
    const char *name = function->receiver ? arena_format("%s__%s", public_type(function->receiver)->name, export.name)
                                          : arena_format("%s_%s", interface()->exports->name, export.name);
    Operation *operation =
        NEW(Operation, .name = public_name(name), .comment = comment_of(export.span), .manner = MANNER_RUNS,
            .result = function->result, .write = write_export, .index = index);
    Table taken = {0};
    FOR_EACH (parameter, function->parameters) {
        VEC_PUSH(operation->parameters,
                 (Parameter){public_member(&taken, parameter->name ?: "argument"), parameter->type,
                             .passing = parameter->is_in_out ? PASS_IN_OUT : PASS_VALUE});
    }
    interface()->exported.items[index] = operation;
}

static void keep_names(Operations operations) {
    FOR_EACH (operation, operations) {
        keep_name(operation->name);
        FOR_EACH (parameter, operation->parameters) keep_local_name(parameter.name);
    }
}

void plan_interface(void) {
    const Exports *exports = emitter()->program->exports;
    emitter()->interface = NEW(Interface, .exports = exports);
    plan_own();
    interface()->exported = (Operations){NEW_ARRAY(Operation *, exports->functions.count), exports->functions.count, 0};
    // Of two that want one name, the later gets a suffix, so no method can pass for `__release`.
    FOR_EACH (export, exports->functions)
        if (!export.function->receiver) plan_export(export, export_index);
    FOR_EACH (type, exports->types) plan_operations(public_type(type));
    FOR_EACH (export, exports->functions)
        if (export.function->receiver) plan_export(export, export_index);
    FOR_EACH (alias, exports->aliases)
        VEC_PUSH(interface()->aliases, public_name(arena_format("%s_%s", exports->name, alias.name)));
    keep_names(interface()->own);
    keep_names(interface()->exported);
    FOR_EACH (type, exports->types) keep_names(public_type(type)->operations);
}

void write_interface(void) {
    Diversion diversion = divert();
    emit_line("static const mochi_program program_library;");
    finish_diversion(diversion, PART_PROTOTYPES);
    FOR_EACH (operation, interface()->own) write_definition(operation, false);
    FOR_EACH (operation, interface()->exported) write_definition(operation, false);
    FOR_EACH (type, interface()->exports->types) {
        FOR_EACH (operation, public_type(type)->operations) write_definition(operation, public_type(type)->is_common);
    }
}
