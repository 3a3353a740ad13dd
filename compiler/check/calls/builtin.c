// The builtins that change a place, take any type, or are one node of the tree. The rest are in the prelude.
#include <limits.h>
#include <string.h>

#include "check/calls/calls.h"
#include "check/calls/solver.h"
#include "check/expressions/access.h"
#include "check/expressions/expressions.h"
#include "check/features/features.h"
#include "check/features/library/library.h"
#include "check/index/index.h"
#include "check/inference/inference.h"
#include "check/inference/narrow.h"
#include "check/names/names.h"
#include "check/report.h"
#include "check/slips.h"
#include "check/statements/statements.h"

typedef struct {
    const char *name;
    int least, most; // arguments
    Expr *(*check)(Call *call);
    bool is_private; // for the library alone
} Builtin;

static Expr *argument(Call *call, int index) { return check_argument(call, index, NULL); }

static Expr *intrinsic(Intrinsic which, Type *type, Call *call, Expr *first, Expr *second) {
    return build_intrinsic(which, type, second ? VEC_OF(Exprs, first, second) : VEC_OF(Exprs, first), call->span);
}

static Expr *reject(Call *call, Expr *collection, const char *action) {
    report_not_collection(collection, action);
    return abandon_call(call);
}

static Expr *printed(Call *call, int index) {
    Expr *value = argument(call, index);
    if (group_rows_type(value->type)) return group_rows(value);
    return report_partial_call(value) || is_kind(value, TYPE_NEVER) ? unwrapped(value) : value;
}

static Expr *check_print(Call *call) {
    Exprs values = {0};
    for (int i = 0; i < call->arguments.count; i++) VEC_PUSH(values, printed(call, i));
    warn_if_printf(values);
    return build_intrinsic(INTRINSIC_PRINT, type_basic(TYPE_UNIT), values, call->span);
}

static Expr *check_eprint(Call *call) {
    Exprs values = check_print(call)->operands, statements = {0};
    if (!values.count) VEC_PUSH(values, build_string(name_of(""), call->span));
    in_written_order(values, &statements);
    FOR_EACH (value, values) {
        Expr *after = build_int(value_index < values.count - 1 ? ' ' : '\n', call->span);
        VEC_PUSH(statements, call_prelude("mochi_eprint_value", VEC_OF(Types, value->type), VEC_OF(Exprs, value, after),
                                          call->span));
    }
    return build_block(statements, call->span);
}

static Expr *check_str(Call *call) {
    Expr *value = printed(call, 0);
    return is_kind(value, TYPE_STRING) ? value : intrinsic(INTRINSIC_STR, type_basic(TYPE_STRING), call, value, NULL);
}

static Expr *convert_to(TypeKind kind, Call *call) {
    Expr *cast = cast_value(unwrapped(argument(call, 0)), type_basic(kind), call->span);
    if (cast->kind == EXPR_CONVERT) cast->span = call->span;
    return cast;
}

static Expr *check_int(Call *call) { return convert_to(TYPE_INT, call); }
static Expr *check_float(Call *call) { return convert_to(TYPE_FLOAT, call); }

static Expr *check_len(Call *call) {
    Expr *value = as_collection(argument(call, 0));
    if (!is_kind(value, TYPE_STRING) && !is_kind(value, TYPE_LIST) && !type_is_table(value->type) &&
        !is_dynamic(value->type))
        return build_convert(report_not_collection(value, "take the length of"), type_basic(TYPE_INT));
    return intrinsic(INTRINSIC_LEN, type_basic(TYPE_INT), call, value, NULL);
}

static Expr *check_contains(Call *call) {
    Expr *collection = argument(call, 0);
    return build_contains(collection, argument(call, 1), call->span);
}

static Expr *check_append(Call *call) {
    Type *hint = call->hint && call->hint->kind == TYPE_LIST ? call->hint : NULL;
    Expr *list = as_value(check_argument(call, 0, hint));
    if (is_dynamic(list->type)) {
        Type *type = dynamic_result(list->type);
        return intrinsic(INTRINSIC_APPEND, type, call, build_convert(list, type), to_any(argument(call, 1)));
    }
    if (!is_kind(list, TYPE_LIST)) return reject(call, list, "append to");
    Type *type = list->type;
    Expr *item = check_argument(call, 1, type->element);
    Type *given = stored_type(item, type->element);
    if (is_open(list))
        type = type_list(join_types(type->element, given));
    else if (hint && !fits(given, type->element) && fits(type, hint))
        type = hint;
    return intrinsic(INTRINSIC_APPEND, type, call, coerce(list, type), coerce(item, type->element));
}

static Expr *changed_collection(Call *call) { return writable(as_value(argument(call, 0))); }

static Expr *check_push(Call *call) {
    Expr *list = changed_collection(call);
    Type *unit = type_basic(TYPE_UNIT);
    if (is_dynamic(list->type)) return intrinsic(INTRINSIC_PUSH, unit, call, list, to_any(argument(call, 1)));
    if (!is_kind(list, TYPE_LIST)) return reject(call, list, "push to");
    Type *element = list->type->element;
    Expr *item = check_argument(call, 1, element);
    widen_place(list, type_list(stored_type(item, element)));
    return intrinsic(INTRINSIC_PUSH, unit, call, list, coerce(item, element));
}

static Expr *check_pop(Call *call) {
    Expr *list = changed_collection(call);
    if (!is_kind(list, TYPE_LIST) && !is_dynamic(list->type)) return reject(call, list, "pop from");
    return intrinsic(INTRINSIC_POP, loop_element(list), call, list, NULL);
}

static Expr *check_add(Call *call) {
    Expr *set = changed_collection(call);
    Type *unit = type_basic(TYPE_UNIT);
    if (is_dynamic(set->type)) return intrinsic(INTRINSIC_ADD, unit, call, set, to_any(argument(call, 1)));
    if (!type_is_table(set->type)) return reject(call, set, "add to");
    Type *key = set->type->key;
    Expr *item = check_argument(call, 1, key);
    widen_place(set, type_set(stored_type(item, key)));
    if (!is_kind(set, TYPE_SET)) return reject(call, set, "add to");
    return intrinsic(INTRINSIC_ADD, unit, call, set, coerce(item, key));
}

static Expr *check_remove(Call *call) {
    Expr *table = changed_collection(call);
    if (is_anonymous_record(table->type))
        widen_place(table, type_map(type_basic(TYPE_STRING), type_basic(TYPE_UNKNOWN)));
    if (!type_is_table(table->type) && !is_dynamic(table->type)) return reject(call, table, "remove a key from");
    Type *key = is_dynamic(table->type) ? type_basic(TYPE_ANY) : table->type->key;
    return intrinsic(INTRINSIC_REMOVE, type_basic(TYPE_UNIT), call, table, coerce(check_argument(call, 1, key), key));
}

static Expr *list_of_table(Intrinsic which, Call *call) {
    Expr *table = as_collection(argument(call, 0));
    Type *type = table->type;
    if (is_dynamic(type)) return intrinsic(which, type_list(dynamic_result(type)), call, table, NULL);
    if (!type_is_table(type))
        return reject(call, table, which == INTRINSIC_KEYS ? "take the keys of" : "take the values of");
    if (type->kind == TYPE_SET) which = INTRINSIC_KEYS;
    return intrinsic(which, type_list(which == INTRINSIC_KEYS ? type->key : type->element), call, table, NULL);
}

static Expr *check_keys(Call *call) { return list_of_table(INTRINSIC_KEYS, call); }
static Expr *check_values(Call *call) { return list_of_table(INTRINSIC_VALUES, call); }

static Expr *check_get(Call *call) {
    Expr *collection = as_collection(argument(call, 0));
    if (!is_kind(collection, TYPE_LIST) && !type_is_map(collection->type) && !is_dynamic(collection->type))
        return reject(call, collection, "look up a key in");
    Expr *found = build_lookup(collection, check_argument(call, 1, collection->type->key), call->span);
    return call->arguments.count == 2
               ? found
               : build_coalesce(found, check_argument(call, 2, collection->type->element), call->span);
}

static Expr *check_first(Call *call) {
    Expr *list = as_value(argument(call, 0));
    if (!is_kind(list, TYPE_LIST) && !is_dynamic(list->type)) return reject(call, list, "take the first element of");
    return build_lookup(list, build_int(0, call->span), call->span);
}

static Expr *check_slice_call(Call *call) {
    Expr *whole = argument(call, 0), *from = argument(call, 1);
    return build_slice(whole, from, call->arguments.count > 2 ? argument(call, 2) : NULL, call->span);
}

static Expr *check_substring(Call *call) {
    call->arguments.items[0].value = coerce(argument(call, 0), type_basic(TYPE_STRING));
    return check_slice_call(call);
}

static Expr *check_concat(Call *call) {
    Type *hint = call->hint && call->hint->kind == TYPE_LIST ? call->hint : NULL;
    Expr *joined = NULL;
    for (int i = 0; i < call->arguments.count; i++) {
        Expr *list = as_value(check_argument(call, i, joined && !is_dynamic(joined->type) ? joined->type : hint));
        if (!is_kind(list, TYPE_LIST) && !is_dynamic(list->type)) return reject(call, list, "concatenate");
        if (joined && is_kind(joined, TYPE_LIST) && is_kind(list, TYPE_LIST))
            joined = join_lists(joined, list, hint, call->span);
        else
            joined = joined ? apply_operator(AST_OP_ADD, joined, list, call->span) : list;
    }
    return joined;
}

static Expr *sort_by_fields(Call *call, int count) {
    Expr *list = as_value(argument(call, 0));
    if (is_dynamic(list->type)) list = build_convert(list, type_list(dynamic_result(list->type)));
    if (!is_kind(list, TYPE_LIST)) return reject(call, list, "sort");
    Type *element = list->type->element;
    if (holds_function(count ? element->fields.items[0].type : element)) return reject(call, list, "sort");
    return build_intrinsic(INTRINSIC_SORT, list->type,
                           VEC_OF(Exprs, list, build_int(count, call->span), build_int(0, call->span)), call->span);
}

static Expr *check_sort(Call *call) {
    if (call->arguments.count == 1) return sort_by_fields(call, 0);
    return call_overloads(find_prelude_function(name_of("sort_with"), true), call);
}
static Expr *check_sort_by_first_field(Call *call) { return sort_by_fields(call, 1); }

static Expr *check_close_call(Call *call) { return check_close(as_value(argument(call, 0)), call->span); }

static const Builtin BUILTINS[] = {
    {"print", 0, INT_MAX, check_print, false},
    {"eprint", 0, INT_MAX, check_eprint, false},
    {"str", 1, 1, check_str, false},
    {"string", 1, 1, check_str, false},
    {"int", 1, 1, check_int, false},
    {"to_int", 1, 1, check_int, false},
    {"float", 1, 1, check_float, false},
    {"to_float", 1, 1, check_float, false},
    {"len", 1, 1, check_len, false},
    {"count", 1, 1, check_len, false},
    {"contains", 2, 2, check_contains, false},
    {"has", 2, 2, check_contains, false},
    {"append", 2, 2, check_append, false},
    {"push", 2, 2, check_push, false},
    {"pop", 1, 1, check_pop, false},
    {"add", 2, 2, check_add, false},
    {"remove", 2, 2, check_remove, false},
    {"keys", 1, 1, check_keys, false},
    {"values", 1, 1, check_values, false},
    {"get", 2, 3, check_get, false},
    {"first", 1, 1, check_first, false},
    {"slice", 2, 3, check_slice_call, false},
    {"substring", 2, 3, check_substring, false},
    {"substr", 2, 3, check_substring, false},
    {"concat", 2, INT_MAX, check_concat, false},
    {"close", 1, 1, check_close_call, false},
    {"format", 1, INT_MAX, check_format, false},
    {"default_value", 0, 0, check_default_value, true},
    {"describe_fields", 0, 0, check_describe_fields, true},
    {"sort", 1, 2, check_sort, false},
    {"sort_by_first_field", 1, 1, check_sort_by_first_field, true},
};

static const Builtin *find_builtin(AstName name) {
    Table *by_name = &checker()->lasting.builtins;
    if (!by_name->count) {
        for (int i = 0; i < COUNT_OF(BUILTINS); i++) table_put(by_name, name_of(BUILTINS[i].name), &BUILTINS[i]);
    }
    const Builtin *builtin = table_get(by_name, name.name);
    return builtin && (!builtin->is_private || is_library_span(name.span)) ? builtin : NULL;
}

bool is_builtin(AstName name) {
    return find_builtin(name) || has_prelude_function(name.name, is_library_span(name.span));
}

// Programs that call a field or a parameter by one of these names are older than the builtins.
static const char YIELDING[] =
    " format swap raise has lines readFile writeFile appendFile loadCSV saveCSV json_decode await_all "
    "make_chan send recv recv_within recv_any close make_stream emit subscribe subscribe_limit recv_sub ";

bool is_ruling_builtin(AstName name) { return is_builtin(name) && !strstr(YIELDING, arena_format(" %s ", name.name)); }

void add_builtin_names(Names *names) {
    for (int i = 0; i < COUNT_OF(BUILTINS); i++) {
        if (!BUILTINS[i].is_private) VEC_PUSH(*names, BUILTINS[i].name);
    }
    add_prelude_names(names);
}

Expr *call_builtin(Call *call) {
    mention_builtin(call->callee);
    const Builtin *builtin = find_builtin(call->callee);
    if (!builtin)
        return call_overloads(find_prelude_function(call->callee.name, is_library_span(call->callee.span)), call);
    bool takes_names = builtin->check == check_format;
    if ((!takes_names && !check_plain_arguments(call)) || !check_argument_count(call, builtin->least, builtin->most))
        return build_invalid(call->span);
    if (!builtin->is_private) new_solver((Types){0}, call); // reports type arguments, which none of these takes
    Expr *result = builtin->check(call);
    if (changes_first_operand(result)) note_call(result);
    return result;
}
