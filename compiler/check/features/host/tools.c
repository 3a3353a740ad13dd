// Offers functions to a model. Each is wrapped in one that takes its arguments as a record, which JSON can fill.
#include "check/features/host/host.h"

#include <string.h>

#include "check/calls/calls.h"
#include "check/expressions/expressions.h"
#include "check/functions/functions.h"
#include "check/names/names.h"

// `f { description: "…" }` parses as a record literal, whose type names the function.
static const AstExpr *tool_function(const AstExpr *tool) {
    if (tool->kind != AST_EXPR_RECORD) return tool;
    const AstType *type = tool->record.type;
    AstName first = type->named.package.name ? type->named.package : type->named.name;
    AstExpr *name = NEW(AstExpr, .kind = AST_EXPR_NAME, .span = first.span, .name = first.name);
    if (!type->named.package.name) return name;
    return NEW(AstExpr, .kind = AST_EXPR_FIELD, .span = type->span, .field = {name, type->named.name, false});
}

static Expr *tool_description(const AstExpr *tool, const AstFunction *written) {
    const AstExpr *description = written ? written->description : NULL;
    AstArguments fields = tool->kind == AST_EXPR_RECORD ? tool->record.fields : (AstArguments){0};
    FOR_EACH (field, fields) {
        if (field.name.name && !strcmp(field.name.name, "description"))
            description = field.value;
        else
            diag(DIAG_BAD_TOOL, field.name.name ? field.name.span : field.value->span,
                 "a tool has only a `description`");
    }
    return description ? check_as(description, type_basic(TYPE_STRING)) : build_text("", tool->span);
}

// A function held in a variable has no names for its parameters.
static Type *arguments_record(const Expr *callee) {
    Fields fields = {0};
    FOR_EACH (type, callee->type->arguments) {
        Name name = callee->kind == EXPR_FUNCTION
                        ? callee->function->parameters.items[callee->operands.count + type_index]->name
                        : name_of(arena_format("argument%d", type_index + 1));
        VEC_PUSH(fields, (Field){name, type});
    }
    return type_anonymous_record(fields);
}

static Expr *taking_record(Expr *callee, Type *record) {
    Span span = callee->span;
    Type *result = callee->type->result;
    Function *wrapper = new_host_function(name_of("tool"), type_basic(TYPE_ANY), span);
    Context outer = enter_function(wrapper);
    Exprs operands = VEC_OF(Exprs, build_variable(add_parameter((AstName){.span = span}, callee->type), span));
    Variable *arguments = add_parameter((AstName){.span = span}, record);
    Exprs body = {0};
    for (int i = 0; i < type_fields(record).count; i++)
        VEC_PUSH(operands, build_temporary(wrapper, build_field(build_variable(arguments, span), i, span), &body));
    Expr *call = build_node(EXPR_CALL_VALUE, result, span, operands);
    if (result->kind == TYPE_UNIT) call = build_sequence(VEC_OF(Exprs, call), build_text("done", span));
    wrapper->body = build_sequence(body, build_return(build_convert(call, wrapper->result), span));
    checker()->at = outer;
    return build_closure(wrapper, VEC_OF(Exprs, callee), span);
}

static Expr *check_tool(const AstExpr *tool, Table *names) {
    const AstExpr *named = tool_function(tool);
    Expr *callee = check_value(named);
    if (callee->type->kind == TYPE_INVALID) return callee;
    if (callee->type->kind != TYPE_FUNCTION || (named->kind != AST_EXPR_NAME && named->kind != AST_EXPR_FIELD)) {
        diag(DIAG_BAD_TOOL, named->span, "a tool must be a function that has a name");
        return build_invalid(tool->span);
    }
    Name name = named->kind == AST_EXPR_NAME ? named->name : named->field.name.name;
    if (table_get(names, name)) diag(DIAG_BAD_TOOL, named->span, "there is a tool named `%s` already", name);
    table_put(names, name, tool);

    Type *record = arguments_record(callee);
    FOR_EACH (type, callee->type->arguments) require_json(type, named->span);
    require_json(callee->type->result, named->span);
    const Definition *definition = callee->kind == EXPR_FUNCTION ? callee->function->definition : NULL;
    Expr *description = tool_description(tool, definition ? definition->ast : NULL);
    return CALL_PRELUDE("llm_tool", tool->span, build_string(name, tool->span), description,
                        build_text(json_schema(record), tool->span), taking_record(callee, record));
}

Expr *check_tools(const AstExpr *ast, Span span) {
    Exprs tools = {0};
    Table names = {0};
    if (ast && ast->kind != AST_EXPR_LIST) {
        diag(DIAG_BAD_TOOL, ast->span, "`tools` must be a list that is written here");
    } else if (ast) {
        FOR_EACH (tool, ast->elements) VEC_PUSH(tools, check_tool(tool, &names));
    }
    return build_node(EXPR_LIST, type_list(prelude_type("LlmTool")), span, tools);
}
