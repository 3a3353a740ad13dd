// What only the declaration of a record knows, for std/flags.
#include "check/expressions/expressions.h"
#include "check/features/library/library.h"
#include "check/names/names.h"
#include "support/diag.h"
#include "syntax/comments.h"
#include "typed/build.h"

Expr *check_default_value(Call *call) { return default_value(call->type_arguments.items[0], call->span); }

Expr *check_describe_fields(Call *call) {
    Type *record = call->type_arguments.items[0], *description = prelude_type("FieldDescription");
    Exprs descriptions = {0};
    if (record->kind != TYPE_RECORD && record->kind != TYPE_PARAMETER) {
        diag(DIAG_TYPE_MISMATCH, call->span,
             "its result must be declared as a record, as in `let options: Options = …`");
        return build_invalid(call->span);
    }
    const AstTypeDecl *ast = written_type(record->declaration);
    for (int i = 0; record->kind == TYPE_RECORD && i < type_fields(record).count; i++) {
        Field field = type_fields(record).items[i];
        const AstField *written = ast ? &ast->fields.items[i] : NULL;
        const char *comment = written ? comment_of(written->name.span) : "";
        VEC_PUSH(descriptions, BUILD(EXPR_RECORD, description, call->span, build_string(field.name, call->span),
                                     build_string(name_of(type_text(field.type)), call->span),
                                     build_string(name_of(comment), call->span),
                                     build_bool(written && written->default_value, call->span)));
    }
    return build_node(EXPR_LIST, type_list(description), call->span, descriptions);
}
