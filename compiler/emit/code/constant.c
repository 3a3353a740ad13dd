#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "emit/code/constant.h"
#include "emit/code/value.h"
#include "emit/names.h"
#include "emit/site.h"
#include "emit/write.h"
#include "ir/fold.h"
#include "support/diag.h"

enum { SHORT_STRING = 7, ITEMS_PER_LINE = 8, NAMING_BYTES = 20 };

void put_integer(int64_t integer) {
    if (integer == INT64_MIN) {
        emit("INT64_MIN");
        return;
    }
    char digits[24];
    size_t start = sizeof digits;
    int64_t rest = integer < 0 ? -integer : integer;
    do digits[--start] = (char)('0' + rest % 10);
    while (rest /= 10);
    if (integer < 0) digits[--start] = '-';
    buffer_add_bytes(emitter()->out, digits + start, sizeof digits - start);
}

static void put_float(double number) {
    if (!isfinite(number)) {
        emit(number < 0 ? "-MOCHI_INFINITY" : "MOCHI_INFINITY");
        return;
    }
    char text[32];
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(text, sizeof text, "%.*g", digits, number);
        if (strtod(text, NULL) == number) break;
    }
    // tcc negates by subtracting from zero, which loses the sign of a zero.
    if (number == 0 && signbit(number))
        emit("(0.0 * -1.0)");
    else
        emit(strpbrk(text, ".e") ? "%s" : "%s.0", text);
}

bool is_short_string(const Value *value) {
    return value->kind == VALUE_STRING && name_size(value->text) <= SHORT_STRING;
}

// The word, from its low end: a 1, three bits of size, four of length in characters, then the bytes.
static void put_short_string(Name text) {
    size_t size = name_size(text);
    uint64_t word = 1 | size << 1 | (uint64_t)text_length(text) << 4;
    for (size_t i = 0; i < size; i++) word |= (uint64_t)(unsigned char)text[i] << (8 * (i + 1));
    buffer_format(emitter()->out, "MOCHI_SHORT_STR(0x%" PRIx64 ", ", word);
    put_quoted(text, size);
    emit(")");
}

static const char *long_string(Name text) {
    const char *name = table_get(&emitter()->constants, text);
    if (name) return name;
    char words[NAMING_BYTES + 1] = "";
    for (size_t i = 0; i < NAMING_BYTES && i < name_size(text); i++)
        words[i] = text[i] > ' ' && text[i] < 0x7F ? text[i] : ' ';
    name = global_name(arena_format("text %s literal", words));
    table_put(&emitter()->constants, text, name);
    Diversion diversion = divert();
    emit("MOCHI_TEXT(%s, %d, %d, ", name, (int)name_size(text), (int)text_length(text));
    put_quoted(text, name_size(text));
    emit(");\n");
    finish_diversion(diversion, PART_DATA);
    return name;
}

static bool holds_long_string(const Value *value) {
    if (value->kind == VALUE_LIST) return false;
    FOR_EACH (operand, value->operands) {
        if (holds_long_string(operand)) return true;
    }
    return value->kind == VALUE_STRING && !is_short_string(value);
}

// Where a long string's address cannot stand in a static initialiser, `main` stores the item at start-up.
static void add_patch(const char *items, int index, const Value *item) {
    Buffer *out = emitter()->out;
    emitter()->out = &emitter()->patches;
    emit("    %s[%d] = %v;\n", items, index, item);
    emitter()->out = out;
}

static const char *static_list(const Value *list) {
    const char *name = table_get(&emitter()->constants, list);
    if (name) return name;
    name = global_name(arena_format("%s list", builder()->function ? builder()->function->stem : "program"));
    table_put(&emitter()->constants, list, name);
    const char *items = derived_name(name, "items");
    Diversion diversion = divert();
    emit("static %t %s[%d] = {", list->type->element, items, list->operands.count);
    FOR_EACH (item, list->operands) {
        bool starts_line = list->operands.count > ITEMS_PER_LINE && item_index % ITEMS_PER_LINE == 0;
        emit("%s%s%i", item_index ? "," : "", starts_line ? "\n    " : item_index ? " " : "", item);
        if (holds_long_string(item)) add_patch(items, item_index, item);
    }
    emit("};\nstatic mochi_list %s = {0, %d, %d, %s};\n", name, list->operands.count, list->operands.count, items);
    finish_diversion(diversion, PART_DATA);
    return name;
}

static const char *blank_error(Type *type) {
    const char *name = table_get(&emitter()->constants, type);
    if (name) return name;
    name = global_name("blank_error");
    table_put(&emitter()->constants, type, name);
    buffer_format(&emitter()->parts[PART_DATA], "static mochi_error %s = {.message = MOCHI_EMPTY_STR};\n", name);
    return name;
}

static void put_zero_bytes(Type *type, bool is_static) {
    if (!is_c_struct(type))
        emit(is_static || !is_counted(type) ? "0" : "(%t)0", type);
    else
        emit(is_static ? "{0}" : "(%t){0}", type);
}

static void put_empty(Type *type, bool is_static) {
    if (type->kind == TYPE_ANY)
        put_zero_bytes(type, is_static);
    else if (type->kind == TYPE_ERROR)
        emit("&%s", blank_error(type));
    else
        emit(type->kind == TYPE_LIST ? "&mochi_empty_list" : "&mochi_empty_map");
}

static void put_word(const Value *value) {
    if (value->type->kind == TYPE_BOOL) {
        emit(value->integer ? "true" : "false");
    } else if (value->is_character) {
        emit(value->integer == '\n' ? "'\\n'" : "'%c'", (char)value->integer);
    } else if (is_counted(value->type)) {
        emit("MOCHI_SMALL_BIG(");
        put_integer(value->integer);
        emit(")");
    } else {
        put_integer(value->integer);
    }
}

static void put_constant_any(const Value *content, bool is_static) {
    emit(is_static ? "{%D, " : "(mochi_value){%D, ", content->type);
    if (content->kind == VALUE_FLOAT)
        buffer_format(emitter()->out, "0x%" PRIx64 "u}", (uint64_t)content->integer);
    else
        emit(is_static ? "(uint64_t)%i}" : "(uint64_t)%o}", content);
}

static void put_as(const Value *value, bool is_static) {
    switch (value->kind) {
    case VALUE_INT: put_word(value); break;
    case VALUE_FLOAT: put_float(value->number); break;
    case VALUE_STRING:
        if (is_short_string(value))
            put_short_string(value->text);
        else
            emit(is_static ? "MOCHI_STATIC_STR(%s)" : "MOCHI_LONG_STR(%s)", long_string(value->text));
        break;
    case VALUE_EMPTY: put_empty(value->type, is_static); break;
    case VALUE_HOLE: put_zero_bytes(value->type, is_static); break;
    case VALUE_DESCRIPTOR: emit("%D", value->described); break;
    case VALUE_SITE: emit("MOCHI_SITE(%d)", site_number(value->site)); break;
    case VALUE_LIST: emit("&%s", static_list(value)); break;
    case VALUE_CLOSURE:
        if (!is_static) emit("(%t)", value->type);
        emit("{(void (*)(void))%s, NULL}", function_name(value->function));
        break;
    case VALUE_CAST: put_constant_any(first_operand(value), is_static); break;
    case VALUE_RECORD:
    case VALUE_VARIANT: put_aggregate(value, is_static); break;
    default: internal_error("a value of kind %s is no constant", value_spelling(value->kind));
    }
}

void put_constant(const Value *value) { put_as(value, false); }
void put_initialiser(const Value *value) { put_as(value, true); }

void write_patches(void) {
    if (emitter()->patches.size) emit("#ifdef MOCHI_PATCHES_STRINGS\n%s#endif\n", buffer_text(&emitter()->patches));
}
