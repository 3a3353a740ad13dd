#include "lower/values/collection.h"

#include "lower/operands.h"
#include "lower/runtime_call.h"
#include "typed/type_facts.h"

// From this many entries, a constant table is filled by a loop over static data.
enum { LONG_TABLE = 8 };

Value *find_slot(Value *table, Value *key) { return ir_copy(VALUE(VALUE_FIND, type_basic(TYPE_INT), table, key)); }

Value *insert_slot(Value *table, Value *key) {
    Value *found = find_slot(table, key);
    Local *slot = ir_temporary(type_basic(TYPE_INT));
    ir_add(INSTR_INSERT, slot, OPERANDS(CHANGE(table), ADDRESS(key), READ(found)));
    return slot->value;
}

void push_item(Value *list, Value *item) { ir_add(INSTR_PUSH, NULL, OPERANDS(CHANGE(list), CONSUME(item))); }

Value *table_list(const char *symbol, Value *table, Type *element) {
    return call_runtime(symbol, type_list(element), OPERANDS(DESCRIPTOR(table->type), READ(table)));
}

Value *table_rows(Value *table) {
    bool has_order = table->type->kind == TYPE_OMAP || keeps_order(table->type);
    return table_list(has_order ? "mochi_map_rows" : "mochi_map_keys", table, table->type->key);
}

static void put_entry(Value *table, Value *key, Value *item) {
    Value *slot = insert_slot(table, key);
    if (item) ir_assign(value_slot(table, slot), item);
}

static Value *constant_column(Values cells, int first, int stride) {
    Values column = {0};
    for (int i = first; i < cells.count; i += stride) VEC_PUSH(column, cells.items[i]);
    return value_make((Value){.kind = VALUE_LIST, .type = type_list(column.items[0]->type), .operands = column});
}

Value *table_of(Type *type, Values keys_and_values) {
    Values cells = keys_and_values;
    if (!cells.count) return value_empty(type);
    int stride = type_is_map(type) ? 2 : 1;
    bool is_constant = true;
    FOR_EACH (cell, cells) is_constant &= cell->is_constant;
    Value *table = owned_copy(value_empty(type));
    if (!is_constant || cells.count < LONG_TABLE * stride) {
        for (int i = 0; i < cells.count; i += stride)
            put_entry(table, cells.items[i], stride == 2 ? cells.items[i + 1] : NULL);
        return table;
    }
    Local *index = ir_temporary(type_basic(TYPE_INT));
    WITHIN(&ir_for(index, value_int(0), value_int(cells.count / stride))->body) {
        put_entry(table, value_element(constant_column(cells, 0, stride), index->value),
                  stride == 2 ? value_element(constant_column(cells, 1, stride), index->value) : NULL);
    }
    return table;
}
