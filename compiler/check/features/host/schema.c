// Describes a type to a model, as a JSON schema.
#include <string.h>

#include "check/features/host/host.h"
#include "support/compile_limits.h"

typedef struct {
    Buffer text;
    Types sums;    // those with fields. They may hold themselves, so each is described once, under `$defs`
    bool is_vague; // as in version 1 of the cache: nothing is said of those, of durations or of fractions
} Schema;

static void add_schema(Schema *schema, Type *type, int depth);

static void add_record(Schema *schema, Fields fields, int depth) {
    Buffer required = {0};
    buffer_add(&schema->text, "{\"type\":\"object\",\"properties\":{");
    FOR_EACH (field, fields) {
        buffer_format(&schema->text, "%s\"%s\":", field_index ? "," : "", field.name);
        add_schema(schema, field.type, depth + 1);
        if (field.type->kind != TYPE_OPTIONAL)
            buffer_format(&required, "%s\"%s\"", required.size ? "," : "", field.name);
    }
    buffer_format(&schema->text, "},\"required\":[%s]}", buffer_text(&required));
}

static void add_reference(Schema *schema, Type *sum) {
    int index = 0;
    while (index < schema->sums.count && schema->sums.items[index] != sum) index++;
    if (schema->is_vague || index == LIMIT_SCHEMA_SUMS) {
        buffer_add(&schema->text, "{}");
        return;
    }
    if (index == schema->sums.count) VEC_PUSH(schema->sums, sum);
    buffer_format(&schema->text, "{\"$ref\":\"#/$defs/%s%d\"}", sum->declaration->name, index + 1);
}

static void add_sum(Schema *schema, Type *sum) {
    Buffer names = {0};
    FOR_EACH (variant, type_variants(sum)) {
        if (variant.fields.count) {
            add_reference(schema, sum);
            return;
        }
        buffer_format(&names, "%s\"%s\"", variant_index ? "," : "", variant.name);
    }
    buffer_format(&schema->text, "{\"type\":\"string\",\"enum\":[%s]}", buffer_text(&names));
}

// "Dot", or {"Circle": {"radius": 1}}.
static void add_variants(Schema *schema, Type *sum) {
    Buffer *out = &schema->text;
    buffer_add(out, "{\"anyOf\":[");
    FOR_EACH (variant, type_variants(sum)) {
        buffer_add(out, variant_index ? "," : "");
        if (!variant.fields.count) {
            buffer_format(out, "{\"type\":\"string\",\"enum\":[\"%s\"]}", variant.name);
            continue;
        }
        buffer_format(out, "{\"type\":\"object\",\"properties\":{\"%s\":", variant.name);
        add_record(schema, variant.fields, 0);
        buffer_format(out, "},\"required\":[\"%s\"],\"additionalProperties\":false}", variant.name);
    }
    buffer_add(out, "]}");
}

static void add_around(Schema *schema, const char *before, Type *part, const char *after, int depth) {
    buffer_add(&schema->text, before);
    add_schema(schema, part, depth + 1);
    buffer_add(&schema->text, after);
}

static const char *scalar_schema(TypeKind kind, bool is_vague) {
    switch (kind) {
    case TYPE_BOOL: return "{\"type\":\"boolean\"}";
    case TYPE_INT:
    case TYPE_BIGINT: return "{\"type\":\"integer\"}";
    case TYPE_BYTE: return "{\"type\":\"integer\",\"minimum\":0,\"maximum\":255}";
    case TYPE_FLOAT: return "{\"type\":\"number\"}";
    case TYPE_STRING: return "{\"type\":\"string\"}";
    case TYPE_TIME: return "{\"type\":\"string\",\"format\":\"date-time\"}";
    case TYPE_DURATION:
        return is_vague ? "{}" : "{\"type\":\"string\",\"description\":\"A duration such as 1h30m, 45s or 250ms\"}";
    case TYPE_BIGRAT:
        return is_vague ? "{}" : "{\"type\":\"string\",\"description\":\"An exact number such as 1/3 or 0.25\"}";
    default: return "{}";
    }
}

static void add_schema(Schema *schema, Type *type, int depth) {
    TypeKind kind = depth > LIMIT_SCHEMA_DEPTH ? TYPE_ANY : type->kind;
    switch (kind) {
    case TYPE_LIST: add_around(schema, "{\"type\":\"array\",\"items\":", type->element, "}", depth); break;
    case TYPE_SET: add_around(schema, "{\"type\":\"array\",\"items\":", type->key, "}", depth); break;
    case TYPE_MAP:
    case TYPE_OMAP:
        add_around(schema, "{\"type\":\"object\",\"additionalProperties\":", type->element, "}", depth);
        break;
    case TYPE_OPTIONAL: add_around(schema, "{\"anyOf\":[", type->element, ",{\"type\":\"null\"}]}", depth); break;
    case TYPE_RECORD: add_record(schema, type_fields(type), depth); break;
    case TYPE_SUM: add_sum(schema, type); break;
    default: buffer_add(&schema->text, scalar_schema(kind, schema->is_vague)); break;
    }
}

static const char *schema_text(Type *type, bool is_vague) {
    Schema schema = {.is_vague = is_vague};
    add_schema(&schema, type, 0);
    if (!schema.sums.count) return buffer_text(&schema.text);
    schema.text.size--;
    for (int i = 0; i < schema.sums.count; i++) {
        Type *sum = schema.sums.items[i];
        buffer_format(&schema.text, ",%s\"%s%d\":", i ? "" : "\"$defs\":{", sum->declaration->name, i + 1);
        add_variants(&schema, sum);
    }
    buffer_add(&schema.text, "}}");
    return buffer_text(&schema.text);
}

const char *json_schema(Type *type) {
    const char *full = schema_text(type, false), *vague = schema_text(type, true);
    return strcmp(full, vague) == 0 ? full : arena_format("%s\n%s", full, vague);
}
