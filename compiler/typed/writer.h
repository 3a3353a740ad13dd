// Writes statements of the typed tree in the order in which they run.
#ifndef MOCHI_CHECK_QUERY_WRITER_H
#define MOCHI_CHECK_QUERY_WRITER_H

#include "typed/build.h"

// The end of one block. Copies of a writer append to the same block.
typedef struct {
    Function *owner;
    Span span;
    Expr *block;
    Expr *loop; // the innermost one around the block
} Writer;

// For a block that stands nowhere yet.
Writer new_writer(Function *owner, Span span);

// The block's statements, then the value.
Expr *finish_writer(Writer out, Expr *value);

void put(Writer out, Expr *statement);
Variable *put_variable(Writer out, Expr *value);
Variable *put_zero(Writer out, Type *type);
void put_assign(Writer out, Expr *place, Expr *value);
void put_increment(Writer out, Expr *place);
void put_push(Writer out, Expr *list, Expr *element);
void put_add(Writer out, Expr *set, Expr *key);
void put_break(Writer out, Expr *loop);

// Each returns a writer for the body of the statement that it adds.
Writer put_block(Writer out);
Writer put_if(Writer out, Expr *test);
Writer put_while(Writer out, Expr *test);
Writer put_range(Writer out, Variable *variable, Expr *from, Expr *to);
Writer put_each(Writer out, Variable *variable, Expr *source);
Writer put_once(Writer out);                                  // a block that put_break can leave
Writer put_if_present(Writer out, Expr **value);              // skips `none`; *value becomes what it holds
Writer put_if_new(Writer out, Variable *seen, Variable *key); // runs once for each key, which it adds to the set

// A new list of the characters of a string. A list is returned as it is.
Expr *characters_listed(Function *owner, Expr *value);

Variable *new_counter(Writer out);
Expr *use(Variable *variable);
Expr *field_of(Variable *record, int index);
Expr *length_of(Expr *collection);
Expr *item_at(Expr *collection, Expr *index);
Expr *prefix_of(Expr *list, Expr *length);
Expr *has_key(Expr *table, Expr *key);
Expr *lookup_or(Expr *map, Expr *key, Expr *fallback);
Expr *binary(Expr *left, Operator op, Expr *right);
Expr *binary_int(Expr *left, Operator op, int64_t right);
Expr *sorted_by(Expr *list, int key_count, uint64_t descending);

// An anonymous record of the values. As a key, a single value stands for itself.
Type *tuple_type(Types types);
Expr *tuple_of(Exprs values, Span span);
Expr *key_of(Exprs values, Span span);

#endif
