#include "emit/types/comparing.h"

#include "emit/code/constant.h"
#include "emit/code/value.h"
#include "emit/types/helper.h"
#include "emit/types/lower_type.h"
#include "emit/write.h"

static bool is_word(Type *type) { return (is_scalar(type) && type->kind != TYPE_FLOAT) || form_of(type) == FORM_ENUM; }

// Whether we write helpers to compare and hash it, rather than leave it to the runtime.
static bool is_derived(Type *type) {
    return (type->kind == TYPE_RECORD || has_variants(type)) && !is_word(type) && !lower_type(type)->is_recursive;
}

bool has_own_hash(Type *type) { return is_derived(type) || form_of(type) == FORM_ENUM; }

// Whether the string certainly fits in its word. Such a string is equal to another only if the words are.
static bool is_always_short(const Value *string) {
    return is_short_string(string) || string->kind == VALUE_CHARACTER || string->kind == VALUE_CHARACTER_AT_BYTE;
}

void put_equal(const Value *a, const Value *b, bool is_negated) {
    Type *type = a->type;
    if (is_word(type) || type->kind == TYPE_FLOAT || is_always_short(a) || is_always_short(b)) {
        emit("%o %s %o", a, is_negated ? "!=" : "==", b);
        return;
    }
    if (type->kind == TYPE_ANY && (a->kind == VALUE_EMPTY || b->kind == VALUE_EMPTY)) {
        emit("%o.type %s NULL", a->kind == VALUE_EMPTY ? b : a, is_negated ? "!=" : "==");
        return;
    }
    if (is_negated) emit("!");
    if (type->kind == TYPE_STRING)
        emit("MOCHI_STR_EQUAL(%o, %o)", a, b);
    else if (type->kind == TYPE_ANY)
        emit("mochi_any_equal(%o, %o)", a, b);
    else if (is_derived(type) || (type->kind == TYPE_LIST && !type_is_bytes(type) && !lower_type(type)->is_recursive))
        emit("%s(%a, %a)", helper_of(type, HELPER_EQUAL), a, b);
    else
        emit("mochi_equal(%D, %a, %a)", type, a, b);
}

void put_compare(const Value *a, const Value *b) {
    Type *type = a->type;
    if (is_word(type))
        emit("MOCHI_COMPARE(%v, %v)", a, b);
    else if (type->kind == TYPE_FLOAT)
        emit("MOCHI_COMPARE_FLOATS(%v, %v)", a, b);
    else if (b->kind == VALUE_STRING && name_size(b->text) == 1)
        emit("MOCHI_COMPARE_TO_ASCII(%v, %v)", a, b);
    else if (type->kind == TYPE_STRING)
        emit("mochi_str_compare(%v, %v)", a, b);
    else if (is_derived(type))
        emit("%s(%a, %a)", helper_of(type, HELPER_COMPARE), a, b);
    else
        emit("mochi_compare(%D, %a, %a)", type, a, b);
}

void put_find(const Value *table, const Value *key) {
    Type *type = key->type;
    if (emitter()->runs_once)
        emit("mochi_map_find(%D, %v, %a)", table->type, table, key);
    else if (type->kind == TYPE_INT || type->kind == TYPE_TIME || type->kind == TYPE_DURATION ||
             type->kind == TYPE_STRING)
        emit("mochi_map_find_%s(%v, %v, sizeof(%s))", type->kind == TYPE_STRING ? "str" : "int", table, key,
             slot_type(table->type));
    else if (is_derived(type) && may_hold_nan(type))
        emit("mochi_map_find_ordered(%v, %a, sizeof(%s), %s, %s)", table, key, slot_type(table->type),
             helper_of(type, HELPER_HASH), helper_of(type, HELPER_COMPARE));
    else if (has_own_hash(type))
        emit("mochi_map_find_with(%v, %a, sizeof(%s), %s, %s)", table, key, slot_type(table->type),
             helper_of(type, HELPER_HASH), helper_of(type, HELPER_EQUAL));
    else
        emit("mochi_map_find(%D, %v, %a)", table->type, table, key);
}

static void require_equal(Value *a, Value *b) {
    begin_line();
    emit("if (");
    put_equal(a, b, true);
    emit(") return false;\n");
}

static void require_same_order(Value *a, Value *b) {
    begin_line();
    emit("if ((order = ");
    put_compare(a, b);
    emit(")) return order;\n");
}

static void mix_in(Value *field, Value *unused) {
    (void)unused;
    Type *type = field->type;
    begin_line();
    emit("hash = mochi_hash_mix(hash, ");
    if (is_word(type))
        emit("(uint64_t)%o", field);
    else if (type->kind == TYPE_FLOAT || type->kind == TYPE_STRING)
        emit(type->kind == TYPE_FLOAT ? "mochi_float_word(%v)" : "mochi_str_hash(%v)", field);
    else if (is_derived(type))
        emit("%s(%a)", helper_of(type, HELPER_HASH), field);
    else
        emit("mochi_hash(%D, %a)", type, field);
    emit(");\n");
}

// The variant's number, as an int for the functions above; null for a record.
static Value *write_tag(const char *name, const Value *whole) {
    if (!has_variants(whole->type)) return NULL;
    begin_line();
    emit("mochi_int %s = ", name);
    put_tag(whole);
    emit(";\n");
    return named_value(name, type_basic(TYPE_INT));
}

static void write_for_parts(Value *a, Value *b, void (*write)(Value *, Value *)) {
    Value *a_tag = write_tag("a_tag", a);
    Value *b_tag = a == b ? a_tag : write_tag("b_tag", b);
    if (a_tag) write(a_tag, b_tag);
    write_for_fields(a, b, write);
}

static void write_list_equality(Value *a, Value *b) {
    Value *index = named_value("i", type_basic(TYPE_INT));
    require_equal(value_length(a), value_length(b));
    emit_line("for (mochi_int i = 0; i < %v; i++) {", value_length(a));
    require_equal(value_element(a, index), value_element(b, index));
    emit_line("}");
}

void write_comparing_helper(CType *c_type, Helper helper) {
    Type *type = c_type->type;
    Value *a = pointed_to("a", type);
    Value *b = pointed_to("b", type);
    const char *unused = type->kind == TYPE_RECORD && !type_fields(type).count ? "MOCHI_UNUSED " : "";
    if (helper == HELPER_HASH) {
        emit_line("%sconst %s *a = value;", unused, c_type->name);
        emit_line("uint64_t hash = 0;");
        write_for_parts(a, a, mix_in);
        emit_line("return hash;");
        return;
    }
    emit_line("%sconst %s *a = left, *b = right;", unused, c_type->name);
    if (helper == HELPER_COMPARE) emit_line("mochi_int order = 0;");
    if (type->kind == TYPE_LIST)
        write_list_equality(a, b);
    else
        write_for_parts(a, b, helper == HELPER_EQUAL ? require_equal : require_same_order);
    emit_line(helper == HELPER_EQUAL ? "return true;" : "return order;");
}
