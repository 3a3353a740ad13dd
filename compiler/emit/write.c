#include <string.h>

#include "emit/code/constant.h"
#include "emit/code/locals.h"
#include "emit/code/value.h"
#include "emit/types/descriptor.h"
#include "emit/types/lower_type.h"
#include "emit/write.h"
#include "support/path.h"

void put_quoted(const char *bytes, size_t size) {
    buffer_add_char(emitter()->out, '"');
    for (size_t i = 0; i < size; i++) {
        unsigned char c = (unsigned char)bytes[i];
        if (c == '\n')
            buffer_add(emitter()->out, "\\n");
        else if (c == '"' || c == '\\')
            buffer_format(emitter()->out, "\\%c", c);
        else if (c < ' ' || c > '~' || (c == '?' && i && bytes[i - 1] == '?')) // two question marks begin a trigraph
            buffer_format(emitter()->out, "\\%03o", c);
        else
            buffer_add_char(emitter()->out, (char)c);
    }
    buffer_add_char(emitter()->out, '"');
}

static void put_text(const char *text) { buffer_add(emitter()->out, text); }

static void put_directive(char directive, va_list *arguments) {
    switch (directive) {
    case 's': put_text(va_arg(*arguments, const char *)); break;
    case 'd': put_integer(va_arg(*arguments, int)); break;
    case 'c': buffer_add_char(emitter()->out, (char)va_arg(*arguments, int)); break;
    case 'v': put_value(va_arg(*arguments, const Value *)); break;
    case 'o': put_operand(va_arg(*arguments, const Value *)); break;
    case 'a': put_address(va_arg(*arguments, const Value *)); break;
    case 'i': put_initialiser(va_arg(*arguments, const Value *)); break;
    case 'l': put_local(va_arg(*arguments, Local *)); break;
    case 'L': put_target(va_arg(*arguments, Local *)); break;
    case 't': put_text(lower_type(va_arg(*arguments, Type *))->name); break;
    case 'D':
        put_text("&");
        put_text(descriptor_of(va_arg(*arguments, Type *)));
        break;
    case 'q': {
        const char *text = va_arg(*arguments, const char *);
        put_quoted(text, strlen(text));
        break;
    }
    default: buffer_add_char(emitter()->out, directive);
    }
}

static void put_all(const char *format, va_list *arguments) {
    for (const char *mark; (mark = strchr(format, '%')); format = mark + 2) {
        if (mark != format) buffer_add_bytes(emitter()->out, format, (size_t)(mark - format));
        put_directive(mark[1], arguments);
    }
    if (*format) put_text(format);
}

void emit(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    put_all(format, &arguments);
    va_end(arguments);
}

const char *emit_text(const char *format, ...) {
    Buffer text = {0}, *out = emitter()->out;
    emitter()->out = &text;
    va_list arguments;
    va_start(arguments, format);
    put_all(format, &arguments);
    va_end(arguments);
    emitter()->out = out;
    return buffer_text(&text);
}

// Before each asm statement, such as a traced call has, gcc copies this path into the assembly without escaping it.
static const char *line_path(const Source *source) {
    char *path = (char *)arena_format("%s", source->path);
    for (char *c = path; *c && emitter()->options.traces_calls; c++) {
        if (*c == '"' || *c == '\\' || (unsigned char)*c < ' ') *c = '_';
    }
    return path;
}

void begin_line(void) {
    static const char spaces[] = "                                                                ";
    if (emitter()->options.line_directives && emitter()->span.source) {
        emit("#line %d", span_position(emitter()->span).line);
        if (emitter()->span.source != emitter()->line_source) emit(" %q", line_path(emitter()->span.source));
        emitter()->line_source = emitter()->span.source;
        buffer_add_char(emitter()->out, '\n');
    }
    size_t indent = 4 * (size_t)emitter()->depth;
    buffer_add_bytes(emitter()->out, spaces, indent < sizeof spaces ? indent : sizeof spaces - 1);
}

void put_space_or_break(void) {
    enum { LONG_LINE = 70 };
    const Buffer *out = emitter()->out;
    size_t column = 0;
    while (emitter()->options.quotes_source && column < out->size && out->bytes[out->size - column - 1] != '\n')
        column++;
    buffer_add_char(emitter()->out, column > LONG_LINE ? '\n' : ' ');
    if (column <= LONG_LINE) return;
    begin_line();
    put_text("    ");
}

void emit_line(const char *format, ...) {
    if (format[0] == '}') emitter()->depth--;
    if (format[0]) begin_line();
    va_list arguments;
    va_start(arguments, format);
    put_all(format, &arguments);
    va_end(arguments);
    if (format[0] && format[strlen(format) - 1] == '{') emitter()->depth++;
    buffer_add_char(emitter()->out, '\n');
}

// A line that ends with a backslash, or with its trigraph, would take the next with it.
void write_comment(const char *text) {
    while (*text) {
        size_t size = strcspn(text, "\n");
        char *line = (char *)arena_text(text, size);
        text += size + (text[size] != 0);
        for (char *c = line; *c; c++)
            if ((unsigned char)*c < ' ') *c = ' ';
        while (size && line[size - 1] == ' ') line[--size] = 0;
        bool would_continue = path_ends_with(line, "\\") || path_ends_with(line, "?\?/");
        emit_line("//%s%s%s", size ? " " : "", line, would_continue ? " //" : "");
    }
}

void quote_source(Span span) {
    enum { LONGEST = 200 };
    if (!emitter()->options.quotes_source || !span.source || span.source->is_library || span.start == span.end) return;
    Span line = source_line_at(span.source, span.start);
    if (line.source == emitter()->quoted.source && line.start == emitter()->quoted.start) return;
    emitter()->quoted = line;
    const char *text = span.source->text;
    line.start += (uint32_t)strspn(text + line.start, " \t");
    uint32_t end = line.end - line.start > LONGEST ? line.start + LONGEST : line.end;
    while (end < line.end && (text[end] & 0xC0) == 0x80) end--;
    write_comment(arena_format("%d: %.*s%s", span_position(span).line, (int)(end - line.start), text + line.start,
                               end < line.end ? "..." : ""));
}

Diversion divert(void) {
    Diversion diversion = {emitter()->out, emitter()->depth, emitter()->span};
    emitter()->out = emitter()->spare_buffers.count ? emitter()->spare_buffers.items[--emitter()->spare_buffers.count]
                                                    : NEW(Buffer, 0);
    emitter()->depth = 0;
    emitter()->span = (Span){0};
    return diversion;
}

void finish_diversion(Diversion diversion, Part part) {
    buffer_add_bytes(&emitter()->parts[part], buffer_text(emitter()->out), emitter()->out->size);
    emitter()->out->size = 0;
    VEC_PUSH(emitter()->spare_buffers, emitter()->out);
    emitter()->out = diversion.out;
    emitter()->depth = diversion.depth;
    emitter()->span = diversion.span;
}

void defer(void (*write)(void *subject, int detail), void *subject, int detail) {
    VEC_PUSH(emitter()->jobs, (Job){write, subject, detail});
}
