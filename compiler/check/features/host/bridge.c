// Calls into Python and Go, and the source text of the programs that answer them.
#include "check/features/host/host.h"

#include "check/calls/calls.h"
#include "check/names/names.h"
#include "support/embedded.h"

// A function that gives the text. Its body waits until every use is known.
static Expr *bridge_program(Language language, Span span) {
    Function **program = &host_state()->bridge_programs[language];
    if (!*program) *program = new_host_function(name_of("bridge_program"), type_basic(TYPE_STRING), span);
    return build_call(*program, (Exprs){0}, span);
}

static void note_go_member(Name module, Name member) {
    FOR_EACH (known, host_state()->go_members) {
        if (known.module == module && known.member == member) return;
    }
    VEC_PUSH(host_state()->go_members, (GoMember){module, member});
}

Expr *build_bridge_call(BridgeCall call) {
    const Module *module = call.module;
    Span span = call.span;
    Name member = qualified_name((AstNames){call.path.items + 1, call.path.count - 1, 0});
    if (module->language == LANGUAGE_GO && !call.is_method) note_go_member(module->path, member);

    Expr *request = BUILD(EXPR_RECORD, prelude_type("BridgeRequest"), span, build_string(module->path, span),
                          build_string(member, span), build_bool(call.arguments, span),
                          call.arguments ? call.arguments : build_zero(type_list(type_basic(TYPE_ANY)), span),
                          call.keywords ? call.keywords : build_zero(string_map_type(), span),
                          build_bool(is_handle(call.result), span));
    Exprs arguments =
        VEC_OF(Exprs, build_text(language_name(module->language), span), bridge_program(module->language, span),
               build_string(qualified_name(call.path), span), request);
    Type *decoded = call.result->kind == TYPE_UNIT ? type_basic(TYPE_ANY) : call.result;
    return build_convert(call_prelude("bridge_call", VEC_OF(Types, decoded), arguments, span), call.result);
}

// Import paths have been checked to need no escapes, and members are names. Go lets one package be imported often.
static const char *go_program(void) {
    Buffer out = {0};
    buffer_add(&out, "package main\n");
    FOR_EACH (used, host_state()->go_members) buffer_format(&out, "import module%d \"%s\"\n", used_index, used.module);
    buffer_add(&out, embedded_find("stdlib/foreign/bridge.go")->bytes);
    buffer_add(&out, "var members = map[string]func() any{\n");
    FOR_EACH (used, host_state()->go_members) {
        buffer_format(&out, "\"%s %s\": func() any { return module%d.%s },\n", used.module, used.member, used_index,
                      used.member);
    }
    buffer_add(&out, "}\n");
    return buffer_text(&out);
}

static void give_text(Function *program, const char *text) {
    program->body = build_return(build_text(text, program->span), program->span);
}

void finish_bridges(void) {
    Function **programs = host_state()->bridge_programs;
    if (programs[LANGUAGE_GO]) give_text(programs[LANGUAGE_GO], go_program());
    if (programs[LANGUAGE_PYTHON])
        give_text(programs[LANGUAGE_PYTHON], embedded_find("stdlib/foreign/bridge.py")->bytes);
}
