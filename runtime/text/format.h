// Values as text.
#ifndef MOCHI_TEXT_FORMAT_H
#define MOCHI_TEXT_FORMAT_H

#include "../any/view.h"
#include "../core/buffer.h"
#include "mochi/mochi.h"

typedef enum {
    MOCHI_STYLE_PRINT,  // print(x)
    MOCHI_STYLE_NESTED, // an element of a printed list, with strings quoted; also for messages
    MOCHI_STYLE_STR,    // str(x)
} mochi_style;

void mochi_format_value(mochi_buffer *buffer, const mochi_type *type, const void *value, mochi_style style);
void mochi_format_quoted(mochi_buffer *buffer, mochi_str s);
void mochi_format_brief(mochi_buffer *buffer, mochi_view view);     // cut short, for messages
void mochi_format_described(mochi_buffer *buffer, mochi_view view); // the same after its type's name

#endif
