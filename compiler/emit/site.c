#include "emit/site.h"

#include "emit/write.h"

const char *source_name(const Source *source) {
    if (!source) return "";
    return emitter()->options.portable_paths && source->portable_path ? source->portable_path : source->path;
}

static int name_number(const char *text) {
    Name name = name_of(text);
    const int *position = table_get(&emitter()->sites.positions, name);
    if (position) return *position;
    table_put(&emitter()->sites.positions, name, NEW(int, emitter()->sites.names.count));
    VEC_PUSH(emitter()->sites.names, name);
    return emitter()->sites.names.count - 1;
}

int site_number(Site *site) {
    if (!site || !site->span.source) return 0;
    if (site->number) return site->number;
    int outer = site_number(site->inlined_at);
    int file = name_number(source_name(site->span.source));
    Position position = span_position(site->span);
    Buffer *out = emitter()->out;
    emitter()->out = &emitter()->sites.lines;
    emit("\n    \"%d %d %d %d %d\\n\"", file, position.line, position.column, name_number(site->function), outer);
    emitter()->out = out;
    return site->number = emitter()->options.sites_before + ++emitter()->sites.count;
}

void put_trace(const Instr *call) {
    Buffer text = {0};
    const char *callee = call->function ? call->function->name : "a function value";
    for (const Site *site = call->trace; site && site->span.source; site = site->inlined_at) {
        Position position = span_position(site->span);
        buffer_format(&text, "%s%s, called at %s:%d:%d", text.size ? "\n" : "", callee, source_name(site->span.source),
                      position.line, position.column);
        callee = site->function;
    }
    emit("%q", buffer_text(&text));
}

void write_sites(void) {
    emit("static const char program_sites[] = \"\"%s;\n", buffer_text(&emitter()->sites.lines));
    emit_line("static const char *const program_names[] = {");
    FOR_EACH (name, emitter()->sites.names) emit_line("%q,", name);
    emit_line("NULL,");
    emit_line("};");
}
