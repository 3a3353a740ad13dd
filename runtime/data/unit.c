// What stands beside the numbers of a column: a currency, or a percent sign.
#include "reader.h"

// Those that end in another come first.
static const char *const unit_names[] = {
    "%",   "US$", "CA$", "AU$", "NZ$", "HK$", "MX$", "R$",  "A$",  "C$",  "S$",  "$",   "€",   "£",   "¥",   "￥",
    "₹",   "₩",   "₽", "₺",   "₪",   "₫",   "₱",   "₴",   "₦",   "฿",   "USD", "EUR", "GBP", "JPY", "CHF", "CAD",
    "AUD", "INR", "CNY", "SEK", "NOK", "DKK", "PLN", "CZK", "BRL", "kr.", "kr",  "zł",  "Kč",  "Ft",  "Rs.", "Rs",
};

static bool unit_take_space(mochi_slice *text, bool (*take)(mochi_slice *, const char *)) {
    return take(text, " ") || take(text, "\u00A0") || take(text, "\u202F");
}

// A sign or brackets may stand outside the unit, as in -$5 and (5 €).
const char *mochi_take_unit(mochi_slice *text, mochi_buffer *storage) {
    mochi_slice inner = *text;
    if (!mochi_slice_take(&inner, "-") && !mochi_slice_take(&inner, "\u2212") && !mochi_slice_take(&inner, "+") &&
        mochi_slice_take(&inner, "("))
        mochi_slice_take_last(&inner, ")");
    if (!inner.size || (mochi_byte_is_digit(*inner.bytes) && mochi_byte_is_digit(inner.bytes[inner.size - 1])))
        return "";
    mochi_slice before = mochi_slice_between(text->bytes, inner.bytes);
    mochi_slice after = mochi_slice_between(mochi_slice_end(inner), mochi_slice_end(*text));
    for (size_t i = 0; i < sizeof unit_names / sizeof *unit_names; i++) {
        bool is_first = mochi_slice_take(&inner, unit_names[i]);
        if (!is_first && !mochi_slice_take_last(&inner, unit_names[i])) continue;
        while (unit_take_space(&inner, is_first ? mochi_slice_take : mochi_slice_take_last)) continue;
        mochi_buffer_add(storage, before.bytes, before.size);
        mochi_buffer_add(storage, inner.bytes, inner.size);
        mochi_buffer_add(storage, after.bytes, after.size);
        *text = mochi_slice_of_buffer(storage);
        return unit_names[i];
    }
    return "";
}
