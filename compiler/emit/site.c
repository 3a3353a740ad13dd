// The places where errors are reported, in the forms of mochi/program.h and mochi/trace.h.
#include "emit/emitter.h"

static struct {
    Buffer lines;
    int count;
    Names names;
    Table positions; // Name -> its position among the names
} sites;

void forget_sites(void) { sites = (__typeof__(sites)){0}; }

const char *source_name(const Source *source) {
    if (!source) return "";
    return emitter.options.portable_paths && source->portable_path ? source->portable_path : source->path;
}

static int name_number(const char *text) {
    Name name = name_of(text);
    const int *position = table_get(&sites.positions, name);
    if (position) return *position;
    table_put(&sites.positions, name, NEW(int, sites.names.count));
    VEC_PUSH(sites.names, name);
    return sites.names.count - 1;
}

int site_number(Site *site) {
    if (!site || !site->span.source) return 0;
    if (site->number) return site->number;
    int outer = site_number(site->inlined_at);
    int file = name_number(source_name(site->span.source));
    Position position = span_position(site->span);
    Buffer *out = emitter.out;
    emitter.out = &sites.lines;
    emit("\n    \"%d %d %d %d %d\\n\"", file, position.line, position.column, name_number(site->function), outer);
    emitter.out = out;
    return site->number = ++sites.count;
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
    emit("static const char program_sites[] = \"\"%s;\n", buffer_text(&sites.lines));
    emit_line("static const char *const program_names[] = {");
    FOR_EACH (name, sites.names) emit_line("%q,", name);
    emit_line("NULL,");
    emit_line("};");
}
