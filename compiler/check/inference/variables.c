// Lets later uses decide the type of a variable without an annotation.
//
// What is stored into a variable widens it at once. What it is merely used as is only a proposal, which counts when a
// pass ends with a part of its type still unknown. Either way its unit is checked again. Types only ever widen, and
// `bounded` stops them from growing, so the passes end.
#include "check/inference/inference.h"
#include "support/compile_limits.h"

typedef struct Proposal {
    Inference *inference;
    Type *type;
} Proposal;

static bool is_deeper_than(const Type *type, int depth) {
    if (!type || type->size <= depth) return false;
    if (depth == 0) return true;
    FOR_EACH (argument, type->arguments) {
        if (is_deeper_than(argument, depth - 1)) return true;
    }
    if (!type->declaration) {
        FOR_EACH (field, type->fields) {
            if (is_deeper_than(field.type, depth - 1)) return true;
        }
    }
    return is_deeper_than(type->key, depth - 1) || is_deeper_than(type->element, depth - 1) ||
           is_deeper_than(type->result, depth - 1);
}

static Type *any_unless_simple(Type *part, void *context) {
    (void)context;
    return part->size == 1 ? part : type_basic(TYPE_ANY);
}

// `node = {value: 1, next: node}` nests deeper on each pass; what recurs becomes `any`.
Type *bounded(Type *type, bool *was_cut) {
    if (!is_deeper_than(type, LIMIT_INFERRED_DEPTH)) return type;
    *was_cut = true;
    if (type->kind == TYPE_OPTIONAL) return type_unwrapping(type_with_parts(type->element, any_unless_simple, NULL));
    return type_with_parts(type, any_unless_simple, NULL);
}

void warn_of_cut_type(Span span, const char *subject, Type *type) {
    if (is_library_span(span)) return;
    Diag *report = diag(DIAG_INFERRED_ANY, span, "the type of %s nests more than %d deep, so it is taken to be `%s`",
                        subject, LIMIT_INFERRED_DEPTH, type_text(type_erased(type)));
    diag_help(report, "write its type; a value that holds others like it needs a named record or a sum type");
}

static bool is_container(const Type *type) {
    return type->kind == TYPE_LIST || type_is_table(type) || is_anonymous_record(type);
}

// The parts of a container may fall back to `any`, but a variable keeps its kind:
//
//     var xs = [1]   push(xs, "a")     // a list<any>
//     var n = 0      n = "a"           // an error
static Type *widened(Type *type, Type *given) {
    if (!given || type == given) return type;
    if (type->kind == TYPE_UNKNOWN) return given;
    if (type->kind == TYPE_OPTIONAL) {
        Type *inner = given->kind == TYPE_OPTIONAL ? given->element : given;
        Type *element = type_is_number(type->element) ? common_type(type->element, inner) : NULL;
        if (!element || element->kind == TYPE_ANY) element = widened(type->element, inner);
        return type->unwraps ? type_unwrapping(element) : type_optional(element);
    }
    if (given->kind == TYPE_OPTIONAL && given->unwraps) given = given->element;
    if (!is_container(type)) return refine(type, given);
    if (given->kind == TYPE_ANY) return type_erased(type);
    Type *joined = given->kind == TYPE_OPTIONAL ? type : join_types(type, given);
    return joined->kind == TYPE_ANY ? type : joined;
}

Variable *new_inferred_variable(const AstName *name, Type *annotation, bool is_let) {
    Inference *inference = recall(name);
    if (!inference) remember(name, inference = NEW(Inference, .unit = NULL));
    Type *type = annotation ? annotation : inference->at_start;
    inference->variable =
        NEW(Variable, .name = name->name, .type = type ? type : type_basic(TYPE_UNKNOWN), .span = name->span,
            .owner = checker()->at.function, .is_let = is_let, .inference = inference);
    inference->unit = checker()->at.unit;
    inference->is_open = !annotation;
    inference->is_waiting = true;
    inference->was_read_early = false;
    return inference->variable;
}

void settle_variable(Variable *variable, Type *initial) {
    Inference *inference = variable->inference;
    inference->is_waiting = false;
    if (!inference->is_open) return;

    Type *type = is_none_type(initial) ? type_unwrapping(initial->element) : initial;
    type = widened(type, inference->given);
    if (inference->used_as) type = refine(type, inference->used_as);
    if (inference->was_read_early && !type_holds(type, TYPE_INVALID)) {
        if (inference->at_start) type = bounded(join_types(inference->at_start, type), &inference->was_cut);
        inference->at_start = type;
        inference->unit->must_repeat |= type != variable->type;
    }
    variable->type = type;
    if (inference->was_cut) warn_of_cut_type(variable->span, arena_format("`%s`", variable->name), type);
}

void infer_from_elements(Variable *variable, Variable *list) { list->inference = variable->inference; }

void note_use(Variable *variable) {
    if (variable->inference && variable->inference->is_waiting) variable->inference->was_read_early = true;
}

static Inference *open_inference(const Variable *variable) {
    Inference *inference = variable ? variable->inference : NULL;
    return inference && inference->is_open && !inference->unit->is_finished ? inference : NULL;
}

static Type *with_field(Type *record, int index, Type *type) {
    Fields fields = {0};
    FOR_EACH (field, record->fields) VEC_PUSH(fields, (Field){field.name, field_index == index ? type : field.type});
    return type_anonymous_record(fields);
}

// If `rows[i].total` is to be a float, then `rows[i]` is to be a `{total: float}`. Null when a declaration fixes the
// type of the step's object.
static Type *object_type(const Expr *step, Type *type) {
    Type *object = step->operands.items[0]->type, *unknown = type_basic(TYPE_UNKNOWN);
    switch (step->kind) {
    case EXPR_FIELD: return is_anonymous_record(object) ? with_field(object, step->index, type) : NULL;
    case EXPR_UNWRAP: return type_unwrapping(type);
    case EXPR_CONVERT: return object->kind == TYPE_OPTIONAL ? type_unwrapping(type) : NULL;
    case EXPR_LOOKUP:
    case EXPR_INDEX:
        if (step->kind == EXPR_LOOKUP && type->kind == TYPE_OPTIONAL) type = type->element;
        if (object->kind == TYPE_LIST) return type_list(type);
        if (object->kind == TYPE_OMAP) return type_omap(unknown, type);
        return object->kind == TYPE_MAP ? type_map(unknown, type) : NULL;
    default: return NULL;
    }
}

static Type *any_for_parameters(Type *type, void *context) {
    if (type->kind == TYPE_PARAMETER) return type_basic(TYPE_ANY);
    return type_holds(type, TYPE_PARAMETER) ? type_with_parts(type, any_for_parameters, context) : type;
}

// Turns a type for a place into one for the variable under it.
static Inference *reach_variable(const Expr *place, Type **type) {
    Inference *inference = open_inference(place_root(place));
    if (!inference || type_holds(*type, TYPE_INVALID) || (*type)->kind == TYPE_NEVER) return NULL;
    for (; place->kind != EXPR_VARIABLE; place = place->operands.items[0]) {
        *type = object_type(place, *type);
        if (!*type) return NULL;
    }
    if (place->variable != inference->variable) *type = (*type)->element;
    if (!*type) return NULL;
    if (inference->unit->instance != checker()->at.unit->instance) *type = any_for_parameters(*type, NULL);
    return inference;
}

bool is_open(const Expr *value) {
    if (type_holds(value->type, TYPE_UNKNOWN) || value->kind == EXPR_LIST) return true;
    if (value->kind == EXPR_SLICE || value->kind == EXPR_BINARY || is_intrinsic(value, INTRINSIC_APPEND))
        return is_open(value->operands.items[0]);
    Type *type = value->type;
    return reach_variable(value, &type) != NULL;
}

void widen_place(Expr *place, Type *given) {
    if (given == place->type) return;
    Inference *inference = reach_variable(place, &given);
    if (!inference) return;
    Variable *variable = inference->variable;
    Type *wide = widened(variable->type, given);
    if (wide == variable->type || type_holds(wide, TYPE_INVALID)) return;
    Type *recorded = bounded(inference->given ? join_types(inference->given, wide) : wide, &inference->was_cut);
    if (recorded == inference->given) return;
    inference->given = recorded;
    variable->type = widened(variable->type, recorded);
    inference->unit->must_repeat = true;
}

// `m[k]` is stored as its value, unless the destination has room for `none`.
Type *stored_type(const Expr *value, const Type *destination) {
    Type *type = value->type;
    if (type->kind != TYPE_OPTIONAL || !type->unwraps || destination->kind == TYPE_OPTIONAL) return type;
    return value->kind == EXPR_LOOKUP || destination->kind != TYPE_UNKNOWN ? type->element : type;
}

void propose_type(Expr *place, Type *used_as) {
    if (!type_holds(place->type, TYPE_UNKNOWN) || is_dynamic(used_as)) return;
    Inference *inference = reach_variable(place, &used_as);
    if (inference) VEC_PUSH(inference->unit->proposals, NEW(Proposal, inference, used_as));
}

bool finish_pass(Unit *unit) {
    if (unit->must_repeat) return true;
    FOR_EACH (proposal, unit->proposals) {
        Inference *inference = proposal->inference;
        Type *type = inference->variable->type, *refined = refine(type, proposal->type);
        if (refined == type || is_deeper_than(refined, LIMIT_INFERRED_DEPTH)) continue;
        Type *used_as = inference->used_as ? refine(inference->used_as, refined) : refined;
        unit->must_repeat |= used_as != inference->used_as;
        inference->used_as = used_as;
    }
    return unit->must_repeat;
}
