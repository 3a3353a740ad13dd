// Equality and order of views. Equal views have equal hashes, whatever their types.
#ifndef MOCHI_ANY_COMPARE_H
#define MOCHI_ANY_COMPARE_H

#include "mochi/mochi.h"
#include "view.h"

bool mochi_view_equal(mochi_view a, mochi_view b);
mochi_int mochi_view_compare(mochi_view a, mochi_view b);
bool mochi_views_are_kin(mochi_view a, mochi_view b); // whether `<` applies to them

#endif
