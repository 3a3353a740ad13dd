// The basic operations on lists and tables.
#ifndef MOCHI_LOWER_VALUES_COLLECTION_H
#define MOCHI_LOWER_VALUES_COLLECTION_H

#include "lower/lowering.h"

Value *find_slot(Value *table, Value *key);
Value *insert_slot(Value *table, Value *key);
Value *table_of(Type *type, Values keys_and_values);
Value *table_list(const char *symbol, Value *table, Type *element);
Value *table_keys(Value *table, bool as_rows, bool only_first); // as a `for` walks them, or else a query
void push_item(Value *list, Value *item);

#endif
