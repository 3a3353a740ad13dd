// Finds which function and table types the program converts to which, since facts about a type must follow its values:
// if a `fun(list<int>)` that writes into its list is stored in an `any`, then a call of an `any` may write too.
#include "flow/passes.h"
#include "support/table.h"
#include "typed/footprint.h"
#include "typed/walk.h"

typedef struct {
    Conversions found;
    Table seen;
} Finder;

static void convert(Finder *finder, Type *from, Type *to);

// The parts of an `any` are `any`.
static Type *part_or_self(Type *part, Type *whole) { return part ? part : whole; }

static void convert_function(Finder *finder, Type *from, Type *to) {
    int count = from->kind == TYPE_FUNCTION ? from->arguments.count : to->arguments.count;
    for (int i = 0; i < count; i++) {
        Type *inner = i < from->arguments.count ? from->arguments.items[i] : type_basic(TYPE_ANY);
        Type *outer = i < to->arguments.count ? to->arguments.items[i] : type_basic(TYPE_ANY);
        convert(finder, outer, inner);
        convert(finder, inner, outer); // an in-out argument comes back
    }
    convert(finder, part_or_self(from->result, from), part_or_self(to->result, to));
}

// The type that a field has on the other side of a conversion; null when it is not there.
static Type *counterpart(Type *other, Name field) {
    if (other->kind != TYPE_RECORD) return part_or_self(other->element, other);
    Fields fields = type_fields(other);
    int index = find_field(fields, field);
    return index < 0 ? NULL : fields.items[index].type;
}

static void convert_fields(Finder *finder, Fields fields, Type *other, bool is_source) {
    FOR_EACH (field, fields) {
        Type *part = counterpart(other, field.name);
        if (part) convert(finder, is_source ? field.type : part, is_source ? part : field.type);
    }
}

static void convert_parts(Finder *finder, Type *from, Type *to) {
    if (from->kind == TYPE_OPTIONAL || to->kind == TYPE_OPTIONAL) {
        convert(finder, from->kind == TYPE_OPTIONAL ? from->element : from,
                to->kind == TYPE_OPTIONAL ? to->element : to);
    } else if (from->kind == TYPE_FUNCTION || to->kind == TYPE_FUNCTION) {
        VEC_PUSH(finder->found, (Conversion){from, to});
        convert_function(finder, from, to);
    } else if (from->kind == TYPE_RECORD) {
        convert_fields(finder, type_fields(from), to, true);
    } else if (to->kind == TYPE_RECORD) {
        convert_fields(finder, type_fields(to), from, false);
    } else if (from->kind == TYPE_SUM) {
        FOR_EACH (variant, type_variants(from)) convert_fields(finder, variant.fields, type_basic(TYPE_ANY), true);
    } else if (to->kind == TYPE_SUM) {
        FOR_EACH (variant, type_variants(to)) convert_fields(finder, variant.fields, type_basic(TYPE_ANY), false);
    } else {
        if (from->key || to->key) VEC_PUSH(finder->found, (Conversion){from, to});
        convert(finder, part_or_self(from->key, from), part_or_self(to->key, to));
        convert(finder, part_or_self(from->element, from), part_or_self(to->element, to));
    }
}

static void convert(Finder *finder, Type *from, Type *to) {
    if (from == to || type_is_atomic(from) || type_is_atomic(to)) return;
    Type *pair[] = {from, to};
    Name key = name_of_bytes(pair, sizeof pair);
    if (table_get(&finder->seen, key)) return;
    table_put(&finder->seen, key, key);
    convert_parts(finder, from, to);
}

// A conversion in a place that is written is made in both directions.
static void convert_back(Finder *finder, const Expr *place) {
    for (; is_path_step(place); place = place->operands.items[0])
        if (place->kind == EXPR_CONVERT) convert(finder, place->type, place->operands.items[0]->type);
}

static bool visit(Expr *expr, void *finder) {
    if (written_place(expr)) convert_back(finder, written_place(expr));
    if (expr->kind == EXPR_CALL_VALUE || (expr->kind == EXPR_CALL && expr->function->body)) {
        FOR_EACH (argument, expr->operands) convert_back(finder, argument);
    }
    if (expr->kind == EXPR_CONVERT || expr->kind == EXPR_COALESCE)
        convert(finder, expr->operands.items[0]->type, expr->type);
    return true;
}

Conversions find_conversions(const Program *program) {
    Finder finder = {0};
    FOR_EACH (function, program->reachable) {
        if (function->body) walk_expr(function->body, visit, &finder);
    }
    return finder.found;
}
