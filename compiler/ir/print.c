#include "ir/print.h"

#include <inttypes.h>

#include "ir/ir.h"
#include "support/buffer.h"

typedef struct {
    Buffer text;
    int labels; // of blocks, so far in this function
} Printer;

static void print_value(Printer *printer, const Value *value);

static void print_local(Printer *printer, const Local *local) {
    buffer_format(&printer->text, "%s%s%c%d", local->kind == LOCAL_REFERENCE ? "*" : "", local->name ? local->name : "",
                  local->kind == LOCAL_GLOBAL ? '@' : '%', local->id);
}

static void print_string(Printer *printer, Name string) {
    buffer_add_char(&printer->text, '"');
    for (size_t i = 0; i < name_size(string); i++) {
        unsigned char c = (unsigned char)string[i];
        buffer_format(&printer->text, c < ' ' || c == '"' || c == '\\' ? "\\x%02x" : "%c", c);
    }
    buffer_add_char(&printer->text, '"');
}

static void print_application(Printer *printer, const char *head, const Value *value) {
    buffer_format(&printer->text, "%s(", head);
    FOR_EACH (operand, value->operands) {
        if (operand_index) buffer_add(&printer->text, ", ");
        print_value(printer, operand);
    }
    buffer_add_char(&printer->text, ')');
}

static void print_step(Printer *printer, const Value *step) {
    Type *whole = first_operand(step)->type;
    print_value(printer, first_operand(step));
    if (step->kind == VALUE_FIELD) {
        buffer_format(&printer->text, ".%s", type_fields(whole).items[step->field].name);
    } else if (step->kind == VALUE_PAYLOAD) {
        Variant variant = type_variants(whole).items[step->variant];
        buffer_format(&printer->text, ".%s.%s", variant.name, variant.fields.items[step->field].name);
    } else {
        buffer_add(&printer->text, step->kind == VALUE_SLOT ? ".slots[" : "[");
        print_value(printer, second_operand(step));
        buffer_add_char(&printer->text, ']');
    }
}

static void print_operation(Printer *printer, const Value *value) {
    if (!is_infix(value->kind)) {
        print_application(printer, value_spelling(value->kind), value);
        return;
    }
    buffer_add_char(&printer->text, '(');
    print_value(printer, first_operand(value));
    buffer_format(&printer->text, " %s ", value_spelling(value->kind));
    print_value(printer, second_operand(value));
    buffer_add_char(&printer->text, ')');
}

static void print_value(Printer *printer, const Value *value) {
    switch (value->kind) {
    case VALUE_INT: buffer_format(&printer->text, "%" PRId64, value->integer); break;
    case VALUE_FLOAT: buffer_format(&printer->text, "%.17gf", value->number); break;
    case VALUE_STRING: print_string(printer, value->text); break;
    case VALUE_DESCRIPTOR: buffer_format(&printer->text, "type %s", type_text(value->described)); break;
    case VALUE_LOCAL: print_local(printer, value->local); break;
    case VALUE_VARIANT: print_application(printer, type_variants(value->type).items[value->variant].name, value); break;
    case VALUE_IS_VARIANT:
        buffer_add(&printer->text, "is ");
        print_application(printer, type_variants(first_operand(value)->type).items[value->variant].name, value);
        break;
    case VALUE_CLOSURE:
        buffer_add(&printer->text, "closure ");
        print_application(printer, value->function->stem, value);
        break;
    default:
        if (is_step(value))
            print_step(printer, value);
        else
            print_operation(printer, value);
    }
}

static void print_block(Printer *printer, Block block, int depth);

static void print_nested(Printer *printer, const char *word, Block block, int depth) {
    buffer_format(&printer->text, "%s {\n", word);
    print_block(printer, block, depth + 1);
    buffer_format(&printer->text, "%*s}", 2 * depth, "");
}

static void print_instr(Printer *printer, Instr *instr, int depth) {
    static const char *const uses[] = {
        [USE_READ] = "",  [USE_ADDRESS] = "&",     [USE_CONSUME] = "own ",
        [USE_WRITE] = "", [USE_CHANGE] = "inout ", [USE_REPLACE] = "inout ",
    };
    buffer_format(&printer->text, "%*s", 2 * depth, "");
    if (instr->result) {
        print_local(printer, instr->result);
        buffer_format(&printer->text, ": %s = ", type_text(instr->result->type));
    }
    buffer_add(&printer->text, instr_spelling(instr->kind));
    if (instr->kind == INSTR_BLOCK) instr->position = ++printer->labels;
    if (instr->kind == INSTR_BLOCK || instr->target)
        buffer_format(&printer->text, " #%d", (instr->target ? instr->target : instr)->position);
    if (instr->function || instr->symbol)
        buffer_format(&printer->text, " %s", instr->function ? instr->function->stem : instr->symbol);
    FOR_EACH (operand, instr->operands) {
        buffer_format(&printer->text, "%s %s", operand_index ? "," : "",
                      is_counted(operand.value->type) ? uses[operand.use] : "");
        print_value(printer, operand.value);
    }
    if (holds_blocks(instr)) print_nested(printer, "", instr->body, depth);
    if (instr->otherwise.count) print_nested(printer, " else", instr->otherwise, depth);
    if (instr->cleanup.count) print_nested(printer, " on failure", instr->cleanup, depth);
    buffer_add_char(&printer->text, '\n');
}

static void print_block(Printer *printer, Block block, int depth) {
    FOR_EACH (instr, block) print_instr(printer, instr, depth);
}

const char *ir_print(IrProgram *program) {
    Printer *printer = &(Printer){0};
    FOR_EACH (function, program->functions) {
        printer->labels = 0;
        buffer_format(&printer->text, "%sfun %s(", function_index ? "\n" : "", function->stem);
        FOR_EACH (parameter, function->parameters) {
            if (parameter_index) buffer_add(&printer->text, ", ");
            if (parameter->is_borrowed) buffer_add(&printer->text, "borrowed ");
            print_local(printer, parameter);
            buffer_format(&printer->text, ": %s", type_text(parameter->type));
        }
        print_nested(printer, arena_format("): %s", type_text(function->result)), function->body, 0);
        buffer_add_char(&printer->text, '\n');
    }
    return buffer_text(&printer->text);
}
