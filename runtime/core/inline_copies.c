// The out-of-line copies of the MOCHI_INLINE functions, for tcc to call. After mochi.h, this file adds nothing.
#ifndef MOCHI_H
#define MOCHI_INLINE
#include "mochi/mochi.h"
#endif
