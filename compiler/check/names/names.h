// What names mean.
//
// Values and types have separate names. A block first declares its types and functions, so they are visible throughout
// it; a variable becomes visible where it stands. A name that no scope knows may be a builtin, which is either a row in
// calls/builtin.c or a function of the prelude.
#ifndef MOCHI_CHECK_NAMES_H
#define MOCHI_CHECK_NAMES_H

#include "check/checker.h"

typedef enum {
    SYMBOL_VARIABLE,   // variable
    SYMBOL_EXPRESSION, // expression: each use is a clone of it, as for the bare name of a method's field
    SYMBOL_FUNCTION,   // definition
    SYMBOL_VARIANT,    // variant
    SYMBOL_PACKAGE,    // members
    SYMBOL_HOST,       // host: see check_host_use
    SYMBOL_TYPE,       // type; types have names of their own
} SymbolKind;

struct Symbol {
    SymbolKind kind;
    Name name;
    Span span;
    bool is_exported, is_used;
    uint32_t visible_from; // an offset in its file, for a name that is declared twice or after its use
    Symbol *earlier;       // of the same name in the same scope
    union {
        Variable *variable;
        Expr *expression;
        Definition *definition;
        struct {
            TypeDeclaration *sum;
            int index;
        } variant;
        Scope *members;
        void *host;
        struct {
            Type *type; // in terms of `parameters`; null for an alias until its first use
            Types parameters;
            const AstTypeDecl *alias;
            Scope *scope;
        } type;
    };
};

// scope.c
Scope *push_scope(void);
void pop_scope(void);
Scope *package_scope(void);
Symbol *declare_symbol(Scope *scope, SymbolKind kind, AstName name);
Variable *declare_variable(AstName name, Type *type, bool is_let); // in the current scope and function
void declare_expression(AstName name, Expr *expression);
void declare_type(AstName name, Type *type); // in the current scope
Symbol *find_value(AstName name);            // null, without an error, for a builtin or an unknown name
Symbol *find_callee(AstName name);           // likewise, but skips variables that are not functions
Symbol *find_type(Name name);
Symbol *find_member(Symbol *package, AstName name, bool is_type); // reports one that is missing or private
Names visible_names(bool of_types);

// declare.c
void declare_block(AstStmts statements);
Symbol *declare_type_name(const AstTypeDecl *ast, bool is_exported);
void complete_type(const AstTypeDecl *ast, Symbol *symbol);
Types declare_type_parameters(AstNames names);
Definition *define_method(TypeDeclaration *receiver, const AstFunction *ast); // so that `x.name(…)` finds it
void declare_sibling_methods(const TypeDeclaration *receiver);
Definition *find_method(Type *receiver, Name name);
bool is_host_statement(const AstStmt *ast);

// annotation.c. An unknown type is reported, and gives TYPE_INVALID.
Type *resolve_type(const AstType *ast);
Types resolve_types(AstTypes types);
Fields resolve_fields(AstFields fields);
Type *resolve_alias(Symbol *symbol);
Symbol *find_named_type(const AstType *ast); // null for a builtin or an unknown type

// prelude.c
Symbol *find_prelude_function(Name name, bool sees_private); // its overloads follow in `earlier`
bool has_prelude_function(Name name, bool sees_private);
Symbol *find_prelude_type(Name name, bool sees_private);
Type *prelude_type(const char *name); // one without type parameters, exported or not
void add_prelude_names(Names *names);

#endif
