// The errors that many places raise, each worded once.
#ifndef MOCHI_CORE_ERROR_MESSAGES_H
#define MOCHI_CORE_ERROR_MESSAGES_H

#include "../any/view.h"
#include "mochi/mochi.h"

MOCHI_COLD void mochi_raise_cannot(const char *action, mochi_view view, mochi_site site); // "cannot ACTION VALUE"
MOCHI_COLD void mochi_raise_no_member(mochi_view view, mochi_view key, mochi_site site);
MOCHI_COLD void mochi_raise_bad_text(const char *type_name, mochi_str text, mochi_site site);

#endif
