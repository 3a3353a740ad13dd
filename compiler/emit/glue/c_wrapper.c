// Wrappers for the functions of C libraries, which `import c` and `extern fun` declare.
#include "emit/glue/glue.h"
#include "emit/types/lower_type.h"
#include "typed/type_facts.h"

#include <ctype.h>
#include <string.h>

static bool is_text(CValue value) { return value.kind == C_VALUE_STRING || value.kind == C_VALUE_OPTIONAL_STRING; }
static bool is_text_argument(CValue value) { return is_text(value) && !value.is_indirect; }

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
    FOR_EACH (value, foreign->parameters)
        buffer_format(out, "%s a%d, ", value.is_indirect ? "mochi_list *" : value.mochi_type, value_index);
    if (foreign->result.kind == C_VALUE_OPTIONAL_STRING) buffer_add(out, "void *optional, ");
    buffer_add(out, "MOCHI_UNUSED mochi_site site) {\n");
}

static const char *argument_text(CValue value, int index) {
    if (!value.is_indirect) return arena_format("a%d", index);
    return arena_format("*(%s *)a%d->items", is_text(value) ? "mochi_str" : value.mochi_type, index);
}

static void emit_c_parameters(Buffer *out, const Foreign *foreign) {
    buffer_add(out, foreign->parameters.count ? "(" : "(void");
    FOR_EACH (value, foreign->parameters)
        buffer_format(out, "%s%s %sp%d", value_index ? ", " : "", value.c_type, value.is_indirect ? "*" : "",
                      value_index);
    buffer_add(out, ")");
}

// C gives a callback no context of ours, so it finds its closure among the calls that are under way.
static void emit_callback(Buffer *out, const char *name, CValue closure, Name symbol) {
    const Foreign *callback = closure.callback;
    CValue result = callback->result;
    bool gives_value = result.kind != C_VALUE_VOID;
    buffer_format(out, "static %s %s", result.c_type, name);
    emit_c_parameters(out, callback);
    buffer_format(out, " {\n    const char *symbol = %s;\n", quoted(symbol));
    buffer_format(out, "    const mochi_c_callback *lent = mochi_c_callback_begin((void *)%s, symbol);\n", name);
    buffer_format(out, "    if (!lent) return%s;\n", gives_value ? " 0" : "");
    Buffer arguments = {0};
    FOR_EACH (value, callback->parameters) {
        const char *given = arena_format("%sp%d", value.is_indirect ? "*" : "", value_index);
        buffer_format(out, "    %s a%d = ", lower_type(value.type)->name, value_index);
        if (is_text(value))
            buffer_format(out, "mochi_c_result_text(%s, %d, symbol, lent->site);\n", given,
                          value.kind != C_VALUE_STRING);
        else
            buffer_format(out, "{(%s)%s};\n", value.mochi_type, given);
        buffer_format(&arguments, ", %sa%d", in_out_mask_of(closure.type) >> value_index & 1 ? "&" : "", value_index);
    }
    if (gives_value)
        buffer_format(out, "    union { %s typed; %s plain; } result = {0};\n", lower_type(result.type)->name,
                      result.mochi_type);
    buffer_format(
        out,
        "    bool is_called = !mochi_pending;\n    if (is_called) %s((%s)lent->closure.code)(lent->closure.env%s);\n",
        gives_value ? "result.typed = " : "", code_type(closure.type), buffer_text(&arguments));
    FOR_EACH (value, callback->parameters) {
        bool is_consumed = consumed_mask_of(closure.type) >> value_index & 1;
        if (is_text(value))
            buffer_format(out, "    %smochi_str_release(a%d);\n", is_consumed ? "if (!is_called) " : "", value_index);
    }
    if (result.kind == C_VALUE_NARROW_INT)
        buffer_format(
            out, "    if (!mochi_pending) mochi_c_accepts_int(result.plain, %lldLL, %lldLL, symbol, lent->site);\n",
            (long long)result.least, (long long)result.most);
    buffer_add(out, "    mochi_c_enter();\n");
    if (gives_value) buffer_format(out, "    return mochi_pending ? 0 : (%s)result.plain;\n", result.c_type);
    buffer_add(out, "}\n");
}

// Nothing is allocated before these pass.
static void emit_checks(Buffer *out, const Function *function) {
    const Foreign *foreign = function->foreign;
    const char *leave = strcmp(foreign->result.mochi_type, "void") != 0 ? "return 0" : "return";
    buffer_format(out, "    MOCHI_UNUSED const char *symbol = %s;\n", quoted(foreign->symbol));
    if (foreign->is_linked) {
        buffer_format(out, "    void *address = (void *)%s_target;\n", function->primitive);
    } else {
        buffer_add(out, "    static void *found;\n    void *address = MOCHI_PEEK(found);\n    if (!address) {\n");
        buffer_format(out, "        if (!(address = mochi_c_find(%s, symbol, site))) %s;\n", quoted(foreign->library),
                      leave);
        buffer_add(out, "        MOCHI_POKE(found, address);\n    }\n");
    }
    FOR_EACH (value, foreign->parameters) {
        int i = value_index;
        if (value.kind == C_VALUE_NARROW_INT) {
            buffer_format(out, "    if (!mochi_c_accepts_int(%s, %lldLL, %lldLL, symbol, site)) %s;\n",
                          argument_text(value, i), (long long)value.least, (long long)value.most, leave);
        } else if (is_text_argument(value)) {
            const char *read = value.kind == C_VALUE_STRING ? "" : "*(const mochi_str *)";
            buffer_format(out, "    mochi_str s%d = %sa%d;\n", i, read, i);
            buffer_format(out, "    if (s%d && !mochi_c_accepts_text(s%d, symbol, site)) %s;\n", i, i, leave);
        }
    }
}

static const char *callback_name(const Function *function, int index) {
    return arena_format("%s_callback_%d", function->primitive, index);
}

// Declares what C gets for a parameter, as `c0`, `c1` and so on.
static void emit_argument(Buffer *out, const Function *function, CValue value, int i) {
    if (value.kind == C_VALUE_CALLBACK)
        buffer_format(out, "    mochi_c_callback lent%d = {a%d, (void *)%s, site, NULL};\n    mochi_c_lend(&lent%d);\n",
                      i, i, callback_name(function, i), i);
    buffer_format(out, "    %s c%d = ", value.c_type, i);
    if (value.kind == C_VALUE_CALLBACK)
        buffer_format(out, "lent%d.entry;\n", i);
    else if (is_text(value))
        buffer_format(out, value.is_indirect ? "NULL;\n" : "s%d ? mochi_c_text(s%d) : NULL;\n", i, i);
    else
        buffer_format(out, "(%s)%s%s;\n", value.c_type, argument_text(value, i),
                      value.kind == C_VALUE_ARRAY ? "->items" : "");
}

static void emit_written_value(Buffer *out, CValue value, int i) {
    if (is_text(value))
        buffer_format(out, "    %s = mochi_c_result_text(c%d, true, symbol, site);\n", argument_text(value, i), i);
    else
        buffer_format(out, "    %s = (%s)c%d;\n", argument_text(value, i), value.mochi_type, i);
}

static void emit_call(Buffer *out, const Foreign *foreign) {
    if (foreign->is_variable) {
        buffer_format(out, "*(%s *)address;\n", foreign->result.c_type);
        return;
    }
    buffer_format(out, "((%s (*)", foreign->result.c_type);
    emit_c_parameters(out, foreign);
    buffer_add(out, ")address)(");
    FOR_EACH (value, foreign->parameters)
        buffer_format(out, "%s%sc%d", value_index ? ", " : "", value.is_indirect ? "&" : "", value_index);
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
    FOR_EACH (value, foreign->parameters) {
        if (value.callback) emit_callback(out, callback_name(function, value_index), value, foreign->symbol);
    }
    // Under a name of ours, since the user's may be one that a header declares with other types.
    if (foreign->is_linked) {
        buffer_format(out, "extern %s %s_target", foreign->result.c_type, function->primitive);
        if (!foreign->is_variable) emit_c_parameters(out, foreign);
        buffer_format(out, "%s MOCHI_LINKED_AS(%s);\n", foreign->is_variable ? "[]" : "", quoted(foreign->symbol));
    }
    emit_signature(out, function);
    emit_checks(out, function);
    FOR_EACH (value, foreign->parameters) emit_argument(out, function, value, value_index);
    buffer_add(out, "    mochi_c_enter();\n    ");
    if (foreign->result.kind != C_VALUE_VOID) buffer_format(out, "%s raw = ", foreign->result.c_type);
    emit_call(out, foreign);
    buffer_add(out, "    mochi_c_leave();\n");
    FOR_EACH (value, foreign->parameters) {
        if (value.callback) buffer_add(out, "    mochi_c_take_back();\n");
        if (value.is_indirect) emit_written_value(out, value, value_index);
    }
    emit_result(out, foreign->result);
    FOR_EACH (value, foreign->parameters) {
        int i = value_index;
        if (is_text_argument(value)) buffer_format(out, "    if (c%d) mochi_c_text_free(c%d, s%d);\n", i, i, i);
    }
    buffer_add(out, strcmp(foreign->result.mochi_type, "void") != 0 ? "    return result;\n}\n" : "}\n");
}
