// Concrete tree to AST. The grammar is loose where that gives better messages, and these functions reject the rest:
// after an error they still return a tree, which parse_source throws away. A null node gives a null or empty result.
#ifndef MOCHI_SYNTAX_CONVERT_CONVERT_H
#define MOCHI_SYNTAX_CONVERT_CONVERT_H

#include "support/diag.h"
#include "syntax/ast.h"
#include "syntax/node.h"
#include "syntax/text.h"

#define NEW_EXPR(KIND, where, ...) NEW(AstExpr, .kind = AST_EXPR_##KIND, .span = (where), __VA_ARGS__)
#define NEW_STMT(KIND, where, ...) NEW(AstStmt, .kind = AST_STMT_##KIND, .span = (where), __VA_ARGS__)

// literal.c
AstName convert_name(const Node *node); // of an identifier or a string
AstNames convert_names(const Node *list);
AstExpr *convert_number(const Node *number, Span whole, bool is_negative);

// type.c
AstType *convert_type(const Node *node);
AstTypes convert_types(const Node *list);
AstFields convert_plain_fields(const Node *list); // without methods or defaults
AstTypeDecl *convert_type_declaration(const Node *node);

// pattern.c
AstPattern *convert_pattern(const Node *node);

// expression.c
AstExpr *convert_expr(const Node *node);
AstExpr *convert_body(const Node *node);
AstExpr *convert_statement_expr(const Node *node);
AstOperator convert_operator(Span text);

// collection.c
AstExpr *convert_braces(const Node *node);
AstExpr *convert_record(const Node *node);
AstArguments convert_arguments(const Node *list);
AstArguments convert_named_values(const Node *list, bool allows_spread);

// data.c
AstExpr *convert_query(const Node *node);
AstPredicate *convert_predicate(const Node *node);
AstExpr *convert_load(const Node *node);
AstExpr *convert_save(const Node *node);
AstExpr *convert_fetch(const Node *node);

// statement.c
AstStmt *convert_stmt(const Node *node);
AstBlock *convert_block(const Node *node);
AstFile *convert_file(const Node *node);

// declaration.c
AstFunction *convert_function(const Node *node);
AstHandler *convert_handler(const Node *node);
AstStmt *convert_declaration(const Node *node);
AstImport *convert_import(const Node *node);

static inline AstExpr *expr_in(const Node *node, NodeField field) { return convert_expr(node_field(node, field)); }
static inline AstName name_in(const Node *node, NodeField field) { return convert_name(node_field(node, field)); }
static inline AstType *type_in(const Node *node) { return convert_type(node_field(node, FIELD_TYPE)); }
static inline AstBlock *body_in(const Node *node) { return convert_block(node_field(node, FIELD_BODY)); }
static inline const Node *first_part(const Node *node) { return node_skip_tokens(node->first); }

#endif
