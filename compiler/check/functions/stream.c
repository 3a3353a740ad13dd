// Finds the companion through which a library function streams its result; see typed/stream.h.
#include "typed/stream.h"

#include "check/functions/functions.h"
#include "check/names/names.h"

static Symbol *find_companion(const Definition *definition) {
    Name name = name_of(arena_format("%s_stream", definition->ast->name.name));
    if (definition->scope == checker()->prelude) return find_prelude_function(name, true);
    return table_get(&definition->scope->values, name);
}

static Function *stream_method(Type *stream, const char *name) {
    Definition *method = find_method(stream, name_of(name));
    if (!method) internal_error("the stream `%s` has no method `%s`", type_text(stream), name);
    return instantiate(method, stream->arguments);
}

void attach_stream(Function *function) {
    if (!function->is_library || function->stream || function->result->kind != TYPE_LIST) return;
    const Symbol *companion = find_companion(function->definition);
    if (!companion) return;
    Function *open = instantiate(companion->definition, function->type_arguments);
    function->stream = NEW(Stream, open, stream_method(open->result, "advance"), stream_method(open->result, "take"));
}
