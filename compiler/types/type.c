#include "types/type.h"

#include "support/compilation.h"
#include "support/compile_limits.h"
#include "support/table.h"

typedef struct TypeStore {
    Type *basic[TYPE_INVALID + 1];
    Table by_shape;
    int count;
} TypeStore;

static TypeStore *store(void) { return COMPILATION_PART(types); }

static void add_part(Type *whole, const Type *part) {
    if (!part) return;
    whole->holds |= part->holds;
    if (whole->size <= LIMIT_TYPE_PARTS) whole->size += part->size;
}

static Type *create(Type shape) {
    Type *type = arena_copy(&shape, sizeof shape);
    type->id = store()->count++;
    type->holds = 1U << type->kind;
    type->size = 1;
    add_part(type, type->key);
    add_part(type, type->element);
    add_part(type, type->result);
    FOR_EACH (argument, type->arguments) add_part(type, argument);
    FOR_EACH (field, type->fields) add_part(type, field.type);
    return type;
}

static Type *intern(Type shape) {
    enum { FIXED_WORDS = 6 };
    uintptr_t words[FIXED_WORDS + shape.arguments.count + 2 * shape.fields.count];
    int count = 0;
    words[count++] = shape.kind;
    words[count++] = shape.unwraps;
    words[count++] = (uintptr_t)shape.key;
    words[count++] = (uintptr_t)shape.element;
    words[count++] = (uintptr_t)shape.result;
    words[count++] = (uintptr_t)shape.declaration;
    FOR_EACH (argument, shape.arguments) words[count++] = (uintptr_t)argument;
    FOR_EACH (field, shape.fields) {
        words[count++] = (uintptr_t)field.name;
        words[count++] = (uintptr_t)field.type;
    }
    Name key = name_of_bytes(words, sizeof words);
    Type *type = table_get(&store()->by_shape, key);
    if (type) return type;

    // The caller may go on changing the vectors that it passed.
    shape.arguments = types_copy(shape.arguments);
    Fields fields = {0};
    FOR_EACH (field, shape.fields) VEC_PUSH(fields, field);
    shape.fields = fields;
    type = create(shape);
    table_put(&store()->by_shape, key, type);
    return type;
}

Types types_copy(Types types) {
    Types copy = {0};
    FOR_EACH (type, types) VEC_PUSH(copy, type);
    return copy;
}

Type *type_basic(TypeKind kind) {
    if (!store()->basic[kind]) store()->basic[kind] = create((Type){.kind = kind});
    return store()->basic[kind];
}

Type *type_list(Type *element) { return intern((Type){.kind = TYPE_LIST, .element = element}); }
Type *type_map(Type *key, Type *value) { return intern((Type){.kind = TYPE_MAP, .key = key, .element = value}); }
Type *type_omap(Type *key, Type *value) { return intern((Type){.kind = TYPE_OMAP, .key = key, .element = value}); }
Type *type_set(Type *key) { return intern((Type){.kind = TYPE_SET, .key = key, .element = type_basic(TYPE_UNIT)}); }
Type *type_cell(Type *element) { return intern((Type){.kind = TYPE_CELL, .element = element}); }
Type *type_open_cell(Type *element) { return intern((Type){.kind = TYPE_CELL, .element = element, .result = element}); }
Type *type_parameter(Name name) { return create((Type){.kind = TYPE_PARAMETER, .name = name}); }
Type *type_anonymous_record(Fields fields) { return intern((Type){.kind = TYPE_RECORD, .fields = fields}); }

static Type *optional(Type *element, bool unwraps) {
    if (element->kind == TYPE_ANY || element->kind == TYPE_INVALID) return element;
    return intern((Type){.kind = TYPE_OPTIONAL, .element = element, .unwraps = unwraps});
}

Type *type_optional(Type *element) { return optional(element, false); }
Type *type_unwrapping(Type *element) { return optional(element, true); }

Type *type_function(Types parameters, Type *result) {
    return intern((Type){.kind = TYPE_FUNCTION, .arguments = parameters, .result = result});
}

Type *type_named(TypeDeclaration *declaration, Types arguments) {
    return intern((Type){.kind = declaration->kind, .declaration = declaration, .arguments = arguments});
}

Type *type_with_parts(Type *type, Type *(*change)(Type *part, void *context), void *context) {
    if (type->size == 1) return type;
    if (type->kind == TYPE_OPTIONAL) return optional(change(type->element, context), type->unwraps);
    Type shape = {.kind = type->kind, .declaration = type->declaration};
    if (type->key) shape.key = change(type->key, context);
    if (type->element) shape.element = type->kind == TYPE_SET ? type->element : change(type->element, context);
    if (type->result) shape.result = change(type->result, context);
    FOR_EACH (argument, type->arguments) VEC_PUSH(shape.arguments, change(argument, context));
    if (!type->declaration) {
        FOR_EACH (field, type->fields) VEC_PUSH(shape.fields, (Field){field.name, change(field.type, context)});
    }
    return intern(shape);
}

typedef struct {
    Types parameters, arguments;
} Substitution;

static Type *substitute(Type *type, void *context) {
    if (!type_holds(type, TYPE_PARAMETER)) return type;
    Substitution *substitution = context;
    FOR_EACH (parameter, substitution->parameters) {
        if (parameter == type) return substitution->arguments.items[parameter_index];
    }
    return type_with_parts(type, substitute, context);
}

Type *type_substitute(Type *type, Types parameters, Types arguments) {
    return substitute(type, &(Substitution){parameters, arguments});
}

static Type *erase(Type *type, void *context) {
    if (type->erased) return type->erased;
    if (type->kind == TYPE_UNKNOWN)
        type->erased = type_basic(TYPE_ANY);
    else if (type->kind == TYPE_OPTIONAL)
        type->erased = type_optional(erase(type->element, context));
    else
        type->erased = type_with_parts(type, erase, context);
    return type->erased;
}

Type *type_erased(Type *type) { return erase(type, NULL); }

static Fields instantiate_fields(Fields fields, const Type *owner) {
    Fields result = {0};
    FOR_EACH (field, fields) {
        field.type = type_substitute(field.type, owner->declaration->parameters, owner->arguments);
        VEC_PUSH(result, field);
    }
    return result;
}

Fields type_fields(Type *record) {
    const TypeDeclaration *declaration = record->declaration;
    if (!declaration || record->fields.count) return record->fields;
    if (!record->arguments.count) return declaration->fields;
    Fields fields = instantiate_fields(declaration->fields, record);
    if (declaration->is_complete) record->fields = fields;
    return fields;
}

Variants type_variants(Type *sum_or_optional) {
    Type *type = sum_or_optional;
    if (type->variants.count) return type->variants;
    if (type->kind == TYPE_OPTIONAL) {
        Variant some = {name_of("some"), VEC_OF(Fields, {name_of("value"), type->element})};
        type->variants = VEC_OF(Variants, {.name = name_of("none")}, some);
        return type->variants;
    }
    if (!type->arguments.count) return type->declaration->variants;
    Variants variants = {0};
    FOR_EACH (variant, type->declaration->variants) {
        VEC_PUSH(variants, (Variant){variant.name, instantiate_fields(variant.fields, type)});
    }
    if (type->declaration->is_complete) type->variants = variants;
    return variants;
}

int find_field(Fields fields, Name name) {
    FOR_EACH (field, fields) {
        if (field.name == name) return field_index;
    }
    return -1;
}
