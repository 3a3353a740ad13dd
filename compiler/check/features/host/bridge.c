// Calls into Python and Go, which go to a bridge: a child process in that language.
#include "check/features/host/host.h"

#include "check/calls/calls.h"
#include "check/names/names.h"
#include "typed/foreign.h"

// A primitive that gives the source text of the program that answers the calls.
static Function *bridge_program(Language language, Span span) {
    Function **program = &host_state()->bridge_programs[language];
    if (*program) return *program;
    Function *made = new_host_function(name_of("bridge_program"), type_basic(TYPE_STRING), span);
    made->primitive = name_of(arena_format("mochi_%s_bridge_source", language_name(language)));
    made->foreign = NEW(Foreign, .kind = FOREIGN_BRIDGE, .library = name_of(language_name(language)));
    made->is_library = made->has_effects = true;
    return *program = made;
}

static void note_go_member(Foreign *bridge, Name module, Name member) {
    FOR_EACH (known, bridge->go_members) {
        if (known.module == module && known.member == member) return;
    }
    VEC_PUSH(bridge->go_members, (GoMember){module, member});
}

static Type *decoded_type(Type *result) { return result->kind == TYPE_UNIT ? type_basic(TYPE_ANY) : result; }

static Expr *build_companion_call(BridgeCall call) {
    Span span = call.span;
    Exprs arguments =
        VEC_OF(Exprs, build_text(language_name(call.module->language), span), build_string(call.module->path, span),
               build_string(qualified_name(call.path), span), call.arguments);
    return build_convert(call_prelude("companion_call", VEC_OF(Types, decoded_type(call.result)), arguments, span),
                         call.result);
}

// A member that starts with a dot is a method of the first argument.
Expr *build_bridge_call(BridgeCall call) {
    const Module *module = call.module;
    Span span = call.span;
    if (module->is_beside) return build_companion_call(call);
    Name member = qualified_name((AstNames){call.path.items + 1, call.path.count - 1, 0});
    if (call.is_method && (call.path.count == 2 || module->language != LANGUAGE_PYTHON))
        member = name_of(arena_format(".%s", VEC_LAST(call.path).name));
    Function *program = bridge_program(module->language, span);
    if (module->language == LANGUAGE_GO && !call.is_method) note_go_member(program->foreign, module->path, member);

    Expr *request = BUILD(EXPR_RECORD, prelude_type("BridgeRequest"), span, build_string(module->path, span),
                          build_string(member, span), build_bool(call.arguments, span),
                          call.arguments ? call.arguments : build_zero(type_list(type_basic(TYPE_ANY)), span),
                          call.keywords ? call.keywords : build_zero(string_map_type(), span),
                          build_bool(is_handle(call.result), span));
    Exprs arguments =
        VEC_OF(Exprs, build_text(language_name(module->language), span), build_call(program, (Exprs){0}, span),
               build_string(qualified_name(call.path), span), request);
    return build_convert(call_prelude("bridge_call", VEC_OF(Types, decoded_type(call.result)), arguments, span),
                         call.result);
}
