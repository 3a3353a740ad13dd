#include "check/slips.h"

#include "check/functions/functions.h"
#include "check/inference/inference.h"
#include "support/diag.h"
#include "support/diag_list.h"
#include "support/path.h"
#include "support/suggest.h"
#include "typed/footprint.h"
#include "typed/variables.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

static const char DIGITS[] = "0123456789";
static const char WORD[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_";

// Unlike find_value, it does not count as a use.
static const Variable *visible_variable(Name name) {
    for (const Scope *scope = checker()->at.scope; scope; scope = scope->parent) {
        const Symbol *symbol = table_get(&scope->values, name);
        if (symbol) return symbol->kind == SYMBOL_VARIABLE ? symbol->variable : NULL;
    }
    return NULL;
}

// Layout

static uint32_t indentation_at(Source *source, uint32_t offset) {
    return (uint32_t)strspn(source->text + source_line_at(source, offset).start, " \t");
}

// Whether the sign after `left` starts a line that is indented as a statement of its own would be.
static void warn_if_joined(const AstExpr *left, char sign, const AstStmt *statement) {
    Source *source = statement->span.source;
    uint32_t at = left->span.end;
    bool has_new_line = false;
    for (const char *text = source->text; at < statement->span.end && text[at] != sign; at++) {
        if (text[at] == '#' || (text[at] == '/' && text[at + 1] == '/')) at += (uint32_t)strcspn(text + at, "\n");
        if (!strchr(" \t\n)", text[at])) return;
        has_new_line = text[at] == '\n' || (has_new_line && text[at] != ')');
    }
    if (!has_new_line || indentation_at(source, at) > indentation_at(source, statement->span.start)) return;
    Diag *report = diag(DIAG_JOINED_LINE, (Span){source, at, at + 1}, "this `%c` continues the line before it", sign);
    diag_help(report,
              "a line end is white space. To start a statement here, begin it with `let`; to continue, indent it");
}

static void warn_of_joined_lines(const AstExpr *ast, const AstStmt *statement) {
    while (ast) {
        const AstExpr *left = NULL;
        if (ast->kind == AST_EXPR_BINARY) {
            left = ast->binary.left;
            if (ast->binary.op == AST_OP_SUBTRACT &&
                !isspace((unsigned char)ast->span.source->text[ast->binary.op_span.end]))
                warn_if_joined(left, '-', statement);
            warn_of_joined_lines(ast->binary.right, statement);
        } else if (ast->kind == AST_EXPR_INDEX || ast->kind == AST_EXPR_SLICE) {
            warn_if_joined(left = ast->kind == AST_EXPR_INDEX ? ast->index.object : ast->slice.object, '[', statement);
        } else if (ast->kind == AST_EXPR_CALL && !ast->call.is_piped) {
            warn_if_joined(left = ast->call.callee, '(', statement);
        } else if (ast->kind == AST_EXPR_CALL || ast->kind == AST_EXPR_FIELD) {
            left = ast->kind == AST_EXPR_CALL ? ast->call.arguments.items[0].value : ast->field.object;
        }
        ast = left;
    }
}

// `(low + high) // 2`. After a literal, a call or a sum, a number in a comment is more likely its value.
static void warn_if_floor_division(const AstExpr *value, Span statement) {
    const char *text = statement.source->text, *sign = text + statement.end + strspn(text + statement.end, " ");
    if (strncmp(sign, "//", 2) != 0 || sign > text + statement.end + 1) return;
    const char *divisor = sign + 2 + strspn(sign + 2, " ");
    size_t size = strspn(divisor, WORD);
    const char *rest = divisor + size + strspn(divisor + size, " ");
    if (!size || !strchr("\n+*", *rest) || rest[strcspn(rest, "=\n")] == '=') return;
    const Variable *named = visible_variable(name_of_bytes(divisor, size));
    bool is_length = value->kind == AST_EXPR_CALL && value->call.callee->kind == AST_EXPR_NAME &&
                     !strcmp(value->call.callee->name, "len");
    bool is_operand =
        value->kind == AST_EXPR_NAME || is_length || (value->kind == AST_EXPR_BINARY && text[statement.end - 1] == ')');
    bool is_number = strspn(divisor, DIGITS) == size && (size > 1 || *divisor > '1');
    if (named ? named->type->kind != TYPE_INT || ast_is_constant(value) : !(is_number && is_operand)) return;
    uint32_t start = (uint32_t)(sign - text);
    Diag *report = diag(DIAG_COMMENT_AS_DIVISION, (Span){statement.source, start, start + 2},
                        "`//` starts a comment, so nothing is divided here");
    diag_help(report, "`/` on two ints gives an int; if this is a comment, start it with a word");
}

void warn_of_layout(const AstStmt *statement) {
    const AstExpr *value = statement->kind == AST_STMT_LET      ? statement->let.value
                           : statement->kind == AST_STMT_ASSIGN ? statement->assign.value
                           : statement->kind == AST_STMT_RETURN || statement->kind == AST_STMT_EXPR ? statement->expr
                                                                                                    : NULL;
    if (!value || is_library_span(statement->span)) return;
    warn_of_joined_lines(value, statement);
    if (statement->kind != AST_STMT_EXPR) warn_if_floor_division(value, statement->span);
}

// Values that go nowhere

static bool gives_new_text(const Expr *value) {
    return value->kind == EXPR_CALL && value->function->is_library &&
           path_ends_with(value->function->span.source->path, "/strings.mochi");
}

void warn_if_dropped(const AstExpr *statement, Expr *value) {
    if (type_is_valueless(value->type) || type_holds(value->type, TYPE_INVALID) || is_library_span(statement->span))
        return;
    if (statement->kind == AST_EXPR_BINARY && statement->binary.op == AST_OP_EQUAL) {
        Diag *report =
            diag(DIAG_DROPPED_VALUE, statement->binary.op_span, "this compares, and nothing uses the answer");
        diag_help(report, "to assign, write `=`; to check, write `expect` before it");
        diag_fix(report, statement->binary.op_span, "=");
        diag_fix(report, span_start(statement->span), "expect ");
        return;
    }
    bool computes = statement->kind == AST_EXPR_BINARY || statement->kind == AST_EXPR_UNARY;
    bool is_idle =
        computes ? hazard_of(value) == HAZARD_NONE
        : statement->kind == AST_EXPR_CALL
            ? gives_new_text(value)
            : statement->kind == AST_EXPR_NAME || statement->kind == AST_EXPR_RECORD || ast_is_constant(statement);
    if (!is_idle || (statement->kind == AST_EXPR_RECORD && value->kind != EXPR_RECORD) ||
        statement->kind == AST_EXPR_NONE)
        return;
    Diag *report = diag(DIAG_DROPPED_VALUE, statement->span, "this value is computed and dropped");
    diag_help(report, is_kind(value, TYPE_FUNCTION)
                          ? "to call it, add `(…)`"
                          : "store it, or write `return` before it: a function's block gives no value by itself");
}

void warn_if_result_dropped(const Function *lambda, const Type *hint) {
    const AstFunction *ast = lambda->definition->ast;
    bool wants_result = hint && hint->result->kind != TYPE_UNIT && hint->result->kind != TYPE_ANY;
    if (!wants_result || !ast->body || !ast->body->statements.count || lambda->is_library ||
        lambda->progress->returns.count != 1)
        return;
    const AstStmt *last = VEC_LAST(ast->body->statements);
    const Expr *block = lambda->body->operands.items[0];
    if (last->kind != AST_STMT_EXPR || block->kind != EXPR_BLOCK || !block->operands.count) return;
    if (type_is_valueless(VEC_LAST(block->operands)->type)) return;
    Diags reported = diag_reported();
    if (reported.count && VEC_LAST(reported)->code == DIAG_DROPPED_VALUE) return;
    Diag *report = diag(DIAG_DROPPED_VALUE, last->span, "this value is dropped, so the function gives nothing");
    diag_help(report, "write `return` before it, or `=> …` in place of the block");
    diag_fix(report, span_start(last->span), "return ");
}

// Names

void warn_of_binding(AstName name, Type *subject) {
    if (is_library_span(name.span)) return;
    if (subject->kind == TYPE_OPTIONAL) subject = subject->element;
    bool is_capital = isupper((unsigned char)name.name[0]);
    Names variants = {0};
    for (int i = 0; subject->kind == TYPE_SUM && i < type_variants(subject).count; i++) {
        Variant variant = type_variants(subject).items[i];
        if (is_capital || (!variant.fields.count && name_size(name.name) > 2 && !strcasecmp(variant.name, name.name)))
            VEC_PUSH(variants, variant.name);
    }
    const char *meant = suggest_closest(name.name, variants.items, variants.count);
    const Variable *hidden = is_capital ? visible_variable(name.name) : NULL;
    if (!meant && !hidden && !(is_capital && subject->kind == TYPE_SUM && name_size(name.name) > 1)) return;
    Diag *report =
        diag(DIAG_BINDING_TAKES_ALL, name.span, "`%s` is a new name here, and matches every value", name.name);
    if (meant) {
        diag_meant(report, name.name, meant);
    } else if (hidden) {
        diag_label(report, hidden->span, "it hides this");
        diag_help(report, "to compare with it, write `value if value == %s`", name.name);
    } else {
        diag_help(report, "`%s` has no such variant; start a name in lower case, or write `_`", type_text(subject));
    }
}

void warn_if_variable_key(AstName key, const Expr *value, const Type *map) {
    const Variable *variable = is_library_span(key.span) ? NULL : visible_variable(key.name);
    if (!variable || variable->type->kind != TYPE_STRING || map->element->kind == TYPE_ANY) return;
    if (has_variable(footprint_of((Expr *)value).reads, variable)) return;
    Diag *report = diag(DIAG_VARIABLE_AS_KEY, key.span, "the key here is the text \"%s\", not the value of `%s`",
                        key.name, key.name);
    diag_label(report, variable->span, "`%s` is declared here", key.name);
    diag_help(report, "write `(%s): …` for the variable, or `\"%s\": …` for the text", key.name, key.name);
}

void warn_of_functions(const Scope *package, bool is_entry) {
    FOR_EACH (symbol, package->symbols) {
        if (symbol->kind != SYMBOL_FUNCTION || is_library_span(symbol->span)) continue;
        if (symbol->earlier && symbol->earlier->kind == SYMBOL_FUNCTION) {
            Diag *report = diag(DIAG_FUNCTION_TWICE, symbol->span,
                                "`%s` is declared again, and hides the first from here on", symbol->name);
            diag_label(report, symbol->earlier->span, "first declared here");
            diag_help(report, "rename one: functions are not chosen by their arguments");
        } else if (is_entry && !symbol->is_used && !symbol->is_exported && !strcmp(symbol->name, "main") &&
                   table_get(&package->values, symbol->name) == symbol) {
            Diag *report = diag(DIAG_MAIN_NOT_CALLED, symbol->span, "nothing calls `main`");
            diag_help(report, "a program runs its top-level statements, so add `main()` after it");
            Source *file = symbol->span.source;
            diag_fix(report, (Span){file, file->size, file->size}, "\nmain()\n");
        }
    }
}

// Text

void warn_if_template(const AstExpr *string) {
    for (const char *at = string->string_value; (at = strstr(at, "${")); at += 2) {
        size_t size = strspn(at + 2, WORD);
        if (!size || !strchr("}.[", at[2 + size]) || !visible_variable(name_of_bytes(at + 2, size)) ||
            is_library_span(string->span))
            continue;
        Diag *report = diag(DIAG_NOT_A_TEMPLATE, string->span,
                            "a string has no interpolation, so `${%.*s…` stays as it is", (int)size, at + 2);
        diag_help(report, "write `format(\"{%.*s}\")`", (int)size, at + 2);
        return;
    }
}

void warn_if_printf(Exprs printed) {
    if (printed.count < 2 || printed.items[0]->kind != EXPR_STRING) return;
    for (const char *at = printed.items[0]->text; (at = strchr(at, '%')); at++) {
        const char *letter = at + 1 + strspn(at + 1, "-+.0123456789");
        if (!*letter || !strchr("dfsvgex", *letter) || isalpha((unsigned char)letter[1])) continue;
        Diag *report = diag(DIAG_NOT_A_TEMPLATE, printed.items[0]->span,
                            "`print` fills in nothing, so `%.*s` stays as it is", (int)(letter + 1 - at), at);
        diag_help(report, "write `print(format(\"{:.2f}\", x))`");
        return;
    }
}

bool is_input_line(const Expr *value) {
    if (value->kind == EXPR_VARIABLE) return value->variable->inference && value->variable->inference->holds_input_line;
    return value->kind == EXPR_CALL && value->function->is_library && is_kind(value, TYPE_STRING) &&
           (!strcmp(value->function->name, "input") || !strcmp(value->function->name, "read_line"));
}

void warn_if_input_line(const Expr *value, Span comparison) {
    if (!is_input_line(value)) return;
    // A test for "" on this line or the next does the job.
    const char *rest = comparison.source->text + source_line_at(comparison.source, comparison.start).start;
    size_t size = strcspn(rest, "\n");
    if (rest[size]) size += 1 + strcspn(rest + size + 1, "\n");
    if (strstr(arena_text(rest, size), "= \"\"")) return;
    Diag *report =
        diag(DIAG_LINE_NEVER_NONE, comparison, "this line is never `none`: at the end of the input it is \"\"");
    diag_help(report, "`io.read_line()` of \"std/io\" gives `none` there, and `for line in io.lines()` stops there");
}
