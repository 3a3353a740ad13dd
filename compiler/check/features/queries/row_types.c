#include "check/features/queries/row_types.h"

#include "check/calls/calls.h"
#include "check/features/features.h"
#include "check/index/index.h"
#include "check/inference/inference.h"
#include "typed/writer.h"

// Generic in the type of each field, so that a declaration depends on names alone and lasts through every pass.
typedef struct {
    TypeDeclaration declaration;
    bool is_group;
    Name key_name;
} Shape;

// The first name is that of the type. A new shape is not complete: its caller adds the fields.
static Shape *shape_for(Names names) {
    Lasting *known = &checker()->lasting;
    Name identity = name_of_bytes(names.items, sizeof(Name) * names.count);
    Shape *shape = table_get(&known->row_shapes, identity);
    if (shape) return shape;
    shape = NEW(Shape, .declaration = {.kind = TYPE_RECORD, .name = names.items[0]});
    shape->declaration.package = name_of(arena_format("query%zu", known->row_shapes.count));
    table_put(&known->row_shapes, identity, shape);
    table_put(&known->row_shapes_by_declaration, &shape->declaration, shape);
    return shape;
}

static const Shape *shape_of(const Type *type) {
    return type->declaration ? table_get(&checker()->lasting.row_shapes_by_declaration, type->declaration) : NULL;
}

static Type *add_parameter_to(TypeDeclaration *declaration, Name name) {
    VEC_PUSH(declaration->parameters, type_parameter(name));
    return VEC_LAST(declaration->parameters);
}

Type *group_type(Type *key, Type *row, Name key_name) {
    Shape *shape = shape_for(VEC_OF(Names, name_of("group"), key_name));
    TypeDeclaration *declaration = &shape->declaration;
    if (!declaration->is_complete) {
        VEC_PUSH(declaration->fields, (Field){name_of("key"), add_parameter_to(declaration, name_of("K"))});
        VEC_PUSH(declaration->fields,
                 (Field){name_of("items"), type_list(add_parameter_to(declaration, name_of("R")))});
        declaration->is_complete = shape->is_group = true;
        shape->key_name = key_name;
    }
    return type_named(declaration, VEC_OF(Types, key, row));
}

Expr *joined_row(Variables variables, Span span) {
    Names names = VEC_OF(Names, name_of("row"));
    Types types = {0};
    Exprs values = {0};
    FOR_EACH (variable, variables) {
        VEC_PUSH(names, variable->name);
        VEC_PUSH(types, variable->type);
        VEC_PUSH(values, build_variable(variable, span));
    }
    TypeDeclaration *declaration = &shape_for(names)->declaration;
    if (!declaration->is_complete) {
        FOR_EACH (variable, variables)
            VEC_PUSH(declaration->fields, (Field){variable->name, add_parameter_to(declaration, variable->name)});
        declaration->is_complete = true;
    }
    return build_node(EXPR_RECORD, type_named(declaration, types), span, values);
}

Type *missable(Type *type) { return type->kind == TYPE_OPTIONAL || is_dynamic(type) ? type : type_unwrapping(type); }

Type *group_rows_type(Type *type) {
    const Shape *shape = shape_of(type);
    return shape && shape->is_group ? type_fields(type).items[GROUP_ITEMS].type : NULL;
}

Expr *group_rows(Expr *value) {
    return group_rows_type(value->type) ? build_field(value, GROUP_ITEMS, value->span) : NULL;
}

static Expr *own_field(Expr *record, Name name, Span span) {
    int index = record->type->kind == TYPE_RECORD ? find_field(type_fields(record->type), name) : -1;
    return index < 0 ? NULL : build_field(record, index, span);
}

// What one source of a joined row has under the name, `none` included; null when its type has no such field.
static Expr *member_field(Expr *member, AstName name, Span span) {
    Type *type = member->type;
    if (type->kind == TYPE_RECORD) {
        Expr *field = own_field(member, name.name, span);
        return field ? field : query_field(member, name, span);
    }
    Expr *key = build_string(name.name, name.span);
    if (type_is_map(type) && type->key->kind == TYPE_STRING)
        return BUILD(EXPR_LOOKUP, type_unwrapping(type->element), span, member, key);
    if (is_dynamic(type)) return CALL_PRELUDE("field_of_row", span, member, key);
    if (type->kind != TYPE_OPTIONAL) return NULL;

    Expr *field = member_field(build_unwrap(clone_expr(member), RAISE_INDEX), name, span);
    if (!field) return NULL;
    Type *result = missable(field->type);
    return build_if(build_is_variant(member, VARIANT_SOME, span), build_convert(field, result),
                    build_zero(result, span), span);
}

// The later source wins, unless it is missing or turns out at run time to lack the field.
static Expr *joined_field(Expr *row, AstName name, Span span) {
    Expr *found = NULL;
    Fields members = type_fields(row->type);
    FOR_EACH (member, members) {
        Expr *field = member_field(build_field(clone_expr(row), member_index, span), name, span);
        if (!field) continue;
        if (found && member.type->kind != TYPE_RECORD) {
            Type *present = field->type->kind == TYPE_OPTIONAL ? field->type->element : field->type;
            Type *type = join_types(present, found->type);
            field = BUILD(EXPR_COALESCE, type, span, field, build_convert(found, type));
        }
        found = field;
    }
    return found;
}

Expr *query_field(Expr *record, AstName name, Span span) {
    const Shape *shape = shape_of(record->type);
    if (!shape) return NULL;
    FOR_EACH (lender, lenders_of_fields(record->type)) mention_field(name, lender);
    if (shape->is_group) {
        Expr *key = build_field(record, GROUP_KEY, span);
        return name.name == shape->key_name ? key : own_field(key, name.name, span);
    }
    if (is_pure_place(record)) return joined_field(record, name, span);
    Exprs statements = {0};
    Expr *field = joined_field(build_temporary(checker()->at.function, record, &statements), name, span);
    return field ? build_sequence(statements, field) : NULL;
}

Types lenders_of_fields(Type *type) {
    Types lenders = {0};
    if (!shape_of(type)) return lenders;
    FOR_EACH (field, type_fields(type)) {
        Type *part = field.type->kind == TYPE_OPTIONAL ? field.type->element : field.type;
        if (part->kind == TYPE_RECORD) VEC_PUSH(lenders, part);
    }
    return lenders;
}
