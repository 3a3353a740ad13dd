// An operation's signature, and the function that carries it out.
#include <string.h>

#include "emit/interface/plan.h"
#include "emit/types/counting.h"
#include "emit/types/helper.h"
#include "emit/types/lower_type.h"
#include "emit/write.h"
#include "typed/type_facts.h"

static const char *c_type_name(Type *type, bool for_header) {
    return for_header ? public_type(type)->name : lower_type(type)->name;
}

static const char *result_name(Type *type, bool for_header) {
    return type && returns_value(type) ? c_type_name(type, for_header) : "void";
}

static void put_callback(Type *function, const char *name, bool for_header) {
    emit("%s (*%s)(void *context", result_name(function->result, for_header), name);
    FOR_EACH (parameter, function->arguments)
        emit(in_out_mask_of(function) >> parameter_index & 1 ? ", %s *" : ", %s", c_type_name(parameter, for_header));
    emit(")");
}

static void put_parameter(Parameter parameter, bool for_header) {
    if (parameter.declaration) {
        emit("%s", parameter.declaration);
    } else if (parameter.passing == PASS_CALLBACK) {
        put_callback(parameter.type, parameter.name, for_header);
    } else {
        bool is_pointer = parameter.passing != PASS_VALUE && parameter.passing != PASS_AS_IS;
        emit("%s%s %s%s", parameter.passing == PASS_ARRAY ? "const " : "", c_type_name(parameter.type, for_header),
             is_pointer ? "*" : "", parameter.name);
    }
}

static const char *operation_result(const Operation *operation, bool for_header) {
    if (for_header && operation->header_result) return operation->header_result;
    return operation->plain_result ?: result_name(operation->result, for_header);
}

void put_signature(const Operation *operation, bool for_header) {
    const char *result = operation_result(operation, for_header);
    emit("%s%s%s(", result, result[strlen(result) - 1] == '*' ? "" : " ", operation->name);
    FOR_EACH (parameter, operation->parameters) {
        if (parameter_index) emit(", ");
        put_parameter(parameter, for_header);
    }
    emit(operation->parameters.count ? ")" : "void)");
}

Value *parameter_value(const Operation *operation, int index) {
    Parameter parameter = operation->parameters.items[index];
    bool is_pointer = parameter.passing == PASS_IN_OUT || parameter.passing == PASS_OUT;
    return (is_pointer ? pointed_to : named_value)(parameter.name, parameter.type);
}

// What a failed call gives is null in every part, so one part of a record tells.
const char *null_test(Value *value) {
    Type *type = value->type;
    if (type->kind == TYPE_FUNCTION) return emit_text("%o.code != 0", value);
    if (type->kind == TYPE_RECORD) {
        Buffer tests = {0};
        for (int i = 0; i < type_fields(type).count; i++) {
            const char *test = null_test(value_field(value, i));
            if (test) buffer_format(&tests, "%s%s", tests.size ? " && " : "", test);
        }
        return tests.size ? buffer_text(&tests) : NULL;
    }
    if (type->kind == TYPE_SUM && form_of(type) != FORM_NICHE && form_of(type) != FORM_BOXED) {
        int count = type_variants(type).count;
        const char *tag = emit_text(form_of(type) == FORM_ENUM ? "%o" : "%o.tag", value);
        const char *test = count > UINT8_MAX ? NULL : arena_format("%s < %d", tag, count);
        for (int i = 0; test && i < type_variants(type).items[0].fields.count; i++) {
            const char *part = null_test(value_payload(value, 0, i));
            if (part) test = arena_format("%s && (%s || (%s))", test, tag, part);
        }
        return test;
    }
    bool is_handle = is_counted(type) && type->kind != TYPE_ANY && (!has_variants(type) || form_of(type) == FORM_BOXED);
    return is_handle ? emit_text("%o != 0", value) : NULL;
}

static Names conditions_of(const Operation *operation) {
    Names conditions = {0};
    if (operation->manner == MANNER_RUNS) VEC_PUSH(conditions, "mochi_guest_start(&program_library)");
    FOR_EACH (parameter, operation->parameters) {
        if (!parameter.type || parameter.passing == PASS_ARRAY || parameter.passing == PASS_AS_IS) continue;
        bool has_value = parameter.passing == PASS_VALUE || parameter.passing == PASS_IN_OUT;
        const char *test = has_value ? null_test(parameter_value(operation, parameter_index)) : NULL;
        if (parameter.passing != PASS_VALUE)
            test = arena_format("%s%s%s", parameter.name, test ? " && " : "", test ?: "");
        if (test) VEC_PUSH(conditions, arena_format("mochi_guest_is_given(%s, \"%s\")", test, parameter.name));
    }
    return conditions;
}

static void write_template(const Operation *operation) {
    begin_line();
    for (const char *c = operation->body; *c; c++) {
        if (*c != '$')
            emit("%c", *c);
        else if (*++c == 'D')
            emit("%D", operation->type);
        else
            emit("%s", operation->parameters.items[*c - '0'].name);
    }
    emit("\n");
}

static void write_body(const Operation *operation) {
    if (operation->body) write_template(operation);
    if (operation->write) operation->write(operation);
}

static void write_guarded_body(const Operation *operation) {
    Names conditions = conditions_of(operation);
    emit_line("mochi_guest_call call_;");
    emit_line("MOCHI_GUEST_CALL(call_) {");
    if (conditions.count) {
        begin_line();
        FOR_EACH (condition, conditions) emit(condition_index ? " && %s" : "if (%s", condition);
        emit(") {\n");
        emitter()->depth++;
    }
    write_body(operation);
    if (conditions.count) emit_line("}");
    emit_line("}");
}

void write_definition(const Operation *operation, bool is_common) {
    const char *result = operation_result(operation, false);
    const char *leaving =
        arena_format("mochi_guest_leave(&call_, %s)", operation->manner == MANNER_QUIET ? "false" : "true");
    bool has_result = strcmp(result, "void") != 0 && !operation->gives_code;
    Diversion diversion = divert();
    emit(is_common ? "\nMOCHI_COMMON(%s)\n" : "\n", operation->name);
    put_signature(operation, false);
    emit(" {\n");
    emitter()->depth++;
    if (has_result) emit_line("%s result_ = {0};", result);
    (operation->manner == MANNER_PLAIN ? write_body : write_guarded_body)(operation);
    if (operation->manner == MANNER_PLAIN)
        emit_line(has_result ? "return result_;" : "return;");
    else if (has_result)
        emit_line("return %s ? result_ : (%s){0};", leaving, result);
    else
        emit_line(operation->gives_code ? "return %s ? 0 : mochi_guest_error_code();" : "%s;", leaving);
    emit_line("}");
    finish_diversion(diversion, PART_FUNCTIONS);
}

// An argument that is borrowed must outlast a change to an in-out one that holds the same object.
static void count_borrowed(const Operation *operation, void (*count)(Value *value)) {
    bool has_in_out = false;
    FOR_EACH (parameter, operation->parameters) has_in_out |= parameter.passing == PASS_IN_OUT;
    FOR_EACH (parameter, operation->parameters) {
        if (has_in_out && parameter.passing == PASS_VALUE) count(parameter_value(operation, parameter_index));
    }
}

// `callee` includes the opening bracket, and any arguments that the caller does not give.
void write_call_for_host(const Operation *operation, const char *callee, int first_argument) {
    count_borrowed(operation, write_retain);
    begin_line();
    emit("%s%s", returns_value(operation->result) ? "result_ = " : "", callee);
    for (int i = first_argument; i < operation->parameters.count; i++)
        emit(i ? ", %s" : "%s", operation->parameters.items[i].name);
    emit(");\n");
    count_borrowed(operation, write_release);
}
