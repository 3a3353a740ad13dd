// Finds one type for values of several.
#include "check/inference/inference.h"

static Type *merge(Type *a, Type *b, bool falls_back);

static bool widens_to(const Type *from, const Type *to) {
    // Ints that are added to `bytes` become bytes.
    if (from->kind == TYPE_INT)
        return type_is_number(to) || to->kind == TYPE_BYTE || to->kind == TYPE_TIME || to->kind == TYPE_DURATION;
    return from->kind == TYPE_BIGINT && to->kind == TYPE_BIGRAT;
}

static Type *merge_numbers(Type *a, Type *b) { return widens_to(a, b) ? b : widens_to(b, a) ? a : NULL; }

static bool must_be_narrowed(const Type *type) {
    return type->kind == TYPE_OPTIONAL && !type->unwraps && !is_none_type(type);
}

static Type *present(Type *type) { return type->kind == TYPE_OPTIONAL ? type->element : type; }

static Type *merge_optionals(Type *a, Type *b, bool falls_back) {
    Type *element = merge(present(a), present(b), falls_back);
    if (!element) return NULL;
    return must_be_narrowed(a) || must_be_narrowed(b) ? type_optional(element) : type_unwrapping(element);
}

bool is_empty_braces(const Type *type) {
    return type->kind == TYPE_MAP && type->key->kind == TYPE_UNKNOWN && type->element->kind == TYPE_UNKNOWN;
}

Type *join_fields(Type *record) {
    Type *joined = type_basic(TYPE_UNKNOWN);
    FOR_EACH (field, type_fields(record)) {
        // A count beside an average stays an int.
        bool mixes_numbers = type_is_number(joined) && type_is_number(field.type) && joined != field.type;
        joined = mixes_numbers ? type_basic(TYPE_ANY) : join_types(joined, field.type);
    }
    return joined;
}

static Type *as_map(Type *type) {
    return is_anonymous_record(type) ? type_map(type_basic(TYPE_STRING), join_fields(type)) : type;
}

static Type *merge_tables(Type *a, Type *b, bool falls_back) {
    if (is_empty_braces(a)) return b;
    if (is_empty_braces(b)) return a;
    if (type_is_map(a) != type_is_map(b)) return NULL;
    Type *key = merge(a->key, b->key, falls_back), *element = merge(a->element, b->element, falls_back);
    if (!key || !element) return NULL;
    if (a->kind == TYPE_SET) return type_set(key);
    return a->kind == TYPE_OMAP || b->kind == TYPE_OMAP ? type_omap(key, element) : type_map(key, element);
}

static bool have_same_names(Fields a, Fields b) {
    if (a.count != b.count) return false;
    FOR_EACH (field, a) {
        if (b.items[field_index].name != field.name && find_field(b, field.name) < 0) return false;
    }
    return true;
}

static Type *merge_anonymous_records(Type *a, Type *b, bool falls_back) {
    if (!have_same_names(a->fields, b->fields)) return merge_tables(as_map(a), as_map(b), true);
    Fields fields = {0};
    FOR_EACH (field, a->fields) {
        field.type = merge(field.type, b->fields.items[find_field(b->fields, field.name)].type, falls_back);
        if (!field.type) return NULL;
        VEC_PUSH(fields, field);
    }
    return type_anonymous_record(fields);
}

static Type *merge_shapes(Type *a, Type *b, bool falls_back) {
    if (a->kind == TYPE_OPTIONAL || b->kind == TYPE_OPTIONAL) return merge_optionals(a, b, falls_back);
    if (a->kind == TYPE_LIST && b->kind == TYPE_LIST) {
        Type *element = merge(a->element, b->element, falls_back);
        return element ? type_list(element) : NULL;
    }
    if (is_anonymous_record(a) && is_anonymous_record(b)) return merge_anonymous_records(a, b, falls_back);
    if (type_is_table(as_map(a)) && type_is_table(as_map(b))) return merge_tables(as_map(a), as_map(b), falls_back);
    if (a->declaration || b->declaration || a->kind == TYPE_FUNCTION) {
        if (a->declaration == b->declaration) a = refine(a, b);
        if (!is_anonymous_record(a) && fits(b, a)) return a;
        return fits(a, b) ? b : NULL;
    }
    return merge_numbers(a, b);
}

static Type *merge(Type *a, Type *b, bool falls_back) {
    if (a == b || a->kind == TYPE_INVALID || b->kind == TYPE_NEVER) return a;
    if (b->kind == TYPE_INVALID || a->kind == TYPE_NEVER || a->kind == TYPE_UNKNOWN || b->kind == TYPE_ANY) return b;
    if (b->kind == TYPE_UNKNOWN || a->kind == TYPE_ANY) return a;
    Type *merged = merge_shapes(a, b, falls_back);
    return merged || !falls_back ? merged : type_basic(TYPE_ANY);
}

Type *common_type(Type *a, Type *b) { return merge(a, b, false); }
Type *join_types(Type *a, Type *b) { return merge(a, b, true); }

static Types refine_each(Types types, Types models) {
    Types refined = {0};
    FOR_EACH (type, types) VEC_PUSH(refined, type_index < models.count ? refine(type, models.items[type_index]) : type);
    return refined;
}

static Type *refine_fields(Type *record, Fields models) {
    Fields fields = {0};
    FOR_EACH (field, record->fields) {
        int index = find_field(models, field.name);
        if (index >= 0) field.type = refine(field.type, models.items[index].type);
        VEC_PUSH(fields, field);
    }
    return type_anonymous_record(fields);
}

Type *refine(Type *type, Type *model) {
    if (!type_holds(type, TYPE_UNKNOWN) || model->kind == TYPE_INVALID || model->kind == TYPE_NEVER) return type;
    if (type->kind == TYPE_UNKNOWN) return model;
    if (type->kind == TYPE_OPTIONAL) {
        Type *element = refine(type->element, present(model));
        return type->unwraps ? type_unwrapping(element) : type_optional(element);
    }
    model = present(model);
    if (is_empty_braces(type) && type_is_table(model)) return model;
    if (type->kind != model->kind) return type;
    if (type->declaration) {
        if (type->declaration != model->declaration) return type;
        return type_named(type->declaration, refine_each(type->arguments, model->arguments));
    }
    switch (type->kind) {
    case TYPE_LIST: return type_list(refine(type->element, model->element));
    case TYPE_SET: return type_set(refine(type->key, model->key));
    case TYPE_MAP: return type_map(refine(type->key, model->key), refine(type->element, model->element));
    case TYPE_OMAP: return type_omap(refine(type->key, model->key), refine(type->element, model->element));
    case TYPE_RECORD: return refine_fields(type, type_fields(model));
    default: return type_function(refine_each(type->arguments, model->arguments), refine(type->result, model->result));
    }
}

static bool find_function(Type *type, Table *seen);

static bool find_function_in_fields(Fields fields, Table *seen) {
    FOR_EACH (field, fields) {
        if (find_function(field.type, seen)) return true;
    }
    return false;
}

// A declaration is searched once, without its type arguments, since they may grow as it recurs.
static bool find_function(Type *type, Table *seen) {
    if (!type || !(type_holds(type, TYPE_FUNCTION) || type_holds(type, TYPE_RECORD) || type_holds(type, TYPE_SUM)))
        return false;
    if (type_holds(type, TYPE_FUNCTION)) return true;
    FOR_EACH (argument, type->arguments) {
        if (find_function(argument, seen)) return true;
    }
    const TypeDeclaration *declaration = type->declaration;
    if (!declaration) {
        return find_function(type->key, seen) || find_function(type->element, seen) ||
               (type->kind == TYPE_RECORD && find_function_in_fields(type->fields, seen));
    }
    if (table_get(seen, declaration)) return false;
    table_put(seen, declaration, declaration);
    FOR_EACH (variant, declaration->variants) {
        if (find_function_in_fields(variant.fields, seen)) return true;
    }
    return find_function_in_fields(declaration->fields, seen);
}

bool holds_function(Type *type) { return find_function(type, &(Table){0}); }
