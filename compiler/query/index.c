#include "query/index.h"
#include "typed/footprint.h"

// A link is twice a row's position, plus one when its chain goes on. So a unique key never reads the list of links.
enum { NO_ROW = -1 };

// A pass for the keys pays from this many rows, if they are this many times the leading source's.
enum { LEAST_SIEVED_ROWS = 256, LEAST_SIEVED_RATIO = 4 };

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
    Rows rows = {.rows = put_evaluated(out, expansion, source->value), .is_inclusive = source->is_inclusive};
    if (source->end) rows.end = put_evaluated(out, expansion, source->end);
    return rows;
}

Expr *row_count(Rows rows) {
    if (!rows.end) return length_of(use(rows.rows));
    Expr *count = binary_int(binary(use(rows.end), OPERATOR_SUBTRACT, use(rows.rows)), OPERATOR_ADD, rows.is_inclusive);
    return build_if(has_rows(rows), count, build_int(0, count->span), count->span);
}

Expr *has_rows(Rows rows) {
    if (!rows.end) return binary_int(length_of(use(rows.rows)), OPERATOR_GREATER, 0);
    return binary(use(rows.rows), rows.is_inclusive ? OPERATOR_LESS_EQUAL : OPERATOR_LESS, use(rows.end));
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
static void put_build(Writer out, const Cursor *cursor, Variable *heads, Exprs filters, Expr *key,
                      Variable *is_sieved) {
    Variable *step = new_counter(out);
    Writer each = put_range(out, step, build_int(0, out.span), row_count(cursor->rows));
    Variable *position = put_variable(each, mirrored(cursor->rows, step));
    Variable *link = put_variable(each, build_int(NO_ROW, out.span));
    put(each, build_let(cursor->row, row_at(cursor->rows, position)));
    Writer kept = put_tests(put_block(each), filters);
    if (key) {
        Variable *held = put_variable(kept, key);
        if (may_differ_from_itself(held->type)) kept = put_if(kept, binary(use(held), OPERATOR_EQUAL, use(held)));
        if (is_sieved)
            kept = put_if(kept, BUILD(EXPR_OR, is_sieved->type, out.span, build_not(use(is_sieved)),
                                      has_key(use(heads), use(held))));
        put_assign(kept, use(link), lookup_or(use(heads), use(held), build_int(NO_ROW, out.span)));
        put_assign(kept, item_at(use(heads), use(held)), link_to(position, link));
    } else {
        put_assign(kept, use(link), use(heads));
        put_assign(kept, use(heads), link_to(position, link));
    }
    put_push(each, use(cursor->links), use(link));
    rename_variable(each.block, cursor->row, new_temporary(out.owner, cursor->row->type, out.span));
}

// Gives the index an empty chain for each key that a pass of its own asks for. Only later passes get beyond *out.
static Variable *put_sieve(Writer *out, Writer home, Passes *passes, Rows rows, Variable *heads, Expr **probe) {
    Expr *least = binary_int(binary_int(length_of(use(passes->leading)), OPERATOR_MULTIPLY, LEAST_SIEVED_RATIO),
                             OPERATOR_ADD, LEAST_SIEVED_ROWS);
    Variable *is_sieved = put_variable(home, binary(row_count(rows), OPERATOR_GREATER, least));
    int64_t number = passes->count->integer++ - 1;
    Writer choice = put_if(passes->choice, binary_int(use(passes->pass), OPERATOR_EQUAL, number));
    put_assign(choice, use(passes->is_needed), use(is_sieved));

    Variable *key = put_variable(*out, *probe);
    *probe = use(key);
    put_assign(put_if(*out, binary_int(use(passes->pass), OPERATOR_EQUAL, number)), item_at(use(heads), use(key)),
               build_int(NO_ROW, out->span));
    *out = put_if(*out, binary_int(use(passes->pass), OPERATOR_GREATER, number));
    return is_sieved;
}

// Returns the links to the first row of each chain. *probe is null without keys.
static Variable *put_index(Writer *out, Writer home, Cursor *cursor, const Access *access, Expr **probe) {
    Type *link_type = type_basic(TYPE_INT);
    cursor->links = put_zero(home, type_list(link_type));
    Expr *key = access->keys.count ? key_of(access->keys, out->span) : NULL;
    *probe = key ? key_of(access->probes, out->span) : NULL;
    Variable *heads =
        key ? put_zero(home, type_map(key->type, link_type)) : put_variable(home, build_int(NO_ROW, out->span));
    bool may_sieve = key && access->passes && !access->is_shared && hazard_of(*probe) == HAZARD_NONE;
    Variable *is_sieved = may_sieve ? put_sieve(out, home, access->passes, cursor->rows, heads, probe) : NULL;
    put_build(put_first_time(*out, home), cursor, heads, access->filters, key, is_sieved);
    return heads;
}

static Expr *has_keys(Variable *heads) { return binary_int(length_of(use(heads)), OPERATOR_GREATER, 0); }

// A probe that can fail waits for a row that passes the conditions before it.
static Variable *put_first_link(Writer out, Variable *heads, Expr *key) {
    if (!key) return put_variable(out, use(heads));
    Expr *link = lookup_or(use(heads), key, build_int(NO_ROW, out.span));
    if (hazard_of(key) != HAZARD_NONE) link = build_if(has_keys(heads), link, build_int(NO_ROW, out.span), out.span);
    return put_variable(out, link);
}

Cursor put_probe(Writer *out, Writer home, Rows rows, Variable *row, const Access *access) {
    Cursor cursor = {.rows = rows, .row = row, .residue = access->residue};
    Expr *probe;
    Variable *heads = put_index(out, home, &cursor, access, &probe);
    cursor.next = put_first_link(*out, heads, probe);
    return cursor;
}

static void put_prefetch(Writer out, Variable *collection, Expr *key) {
    put(out, build_intrinsic(INTRINSIC_PREFETCH, type_basic(TYPE_UNIT), VEC_OF(Exprs, use(collection), key), out.span));
}

// Loops over the positions of the rows, a batch in each turn of `*round`.
static Writer put_batches(Writer out, Rows rows, Variable *position, Writer *round) {
    enum { BATCH_SIZE = 128 };
    Variable *end = put_zero(out, type_basic(TYPE_INT));
    *round = put_while(out, binary(use(end), OPERATOR_LESS, row_count(rows)));
    Variable *start = put_variable(*round, use(end));
    put_assign(*round, use(end), binary_int(use(end), OPERATOR_ADD, BATCH_SIZE));
    put_assign(put_if(*round, binary(use(end), OPERATOR_GREATER, row_count(rows))), use(end), row_count(rows));
    return put_range(*round, position, use(start), use(end));
}

// Hands a pair from a loop in a round to a later loop of that round, whose body it returns.
static Writer put_relay(Writer home, Writer round, Writer from, Expr *first, Expr *second, Variable **pair) {
    Expr *sent = tuple_of(VEC_OF(Exprs, first, second), from.span);
    Variable *pairs = put_zero(home, type_list(sent->type));
    put_push(from, use(pairs), sent);
    *pair = new_temporary(from.owner, sent->type, from.span);
    Writer each = put_each(round, *pair, use(pairs));
    put_assign(round, use(pairs), prefix_of(use(pairs), build_int(0, from.span)));
    return each;
}

// A probe of a large index waits for memory, and so does reading the row that it finds. So a batch goes through three
// loops, and each prefetches what the next will read.
Writer put_batched_probes(Writer out, Writer home, Scan outer, Rows rows, Variable *row, const Access *access,
                          Cursor *cursor) {
    *cursor = (Cursor){.rows = rows, .row = row, .residue = access->residue};
    Variable *position = new_counter(out), *keyed = NULL, *linked = NULL;
    Writer round;
    Writer each = put_batches(out, outer.rows, position, &round);
    put(each, build_let(outer.row, row_at(outer.rows, position)));
    Writer kept = put_tests(each, outer.tests);
    Expr *probed;
    Variable *heads = put_index(&kept, home, cursor, access, &probed);
    if (hazard_of(probed) != HAZARD_NONE) kept = put_if(kept, has_keys(heads));
    Variable *key = put_variable(kept, probed);
    put_prefetch(kept, heads, use(key));
    rename_variable(each.block, outer.row, new_temporary(out.owner, outer.row->type, out.span));

    Writer probe = put_relay(home, round, kept, use(position), use(key), &keyed);
    Variable *link = put_first_link(probe, heads, field_of(keyed, 1));
    Writer hit = put_if(probe, binary_int(use(link), OPERATOR_GREATER, NO_ROW));
    if (!rows.end) put_prefetch(hit, rows.rows, binary_int(use(link), OPERATOR_DIVIDE, 2));

    Writer found = put_relay(home, round, hit, field_of(keyed, 0), use(link), &linked);
    put(found, build_let(outer.row, row_at(outer.rows, put_variable(found, field_of(linked, 0)))));
    cursor->next = put_variable(found, field_of(linked, 1));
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
