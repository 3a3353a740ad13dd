// Modules of other languages, and the uses of their members.
#include "check/features/host/host.h"

#include <ctype.h>
#include <string.h>

#include "check/expressions/expressions.h"
#include "check/features/features.h"
#include "check/functions/functions.h"
#include "check/inference/inference.h"
#include "check/names/names.h"
#include "support/path.h"

static const char *const language_names[] = {[LANGUAGE_C] = "c",
                                             [LANGUAGE_GO] = "go",
                                             [LANGUAGE_PYTHON] = "python",
                                             [LANGUAGE_TYPESCRIPT] = "typescript",
                                             [LANGUAGE_JS] = "js"};
static const char *const extensions[] = {[LANGUAGE_C] = ".c",
                                         [LANGUAGE_GO] = ".go",
                                         [LANGUAGE_PYTHON] = ".py",
                                         [LANGUAGE_TYPESCRIPT] = ".ts",
                                         [LANGUAGE_JS] = ".js"};

const char *language_name(Language language) { return language_names[language]; }

static Language check_language(AstName written) {
    Names known = {0};
    for (Language language = 0; language < LANGUAGE_INVALID; language++) {
        if (!strcmp(written.name, language_names[language])) return language;
        VEC_PUSH(known, language_names[language]);
    }
    if (!strcmp(written.name, "ts")) return LANGUAGE_TYPESCRIPT;
    Diag *error = diag(DIAG_UNKNOWN_LANGUAGE, written.span, "unknown language `%s`", written.name);
    if (!diag_suggest(error, written.name, known))
        diag_help(error, "the languages are `c`, `go`, `python`, `typescript` and `js`");
    return LANGUAGE_INVALID;
}

// A Go path is written into Go source, and the others into C strings.
static bool is_valid_path(Language language, Name path) {
    for (const char *c = path; language == LANGUAGE_GO && *c; c++) {
        if (!isalnum((unsigned char)*c) && !strchr("-._~/+", *c)) return false;
    }
    return *path && strlen(path) == name_size(path);
}

// A file that is named by a relative path is found from the importing file.
static Name resolve_path(Language language, AstName path) {
    if (language == LANGUAGE_GO || (strncmp(path.name, "./", 2) != 0 && strncmp(path.name, "../", 3) != 0))
        return path.name;
    const char *importer = path.span.source->path, *slash = strrchr(importer, '/');
    size_t size = strlen(path.name);
    bool lacks_extension = language == LANGUAGE_PYTHON && (size < 3 || strcmp(path.name + size - 3, ".py") != 0);
    return name_of(arena_format("%.*s%s%s", slash ? (int)(slash - importer + 1) : 0, importer, path.name,
                                lacks_extension ? ".py" : ""));
}

const Module *module_beside(const AstStmt *ast) {
    AstName written = ast->external->language;
    Language language = written.name ? check_language(written) : LANGUAGE_C;
    if (language == LANGUAGE_INVALID) return NULL;
    Name path = name_of(arena_format("%s%s", path_without_extension(ast->span.source->path), extensions[language]));
    if (language != LANGUAGE_TYPESCRIPT && path_is_file(path))
        return NEW(Module, .language = language, .path = path, .is_beside = true);
    AstName name = VEC_LAST(ast->external->path);
    Diag *error =
        language == LANGUAGE_TYPESCRIPT
            ? diag(DIAG_BAD_EXTERN, written.span, "TypeScript is reached through `import typescript`")
            : diag(DIAG_BAD_EXTERN, name.span, "`%s` is to be found in %s, and there is no such file", name.name, path);
    diag_help(error, "for a function of a library, write `import %s \"…\" as m`, and declare `m.%s`",
              language_names[language], name.name);
    return NULL;
}

void declare_module(const AstStmt *ast) {
    const AstImport *import = ast->import;
    Language language = check_language(import->language);
    if (language == LANGUAGE_JS) language = LANGUAGE_TYPESCRIPT; // one bridge serves both
    if (language != LANGUAGE_INVALID && !is_valid_path(language, import->path.name)) {
        diag(DIAG_BAD_FOREIGN_USE, import->path.span, "this cannot name a module of `%s`", language_names[language]);
        language = LANGUAGE_INVALID;
    }
    const AstPackage *stand_in = imported_package(package_scope()->package, import);
    declare_symbol(checker()->at.scope, SYMBOL_HOST, import->alias)->host =
        NEW(Module, .language = language, .alias = import->alias.name, .path = resolve_path(language, import->path),
            .stand_in = stand_in ? table_get(&checker()->package_scopes, stand_in) : NULL);
}

Name qualified_name(AstNames path) {
    Buffer text = {0};
    FOR_EACH (part, path) buffer_format(&text, "%s%s", part_index ? "." : "", part.name);
    return name_of(buffer_text(&text));
}

Symbol *stand_in_member(const Module *module, Name member) {
    Symbol *symbol = module->stand_in ? table_get(&module->stand_in->values, member) : NULL;
    return symbol && symbol->is_exported ? symbol : NULL;
}

static AstNames path_of(const AstExpr *ast) {
    if (ast->kind == AST_EXPR_NAME) return VEC_OF(AstNames, {ast->name, ast->span});
    AstNames path = path_of(ast->field.object);
    VEC_PUSH(path, ast->field.name);
    return path;
}

// The use as ordinary Mochi, with `member`, which is a part of it, as one qualified name.
static AstExpr *with_one_name(const AstExpr *use, const AstExpr *member) {
    if (use == member)
        return NEW(AstExpr, .kind = AST_EXPR_NAME, .span = use->span, .name = qualified_name(path_of(use)));
    AstExpr *copy = arena_copy(use, sizeof *use);
    AstExpr **inner = use->kind == AST_EXPR_CALL ? &copy->call.callee : &copy->field.object;
    *inner = with_one_name(*inner, member);
    return copy;
}

static Expr *check_as_mochi(const AstExpr *use, const AstExpr *member, Type *hint) {
    if (!recall(member)) remember(member, with_one_name(use, member));
    return check_expr(recall(member), hint);
}

// Our version serves only the calls that it can take: Python's `math.log(x, base)` goes to Python.
static bool takes_use(const Symbol *stand_in, const AstExpr *use) {
    if (stand_in->kind != SYMBOL_FUNCTION || use->kind != AST_EXPR_CALL) return true;
    return use->call.arguments.count == stand_in->definition->ast->parameters.count;
}

static Expr *check_stand_in_use(const Symbol *stand_in, const AstExpr *use, const AstExpr *member, Type *hint) {
    Symbol *alias = declare_symbol(push_scope(), stand_in->kind, (AstName){qualified_name(path_of(member)), use->span});
    Name name = alias->name;
    *alias = *stand_in;
    alias->name = name;
    alias->visible_from = 0;
    Expr *result = check_as_mochi(use, member, hint);
    pop_scope();
    return result;
}

static Expr *check_dynamic_use(const Module *module, const AstExpr *use, AstNames path, Type *hint) {
    Type *any = type_basic(TYPE_ANY);
    BridgeCall call = {module, path, .result = is_useful_hint(hint) && is_handle(hint) ? hint : any, .span = use->span};
    if (use->kind != AST_EXPR_CALL) return build_bridge_call(call);

    Exprs arguments = {0}, keywords = {0};
    FOR_EACH (argument, use->call.arguments) {
        Expr *value = check_expr(argument.value, NULL);
        require_json(value->type, value->span);
        if (argument.is_spread || (argument.name.name && module->language != LANGUAGE_PYTHON))
            diag(DIAG_BAD_FOREIGN_USE, value->span, "`%s` takes its arguments one by one, without names",
                 qualified_name(path));
        if (argument.name.name) {
            VEC_PUSH(keywords, build_string(argument.name.name, argument.name.span));
            VEC_PUSH(keywords, coerce(value, any));
        } else {
            VEC_PUSH(arguments, coerce(value, any));
        }
    }
    call.arguments = build_node(EXPR_LIST, type_list(any), use->span, arguments);
    call.keywords = build_node(EXPR_TABLE, string_map_type(), use->span, keywords);
    return build_bridge_call(call);
}

Expr *check_host_use(Symbol *symbol, const AstExpr *ast, Type *hint) {
    const Module *module = symbol->host;
    if (module->language == LANGUAGE_INVALID) return build_invalid(ast->span);
    const AstExpr *member = ast->kind == AST_EXPR_CALL ? ast->call.callee : ast;
    if (member->kind != AST_EXPR_FIELD) {
        diag(DIAG_BAD_FOREIGN_USE, member->span, "`%s` is a module, not a value", module->alias);
        return build_invalid(ast->span);
    }
    for (const AstExpr *prefix = member; prefix->kind == AST_EXPR_FIELD; prefix = prefix->field.object) {
        if (find_value((AstName){qualified_name(path_of(prefix)), prefix->span}))
            return check_as_mochi(ast, prefix, hint);
    }
    AstNames path = path_of(member);
    const Symbol *stand_in = path.count == 2 ? stand_in_member(module, VEC_LAST(path).name) : NULL;
    if (stand_in && takes_use(stand_in, ast)) return check_stand_in_use(stand_in, ast, member, hint);
    if (module->language != LANGUAGE_C) return check_dynamic_use(module, ast, path, hint);

    Diag *error = diag(DIAG_BAD_FOREIGN_USE, member->span, "`%s` is not declared", qualified_name(path));
    diag_help(error, "give its types: `extern fun %s(x: float): float`, say", qualified_name(path));
    return build_invalid(ast->span);
}
