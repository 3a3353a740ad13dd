// Decides where spaces and line ends go. Whether a construct spans lines is its author's choice; how it does is not.
#ifndef MOCHI_TOOLS_FORMAT_LAYOUT_H
#define MOCHI_TOOLS_FORMAT_LAYOUT_H

#include "support/buffer.h"
#include "syntax/node.h"

void lay_out_file(const Node *file, Buffer *out);

#endif
