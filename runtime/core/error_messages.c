// The wording of the errors that many places raise.
#include "error_messages.h"
#include "../any/view.h"
#include "../text/format.h"
#include "buffer.h"
#include "errors.h"

void mochi_raise_index(mochi_int index, mochi_int length, bool is_string, mochi_site site) {
    mochi_raise_format(site, MOCHI_ERR_INDEX, "index %lld is out of range for a %s of %lld", (long long)index,
                       is_string ? "string" : "list", (long long)length);
}

void mochi_raise_key(const mochi_type *key_type, const void *key, mochi_site site) {
    mochi_buffer message = {0};
    mochi_buffer_add_text(&message, "key ");
    mochi_format_brief(&message, mochi_view_of(key_type, key));
    mochi_buffer_add_text(&message, " is not in the map");
    mochi_raise_buffer(site, MOCHI_ERR_INDEX, &message);
}

void mochi_raise_overflow(mochi_int left, mochi_int symbol, mochi_int right, mochi_site site) {
    mochi_raise_format(site, MOCHI_ERR_OVERFLOW,
                       "integer overflow: %lld %c %lld does not fit in 64 bits; use bigint for larger numbers",
                       (long long)left, (char)symbol, (long long)right);
}

void mochi_raise_not_byte(mochi_int number, mochi_site site) {
    mochi_raise_format(site, MOCHI_ERR_OVERFLOW, "%lld does not fit in a byte, which is from 0 to 255",
                       (long long)number);
}

void mochi_raise_division(mochi_int dividend, mochi_site site) {
    mochi_raise_format(site, MOCHI_ERR_DIVZERO, "division of %lld by zero", (long long)dividend);
}

void mochi_raise_cannot(const char *action, mochi_view view, mochi_site site) {
    mochi_buffer message = {0};
    mochi_buffer_add_format(&message, "cannot %s ", action);
    mochi_format_described(&message, view);
    mochi_raise_buffer(site, MOCHI_ERR_TYPE, &message);
}

void mochi_raise_no_member(mochi_view view, mochi_view key, mochi_site site) {
    mochi_buffer message = {0};
    mochi_format_described(&message, view);
    mochi_buffer_add_text(&message, mochi_is_kind(key, MOCHI_STRING) ? " has no field " : " has no element ");
    mochi_format_brief(&message, key);
    mochi_raise_buffer(site, MOCHI_ERR_TYPE, &message);
}

void mochi_raise_bad_text(const char *type_name, mochi_str text, mochi_site site) {
    mochi_buffer message = {0};
    mochi_buffer_add_text(&message, "cannot read ");
    mochi_format_brief(&message, (mochi_view){&mochi_str__type, &text});
    mochi_buffer_add_format(&message, " as %s", type_name);
    mochi_raise_buffer(site, MOCHI_ERR_PARSE, &message);
}

void mochi_panic(mochi_int code, mochi_str message, mochi_site site) {
    if (code >= 1 && code <= INT32_MAX) {
        mochi_raise(code, message, site);
        return;
    }
    mochi_buffer text = {0};
    mochi_buffer_add_format(&text, "the code of a panic must be from 1 to %d, not %lld: ", INT32_MAX, (long long)code);
    mochi_buffer_add_str(&text, message);
    mochi_raise_buffer(site, MOCHI_ERR_TYPE, &text);
}

static mochi_buffer messages_expectation(mochi_str source) {
    mochi_buffer message = {0};
    mochi_buffer_add_text(&message, "expect failed: ");
    mochi_buffer_add_str(&message, source);
    return message;
}

void mochi_expect_failed(mochi_str source, mochi_site site) {
    mochi_buffer message = messages_expectation(source);
    mochi_raise_buffer(site, MOCHI_ERR_ASSERT, &message);
}

void mochi_expect_failed_comparing(const mochi_type *left_type, const mochi_type *right_type, mochi_str source,
                                   const void *left, const void *right, mochi_site site) {
    mochi_buffer message = messages_expectation(source);
    mochi_buffer_add_text(&message, "\n   left: ");
    mochi_format_value(&message, left_type, left, MOCHI_STYLE_NESTED);
    mochi_buffer_add_text(&message, "\n  right: ");
    mochi_format_value(&message, right_type, right, MOCHI_STYLE_NESTED);
    mochi_raise_buffer(site, MOCHI_ERR_ASSERT, &message);
}
