#include "lower/values/collection.h"

#include "lower/operands.h"
#include "lower/runtime_call.h"
#include "typed/type_facts.h"

// Up to this many entries, a table that is made in a loop is filled in open code.
enum { SHORT_TABLE = 4 };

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

Value *table_keys(Value *table, bool as_rows, bool only_first) {
    bool by_insertion = as_rows && keeps_order(table->type);
    const char *all = by_insertion ? "mochi_map_rows" : "mochi_map_keys",
               *first = by_insertion ? "mochi_map_first_row" : "mochi_map_first_key";
    return table_list(only_first ? first : all, table, table->type->key);
}

static void put_entry(Value *table, Value *key, Value *item) {
    Value *slot = insert_slot(table, key);
    if (item) ir_assign(value_slot(table, slot), item);
}

static Value *column_of(Values cells, int first, int stride) {
    Values column = {0};
    for (int i = first; i < cells.count; i += stride) VEC_PUSH(column, cells.items[i]);
    return made(value_make((Value){.kind = VALUE_LIST, .type = type_list(column.items[0]->type), .operands = column}));
}

static bool is_in_loop(void) {
    const Enclosure *enclosure = lowering()->frame.enclosure;
    while (enclosure && !enclosure->loop) enclosure = enclosure->outer;
    return enclosure;
}

Value *table_of(Type *type, Values keys_and_values) {
    Values cells = keys_and_values;
    if (!cells.count) return value_empty(type);
    int stride = type_is_map(type) ? 2 : 1;
    if (cells.count > SHORT_TABLE * stride || !is_in_loop()) {
        Value *keys = column_of(cells, 0, stride), *values = stride == 2 ? column_of(cells, 1, stride) : keys;
        return call_runtime("mochi_map_of", type, OPERANDS(DESCRIPTOR(type), READ(keys), READ(values)));
    }
    Value *table = owned_copy(value_empty(type));
    for (int i = 0; i < cells.count; i += stride)
        put_entry(table, cells.items[i], stride == 2 ? cells.items[i + 1] : NULL);
    return table;
}
