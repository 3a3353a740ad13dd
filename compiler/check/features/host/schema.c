// Describes a type to a model, as a JSON schema.
#include "check/features/host/host.h"
#include "support/compile_limits.h"

static void add_schema(Buffer *out, Type *type, int depth);

static void add_record(Buffer *out, Fields fields, int depth) {
    Buffer required = {0};
    buffer_add(out, "{\"type\":\"object\",\"properties\":{");
    FOR_EACH (field, fields) {
        buffer_format(out, "%s\"%s\":", field_index ? "," : "", field.name);
        add_schema(out, field.type, depth + 1);
        if (field.type->kind != TYPE_OPTIONAL)
            buffer_format(&required, "%s\"%s\"", required.size ? "," : "", field.name);
    }
    buffer_format(out, "},\"required\":[%s]}", buffer_text(&required));
}

static void add_sum(Buffer *out, Variants variants) {
    Buffer names = {0};
    FOR_EACH (variant, variants) {
        if (variant.fields.count) {
            buffer_add(out, "{}");
            return;
        }
        buffer_format(&names, "%s\"%s\"", variant_index ? "," : "", variant.name);
    }
    buffer_format(out, "{\"type\":\"string\",\"enum\":[%s]}", buffer_text(&names));
}

static void add_around(Buffer *out, const char *before, Type *part, const char *after, int depth) {
    buffer_add(out, before);
    add_schema(out, part, depth + 1);
    buffer_add(out, after);
}

static void add_schema(Buffer *out, Type *type, int depth) {
    switch (depth > LIMIT_SCHEMA_DEPTH ? TYPE_ANY : type->kind) {
    case TYPE_BOOL: buffer_add(out, "{\"type\":\"boolean\"}"); break;
    case TYPE_INT:
    case TYPE_BIGINT: buffer_add(out, "{\"type\":\"integer\"}"); break;
    case TYPE_FLOAT: buffer_add(out, "{\"type\":\"number\"}"); break;
    case TYPE_STRING: buffer_add(out, "{\"type\":\"string\"}"); break;
    case TYPE_TIME: buffer_add(out, "{\"type\":\"string\",\"format\":\"date-time\"}"); break;
    case TYPE_LIST: add_around(out, "{\"type\":\"array\",\"items\":", type->element, "}", depth); break;
    case TYPE_SET: add_around(out, "{\"type\":\"array\",\"items\":", type->key, "}", depth); break;
    case TYPE_MAP:
    case TYPE_OMAP: add_around(out, "{\"type\":\"object\",\"additionalProperties\":", type->element, "}", depth); break;
    case TYPE_OPTIONAL: add_around(out, "{\"anyOf\":[", type->element, ",{\"type\":\"null\"}]}", depth); break;
    case TYPE_RECORD: add_record(out, type_fields(type), depth); break;
    case TYPE_SUM: add_sum(out, type_variants(type)); break;
    default: buffer_add(out, "{}"); break;
    }
}

const char *json_schema(Type *type) {
    Buffer out = {0};
    add_schema(&out, type, 0);
    return buffer_text(&out);
}
