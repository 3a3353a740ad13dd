// The slow paths of mochi/ops.h.
#include "mochi/mochi.h"

mochi_int mochi_compare_unordered(double a, double b) { return mochi_compare(&mochi_f64__type, &a, &b); }

bool mochi_product_overflows(mochi_int a, mochi_int b) {
    mochi_int product = 0;
    return __builtin_mul_overflow(a, b, &product);
}

void mochi_raise_no_arm(const mochi_type *type, const void *subject, mochi_site site) {
    static const char lead[] = "no arm of this match fits ";
    mochi_str message = mochi_str_from_bytes(lead, sizeof lead - 1);
    mochi_str text = mochi_str_of(type, subject);
    mochi_str_append(&message, text);
    mochi_str_release(text);
    mochi_raise(MOCHI_ERR_TYPE, message, site);
    mochi_str_release(message);
}
