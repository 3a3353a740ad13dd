#include "typed/print.h"

#include <inttypes.h>

#include "support/buffer.h"
#include "typed/type_facts.h"
#include "typed/walk.h"

// Deeper lines are indented no further, so that a long chain prints in linear space.
enum { DEEPEST_INDENT = 60 };

const char *function_text(const Function *function) {
    Buffer out = {0};
    if (function->receiver) buffer_format(&out, "%s.", type_text(function->receiver));
    if (function->name)
        buffer_add(&out, function->name);
    else if (function->span.source)
        buffer_format(&out, "fun@%d:%d", span_position(function->span).line, span_position(function->span).column);
    else
        buffer_add(&out, "fun");
    int first = function->receiver ? function->receiver->arguments.count : 0;
    for (int i = first; i < function->type_arguments.count; i++)
        buffer_format(&out, "%s%s", i == first ? "<" : ", ", type_text(function->type_arguments.items[i]));
    if (first < function->type_arguments.count) buffer_add(&out, ">");
    return buffer_text(&out);
}

static void write_string(Buffer *out, Name text) {
    buffer_add_char(out, '"');
    for (size_t i = 0; i < name_size(text); i++) {
        unsigned char c = text[i];
        if (c < ' ' || c == 0x7F)
            buffer_format(out, "\\x%02x", c);
        else
            buffer_format(out, c == '"' || c == '\\' ? "\\%c" : "%c", c);
    }
    buffer_add_char(out, '"');
}

static void write_variable(Buffer *out, const Variable *variable) {
    buffer_format(out, "%s: %s", variable->name ? variable->name : "_", type_text(variable->type));
    if (variable->storage == STORAGE_CELL) buffer_add(out, " cell");
    if (variable->storage == STORAGE_GLOBAL) buffer_add(out, " global");
    if (variable->may_be_read_early) buffer_add(out, " read_early");
    if (variable->is_in_out) buffer_add(out, " in_out");
    if (variable->is_assigned)
        buffer_add(out, variable->is_assigned_elsewhere ? " assigned_elsewhere" : " assigned");
    else if (variable->is_changed && !variable->is_in_out)
        buffer_add(out, " changed");
}

static void write_variables(Buffer *out, Variables variables) {
    FOR_EACH (variable, variables) {
        if (variable_index) buffer_add(out, ", ");
        write_variable(out, variable);
    }
}

static const char *variant_name(Type *sum, int index) { return type_variants(sum).items[index].name; }

// What a node says besides its kind, type and operands; null when that is nothing.
static const char *detail_of(const Expr *expr) {
    switch (expr->kind) {
    case EXPR_VARIANT: return variant_name(expr->type, expr->index);
    case EXPR_IS_VARIANT: return variant_name(expr->operands.items[0]->type, expr->index);
    case EXPR_FIELD: return type_fields(expr->operands.items[0]->type).items[expr->index].name;
    case EXPR_VARIANT_FIELD: return expr->text;
    case EXPR_FUNCTION:
    case EXPR_CALL: return function_text(expr->function);
    default: return NULL;
    }
}

static void write_head(Buffer *out, const Expr *expr) {
    switch (expr->kind) {
    case EXPR_INT: buffer_format(out, "%" PRId64, expr->integer); break;
    case EXPR_FLOAT: buffer_format(out, "%.17g", expr->number); break;
    case EXPR_BOOL: buffer_add(out, expr->integer ? "true" : "false"); break;
    case EXPR_STRING: write_string(out, expr->text); break;
    case EXPR_VARIABLE: buffer_add(out, expr->variable->name ? expr->variable->name : "_"); break;
    case EXPR_BINARY: buffer_add(out, operator_text(expr->op)); break;
    case EXPR_INTRINSIC: buffer_add(out, intrinsic_name(expr->intrinsic)); break;
    default: buffer_add(out, expr_kind_name(expr->kind));
    }
    const char *detail = detail_of(expr);
    if (detail) buffer_format(out, " %s", detail);
}

static void write_pattern(Buffer *out, const Pattern *pattern);

static void write_parts(Buffer *out, const Pattern *pattern) {
    bool is_record = pattern->kind == PATTERN_RECORD;
    FOR_EACH (part, pattern->parts) {
        buffer_add(out, part_index ? ", " : is_record ? "{ " : "(");
        if (is_record) buffer_format(out, "%s: ", type_fields(pattern->type).items[part_index].name);
        write_pattern(out, part);
    }
    if (pattern->parts.count) buffer_add(out, is_record ? " }" : ")");
}

static void write_pattern(Buffer *out, const Pattern *pattern) {
    if (pattern->kind == PATTERN_ANYTHING) {
        buffer_add(out, pattern->binding ? pattern->binding->name : "_");
    } else if (pattern->kind == PATTERN_LITERAL) {
        const Expr *literal = pattern->literal;
        for (; literal->operands.count; literal = literal->operands.items[0])
            if (literal->kind == EXPR_NEGATE) buffer_add(out, "-");
        write_head(out, literal);
    } else if (pattern->kind == PATTERN_RECORD) {
        if (pattern->type->declaration) buffer_format(out, "%s ", pattern->type->declaration->name);
        write_parts(out, pattern);
    } else if (pattern->type->kind == TYPE_OPTIONAL && pattern->variant == VARIANT_SOME) {
        write_pattern(out, pattern->parts.items[0]);
    } else {
        buffer_add(out, variant_name(pattern->type, pattern->variant));
        write_parts(out, pattern);
    }
}

const char *pattern_text(const Pattern *pattern) {
    Buffer out = {0};
    write_pattern(&out, pattern);
    return buffer_text(&out);
}

static void indent(Buffer *out, int depth) {
    buffer_format(out, "%*s", 2 * (depth < DEEPEST_INDENT ? depth : DEEPEST_INDENT), "");
}

static void write_expr(Buffer *out, const Expr *expr, int depth) {
    indent(out, depth);
    write_head(out, expr);
    if (expr->type->kind != TYPE_UNIT) buffer_format(out, " : %s", type_text(expr->type));
    if (keeps_order(expr->type)) buffer_add(out, " keeps_order");
    if (expr->type->kind == TYPE_FUNCTION && in_out_mask_of(expr->type))
        buffer_format(out, " in_out_mask=%#" PRIx64, in_out_mask_of(expr->type));
    Variables declared = declared_variables(expr);
    if (declared.count) buffer_add(out, " ");
    write_variables(out, declared);
    buffer_add(out, "\n");
    FOR_EACH (operand, expr->operands) {
        bool is_in_arm = expr->kind == EXPR_MATCH && operand_index > 0;
        if (is_in_arm && operand_index % 2) {
            indent(out, depth + 1);
            buffer_format(out, "case %s\n", pattern_text(expr->patterns.items[operand_index / 2]));
        }
        write_expr(out, operand, depth + 1 + is_in_arm);
    }
}

static void write_function(Buffer *out, const Function *function, const char *name) {
    buffer_format(out, "%sfun %s(", out->size ? "\n" : "", name);
    write_variables(out, function->parameters);
    buffer_format(out, "): %s", type_text(function->result));
    if (function->is_used_as_value) buffer_add(out, " used_as_value");
    FOR_EACH (captured, function->captures)
        buffer_format(out, "%s%s", captured_index ? ", " : " captures ", captured->name);
    buffer_add(out, "\n");
    write_expr(out, function->body, 1);
}

const char *typed_program_text(const Program *program) {
    Buffer out = {0};
    FOR_EACH (function, program->reachable) {
        if (function->body && !function->is_library)
            write_function(&out, function, function == program->entry ? "(top level)" : function_text(function));
    }
    return buffer_text(&out);
}
