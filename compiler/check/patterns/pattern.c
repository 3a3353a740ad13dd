// Checks one pattern against the type of its subject.
#include "check/calls/calls.h"
#include "check/expressions/access.h"
#include "check/expressions/expressions.h"
#include "check/index/index.h"
#include "check/inference/inference.h"
#include "check/names/names.h"
#include "check/patterns/patterns.h"
#include "check/report.h"
#include "check/slips.h"

// The variant or record that a pattern names, with a pattern (or null) for each of its fields.
typedef struct {
    Type *type;
    int variant; // -1 for a record
    Fields fields;
    const AstPattern **parts;
} Shape;

static void report_pattern(const AstPattern *ast, Type *type) {
    if (type->kind == TYPE_INVALID) return;
    diag(DIAG_BAD_PATTERN, ast->span, "this pattern cannot match a value of `%s`", type_text(type));
}

static void bind_invalid(const AstPattern *ast, Unpacking *unpacking) {
    unpack(ast, build_invalid(ast->span), unpacking);
}

static void bind_parts_invalid(const AstPattern *ast, Unpacking *unpacking) {
    if (ast->kind == AST_PATTERN_VARIANT) {
        FOR_EACH (part, ast->variant.arguments) bind_invalid(part, unpacking);
    } else if (ast->kind == AST_PATTERN_RECORD) {
        FOR_EACH (field, ast->record.fields) bind_invalid(field.pattern, unpacking);
    }
}

int find_variant(Type *sum, Name name) {
    if (sum->kind != TYPE_SUM) return -1;
    FOR_EACH (variant, type_variants(sum)) {
        if (variant.name == name) return variant_index;
    }
    return -1;
}

static AstType named_type(const AstPattern *ast) {
    AstType type = {.kind = AST_TYPE_NAMED, .span = ast->span};
    type.named.name = ast->kind == AST_PATTERN_NAME      ? ast->name
                      : ast->kind == AST_PATTERN_VARIANT ? ast->variant.name
                                                         : ast->record.name;
    if (ast->kind != AST_PATTERN_NAME)
        type.named.package = ast->kind == AST_PATTERN_VARIANT ? ast->variant.package : ast->record.package;
    return type;
}

static bool names_variant(const AstPattern *ast, Type *subject) {
    if (subject->kind == TYPE_OPTIONAL) subject = subject->element;
    offer_variants(ast->name, subject);
    if (find_variant(subject, ast->name.name) >= 0) return true;
    Symbol *symbol = find_value(ast->name);
    return symbol && symbol->kind == SYMBOL_VARIANT;
}

static void report_unknown_variant(Type *sum, AstName name) {
    Diag *report = diag(DIAG_BAD_PATTERN, name.span, "`%s` has no variant `%s`", type_text(sum), name.name);
    label_declaration(report, sum->declaration->span, sum->declaration->name);
    Names names = {0};
    FOR_EACH (variant, type_variants(sum)) VEC_PUSH(names, variant.name);
    diag_suggest(report, name.name, names);
}

static bool place_parts(const AstPattern *ast, Name name, Shape *shape) {
    shape->parts = NEW_ARRAY(const AstPattern *, shape->fields.count + 1);
    if (ast->kind == AST_PATTERN_RECORD) {
        FOR_EACH (field, ast->record.fields) {
            mention_field(field.name, shape->type);
            offer_fields(field.name, shape->type, shape->fields);
            int index = find_field(shape->fields, field.name.name);
            if (index < 0 || shape->parts[index]) {
                diag(DIAG_BAD_PATTERN, field.name.span,
                     index < 0 ? "`%s` has no field `%s`" : "the pattern of `%s` names `%s` twice", name,
                     field.name.name);
                return false;
            }
            shape->parts[index] = field.pattern;
        }
        return true;
    }
    AstPatterns arguments = ast->kind == AST_PATTERN_VARIANT ? ast->variant.arguments : (AstPatterns){0};
    if (arguments.count != shape->fields.count) {
        Diag *report = diag(DIAG_BAD_PATTERN, ast->span, "`%s` has %d field%s, but this pattern has %d", name,
                            shape->fields.count, plural(shape->fields.count), arguments.count);
        if (arguments.count < shape->fields.count) diag_help(report, "write `_` for a field that does not matter");
        return false;
    }
    FOR_EACH (argument, arguments) shape->parts[argument_index] = argument;
    return true;
}

// Reports a pattern that does not fit the subject.
static bool find_shape(const AstPattern *ast, Type *subject, Shape *shape) {
    AstType written = named_type(ast);
    AstName name = written.named.name;
    if (subject->kind == TYPE_INVALID) return false;
    if (written.named.package.name) find_value(written.named.package);
    *shape = (Shape){.type = subject};
    bool is_subject = subject->kind == TYPE_SUM || (subject->declaration && subject->declaration->name == name.name);
    if (!is_subject) shape->type = resolve_type(&written);
    if (shape->type->kind == TYPE_INVALID) return false;

    shape->variant = find_variant(shape->type, name.name);
    if (shape->variant >= 0) mention_variant(name, shape->type);
    if (shape->variant < 0 && is_subject) mention_type(name, subject);
    offer_variants(name, shape->type);
    if (shape->type->kind == TYPE_SUM && shape->variant < 0) {
        report_unknown_variant(shape->type, name);
        return false;
    }
    if ((shape->variant < 0 && shape->type->kind != TYPE_RECORD) || (shape->type != subject && !is_dynamic(subject))) {
        report_pattern(ast, subject);
        return false;
    }
    shape->fields =
        shape->variant < 0 ? type_fields(shape->type) : type_variants(shape->type).items[shape->variant].fields;
    return place_parts(ast, name.name, shape);
}

static void require(Unpacking *unpacking, Expr *test) { unpacking->test = build_and(unpacking->test, test); }

static Expr *require_present(Unpacking *unpacking, Expr *value) {
    if (!is_kind(value, TYPE_OPTIONAL)) return value;
    require(unpacking, build_not(build_is_none(clone_expr(value))));
    return value->type->unwraps ? unwrapped(value) : build_unwrap(value, RAISE_TYPE);
}

static Expr *require_type(Unpacking *unpacking, Expr *value, Type *type) {
    if (!needs_type_test(value->type, type)) return value;
    require(unpacking, build_type_test(clone_expr(value), type, value->span));
    return is_dynamic(value->type) || fits(value->type, type) ? build_convert(value, type) : value;
}

static Expr *shape_field(const Shape *shape, Expr *value, int index, Span span) {
    if (shape->variant < 0) return build_field(value, index, span);
    Field field = shape->fields.items[index];
    return build_convert(access_field(value, (AstName){field.name, span_start(span)}, span), field.type);
}

static void unpack_shape(const AstPattern *ast, Expr *value, Unpacking *unpacking) {
    value = require_present(unpacking, value);
    Shape shape;
    if (!find_shape(ast, value->type, &shape)) {
        bind_parts_invalid(ast, unpacking);
        return;
    }
    value = require_type(unpacking, value, shape.type);
    if (shape.variant >= 0) require(unpacking, build_is_variant(clone_expr(value), shape.variant, ast->span));
    for (int i = 0; i < shape.fields.count; i++) {
        if (shape.parts[i])
            unpack(shape.parts[i], shape_field(&shape, clone_expr(value), i, shape.parts[i]->span), unpacking);
    }
}

static void unpack_list(const AstPattern *ast, Expr *value, Unpacking *unpacking) {
    value = require_present(unpacking, value);
    if (is_dynamic(value->type)) {
        require(unpacking, build_type_test(clone_expr(value), type_list(type_basic(TYPE_ANY)), ast->span));
        value = build_convert(value, dynamic_result(value->type));
    } else if (!is_kind(value, TYPE_LIST)) {
        report_pattern(ast, value->type);
        value = build_invalid(ast->span);
    }
    int count = ast->list.elements.count;
    Expr *length = build_intrinsic(INTRINSIC_LEN, type_basic(TYPE_INT), VEC_OF(Exprs, clone_expr(value)), ast->span);
    require(unpacking, build_binary(ast->list.rest ? OPERATOR_GREATER_EQUAL : OPERATOR_EQUAL, length,
                                    build_int(count, ast->span), ast->span));
    FOR_EACH (element, ast->list.elements)
        unpack(element, access_index(clone_expr(value), build_int(element_index, element->span), element->span),
               unpacking);
    if (ast->list.rest)
        unpack(ast->list.rest, build_slice(value, build_int(count, ast->span), NULL, ast->list.rest->span), unpacking);
}

static void unpack_map(const AstPattern *ast, Expr *value, Unpacking *unpacking) {
    value = require_present(unpacking, value);
    if (is_dynamic(value->type)) {
        require(unpacking, CALL_PRELUDE("has_named_parts", ast->span, to_any(clone_expr(value))));
    } else if (!type_is_map(value->type) && !is_kind(value, TYPE_RECORD)) {
        report_pattern(ast, value->type);
        value = build_invalid(ast->span);
    }
    FOR_EACH (entry, ast->entries) {
        Span span = entry.name.span;
        if (!is_kind(value, TYPE_RECORD))
            require(unpacking, build_contains(clone_expr(value), build_string(entry.name.name, span), span));
        unpack(entry.pattern, as_place(access_field(clone_expr(value), entry.name, span)), unpacking);
    }
}

static void unpack_typed(const AstPattern *ast, Expr *value, Unpacking *unpacking) {
    Type *type = resolve_type(ast->typed.type);
    if (type->kind != TYPE_OPTIONAL && type->kind != TYPE_ANY) value = require_present(unpacking, value);
    if (type->kind != TYPE_ANY) value = require_type(unpacking, value, type);
    if (!fits(value->type, type)) report_pattern(ast, value->type);
    if (ast->typed.name.name != name_of("_"))
        VEC_PUSH(unpacking->bindings, (Binding){&ast->typed.name, build_convert(value, type)});
}

static void unpack_literal(const AstPattern *ast, Expr *value, Unpacking *unpacking) {
    Expr *literal = check_expr(ast->literal, NULL);
    bool is_none = is_none_type(literal->type);
    if (is_dynamic(value->type) ||
        (is_none ? is_kind(value, TYPE_OPTIONAL) : common_type(value->type, literal->type) != NULL))
        require(unpacking, apply_operator(AST_OP_EQUAL, value, literal, ast->span));
    else
        report_pattern(ast, value->type);
}

void unpack(const AstPattern *ast, Expr *value, Unpacking *unpacking) {
    value = without_bytes(value);
    switch (ast->kind) {
    case AST_PATTERN_WILDCARD: break;
    case AST_PATTERN_NAME:
        if (unpacking->is_refutable && names_variant(ast, value->type)) {
            unpack_shape(ast, value, unpacking);
            break;
        }
        if (unpacking->is_refutable) warn_of_binding(ast->name, value->type);
        VEC_PUSH(unpacking->bindings, (Binding){&ast->name, value});
        break;
    case AST_PATTERN_LITERAL: unpack_literal(ast, value, unpacking); break;
    case AST_PATTERN_TYPED: unpack_typed(ast, value, unpacking); break;
    case AST_PATTERN_VARIANT:
    case AST_PATTERN_RECORD: unpack_shape(ast, value, unpacking); break;
    case AST_PATTERN_LIST: unpack_list(ast, value, unpacking); break;
    case AST_PATTERN_MAP: unpack_map(ast, value, unpacking); break;
    case AST_PATTERN_OR:
    case AST_PATTERN_PAIR: report_pattern(ast, value->type); break;
    }
}

static Pattern *new_pattern(PatternKind kind, Type *type, Span span) {
    return NEW(Pattern, .kind = kind, .type = type, .span = span);
}

Pattern *present_pattern(Type *optional, Pattern *part) {
    Pattern *pattern = new_pattern(PATTERN_VARIANT, optional, part->span);
    pattern->variant = VARIANT_SOME;
    pattern->parts = VEC_OF(Patterns, part);
    return pattern;
}

static Pattern *tested_pattern(const AstPattern *ast, Type *type, Unpacking *unpacking) {
    Pattern *pattern = new_pattern(PATTERN_ANYTHING, type, ast->span);
    pattern->binding = new_temporary(checker()->at.function, type, ast->span);
    unpack(ast, build_variable(pattern->binding, ast->span), unpacking);
    return pattern;
}

static Pattern *shape_pattern(const AstPattern *ast, Type *type, Unpacking *unpacking) {
    Shape shape;
    if (!find_shape(ast, type, &shape)) {
        bind_parts_invalid(ast, unpacking);
        return new_pattern(PATTERN_ANYTHING, type, ast->span);
    }
    Pattern *pattern = new_pattern(shape.variant < 0 ? PATTERN_RECORD : PATTERN_VARIANT, type, ast->span);
    pattern->variant = shape.variant < 0 ? 0 : shape.variant;
    FOR_EACH (field, shape.fields) {
        const AstPattern *part = shape.parts[field_index];
        VEC_PUSH(pattern->parts, part ? check_pattern(part, field.type, unpacking)
                                      : new_pattern(PATTERN_ANYTHING, field.type, ast->span));
    }
    return pattern;
}

static Pattern *literal_pattern(const AstPattern *ast, Type *type, Unpacking *unpacking) {
    Expr *literal = check_expr(ast->literal, NULL);
    if (literal->type != type) return tested_pattern(ast, type, unpacking);
    Pattern *pattern = new_pattern(PATTERN_LITERAL, type, ast->span);
    pattern->literal = literal;
    return pattern;
}

static Pattern *binding_pattern(const AstPattern *ast, Type *type) {
    Pattern *pattern = new_pattern(PATTERN_ANYTHING, type, ast->span);
    if (ast->kind == AST_PATTERN_WILDCARD) return pattern;
    Symbol *earlier = table_get(&checker()->at.scope->values, ast->name.name);
    if (earlier) {
        Diag *report = diag(DIAG_DUPLICATE_NAME, ast->span, "`%s` is bound twice in one pattern", ast->name.name);
        diag_label(report, earlier->span, "first bound here");
    }
    warn_of_binding(ast->name, type);
    pattern->binding = declare_variable(ast->name, type, false);
    return pattern;
}

bool is_none_pattern(const AstPattern *ast) {
    return ast->kind == AST_PATTERN_LITERAL && ast->literal->kind == AST_EXPR_NONE;
}

bool matches_anything(const AstPattern *ast, Type *type) {
    return ast->kind == AST_PATTERN_WILDCARD || (ast->kind == AST_PATTERN_NAME && !names_variant(ast, type));
}

Pattern *check_pattern(const AstPattern *ast, Type *type, Unpacking *unpacking) {
    if (matches_anything(ast, type)) return binding_pattern(ast, type);
    if (is_dynamic(type) || is_none_type(type)) return tested_pattern(ast, type, unpacking);
    if (type->kind == TYPE_OPTIONAL) {
        if (is_none_pattern(ast)) return new_pattern(PATTERN_VARIANT, type, ast->span);
        return present_pattern(type, check_pattern(ast, type->element, unpacking));
    }
    switch (ast->kind) {
    case AST_PATTERN_LITERAL: return literal_pattern(ast, type, unpacking);
    case AST_PATTERN_NAME:
    case AST_PATTERN_VARIANT:
    case AST_PATTERN_RECORD: return shape_pattern(ast, type, unpacking);
    default: return tested_pattern(ast, type, unpacking);
    }
}
