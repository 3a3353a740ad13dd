// Expressions: the dispatch on their kind, the order of their operands, and the literals.
#include "lower/place.h"
#include "support/diag.h"

// A heavier value goes into a temporary, which keeps every pass's walks short and the C shallow.
enum { MOST_VALUE_WEIGHT = 40 };

// How far is_quiet looks before it gives up.
enum { QUIET_SEARCH = 200 };

static bool is_quiet_within(const Expr *expr, int *budget) {
    if (--*budget < 0 || expr->kind == EXPR_CALL_VALUE || expr->kind == EXPR_ASSIGN) return false;
    if (expr->kind == EXPR_CALL && !(expr->function->primitive && !(expr->function->effects & EFFECT_CALL)))
        return false;
    if (expr->kind == EXPR_INTRINSIC && expr->intrinsic >= INTRINSIC_PUSH && expr->intrinsic <= INTRINSIC_REMOVE)
        return false;
    FOR_EACH (operand, expr->operands) {
        if (!is_quiet_within(operand, budget)) return false;
    }
    return true;
}

bool is_quiet(const Expr *expr) { return is_quiet_within(expr, &(int){QUIET_SEARCH}); }

bool is_stable(const Value *value) {
    if (!value->mentions) return true;
    if (value->kind == VALUE_LOCAL) return !value->local->is_mutable;
    FOR_EACH (operand, value->operands) {
        if (!is_stable(operand)) return false;
    }
    return value->kind != VALUE_CONTENT;
}

Value *snapshot(Value *value) {
    if (is_stable(value)) return value;
    Value *copy = ir_copy(value);
    copy->local->is_snapshot = true;
    return copy;
}

Value *owned_copy(Value *value) {
    Value *copy = ir_copy(value);
    copy->local->is_mutable = true;
    return copy;
}

Value *made(Value *aggregate) { return value_allocates(aggregate) ? ir_copy(aggregate) : aggregate; }

Values lower_operands(Exprs exprs) {
    int last_loud = exprs.count - 1;
    while (last_loud > 0 && is_quiet(exprs.items[last_loud])) last_loud--;
    Span span = builder()->span;
    Values values = {0};
    FOR_EACH (expr, exprs) {
        Value *value = lower_value(expr);
        VEC_PUSH(values, expr_index < last_loud ? snapshot(value) : value);
    }
    builder()->span = span;
    return values;
}

static Values zero_fields(Fields fields) {
    Values values = {0};
    FOR_EACH (field, fields) VEC_PUSH(values, zero_value(field.type));
    return values;
}

static int simplest_variant(Type *sum, Table *entered);

static bool has_finite_zero(Type *type, Table *entered) {
    if (type->kind == TYPE_SUM) return simplest_variant(type, entered) >= 0;
    if (type->kind != TYPE_RECORD) return true;
    FOR_EACH (field, type_fields(type)) {
        if (!has_finite_zero(field.type, entered)) return false;
    }
    return true;
}

// The first variant that can be built without another value of its type, or -1.
static int simplest_variant(Type *sum, Table *entered) {
    if (table_get(entered, sum)) return -1;
    table_put(entered, sum, sum);
    int found = -1;
    FOR_EACH (variant, type_variants(sum)) {
        bool is_finite = found < 0;
        FOR_EACH (field, variant.fields) is_finite = is_finite && has_finite_zero(field.type, entered);
        if (is_finite) found = variant_index;
    }
    table_put(entered, sum, NULL);
    return found;
}

static Value *zero_variant(Type *sum) {
    Table *entered = &lowering()->zeroing;
    int variant = simplest_variant(sum, entered);
    if (variant < 0) {
        raise_message_if(value_bool(true), ERROR_TYPE, arena_format("%s has no zero value", type_text(sum)));
        return value_hole(sum);
    }
    table_put(entered, sum, sum);
    Values fields = zero_fields(type_variants(sum).items[variant].fields);
    table_put(entered, sum, NULL);
    return made(value_variant(sum, variant, fields));
}

Value *zero_value(Type *type) {
    switch (type->kind) {
    case TYPE_FLOAT: return value_float(0);
    case TYPE_STRING: return value_string(name_of(""));
    case TYPE_OPTIONAL: return value_variant(type, VARIANT_NONE, (Values){0});
    case TYPE_SUM: return zero_variant(type);
    case TYPE_RECORD:
        return value_make((Value){.kind = VALUE_RECORD, .type = type, .operands = zero_fields(type_fields(type))});
    case TYPE_FUNCTION: return zero_closure(type);
    default: return type->kind >= TYPE_ERROR ? value_empty(type) : value_integer(type, 0);
    }
}

static Value *lower_aggregate(const Expr *expr) {
    Values parts = lower_operands(expr->operands);
    if (expr->kind == EXPR_TABLE) return table_of(expr->type, parts);
    if (expr->kind == EXPR_VARIANT) return made_variant(value_variant(expr->type, expr->index, parts));
    if (expr->kind == EXPR_LIST && !parts.count) return value_empty(expr->type);
    ValueKind kind = expr->kind == EXPR_LIST ? VALUE_LIST : VALUE_RECORD;
    return made(value_make((Value){.kind = kind, .type = expr->type, .operands = parts}));
}

static Value *lower_variant_test(const Expr *expr) {
    const Expr *subject = expr->operands.items[0];
    if (subject->type->kind != TYPE_OPTIONAL) return value_is_variant(lower_value(subject), expr->index);
    Value *is_present = lower_maybe(subject).is_present;
    return expr->index == VARIANT_SOME ? is_present : value_not(is_present);
}

static Value *lower_through_temporary(const Expr *expr) {
    if (!returns_value(expr->type)) {
        lower_into(expr, DISCARD);
        return value_integer(expr->type, 0);
    }
    if (expr->kind == EXPR_BLOCK) {
        for (int i = 0; i < expr->operands.count - 1; i++) lower_into(expr->operands.items[i], DISCARD);
        return convert(lower_value(VEC_LAST(expr->operands)), expr->type);
    }
    Local *result = ir_temporary(expr->type);
    lower_into(expr, (Sink){.local = result});
    return result->value;
}

static Value *lower_by_kind(const Expr *expr) {
    switch (expr->kind) {
    case EXPR_INT:
    case EXPR_BOOL: return value_integer(expr->type, expr->integer);
    case EXPR_FLOAT: return value_float(expr->number);
    case EXPR_STRING: return value_string(expr->text);
    case EXPR_ZERO: return zero_value(expr->type);
    case EXPR_VARIABLE: return variable_home(expr->variable);
    case EXPR_LIST:
    case EXPR_TABLE:
    case EXPR_RECORD:
    case EXPR_VARIANT: return lower_aggregate(expr);
    case EXPR_FUNCTION: return lower_closure(expr);
    case EXPR_FIELD:
    case EXPR_VARIANT_FIELD:
    case EXPR_UNWRAP:
    case EXPR_INDEX:
    case EXPR_CONVERT: return read_place(lower_place(expr, false));
    case EXPR_IS_VARIANT: return lower_variant_test(expr);
    case EXPR_LOOKUP: return lower_lookup(expr);
    case EXPR_SLICE: return lower_update(expr);
    case EXPR_NEGATE: return lower_negation(expr);
    case EXPR_NOT: return value_not(lower_value(expr->operands.items[0]));
    case EXPR_BINARY: return lower_binary(expr);
    case EXPR_AND:
    case EXPR_OR: return lower_logic(expr);
    case EXPR_COALESCE: return lower_coalesce(expr);
    case EXPR_CALL: return lower_call(expr);
    case EXPR_CALL_VALUE: return lower_value_call(expr);
    case EXPR_INTRINSIC: return lower_intrinsic(expr);
    case EXPR_QUERY: internal_error("a query reached lowering");
    default: return lower_through_temporary(expr);
    }
}

// The operands that run before the node itself does anything.
static int strict_operands(const Expr *expr) {
    switch (expr->kind) {
    case EXPR_BLOCK:
    case EXPR_TRY:
    case EXPR_WHILE:
    case EXPR_RETURN: return 0;
    case EXPR_AND:
    case EXPR_OR:
    case EXPR_COALESCE:
    case EXPR_IF:
    case EXPR_MATCH:
    case EXPR_FOR_EACH: return 1;
    case EXPR_FOR_RANGE: return 2;
    default: return expr->operands.count;
    }
}

// When an operand never finishes, the node comes down to its operands, and nothing else need handle that case.
static bool lower_if_cut_short(const Expr *expr) {
    for (int i = 0, count = strict_operands(expr); i < count; i++) {
        if (expr->operands.items[i]->type->kind != TYPE_NEVER) continue;
        for (int j = 0; j <= i; j++) lower_into(expr->operands.items[j], DISCARD);
        return true;
    }
    return false;
}

Value *lower_value(const Expr *expr) {
    if (ir_is_dead() || lower_if_cut_short(expr)) return value_hole(expr->type);
    builder()->span = expr->span;
    Value *value = lower_by_kind(expr);
    if (expr->type->kind == TYPE_NEVER) ir_add(INSTR_UNREACHABLE, NULL, (Operands){0});
    if (ir_is_dead()) return value_hole(expr->type);
    return value->weight > MOST_VALUE_WEIGHT ? ir_copy(value) : value;
}

void deliver(Value *value, Sink sink) {
    if (ir_is_dead()) return;
    if (sink.local) ir_set(sink.local, value);
    if (sink.returns) lower_return(value);
}

static void lower_statement(const Expr *expr, Sink sink) {
    switch (expr->kind) {
    case EXPR_BLOCK:
        FOR_EACH (statement, expr->operands)
            lower_into(statement, statement_index == expr->operands.count - 1 ? sink : DISCARD);
        break;
    case EXPR_LET: lower_let(expr); break;
    case EXPR_ASSIGN: lower_assignment(expr); break;
    case EXPR_IF: lower_if(expr, sink); break;
    case EXPR_MATCH: lower_match(expr, sink); break;
    case EXPR_BREAK:
    case EXPR_CONTINUE: lower_jump(expr); break;
    case EXPR_RETURN: lower_into(expr->operands.items[0], (Sink){.returns = true}); break;
    case EXPR_TRY: lower_try(expr); break;
    default: lower_loop(expr);
    }
}

void lower_into(const Expr *expr, Sink sink) {
    if (expr->kind < EXPR_BLOCK) {
        deliver(lower_value(expr), sink);
        return;
    }
    if (ir_is_dead() || lower_if_cut_short(expr)) return;
    builder()->span = expr->span;
    lower_statement(expr, returns_value(expr->type) ? sink : DISCARD);
    if (expr->type->kind == TYPE_NEVER) ir_add(INSTR_UNREACHABLE, NULL, (Operands){0});
    if (expr->type->kind == TYPE_UNIT) deliver(value_unit(), sink);
}
