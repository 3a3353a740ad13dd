#include "check/query/index.h"

// A link is twice a row's position, plus one when its chain goes on. So a unique key never reads the list of links.
enum { NO_ROW = -1 };

static Expr *link_to(Variable *position, Variable *its_link) {
    Span span = position->span;
    Expr *goes_on =
        build_if(binary_int(use(its_link), OPERATOR_EQUAL, NO_ROW), build_int(0, span), build_int(1, span), span);
    return binary(binary_int(use(position), OPERATOR_MULTIPLY, 2), OPERATOR_ADD, goes_on);
}

static Variable *put_evaluated(Writer out, const Expansion *expansion, Expr *value) {
    bool is_constant = is_constant_in(expansion->enclosing, value, NULL);
    value = characters_listed(out.owner, value);
    return put_variable(out, is_constant ? cached_in(expansion->enclosing, value) : value);
}

Rows put_source(Writer out, const Expansion *expansion, const Clause *source) {
    Rows rows = {.rows = put_evaluated(out, expansion, source->value)};
    if (source->end) rows.end = put_evaluated(out, expansion, source->end);
    return rows;
}

Expr *row_count(Rows rows) {
    return rows.end ? binary(use(rows.end), OPERATOR_SUBTRACT, use(rows.rows)) : length_of(use(rows.rows));
}

Expr *row_at(Rows rows, Variable *position) {
    return rows.end ? binary(use(rows.rows), OPERATOR_ADD, use(position)) : item_at(use(rows.rows), use(position));
}

Writer put_tests(Writer out, Exprs tests) {
    if (!tests.count) return out;
    Expr *all = tests.items[0];
    for (int i = 1; i < tests.count; i++) all = BUILD(EXPR_AND, all->type, all->span, all, tests.items[i]);
    return put_if(out, all);
}

// Rows are linked from the last to the first, so that each chain ascends. The links are in that reverse order too.
static Expr *mirrored(Rows rows, Variable *position) {
    return binary(binary_int(row_count(rows), OPERATOR_SUBTRACT, 1), OPERATOR_SUBTRACT, use(position));
}

// NaN equals nothing, whatever a map makes of it.
static bool may_differ_from_itself(Type *type) {
    if (type_holds(type, TYPE_FLOAT) || type_holds(type, TYPE_ANY) || type_holds(type, TYPE_SUM)) return true;
    if (type->kind != TYPE_RECORD || type->declaration) return type_holds(type, TYPE_RECORD);
    FOR_EACH (field, type->fields) {
        if (may_differ_from_itself(field.type)) return true;
    }
    return false;
}

// Without a key there is one chain, and `heads` is the link to its first row.
static void put_build(Writer out, const Cursor *cursor, Variable *heads, Exprs filters, Expr *key) {
    Variable *step = new_counter(out);
    Writer each = put_range(out, step, build_int(0, out.span), row_count(cursor->rows));
    Variable *position = put_variable(each, mirrored(cursor->rows, step));
    Variable *link = put_variable(each, build_int(NO_ROW, out.span));
    put(each, build_let(cursor->row, row_at(cursor->rows, position)));
    Writer kept = put_tests(put_block(each), filters);
    if (key) {
        Variable *held = put_variable(kept, key);
        if (may_differ_from_itself(held->type)) kept = put_if(kept, binary(use(held), OPERATOR_EQUAL, use(held)));
        put_assign(kept, use(link), lookup_or(use(heads), use(held), build_int(NO_ROW, out.span)));
        put_assign(kept, item_at(use(heads), use(held)), link_to(position, link));
    } else {
        put_assign(kept, use(link), use(heads));
        put_assign(kept, use(heads), link_to(position, link));
    }
    put_push(each, use(cursor->links), use(link));
    rename_variable(each.block, cursor->row, new_temporary(out.owner, cursor->row->type, out.span));
}

Cursor put_probe(Writer out, Writer home, Rows rows, Variable *row, const Access *access) {
    Type *position_type = type_basic(TYPE_INT);
    Cursor cursor = {.rows = rows, .row = row, .residue = access->residue};
    cursor.links = put_zero(home, type_list(position_type));
    Expr *key = access->keys.count ? key_of(access->keys, out.span) : NULL;
    Expr *no_row = build_int(NO_ROW, out.span);
    Variable *heads = key ? put_zero(home, type_map(key->type, position_type)) : put_variable(home, no_row);
    put_build(put_first_time(out, home), &cursor, heads, access->filters, key);
    cursor.next = put_variable(out, key ? lookup_or(use(heads), key_of(access->probes, out.span), no_row) : use(heads));
    return cursor;
}

// A probe of a large index waits for memory. In a loop that does nothing else, the processor overlaps many of those
// waits, which about halves the time of a join.
Writer put_batched_probes(Writer out, Writer home, Scan outer, Rows rows, Variable *row, const Access *access,
                          Cursor *cursor) {
    enum { BATCH_SIZE = 512 };
    Type *integer = type_basic(TYPE_INT);
    Variable *batch = put_zero(out, type_list(tuple_type(VEC_OF(Types, integer, integer))));
    Variable *end = put_zero(out, integer), *position = new_counter(out);
    Writer round = put_while(out, binary(use(end), OPERATOR_LESS, row_count(outer.rows)));
    Variable *start = put_variable(round, use(end));
    put_assign(round, use(end), binary_int(use(end), OPERATOR_ADD, BATCH_SIZE));
    put_assign(put_if(round, binary(use(end), OPERATOR_GREATER, row_count(outer.rows))), use(end),
               row_count(outer.rows));
    put_assign(round, use(batch), prefix_of(use(batch), build_int(0, out.span)));

    Writer each = put_range(round, position, use(start), use(end));
    put(each, build_let(outer.row, row_at(outer.rows, position)));
    Writer kept = put_tests(each, outer.tests);
    *cursor = put_probe(kept, home, rows, row, access);
    put_push(put_if(kept, binary_int(use(cursor->next), OPERATOR_GREATER, NO_ROW)), use(batch),
             tuple_of(VEC_OF(Exprs, use(position), use(cursor->next)), out.span));
    rename_variable(each.block, outer.row, new_temporary(out.owner, outer.row->type, out.span));

    Variable *probed = new_temporary(out.owner, batch->type->element, out.span);
    Writer found = put_each(round, probed, use(batch));
    put(found, build_let(outer.row, row_at(outer.rows, put_variable(found, field_of(probed, 0)))));
    cursor->next = put_variable(found, field_of(probed, 1));
    return found;
}

Writer put_matches(Writer out, Cursor *cursor) {
    Writer each = put_while(out, binary_int(use(cursor->next), OPERATOR_GREATER, NO_ROW));
    cursor->position = put_variable(each, binary_int(use(cursor->next), OPERATOR_DIVIDE, 2));
    Expr *is_last = binary_int(binary_int(use(cursor->next), OPERATOR_REMAINDER, 2), OPERATOR_EQUAL, 0);
    Expr *link = item_at(use(cursor->links), mirrored(cursor->rows, cursor->position));
    put_assign(each, use(cursor->next), build_if(is_last, build_int(NO_ROW, out.span), link, out.span));
    put(each, build_let(cursor->row, row_at(cursor->rows, cursor->position)));
    return put_tests(each, cursor->residue);
}
