// Any text must get diagnostics that can be printed, or a layout that formatting again leaves as it is.
#include "tools/format/format.h"

#include <string.h>

#include "fuzz_diagnostics.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    compilation_begin();
    Source *source = source_from_bytes("fuzz.mochi", (const char *)bytes, size);
    Buffer once = {0}, twice = {0};
    if (source && format_source(source, &once)) {
        Source *result = NEW(Source, .path = source->path, .text = buffer_text(&once), .size = (uint32_t)once.size);
        if (!format_source(result, &twice) || strcmp(result->text, buffer_text(&twice)) != 0)
            internal_error("formatting again changes\n%s\ninto\n%s", result->text, buffer_text(&twice));
    }
    finish_input();
    return 0;
}
