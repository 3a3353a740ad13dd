// The source text of the programs that answer calls into Python and Go.
#include "emit/glue/glue.h"
#include "emit/write.h"
#include "support/embedded.h"

// Import paths have been checked to need no escapes, and members are names. Go lets one package be imported often.
static const char *go_program(const Foreign *bridge) {
    Buffer out = {0};
    buffer_add(&out, "package main\n");
    FOR_EACH (used, bridge->go_members) buffer_format(&out, "import module%d \"%s\"\n", used_index, used.module);
    buffer_add(&out, embedded_find("stdlib/foreign/bridge.go")->bytes);
    buffer_add(&out, "var members = map[string]func() any{\n");
    FOR_EACH (used, bridge->go_members) {
        buffer_format(&out, "\"%s %s\": func() any { return module%d.%s },\n", used.module, used.member, used_index,
                      used.member);
    }
    buffer_add(&out, "}\n");
    return buffer_text(&out);
}

void emit_bridge_source(const Function *function) {
    const Foreign *bridge = function->foreign;
    const char *text = bridge->library == name_of("go")
                           ? go_program(bridge)
                           : embedded_find(bridge->library == name_of("python") ? "stdlib/foreign/bridge.py"
                                                                                : "stdlib/foreign/bridge.js")
                                 ->bytes;
    Diversion diversion = divert();
    emit("static mochi_str %s(void) { return %v; }\n", function->primitive, value_string(name_of(text)));
    finish_diversion(diversion, PART_HELPERS);
}
