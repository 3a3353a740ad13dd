// Wrappers for the functions of C libraries, which `import c` and `extern fun` declare.
#include "emit/glue/glue.h"

#include <ctype.h>
#include <string.h>

static bool is_text(CValue value) { return value.kind == C_VALUE_STRING || value.kind == C_VALUE_OPTIONAL_STRING; }

static const char *quoted(Name text) {
    Buffer out = {0};
    buffer_add_char(&out, '"');
    for (const unsigned char *c = (const unsigned char *)text; *c; c++)
        buffer_format(&out, isalnum(*c) || strchr("_-./", *c) ? "%c" : "\\%03o", *c);
    buffer_add_char(&out, '"');
    return buffer_text(&out);
}

static void emit_signature(Buffer *out, const Function *function) {
    const Foreign *foreign = function->foreign;
    buffer_format(out, "static %s %s(", foreign->result.mochi_type, function->primitive);
    FOR_EACH (value, foreign->parameters) buffer_format(out, "%s a%d, ", value.mochi_type, value_index);
    if (foreign->result.kind == C_VALUE_OPTIONAL_STRING) buffer_add(out, "void *optional, ");
    buffer_add(out, "mochi_site site) {\n");
}

// Nothing is allocated before these pass.
static void emit_checks(Buffer *out, const Foreign *foreign) {
    const char *leave = strcmp(foreign->result.mochi_type, "void") != 0 ? "return 0" : "return";
    buffer_format(out, "    static void *address;\n    const char *symbol = %s;\n", quoted(foreign->symbol));
    buffer_format(out, "    if (!address && !(address = mochi_c_find(%s, symbol, site))) %s;\n",
                  quoted(foreign->library), leave);
    FOR_EACH (value, foreign->parameters) {
        int i = value_index;
        if (value.kind == C_VALUE_NARROW_INT) {
            buffer_format(out, "    if (!mochi_c_accepts_int(a%d, %lldLL, %lldLL, symbol, site)) %s;\n", i,
                          (long long)value.least, (long long)value.most, leave);
        } else if (is_text(value)) {
            const char *read = value.kind == C_VALUE_STRING ? "" : "*(const mochi_str *)";
            buffer_format(out, "    mochi_str s%d = %sa%d;\n", i, read, i);
            buffer_format(out, "    if (s%d && !mochi_c_accepts_text(s%d, symbol, site)) %s;\n", i, i, leave);
        }
    }
}

static void emit_call(Buffer *out, const Foreign *foreign) {
    if (foreign->is_variable) {
        buffer_format(out, "*(%s *)address;\n", foreign->result.c_type);
        return;
    }
    buffer_format(out, "((%s (*)(%s", foreign->result.c_type, foreign->parameters.count ? "" : "void");
    FOR_EACH (value, foreign->parameters) buffer_format(out, "%s%s", value_index ? ", " : "", value.c_type);
    buffer_add(out, "))address)(");
    FOR_EACH (value, foreign->parameters) {
        buffer_format(out, "%s(%s)%c%d%s", value_index ? ", " : "", value.c_type, is_text(value) ? 't' : 'a',
                      value_index, value.kind == C_VALUE_ARRAY ? "->items" : "");
    }
    buffer_add(out, ");\n");
}

// A string is copied before the arguments are freed, because it may point into one of them.
static void emit_result(Buffer *out, CValue result) {
    if (result.kind == C_VALUE_OPTIONAL_STRING)
        buffer_add(out, "    *(mochi_str *)optional = mochi_c_result_text(raw, true, symbol, site);\n");
    else if (result.kind == C_VALUE_STRING)
        buffer_add(out, "    mochi_str result = mochi_c_result_text(raw, false, symbol, site);\n");
    else if (result.kind != C_VALUE_VOID)
        buffer_format(out, "    %s result = (%s)raw;\n", result.mochi_type, result.mochi_type);
}

void emit_c_wrapper(Buffer *out, const Function *function) {
    const Foreign *foreign = function->foreign;
    emit_signature(out, function);
    emit_checks(out, foreign);
    FOR_EACH (value, foreign->parameters) {
        int i = value_index;
        if (is_text(value)) buffer_format(out, "    char *t%d = s%d ? mochi_c_text(s%d) : NULL;\n", i, i, i);
    }
    buffer_add(out, "    mochi_c_enter();\n    ");
    if (foreign->result.kind != C_VALUE_VOID) buffer_format(out, "%s raw = ", foreign->result.c_type);
    emit_call(out, foreign);
    buffer_add(out, "    mochi_c_leave();\n");
    emit_result(out, foreign->result);
    FOR_EACH (value, foreign->parameters) {
        int i = value_index;
        if (is_text(value)) buffer_format(out, "    if (t%d) mochi_c_text_free(t%d, s%d);\n", i, i, i);
    }
    buffer_add(out, strcmp(foreign->result.mochi_type, "void") != 0 ? "    return result;\n}\n" : "}\n");
}
