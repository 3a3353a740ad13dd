// Literals of records and variants.
#include "check/calls/calls.h"
#include "check/calls/solver.h"
#include "check/expressions/expressions.h"
#include "check/features/features.h"
#include "check/index/index.h"
#include "check/inference/inference.h"
#include "check/names/names.h"
#include "check/report.h"
#include "support/buffer.h"

// A record, or one variant of a sum type, over the type parameters of its declaration.
typedef struct {
    Name name;
    Span declared_at;
    Type *type;
    Types parameters;
    Fields fields;
    int variant; // -1 for a record
} Constructor;

static Constructor record_constructor(Type *type, Types parameters) {
    Span span = type->declaration ? type->declaration->span : (Span){0};
    Name name = type->declaration ? type->declaration->name : type_text(type);
    return (Constructor){name, span, type, parameters, type_fields(type), -1};
}

static Constructor variant_constructor(const Symbol *symbol) {
    TypeDeclaration *sum = symbol->variant.sum;
    int index = symbol->variant.index;
    return (Constructor){symbol->name,
                         symbol->span,
                         type_named(sum, sum->parameters),
                         sum->parameters,
                         sum->variants.items[index].fields,
                         index};
}

Symbol *variant_for(Symbol *symbol, Type *hint) {
    if (hint && hint->kind == TYPE_OPTIONAL) hint = hint->element;
    for (Symbol *other = symbol; other && hint; other = other->earlier) {
        if (other->kind == SYMBOL_VARIANT && other->variant.sum == hint->declaration) return other;
    }
    return symbol;
}

// `P { y: f(), x: g() }` calls `f` first, although the tree holds `x` first. Moves the values into temporaries, unless
// their order cannot show.
Exprs in_written_order(Exprs values, Exprs *statements) {
    bool are_pure = true;
    FOR_EACH (value, values) are_pure &= is_pure_place(value);
    FOR_EACH (value, values) {
        if (!are_pure && !expr_is_constant(value))
            values.items[value_index] = build_temporary(checker()->at.function, value, statements);
    }
    return values;
}

static void report_repeated_field(AstName name, AstName earlier) {
    Diag *report = diag(DIAG_DUPLICATE_NAME, name.span, "the field `%s` is given twice", name.name);
    diag_label(report, earlier.span, "first given here");
}

static void report_surplus_field(const Constructor *constructor, AstName name) {
    Diag *report = diag(DIAG_UNKNOWN_FIELD, name.span, "`%s` has no field `%s`", constructor->name, name.name);
    label_declaration(report, constructor->declared_at, constructor->name);
    Names names = {0};
    FOR_EACH (field, constructor->fields) VEC_PUSH(names, field.name);
    diag_suggest(report, name.name, names);
}

// For each field, the argument that gives it, or -1. Null after an error.
static int *match_fields(const Constructor *constructor, Call *call, Types *expected) {
    int *givers = NEW_ARRAY(int, constructor->fields.count + 1);
    for (int i = 0; i < constructor->fields.count; i++) givers[i] = -1;
    bool is_valid = true;
    FOR_EACH (argument, call->arguments) {
        int index = argument.name.name ? find_field(constructor->fields, argument.name.name) : argument_index;
        mention_field(argument.name, constructor->type);
        offer_fields(argument.name, constructor->type, constructor->fields);
        if (index < 0) {
            report_surplus_field(constructor, argument.name);
        } else if (givers[index] >= 0) {
            Argument earlier = call->arguments.items[givers[index]];
            report_repeated_field(argument.name, earlier.name.name ? earlier.name : (AstName){NULL, earlier.ast->span});
        } else {
            givers[index] = argument_index;
            VEC_PUSH(*expected, constructor->fields.items[index].type);
            continue;
        }
        is_valid = false;
    }
    return is_valid ? givers : NULL;
}

static bool has_every_field(const Constructor *constructor, const int *givers, Span span) {
    Buffer missing = {0};
    int count = 0;
    FOR_EACH (field, constructor->fields) {
        if (givers[field_index] >= 0 || can_be_omitted(field) ||
            written_default(constructor->type, constructor->variant, field.name))
            continue;
        buffer_format(&missing, "%s`%s`", count++ ? ", " : "", field.name);
    }
    if (!count) return true;
    Diag *report = diag(DIAG_MISSING_FIELD, span, "missing field%s %s in `%s`", plural(count), buffer_text(&missing),
                        constructor->name);
    label_declaration(report, constructor->declared_at, constructor->name);
    return false;
}

static Expr *construct(const Constructor *constructor, Call *call) {
    if (constructor->variant >= 0) mention_variant(call->callee, constructor->type);
    Types expected = {0};
    int *givers = match_fields(constructor, call, &expected);
    if (!givers || !has_every_field(constructor, givers, call->span)) {
        Expr *invalid = abandon_call(call);
        return constructor->parameters.count ? invalid : build_convert(invalid, constructor->type);
    }
    Solver solver = new_solver(constructor->parameters, call);
    if (!solve_arguments(&solver, expected, call, constructor->type)) return build_invalid(call->span);

    Exprs values = {0}, statements = {0}, fields = {0};
    FOR_EACH (argument, call->arguments)
        VEC_PUSH(values, coerce(argument.value, solver_apply(&solver, expected.items[argument_index])));
    // Defaults run after the values that are written.
    for (int i = 0, last = -1; i < constructor->fields.count; i++) {
        const AstExpr *fallback =
            givers[i] < 0 ? written_default(constructor->type, constructor->variant, constructor->fields.items[i].name)
                          : NULL;
        if ((givers[i] >= 0 && givers[i] < last) || (fallback && !ast_is_constant(fallback))) {
            values = in_written_order(values, &statements);
            break;
        }
        if (givers[i] >= 0) last = givers[i];
    }
    FOR_EACH (field, constructor->fields) {
        int giver = givers[field_index];
        field.type = solver_apply(&solver, field.type);
        VEC_PUSH(fields, giver >= 0 ? values.items[giver]
                                    : field_default(constructor->type, constructor->variant, field, call->span));
    }
    Type *type = solver_apply(&solver, constructor->type);
    return build_sequence(statements, constructor->variant >= 0
                                          ? build_variant(type, constructor->variant, fields, call->span)
                                          : build_node(EXPR_RECORD, type, call->span, fields));
}

static int find_argument(Arguments arguments, Name name) {
    FOR_EACH (argument, arguments) {
        if (argument.name.name == name) return argument_index;
    }
    return -1;
}

static void spread_fields(Expr *record, Arguments *arguments, Arguments named) {
    FOR_EACH (field, type_fields(record->type)) {
        Argument argument = {.name = {field.name, record->span},
                             .value = build_field(clone_expr(record), field_index, record->span)};
        int index = find_argument(*arguments, field.name);
        if (index >= 0)
            arguments->items[index] = argument;
        else if (find_argument(named, field.name) < 0)
            VEC_PUSH(*arguments, argument);
    }
}

// A field that is named wins over one that is spread. Beside a spread, values wait in temporaries to keep their order.
static Arguments field_arguments(AstArguments fields, Type *made, Fields hints, Exprs *statements) {
    Arguments named = {0}, arguments = {0};
    FOR_EACH (field, fields) {
        if (!field.is_spread) VEC_PUSH(named, (Argument){.ast = field.value, .name = field.name});
    }
    if (named.count == fields.count) return named;

    int next = 0;
    FOR_EACH (field, fields) {
        int hint = field.is_spread ? -1 : find_field(hints, field.name.name);
        Expr *value = check_expr(field.value, hint >= 0 && !type_holds(hints.items[hint].type, TYPE_PARAMETER)
                                                  ? hints.items[hint].type
                                                  : NULL);
        if (field.is_spread) value = unwrapped(value);
        bool is_known = made && made->kind == TYPE_RECORD && !type_holds(made, TYPE_PARAMETER);
        if (field.is_spread && is_known && is_dynamic(value->type)) value = coerce(value, made);
        if (!expr_is_constant(value)) value = build_temporary(checker()->at.function, value, statements);
        if (!field.is_spread)
            named.items[next++].value = value;
        else if (is_kind(value, TYPE_RECORD))
            spread_fields(value, &arguments, named);
        else if (!is_kind(value, TYPE_INVALID))
            diag(DIAG_TYPE_MISMATCH, value->span, "expected a record after `...`, found `%s`", type_text(value->type));
    }
    FOR_EACH (argument, named) VEC_PUSH(arguments, argument);
    return arguments;
}

static Expr *construct_from_fields(const Constructor *constructor, AstArguments fields, Call call) {
    Exprs statements = {0};
    int errors = diag_error_count();
    call.arguments = field_arguments(fields, constructor->type, constructor->fields, &statements);
    if (diag_error_count() > errors) return build_invalid(call.span);
    return build_sequence(statements, construct(constructor, &call));
}

Expr *check_record_fields(Type *record, AstArguments fields, Span span) {
    Constructor constructor = record_constructor(record, (Types){0});
    return construct_from_fields(&constructor, fields, (Call){.callee = {constructor.name, span}, .span = span});
}

Expr *call_variant(Symbol *symbol, Call *call) {
    Constructor constructor = variant_constructor(variant_for(symbol, call->hint));
    if (!check_argument_count(call, 0, constructor.fields.count)) return build_invalid(call->span);
    return construct(&constructor, call);
}

static Expr *abandon_fields(AstArguments fields, Span span) {
    FOR_EACH (field, fields) check_expr(field.value, type_basic(TYPE_INVALID));
    return build_invalid(span);
}

// In `type Pair = Pair(a: int)` the name is both a type and a variant, and a literal means the variant.
static Symbol *find_constructor(const AstType *type) {
    Symbol *symbol = find_named_type(type);
    if (!symbol || symbol->kind != SYMBOL_TYPE || symbol->type.alias || symbol->type.type->kind != TYPE_SUM)
        return symbol;
    Symbol *variant = type->named.package.name ? NULL : find_value(type->named.name);
    return variant && variant->kind == SYMBOL_VARIANT ? variant : symbol;
}

Expr *check_record_literal(const AstExpr *ast, Type *hint) {
    const AstType *written = ast->record.type;
    AstName root = written->named.package.name ? written->named.package : written->named.name;
    Symbol *value = find_value(root);
    if (value && value->kind == SYMBOL_HOST && !find_type(root.name)) return check_host_use(value, ast, hint);

    int errors = diag_error_count();
    Symbol *symbol = find_constructor(written);
    if (diag_error_count() > errors) return abandon_fields(ast->record.fields, ast->span);
    Call call = {.callee = written->named.name, .span = ast->span, .hint = hint};
    if (symbol && symbol->kind == SYMBOL_VARIANT) {
        Constructor constructor = variant_constructor(variant_for(symbol, hint));
        call.type_arguments = resolve_types(written->named.arguments);
        return construct_from_fields(&constructor, ast->record.fields, call);
    }
    bool infers_arguments = symbol && symbol->type.parameters.count && !written->named.arguments.count;
    Type *type = infers_arguments ? resolve_alias(symbol) : resolve_type(written);
    if (type->kind != TYPE_RECORD) {
        if (type->kind != TYPE_INVALID) {
            Diag *report = diag(DIAG_NOT_A_VALUE, written->span, "`%s` is not a record type", type_text(type));
            if (type->kind == TYPE_SUM)
                diag_help(report, "name one of its variants, such as `%s`", type_variants(type).items[0].name);
        }
        return abandon_fields(ast->record.fields, ast->span);
    }
    Expr *agent = type->declaration ? check_agent_literal(type, ast) : NULL;
    if (agent) return agent;
    Constructor constructor = record_constructor(type, infers_arguments ? symbol->type.parameters : (Types){0});
    return construct_from_fields(&constructor, ast->record.fields, call);
}

static Type *field_hint(Type *hint, Name name) {
    if (hint && type_is_map(hint)) return hint->element;
    int index = hint && hint->kind == TYPE_RECORD ? find_field(type_fields(hint), name) : -1;
    return index >= 0 ? type_fields(hint).items[index].type : NULL;
}

Expr *check_anonymous_record(const AstExpr *ast, Type *hint) {
    if (hint && hint->kind == TYPE_OPTIONAL) hint = hint->element;
    Exprs statements = {0}, values = {0};
    Fields fields = {0};
    Arguments arguments =
        field_arguments(ast->fields, NULL, hint && hint->kind == TYPE_RECORD ? type_fields(hint) : fields, &statements);
    FOR_EACH (argument, arguments) {
        Expr *value = argument.value ? argument.value : check_expr(argument.ast, field_hint(hint, argument.name.name));
        if (find_field(fields, argument.name.name) >= 0) {
            report_repeated_field(argument.name, arguments.items[find_argument(arguments, argument.name.name)].name);
            continue;
        }
        if (is_kind(value, TYPE_NEVER)) value = unwrapped(value);
        VEC_PUSH(fields, (Field){argument.name.name, value->type});
        VEC_PUSH(values, value);
    }
    Type *type = type_anonymous_record(fields);
    bool is_named = hint && hint->kind == TYPE_RECORD && hint->declaration;
    FOR_EACH (field, ast->fields) {
        if (is_named) offer_fields(field.name, hint, type_fields(hint));
        (is_named ? mention_field : mention_written_field)(field.name, is_named ? hint : type);
    }
    return build_sequence(statements, build_node(EXPR_RECORD, type, ast->span, values));
}
