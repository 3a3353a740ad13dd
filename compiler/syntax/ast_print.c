// Each statement is a line, and what it holds is in prefix form: `(let total (+ a (* b 2)))`.
#include "syntax/ast_print.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    Buffer *out;
    int depth;
} Printer;

static void print_expr(Printer *p, const AstExpr *expr);
static void print_type(Printer *p, const AstType *type);
static void print_stmt(Printer *p, const AstStmt *stmt);

static void separate(Printer *p) {
    if (p->out->size && !strchr(" \n(", p->out->bytes[p->out->size - 1])) buffer_add_char(p->out, ' ');
}

static void word(Printer *p, const char *text) {
    if (!text) return;
    separate(p);
    buffer_add(p->out, text);
}

static void begin(Printer *p, const char *head) { word(p, "("), word(p, head); }
static void end(Printer *p) { buffer_add_char(p->out, ')'); }
static void new_line(Printer *p) { buffer_format(p->out, "\n%*s", 2 * p->depth, ""); }

// Wraps the next statement in `(head …)`. GROUP_IF leaves out a part that was not written.
#define GROUP_IF(condition, head) for (bool once = (condition) && (begin(p, head), true); once; end(p), once = false)
#define GROUP(head) GROUP_IF (true, head)

// Runs the next statement for each item, on a line of its own.
#define FOR_EACH_LINE(item, vec)                                                                                       \
    for (int once = ++p->depth; once; p->depth--, once = 0)                                                            \
        FOR_EACH (item, vec)                                                                                           \
            if (new_line(p), true)

static void print_string(Printer *p, Name text) {
    word(p, "\"");
    for (size_t i = 0; i < name_size(text); i++) {
        unsigned char c = (unsigned char)text[i];
        buffer_format(p->out, c < ' ' || c == 0x7F ? "\\x%02x" : c == '"' || c == '\\' ? "\\%c" : "%c", c);
    }
    buffer_add_char(p->out, '"');
}

static void print_float(Printer *p, double value) {
    const char *text = arena_format("%.15g", value);
    if (strtod(text, NULL) != value) text = arena_format("%.17g", value);
    word(p, strpbrk(text, ".e") ? text : arena_format("%s.0", text));
}

static const char *qualified(AstName package, AstName name) {
    return package.name ? arena_format("%s.%s", package.name, name.name) : name.name;
}

static void print_names(Printer *p, const char *head, AstNames names) {
    GROUP_IF (names.count, head)
        FOR_EACH (name, names) word(p, name.name);
}

static void print_types(Printer *p, const char *head, AstTypes types) {
    GROUP (head)
        FOR_EACH (type, types) print_type(p, type);
}

static void print_exprs(Printer *p, const char *head, AstExprs exprs) {
    GROUP (head)
        FOR_EACH (expr, exprs) print_expr(p, expr);
}

static void print_part(Printer *p, const char *head, const AstExpr *expr) {
    GROUP_IF (expr, head) print_expr(p, expr);
}

static void print_pair(Printer *p, const char *head, const AstExpr *first, const AstExpr *second) {
    GROUP (head) print_expr(p, first), print_expr(p, second);
}

static void print_fields(Printer *p, AstFields fields) {
    FOR_EACH (field, fields)
        GROUP (field.name.name) print_type(p, field.type), print_part(p, "default", field.default_value);
}

static void print_arguments(Printer *p, AstArguments arguments) {
    FOR_EACH (argument, arguments) {
        if (argument.is_spread || argument.name.name)
            print_part(p, argument.is_spread ? "..." : arena_format("%s:", argument.name.name), argument.value);
        else
            print_expr(p, argument.value);
    }
}

static void print_block(Printer *p, const AstBlock *block) {
    GROUP_IF (block, "block")
        FOR_EACH_LINE (stmt, block->statements) print_stmt(p, stmt);
}

static void print_type(Printer *p, const AstType *type) {
    if (!type) return;
    switch (type->kind) {
    case AST_TYPE_NAMED:
        if (type->named.arguments.count)
            print_types(p, qualified(type->named.package, type->named.name), type->named.arguments);
        else
            word(p, qualified(type->named.package, type->named.name));
        break;
    case AST_TYPE_LIST:
        GROUP ("list") print_type(p, type->element);
        break;
    case AST_TYPE_OPTIONAL:
        GROUP ("optional") print_type(p, type->element);
        break;
    case AST_TYPE_UNION: print_types(p, "union", type->members); break;
    case AST_TYPE_FUNCTION:
        GROUP ("fun") print_types(p, NULL, type->function.parameters), print_type(p, type->function.result);
        break;
    case AST_TYPE_RECORD:
        GROUP ("record") print_fields(p, type->fields);
        break;
    case AST_TYPE_NONE: word(p, "none"); break;
    }
}

static void print_pattern(Printer *p, const AstPattern *pattern);

static void print_field_patterns(Printer *p, const char *head, AstFieldPatterns fields) {
    GROUP (head)
        FOR_EACH (field, fields)
            GROUP (NULL) print_string(p, field.name.name), print_pattern(p, field.pattern);
}

static void print_pattern(Printer *p, const AstPattern *pattern) {
    switch (pattern->kind) {
    case AST_PATTERN_WILDCARD: word(p, "_"); break;
    case AST_PATTERN_NAME: word(p, pattern->name.name); break;
    case AST_PATTERN_LITERAL: print_expr(p, pattern->literal); break;
    case AST_PATTERN_TYPED:
        GROUP ("typed") word(p, pattern->typed.name.name), print_type(p, pattern->typed.type);
        break;
    case AST_PATTERN_VARIANT:
        GROUP (qualified(pattern->variant.package, pattern->variant.name))
            FOR_EACH (argument, pattern->variant.arguments) print_pattern(p, argument);
        break;
    case AST_PATTERN_RECORD:
        print_field_patterns(p, qualified(pattern->record.package, pattern->record.name), pattern->record.fields);
        break;
    case AST_PATTERN_LIST:
        GROUP ("list") {
            FOR_EACH (element, pattern->list.elements) print_pattern(p, element);
            GROUP_IF (pattern->list.rest, "...") print_pattern(p, pattern->list.rest);
        }
        break;
    case AST_PATTERN_MAP: print_field_patterns(p, "map", pattern->entries); break;
    case AST_PATTERN_OR:
        GROUP ("or")
            FOR_EACH (alternative, pattern->alternatives) print_pattern(p, alternative);
        break;
    case AST_PATTERN_PAIR:
        GROUP ("pair") print_pattern(p, pattern->pair.key), print_pattern(p, pattern->pair.value);
        break;
    }
}

static void print_function(Printer *p, const char *head, const AstFunction *function) {
    begin(p, head);
    word(p, function->name.name);
    print_names(p, "generic", function->type_parameters);
    GROUP (NULL)
        FOR_EACH (parameter, function->parameters)
            GROUP (parameter.name.name) {
                word(p, parameter.is_variadic ? "..." : NULL);
                print_type(p, parameter.type);
                print_part(p, "default", parameter.default_value);
            }
    print_type(p, function->result);
    print_names(p, "effects", function->effects);
    print_part(p, "description", function->description);
    print_block(p, function->body);
    print_part(p, "=>", function->value);
    end(p);
}

static void print_clauses(Printer *p, AstClauses clauses) {
    static const char *const HEADS[] = {
        [AST_CLAUSE_FROM] = "from",
        [AST_CLAUSE_JOIN] = "join",
        [AST_CLAUSE_LEFT_JOIN] = "left-join",
        [AST_CLAUSE_RIGHT_JOIN] = "right-join",
        [AST_CLAUSE_OUTER_JOIN] = "outer-join",
        [AST_CLAUSE_LET] = "let",
        [AST_CLAUSE_WHERE] = "where",
    };
    FOR_EACH (clause, clauses)
        GROUP (HEADS[clause.kind])
            word(p, clause.variable.name), print_expr(p, clause.value), print_expr(p, clause.condition);
}

static void print_query(Printer *p, const AstQuery *query) {
    print_clauses(p, query->clauses);
    if (query->group_keys.count) print_exprs(p, "group", query->group_keys);
    GROUP_IF (query->group_name.name, "into") word(p, query->group_name.name);
    print_part(p, "having", query->having);
    print_clauses(p, query->group_lets);
    if (query->sort_keys.count) print_exprs(p, "sort", query->sort_keys);
    print_part(p, "skip", query->skip);
    print_part(p, "take", query->take);
    print_part(p, query->is_distinct ? "select-distinct" : "select", query->select);
}

static void print_predicate(Printer *p, const AstPredicate *predicate) {
    if (predicate) print_exprs(p, predicate->name.name, predicate->terms);
}

static void print_slice(Printer *p, const AstExpr *expr) {
    print_expr(p, expr->slice.object);
    print_part(p, "from", expr->slice.start);
    print_part(p, expr->slice.is_inclusive ? "through" : "to", expr->slice.end);
    print_part(p, "step", expr->slice.step);
}

static void print_call(Printer *p, const AstExpr *expr) {
    print_expr(p, expr->call.callee);
    if (expr->call.type_arguments.count) print_types(p, "types", expr->call.type_arguments);
    print_arguments(p, expr->call.arguments);
}

static void print_if(Printer *p, const AstExpr *expr) {
    FOR_EACH (branch, expr->conditional.branches) print_pair(p, NULL, branch.condition, branch.body);
    print_part(p, "else", expr->conditional.otherwise);
}

static void print_match(Printer *p, const AstExpr *expr) {
    print_expr(p, expr->match.subject);
    FOR_EACH_LINE (arm, expr->match.arms)
        GROUP ("arm") print_pattern(p, arm.pattern), print_part(p, "guard", arm.guard), print_expr(p, arm.body);
}

static void print_expr(Printer *p, const AstExpr *expr) {
    if (!expr) return;
    switch (expr->kind) {
    case AST_EXPR_INT: word(p, arena_format("%" PRId64, expr->int_value)); break;
    case AST_EXPR_FLOAT: print_float(p, expr->float_value); break;
    case AST_EXPR_STRING: print_string(p, expr->string_value); break;
    case AST_EXPR_BOOL: word(p, expr->bool_value ? "true" : "false"); break;
    case AST_EXPR_NONE: word(p, "none"); break;
    case AST_EXPR_NAME: word(p, expr->name); break;
    case AST_EXPR_LIST: print_exprs(p, "list", expr->elements); break;
    case AST_EXPR_SET: print_exprs(p, "set", expr->elements); break;
    case AST_EXPR_MAP:
    case AST_EXPR_ORDERED_MAP:
        GROUP (expr->kind == AST_EXPR_MAP ? "map" : "omap")
            FOR_EACH (entry, expr->entries) print_pair(p, NULL, entry.key, entry.value);
        break;
    case AST_EXPR_ANONYMOUS_RECORD:
        GROUP ("record") print_arguments(p, expr->fields);
        break;
    case AST_EXPR_RECORD:
        GROUP ("record") print_type(p, expr->record.type), print_arguments(p, expr->record.fields);
        break;
    case AST_EXPR_UNARY: print_part(p, ast_operator_text(expr->unary.op), expr->unary.operand); break;
    case AST_EXPR_BINARY:
        print_pair(p, ast_operator_text(expr->binary.op), expr->binary.left, expr->binary.right);
        break;
    case AST_EXPR_RANGE:
        print_pair(p, expr->range.is_inclusive ? "..=" : "..", expr->range.start, expr->range.end);
        break;
    case AST_EXPR_CAST:
    case AST_EXPR_IS:
        GROUP (expr->kind == AST_EXPR_IS ? "is" : "as") print_expr(p, expr->cast.value), print_type(p, expr->cast.type);
        break;
    case AST_EXPR_FIELD:
        GROUP (expr->field.is_optional ? "?." : ".") print_expr(p, expr->field.object), word(p, expr->field.name.name);
        break;
    case AST_EXPR_INDEX:
        print_pair(p, expr->index.is_optional ? "?index" : "index", expr->index.object, expr->index.index);
        break;
    case AST_EXPR_SLICE:
        GROUP ("slice") print_slice(p, expr);
        break;
    case AST_EXPR_CALL:
        GROUP (expr->call.is_piped ? "pipe" : "call") print_call(p, expr);
        break;
    case AST_EXPR_LAMBDA: print_function(p, "fun", expr->lambda); break;
    case AST_EXPR_BLOCK: print_block(p, expr->block); break;
    case AST_EXPR_IF:
        GROUP ("if") print_if(p, expr);
        break;
    case AST_EXPR_MATCH:
        GROUP ("match") print_match(p, expr);
        break;
    case AST_EXPR_QUERY:
        GROUP ("query") print_query(p, expr->query);
        break;
    case AST_EXPR_LOGIC_QUERY:
        GROUP ("query") print_predicate(p, expr->logic_query);
        break;
    case AST_EXPR_LOAD:
        GROUP ("load")
            print_expr(p, expr->load.path), print_type(p, expr->load.type), print_part(p, "with", expr->load.options);
        break;
    case AST_EXPR_SAVE:
        GROUP ("save")
            print_expr(p, expr->save.value), print_part(p, "to", expr->save.path),
                print_part(p, "with", expr->save.options);
        break;
    case AST_EXPR_FETCH:
        GROUP ("fetch") print_expr(p, expr->fetch.url), print_part(p, "with", expr->fetch.options);
        break;
    case AST_EXPR_ASYNC: print_part(p, "async", expr->operand); break;
    case AST_EXPR_AWAIT: print_part(p, "await", expr->operand); break;
    case AST_EXPR_SPAWN: print_part(p, "spawn", expr->operand); break;
    case AST_EXPR_GENERATE:
        GROUP (expr->generate.as_json ? "generate-json" : "generate")
            print_type(p, expr->generate.target), print_arguments(p, expr->generate.fields);
        break;
    }
}

static void print_type_declaration(Printer *p, const AstTypeDecl *type) {
    word(p, type->name.name);
    word(p, type->is_compact ? "compact" : NULL);
    print_names(p, "generic", type->type_parameters);
    print_fields(p, type->fields);
    FOR_EACH_LINE (method, type->methods) print_function(p, "fun", method);
    FOR_EACH_LINE (variant, type->variants)
        GROUP (variant.name.name) print_fields(p, variant.fields);
    print_type(p, type->aliased);
}

static void print_handler(Printer *p, const AstHandler *handler) {
    static const char *const HEADS[] = {
        [AST_HANDLER_EVENT] = "on",
        [AST_HANDLER_START] = "on_start",
        [AST_HANDLER_STOP] = "on_stop",
        [AST_HANDLER_ERROR] = "on_error",
    };
    GROUP (HEADS[handler->kind]) {
        word(p, qualified(handler->package, handler->stream));
        word(p, handler->variable.name);
        print_part(p, "where", handler->guard);
        print_block(p, handler->body);
    }
}

static void print_agent(Printer *p, const AstAgent *agent) {
    word(p, agent->name.name);
    FOR_EACH_LINE (stmt, agent->state) print_stmt(p, stmt);
    FOR_EACH_LINE (handler, agent->handlers) print_handler(p, handler);
    FOR_EACH_LINE (intent, agent->intents) print_function(p, "intent", intent);
    FOR_EACH_LINE (method, agent->methods) print_function(p, "fun", method);
}

static void print_import(Printer *p, const AstImport *import) {
    word(p, import->language.name);
    print_string(p, import->path.name);
    word(p, import->alias.name);
    word(p, import->is_auto ? "auto" : NULL);
}

static void print_extern(Printer *p, const AstExtern *external) {
    static const char *const HEADS[] = {
        [AST_EXTERN_FUNCTION] = "function",
        [AST_EXTERN_VARIABLE] = "variable",
        [AST_EXTERN_TYPE] = "type",
        [AST_EXTERN_OBJECT] = "object",
    };
    word(p, external->language.name);
    print_names(p, HEADS[external->kind], external->path);
    if (external->function) print_function(p, "fun", external->function);
    print_type(p, external->type);
}

static void print_let(Printer *p, const AstStmt *stmt) {
    print_pattern(p, stmt->let.pattern);
    GROUP_IF (stmt->let.type, ":") print_type(p, stmt->let.type);
    print_expr(p, stmt->let.value);
}

static void print_bare_stmt(Printer *p, const AstStmt *stmt) {
    static const char *const TYPE_HEADS[] = {
        [AST_DECLARE_RECORD] = "record-type",
        [AST_DECLARE_SUM] = "sum-type",
        [AST_DECLARE_ALIAS] = "alias",
    };
    switch (stmt->kind) {
    case AST_STMT_EXPR: print_expr(p, stmt->expr); break;
    case AST_STMT_LET:
        GROUP (stmt->let.is_mutable ? "var" : "let") print_let(p, stmt);
        break;
    case AST_STMT_ASSIGN:
        print_pair(p, arena_format("%s=", stmt->assign.is_compound ? ast_operator_text(stmt->assign.op) : ""),
                   stmt->assign.target, stmt->assign.value);
        break;
    case AST_STMT_RETURN:
        GROUP ("return") print_expr(p, stmt->expr);
        break;
    case AST_STMT_BREAK: word(p, "(break)"); break;
    case AST_STMT_CONTINUE: word(p, "(continue)"); break;
    case AST_STMT_WHILE:
        GROUP ("while") print_expr(p, stmt->while_loop.condition), print_block(p, stmt->while_loop.body);
        break;
    case AST_STMT_FOR:
        GROUP ("for")
            print_pattern(p, stmt->for_loop.pattern), print_expr(p, stmt->for_loop.source),
                print_block(p, stmt->for_loop.body);
        break;
    case AST_STMT_TRY:
        GROUP ("try")
            print_block(p, stmt->try_catch.body), word(p, stmt->try_catch.variable.name),
                print_block(p, stmt->try_catch.handler);
        break;
    case AST_STMT_EXPECT: print_part(p, "expect", stmt->expr); break;
    case AST_STMT_TEST:
    case AST_STMT_BENCH:
        GROUP (stmt->kind == AST_STMT_TEST ? "test" : "bench")
            print_string(p, stmt->test.name.name), print_block(p, stmt->test.body);
        break;
    case AST_STMT_FUNCTION: print_function(p, "fun", stmt->function); break;
    case AST_STMT_TYPE:
        GROUP (TYPE_HEADS[stmt->type->kind]) print_type_declaration(p, stmt->type);
        break;
    case AST_STMT_IMPORT:
        GROUP ("import") print_import(p, stmt->import);
        break;
    case AST_STMT_EXTERN:
        GROUP ("extern") print_extern(p, stmt->external);
        break;
    case AST_STMT_UPDATE:
        GROUP ("update")
            print_expr(p, stmt->update.target), print_arguments(p, stmt->update.fields),
                print_part(p, "where", stmt->update.condition);
        break;
    case AST_STMT_FACT:
        GROUP ("fact") print_predicate(p, stmt->fact);
        break;
    case AST_STMT_RULE:
        GROUP ("rule") {
            print_predicate(p, stmt->rule.head);
            FOR_EACH (condition, stmt->rule.conditions) {
                GROUP_IF (condition.is_negated, "not") print_predicate(p, condition.predicate);
                if (!condition.is_negated) print_predicate(p, condition.predicate), print_expr(p, condition.comparison);
            }
        }
        break;
    case AST_STMT_STREAM:
        GROUP ("stream") word(p, stmt->stream.name.name), print_fields(p, stmt->stream.fields);
        break;
    case AST_STMT_EMIT: print_part(p, "emit", stmt->expr); break;
    case AST_STMT_ON: print_handler(p, stmt->handler); break;
    case AST_STMT_AGENT:
        GROUP ("agent") print_agent(p, stmt->agent);
        break;
    case AST_STMT_MODEL:
        GROUP ("model") word(p, stmt->model.name.name), print_arguments(p, stmt->model.fields);
        break;
    }
}

static void print_stmt(Printer *p, const AstStmt *stmt) {
    if (stmt->is_exported) begin(p, "export");
    print_bare_stmt(p, stmt);
    if (stmt->is_exported) end(p);
}

void ast_print(Buffer *out, const AstFile *file) {
    Printer printer = {.out = out};
    if (file->package.name) buffer_format(out, "(package %s)\n", file->package.name);
    FOR_EACH (stmt, file->statements) {
        print_stmt(&printer, stmt);
        buffer_add_char(out, '\n');
    }
}
