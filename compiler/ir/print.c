#include "ir/print.h"

#include <inttypes.h>

#include "ir/ir.h"
#include "support/buffer.h"

static Buffer text;
static int labels;

static void print_value(const Value *value);

static void print_local(const Local *local) {
    buffer_format(&text, "%s%s%c%d", local->kind == LOCAL_REFERENCE ? "*" : "", local->name ? local->name : "",
                  local->kind == LOCAL_GLOBAL ? '@' : '%', local->id);
}

static void print_string(Name string) {
    buffer_add_char(&text, '"');
    for (size_t i = 0; i < name_size(string); i++) {
        unsigned char c = (unsigned char)string[i];
        buffer_format(&text, c < ' ' || c == '"' || c == '\\' ? "\\x%02x" : "%c", c);
    }
    buffer_add_char(&text, '"');
}

static void print_application(const char *head, const Value *value) {
    buffer_format(&text, "%s(", head);
    FOR_EACH (operand, value->operands) {
        if (operand_index) buffer_add(&text, ", ");
        print_value(operand);
    }
    buffer_add_char(&text, ')');
}

static void print_step(const Value *step) {
    Type *whole = first_operand(step)->type;
    print_value(first_operand(step));
    if (step->kind == VALUE_FIELD) {
        buffer_format(&text, ".%s", type_fields(whole).items[step->field].name);
    } else if (step->kind == VALUE_PAYLOAD) {
        Variant variant = type_variants(whole).items[step->variant];
        buffer_format(&text, ".%s.%s", variant.name, variant.fields.items[step->field].name);
    } else {
        buffer_add(&text, step->kind == VALUE_SLOT ? ".slots[" : "[");
        print_value(second_operand(step));
        buffer_add_char(&text, ']');
    }
}

static void print_operation(const Value *value) {
    if (value->kind < VALUE_ADD || is_check(value)) {
        print_application(value_spelling(value->kind), value);
        return;
    }
    buffer_add_char(&text, '(');
    print_value(first_operand(value));
    buffer_format(&text, " %s ", value_spelling(value->kind));
    print_value(second_operand(value));
    buffer_add_char(&text, ')');
}

static void print_value(const Value *value) {
    switch (value->kind) {
    case VALUE_INT: buffer_format(&text, "%" PRId64, value->integer); break;
    case VALUE_FLOAT: buffer_format(&text, "%.17gf", value->number); break;
    case VALUE_STRING: print_string(value->text); break;
    case VALUE_DESCRIPTOR: buffer_format(&text, "type %s", type_text(value->described)); break;
    case VALUE_LOCAL: print_local(value->local); break;
    case VALUE_VARIANT: print_application(type_variants(value->type).items[value->variant].name, value); break;
    case VALUE_IS_VARIANT:
        buffer_add(&text, "is ");
        print_application(type_variants(first_operand(value)->type).items[value->variant].name, value);
        break;
    case VALUE_CLOSURE:
        buffer_add(&text, "closure ");
        print_application(value->function->stem, value);
        break;
    default: (is_step(value) ? print_step : print_operation)(value);
    }
}

static void print_block(Block block, int depth);

static void print_nested(const char *word, Block block, int depth) {
    buffer_format(&text, "%s {\n", word);
    print_block(block, depth + 1);
    buffer_format(&text, "%*s}", 2 * depth, "");
}

static void print_instr(Instr *instr, int depth) {
    static const char *const kinds[] = {"set",    "make",    "check", "store",      "unshare", "push",       "pop",
                                        "insert", "sort",    "view",  "detach",     "call",    "call_value", "runtime",
                                        "retain", "release", "if",    "block",      "loop",    "for",        "try",
                                        "break",  "return",  "raise", "unreachable"};
    static const char *const uses[] = {"", "&", "own ", "", "inout ", "inout "};
    buffer_format(&text, "%*s", 2 * depth, "");
    if (instr->result) {
        print_local(instr->result);
        buffer_format(&text, ": %s = ", type_text(instr->result->type));
    }
    buffer_add(&text, kinds[instr->kind]);
    if (instr->kind == INSTR_BLOCK) instr->position = ++labels;
    if (instr->kind == INSTR_BLOCK || instr->target)
        buffer_format(&text, " #%d", (instr->target ? instr->target : instr)->position);
    if (instr->function || instr->symbol)
        buffer_format(&text, " %s", instr->function ? instr->function->stem : instr->symbol);
    FOR_EACH (operand, instr->operands) {
        buffer_format(&text, "%s %s", operand_index ? "," : "",
                      is_counted(operand.value->type) ? uses[operand.use] : "");
        print_value(operand.value);
    }
    if (instr->kind >= INSTR_IF && instr->kind <= INSTR_TRY) print_nested("", instr->body, depth);
    if (instr->otherwise.count) print_nested(" else", instr->otherwise, depth);
    if (instr->cleanup.count) print_nested(" on failure", instr->cleanup, depth);
    buffer_add_char(&text, '\n');
}

static void print_block(Block block, int depth) {
    FOR_EACH (instr, block) print_instr(instr, depth);
}

const char *ir_print(IrProgram *program) {
    text = (Buffer){0};
    FOR_EACH (function, program->functions) {
        labels = 0;
        buffer_format(&text, "%sfun %s(", function_index ? "\n" : "", function->stem);
        FOR_EACH (parameter, function->parameters) {
            if (parameter_index) buffer_add(&text, ", ");
            if (parameter->is_borrowed) buffer_add(&text, "borrowed ");
            print_local(parameter);
            buffer_format(&text, ": %s", type_text(parameter->type));
        }
        print_nested(arena_format("): %s", type_text(function->result)), function->body, 0);
        buffer_add_char(&text, '\n');
    }
    return buffer_text(&text);
}
