// The reference that the executable carries: the manual's pages, and the library as its comments describe it.
#ifndef MOCHI_TOOLS_REFERENCE_H
#define MOCHI_TOOLS_REFERENCE_H

#include "tools/reference/declarations.h"

// Every builtin function, with a declaration for each overload; those of one name share a comment where they have none.
Declarations builtin_declarations(void);

// "std/bits" and so on.
Names library_packages(void);

// Markdown about a builtin, a package of the library or of the user, a name in one, or a page of the manual. Without a
// name, a list of them. Null when there is no such thing; `topics` then has names to suggest.
const char *reference_text(const char *name);
Names reference_topics(void);

#endif
