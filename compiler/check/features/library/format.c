// `format`. A literal template becomes the join of its pieces, each field checked against its value's type:
//
//     format("{name}: {:.2f}", x)    // name + ": " + mochi_template_field(x, STYLE, -1, 2)
#include "check/expressions/access.h"
#include "check/expressions/expressions.h"
#include "check/features/features.h"
#include "check/features/library/library.h"
#include "check/report.h"
#include "mochi/template.h"
#include "support/diag.h"
#include "typed/build.h"
#include "typed/traits.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

typedef mochi_template_text Text;

typedef struct {
    Call *call;
    Span span;    // of the template
    Name text;    // with its escapes decoded
    Exprs values; // of the arguments after it
    bool *is_used;
    int next; // the value that the next `{}` takes
} Template;

static Name name_in(Text text) { return name_of_bytes(text.start, (size_t)(text.end - text.start)); }

// Where the text stands in the source, unless an escape hides that.
static Span span_of(const Template *template, Text text) {
    const char *field = arena_format("{%s", name_in(text)), *written = span_text(template->span);
    const char *found = strstr(written, field);
    for (const char *earlier = strstr(template->text, field); found && earlier && earlier + 1 < text.start;
         earlier = strstr(earlier + 1, field))
        found = strstr(found + 1, field);
    if (!found || text.start == text.end) return template->span;
    uint32_t start = template->span.start + (uint32_t)(found + 1 - written);
    return (Span){template->span.source, start, start + (uint32_t)(text.end - text.start)};
}

// The last word that was taken from a field's path.
static AstName word_before(const Template *template, Name word, Span field, Text rest) {
    uint32_t end = field.end - (uint32_t)(rest.end - rest.start);
    return (AstName){
        word, field.start == template->span.start ? field : (Span){field.source, end - (uint32_t)name_size(word), end}};
}

static Text take_word(Text *rest) {
    Text word = {rest->start, rest->start};
    while (word.end < rest->end && (isalnum((unsigned char)*word.end) || *word.end == '_' || *word.end & 0x80))
        word.end++;
    rest->start = word.end;
    return word;
}

static bool is_number(Name word) { return *word && strspn(word, "0123456789") == strlen(word) && strlen(word) < 10; }

static Expr *use_argument(Template *template, int index) {
    template->is_used[index] = true;
    return clone_expr(template->values.items[index]);
}

static Expr *numbered_value(Template *template, int index, Span span) {
    if (index < template->values.count && !template->call->arguments.items[index + 1].name.name)
        return use_argument(template, index);
    diag_help(diag(DIAG_BAD_TEMPLATE, span, "the template has more fields than there are values"),
              "write `{{` and `}}` for the braces themselves");
    return build_invalid(span);
}

static Expr *named_value(Template *template, Name name, Span span, Text *rest) {
    FOR_EACH (argument, template->call->arguments) {
        if (argument.name.name == name) return use_argument(template, argument_index - 1);
    }
    AstExpr *ast =
        NEW(AstExpr, .kind = AST_EXPR_NAME, .span = word_before(template, name, span, *rest).span, .name = name);
    if (find_package(ast) && rest->start < rest->end && *rest->start == '.') {
        rest->start++;
        Name member = name_in(take_word(rest));
        ast = NEW(AstExpr, .kind = AST_EXPR_FIELD, .span = span,
                  .field = {ast, word_before(template, member, span, *rest), false});
    }
    return check_expr(ast, NULL);
}

// `name`, `0` or nothing, and then any of `.field`, `[0]` and `[key]`.
static Expr *field_value(Template *template, Text path) {
    Span span = span_of(template, path);
    Name first = name_in(take_word(&path));
    Expr *value = !*first            ? numbered_value(template, template->next++, span)
                  : is_number(first) ? numbered_value(template, (int)strtol(first, NULL, 10), span)
                                     : named_value(template, first, span, &path);
    while (path.start < path.end) {
        char sign = *path.start++;
        Name word = name_in(take_word(&path));
        if (!*word || (sign != '.' && (sign != '[' || path.start == path.end || *path.start++ != ']'))) {
            Diag *report =
                diag(DIAG_BAD_TEMPLATE, span, "a field holds only a name, with its fields and constant indexes");
            diag_help(report, "write `{}` here and pass the value as an argument, or `{{` for the brace itself");
            return build_invalid(span);
        }
        value = sign == '.'
                    ? access_field(value, word_before(template, word, span, path), span)
                    : access_index(value,
                                   is_number(word) ? build_int(strtol(word, NULL, 10), span) : build_string(word, span),
                                   span);
    }
    return value;
}

static mochi_kind runtime_kind(const Type *type) {
    switch (type->kind) {
    case TYPE_INT: return MOCHI_INT;
    case TYPE_FLOAT: return MOCHI_FLOAT;
    case TYPE_BIGINT: return MOCHI_BIGINT;
    case TYPE_BIGRAT: return MOCHI_BIGRAT;
    default: return MOCHI_STRING; // all else is shown as text
    }
}

static Expr *size_value(Template *template, Text field, int64_t written) {
    return field.start ? coerce(field_value(template, field), type_basic(TYPE_INT))
                       : build_int(written, template->span);
}

static Expr *expand_field(Template *template, mochi_template_piece piece) {
    Expr *value = without_bytes(field_value(template, piece.name));
    if (is_kind(value, TYPE_NEVER) || report_partial_call(value)) value = unwrapped(value);
    bool is_plain = piece.specification.start == piece.specification.end;
    if (is_plain && is_kind(value, TYPE_STRING)) return value;
    if (is_plain && is_kind(value, TYPE_INT))
        return build_intrinsic(INTRINSIC_STR, type_basic(TYPE_STRING), VEC_OF(Exprs, value), value->span);

    mochi_template_specification how;
    Type *shown = is_kind(value, TYPE_OPTIONAL) ? value->type->element : value->type;
    const char *problem = mochi_template_parse(piece.specification, &how);
    if (problem) diag(DIAG_BAD_TEMPLATE, template->span, "bad format `%s`: %s", name_in(piece.specification), problem);
    if (!problem && !is_dynamic(shown))
        problem =
            mochi_template_misfit(how.style, how.precision >= 0 || how.precision_field.start, runtime_kind(shown));
    if (problem && !mochi_template_parse(piece.specification, &how))
        diag(DIAG_BAD_TEMPLATE, value->span, "the format `%s` does not suit `%s`: %s", name_in(piece.specification),
             type_text(shown), problem);
    Expr *width = size_value(template, how.width_field, how.width),
         *precision = size_value(template, how.precision_field, how.precision);
    Type *type = type_erased(value->type);
    Exprs arguments =
        VEC_OF(Exprs, build_convert(value, type), build_int(how.style.word, template->span), width, precision);
    return call_prelude("mochi_template_field", VEC_OF(Types, type), arguments, template->call->span);
}

static Expr *expand(Template *template, Name text) {
    Expr *joined = build_string(name_of(""), template->span);
    for (Text rest = {text, text + name_size(text)}; rest.start < rest.end;) {
        mochi_template_piece piece;
        const char *problem = mochi_template_next(&rest, &piece);
        if (problem) {
            diag(DIAG_BAD_TEMPLATE, template->span, "%s", problem);
            return joined;
        }
        joined = build_binary(OPERATOR_ADD, joined, build_string(name_in(piece.literal), template->span),
                              template->call->span);
        if (piece.has_field)
            joined = build_binary(OPERATOR_ADD, joined, coerce(expand_field(template, piece), joined->type),
                                  template->call->span);
    }
    return joined;
}

static Expr *fill_at_run_time(Call *call, Expr *text) {
    Exprs values = {0};
    for (int i = 1; i < call->arguments.count; i++)
        VEC_PUSH(values, coerce(check_argument(call, i, NULL), type_basic(TYPE_ANY)));
    if (!check_plain_arguments(call)) return build_invalid(call->span);
    return CALL_PRELUDE("mochi_template_fill", call->span, text,
                        build_node(EXPR_LIST, type_list(type_basic(TYPE_ANY)), call->span, values));
}

Expr *check_format(Call *call) {
    Expr *text = check_argument(call, 0, type_basic(TYPE_STRING));
    if (text->kind != EXPR_STRING) return fill_at_run_time(call, text);
    Template template = {call, text->span, text->text, .is_used = NEW_ARRAY(bool, call->arguments.count)};
    Exprs statements = {0};
    for (int i = 1; i < call->arguments.count; i++) {
        if (call->arguments.items[i].is_spread && !check_plain_arguments(call)) return build_invalid(call->span);
        Expr *value = check_argument(call, i, NULL);
        if (is_kind(value, TYPE_NEVER) || group_rows_type(value->type) || report_partial_call(value))
            value = as_value(value);
        VEC_PUSH(template.values,
                 expr_is_constant(value) ? value : build_temporary(checker()->at.function, value, &statements));
    }
    int errors = diag_error_count();
    Expr *joined = expand(&template, text->text);
    FOR_EACH (value, template.values) {
        if (!template.is_used[value_index] && diag_error_count() == errors)
            diag_help(diag(DIAG_BAD_TEMPLATE, value->span, "no field of the template takes this value"),
                      "a field is written `{}`, or `{:.2f}` with a format");
    }
    return build_sequence(statements, joined);
}
