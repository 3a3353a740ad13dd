#include "tools/reference/declarations.h"

#include "support/buffer.h"
#include "syntax/comments.h"
#include "syntax/text.h"

static const char *on_one_line(Span span) {
    Buffer line = {0};
    for (const char *next = blank_comments(span); *next; next += strspn(next, " \n")) {
        size_t size = strcspn(next, " \n");
        buffer_format(&line, "%s%.*s", line.size ? " " : "", (int)size, next);
        next += size;
    }
    return buffer_text(&line);
}

static void add_list(Buffer *out, const char *opener, AstNames names, const char *closer) {
    FOR_EACH (name, names) buffer_format(out, "%s%s", name_index ? ", " : opener, name.name);
    if (names.count) buffer_add(out, closer);
}

static void add_typed_name(Buffer *out, Name name, const char *type, const AstExpr *default_value) {
    buffer_format(out, "%s%s%s", name, type ? ": " : "", type ? type : "");
    if (default_value) buffer_format(out, " = %s", span_text(default_value->span));
}

const char *signature_text(Name name, const AstFunction *syntax, const Function *function) {
    Buffer text = {0};
    buffer_format(&text, "fun %s", name);
    add_list(&text, "<", syntax->type_parameters, ">");
    buffer_add_char(&text, '(');
    int implicit = function ? function->parameters.count - syntax->parameters.count : 0;
    FOR_EACH (parameter, syntax->parameters) {
        const char *type = parameter.type ? on_one_line(parameter.type->span)
                           : function
                               ? type_text(type_erased(function->parameters.items[implicit + parameter_index]->type))
                               : NULL;
        if (parameter_index) buffer_add(&text, ", ");
        add_typed_name(&text, parameter.name.name, parameter.is_variadic ? arena_format("...%s", type) : type,
                       parameter.default_value);
    }
    buffer_add_char(&text, ')');
    if (syntax->result)
        buffer_format(&text, ": %s", on_one_line(syntax->result->span));
    else if (function && function->result->kind != TYPE_UNIT && !type_holds(function->result, TYPE_INVALID))
        buffer_format(&text, ": %s", type_text(type_erased(function->result)));
    add_list(&text, " ! ", syntax->effects, "");
    return buffer_text(&text);
}

static Declaration *declare(MeaningKind kind, AstName name, Span whole, const char *signature) {
    return NEW(Declaration, kind, name, whole, signature, .comment = comment_of(name.span));
}

static Declaration *of_function(MeaningKind kind, const AstFunction *function) {
    Declaration *declaration = declare(kind, function->name, span_between(function->name.span, function->span),
                                       signature_text(function->name.name, function, NULL));
    const AstType *first = function->parameters.count ? function->parameters.items[0].type : NULL;
    declaration->first_type = first ? on_one_line(first->span) : NULL;
    return declaration;
}

// Declares them as members, and gives them as a list.
static const char *add_fields(Declarations *members, AstFields fields) {
    Buffer list = {0};
    FOR_EACH (field, fields) {
        Buffer text = {0};
        add_typed_name(&text, field.name.name, on_one_line(field.type->span), field.default_value);
        VEC_PUSH(*members, declare(MEANING_FIELD, field.name, span_between(field.name.span, field.type->span),
                                   buffer_text(&text)));
        buffer_format(&list, "%s%s", field_index ? ", " : "", buffer_text(&text));
    }
    return buffer_text(&list);
}

static void add_methods(Declarations *members, AstFunctions methods) {
    FOR_EACH (method, methods) VEC_PUSH(*members, of_function(MEANING_METHOD, method));
}

static Declaration *of_type(const AstTypeDecl *type, Span whole) {
    Declaration *declaration = declare(MEANING_TYPE, type->name, whole, NULL);
    Buffer text = {0};
    buffer_format(&text, "type %s", type->name.name);
    add_list(&text, "<", type->type_parameters, ">");
    if (type->kind == AST_DECLARE_ALIAS) buffer_format(&text, " = %s", on_one_line(type->aliased->span));
    if (type->kind == AST_DECLARE_RECORD)
        buffer_format(&text, " { %s }", add_fields(&declaration->members, type->fields));
    FOR_EACH (variant, type->variants) {
        Declaration *member = declare(MEANING_VARIANT, variant.name, variant.name.span, variant.name.name);
        if (variant.fields.count) {
            member->signature = arena_format("%s(%s)", variant.name.name, add_fields(&member->members, variant.fields));
            member->whole.end = VEC_LAST(member->members)->whole.end;
        }
        buffer_format(&text, " %c %s", variant_index ? '|' : '=', member->signature);
        VEC_PUSH(declaration->members, member);
    }
    add_methods(&declaration->members, type->methods);
    declaration->signature = buffer_text(&text);
    return declaration;
}

static Declaration *of_variable(const AstStmt *let) {
    if (let->kind != AST_STMT_LET || let->let.pattern->kind != AST_PATTERN_NAME) return NULL;
    Buffer text = {0};
    buffer_add(&text, let->let.is_mutable ? "var " : "let ");
    add_typed_name(&text, let->let.pattern->name.name, let->let.type ? on_one_line(let->let.type->span) : NULL, NULL);
    return declare(MEANING_VARIABLE, let->let.pattern->name, let->span, buffer_text(&text));
}

static Declaration *of_agent(const AstAgent *agent, Span whole) {
    Declaration *declaration = declare(MEANING_TYPE, agent->name, whole, arena_format("agent %s", agent->name.name));
    FOR_EACH (state, agent->state) {
        Declaration *member = of_variable(state);
        if (member) VEC_PUSH(declaration->members, member);
    }
    add_methods(&declaration->members, agent->intents);
    add_methods(&declaration->members, agent->methods);
    return declaration;
}

static Declaration *of_statement(const AstStmt *stmt) {
    Declaration *declaration = NULL;
    switch (stmt->kind) {
    case AST_STMT_FUNCTION: return of_function(MEANING_FUNCTION, stmt->function);
    case AST_STMT_TYPE: return of_type(stmt->type, stmt->span);
    case AST_STMT_AGENT: return of_agent(stmt->agent, stmt->span);
    case AST_STMT_EXTERN:
        return stmt->external->function ? of_function(MEANING_FUNCTION, stmt->external->function) : NULL;
    case AST_STMT_STREAM:
        declaration = declare(MEANING_TYPE, stmt->stream.name, stmt->span, NULL);
        declaration->signature = arena_format("stream %s { %s }", stmt->stream.name.name,
                                              add_fields(&declaration->members, stmt->stream.fields));
        return declaration;
    case AST_STMT_TEST:
        declaration = declare(MEANING_FUNCTION, stmt->test.name, stmt->span, "test");
        declaration->name.name = arena_format("test %s", span_text(stmt->test.name.span));
        declaration->is_test = true;
        return declaration;
    default: return of_variable(stmt);
    }
}

Declarations declarations_of(const AstFile *file) {
    Declarations declarations = {0};
    FOR_EACH (stmt, file->statements) {
        Declaration *declaration = of_statement(stmt);
        if (!declaration) continue;
        declaration->whole = stmt->span;
        declaration->is_exported = stmt->is_exported;
        VEC_PUSH(declarations, declaration);
    }
    return declarations;
}
