#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/buffer.h"
#include "support/compilation.h"
#include "support/diag_list.h"
#include "support/suggest.h"

enum { EXIT_INTERNAL_ERROR = 70 };

const DiagInfo diag_infos[DIAG_CODE_COUNT] = {
#define DIAGNOSTIC(name, code, severity, explanation) {code, severity, explanation},
#include "support/codes/all.def"
#undef DIAGNOSTIC
};

static Diags *reported(void) { return COMPILATION_PART(diagnostics); }

#define FORMAT_MESSAGE(format)                                                                                         \
    ({                                                                                                                 \
        Buffer message = {0};                                                                                          \
        va_list arguments;                                                                                             \
        va_start(arguments, format);                                                                                   \
        buffer_vformat(&message, format, arguments);                                                                   \
        va_end(arguments);                                                                                             \
        buffer_text(&message);                                                                                         \
    })

Diag *diag(DiagCode code, Span span, const char *format, ...) {
    Diag *report = NEW(Diag, .code = code, .span = span, .sequence = reported()->count);
    report->message = FORMAT_MESSAGE(format);
    report->errors_so_far = diag_error_count() + (diag_infos[code].severity == SEVERITY_ERROR);
    VEC_PUSH(*reported(), report);
    return report;
}

void diag_label(Diag *diag, Span span, const char *format, ...) {
    const char *text = FORMAT_MESSAGE(format);
    if (span.source && span.source->text) VEC_PUSH(diag->labels, (DiagLabel){span, text});
}

void diag_help(Diag *diag, const char *format, ...) { VEC_PUSH(diag->helps, FORMAT_MESSAGE(format)); }

void diag_fix(Diag *diag, Span span, const char *format, ...) {
    const char *text = FORMAT_MESSAGE(format);
    if (span.source && span.source->text && !span.source->is_library) VEC_PUSH(diag->fixes, (DiagFix){span, text});
}

void diag_meant(Diag *diag, const char *written, const char *meant) {
    diag_help(diag, "did you mean `%s`?", meant);
    const char *text = span_text(diag->span), *word = strstr(text, written);
    if (!word) return;
    uint32_t start = diag->span.start + (uint32_t)(word - text);
    diag_fix(diag, (Span){diag->span.source, start, start + (uint32_t)strlen(written)}, "%s", meant);
}

bool diag_suggest(Diag *diag, const char *written, Names candidates) {
    const char *closest = suggest_closest(written, candidates.items, candidates.count);
    if (closest) diag_meant(diag, written, closest);
    return closest != NULL;
}

int diag_error_count(void) { return reported()->count ? VEC_LAST(*reported())->errors_so_far : 0; }

int diag_mark(void) { return reported()->count; }

void diag_rewind(int mark) {
    if (mark < reported()->count) reported()->count = mark;
}

void diag_forget_warnings(int last_serial) {
    Diags kept = {0};
    FOR_EACH (report, *reported()) {
        int serial = report->span.source ? report->span.source->serial : 0;
        if (diag_infos[report->code].severity == SEVERITY_ERROR || !serial || serial > last_serial)
            VEC_PUSH(kept, report);
    }
    *reported() = kept;
}

Diags diag_reported(void) { return *reported(); }

void internal_error(const char *format, ...) {
    fprintf(stderr,
            "mochi: internal error: %s\n"
            "This is a bug in the compiler, not in your program. Please report it to where you got mochi from,\n"
            "with the program and the output of `mochi --version`.\n",
            FORMAT_MESSAGE(format));
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
    abort();
#else
    exit(EXIT_INTERNAL_ERROR);
#endif
}
