// Splits text into records and cells, by RFC 4180 with any line end, and with spaces allowed around cells.
#include "../../core/buffer.h"
#include "../../core/memory.h"
#include "csv.h"

static bool record_is_space(char c, char delimiter) { return (c == ' ' || c == '\t') && c != delimiter; }
static bool record_ends_cell(char c, char delimiter) { return c == delimiter || c == '\n' || c == '\r'; }

static const char *record_skip_spaces(const char *at, const char *end, char delimiter) {
    while (at < end && record_is_space(*at, delimiter)) at++;
    return at;
}

static mochi_cell *record_add_cell(mochi_record *record) {
    if (MOCHI_UNLIKELY(record->count == record->capacity)) {
        size_t old_size = record->capacity * sizeof(mochi_cell);
        record->capacity = 2 * record->capacity + 16;
        record->cells =
            mochi_resize(record->cells, old_size, mochi_array_size(0, record->capacity, sizeof(mochi_cell)));
    }
    mochi_cell *cell = &record->cells[record->count++];
    *cell = (mochi_cell){.line = record->lines};
    return cell;
}

// Each returns where the cell ends.
MOCHI_HELPER const char *record_scan_bare(mochi_cell *cell, const char *start, const char *end, char delimiter) {
    // Eight bytes at a time, up to the first that is the delimiter or as low as a line end.
    const uint64_t ones = 0x0101010101010101;
    const char *at = start;
    for (; end - at >= 8; at += 8) {
        uint64_t word = mochi_load_word(at), others = word ^ ones * (unsigned char)delimiter;
        uint64_t ends = (((others - ones) & ~others) | ((word - ones * ('\r' + 1)) & ~word)) & ones << 7;
        if (!ends) continue;
        at += __builtin_ctzll(ends) / 8;
        break;
    }
    while (at < end && !record_ends_cell(*at, delimiter)) at++;
    cell->text = mochi_slice_between(start, at);
    if (at > start && MOCHI_UNLIKELY(*start == '\xC2' || at[-1] == '\xA0' || (unsigned char)at[-1] <= ' '))
        cell->text = mochi_slice_trim(cell->text);
    return at;
}

// Null when the quote is not closed.
static const char *record_scan_quoted(mochi_record *record, mochi_cell *cell, const char *quote, const char *end) {
    cell->is_quoted = true;
    for (const char *at = quote + 1; at < end; at++) {
        if (*at == '\r') cell->is_raw = true;
        if (*at == '\r' || (*at == '\n' && at[-1] != '\r')) record->lines++;
        if (*at != '"') continue;
        if (at + 1 == end || at[1] != '"') {
            cell->text = mochi_slice_between(quote + 1, at);
            return record_skip_spaces(at + 1, end, record->delimiter);
        }
        cell->is_raw = true;
        at++;
    }
    return NULL;
}

mochi_record_status mochi_record_scan(mochi_record *record, mochi_slice text, bool is_whole) {
    const char *at = text.bytes, *end = mochi_slice_end(text);
    char delimiter = record->delimiter;
    record->count = 0;
    record->lines = 0;
    for (;; at++) {
        mochi_cell *cell = record_add_cell(record);
        const char *start = record_skip_spaces(at, end, delimiter);
        bool is_bare = start == end || *start != '"';
        if (!is_bare) {
            at = record_scan_quoted(record, cell, start, end);
            if (!at && !is_whole) return MOCHI_RECORD_NEEDS_MORE;
            is_bare = !at || (at < end && !record_ends_cell(*at, delimiter));
            // Most programs that write tabs quote nothing, so there a cell may simply start with a quote.
            if (is_bare && delimiter != '\t') return at ? MOCHI_RECORD_AFTER_QUOTE : MOCHI_RECORD_UNCLOSED;
            if (is_bare) *cell = (mochi_cell){.line = record->lines = cell->line};
        }
        if (is_bare) at = record_scan_bare(cell, start, end, delimiter);
        if (at == end || *at == '\n' || *at == '\r') break;
    }
    if (!is_whole && (at == end || (*at == '\r' && at + 1 == end))) return MOCHI_RECORD_NEEDS_MORE;
    if (at < end) {
        record->line_end = *at;
        record->lines++;
        at += 1 + (*at == '\r' && at + 1 < end && at[1] == '\n');
    }
    record->source = mochi_slice_between(text.bytes, at);
    return MOCHI_RECORD_DONE;
}

mochi_record_status mochi_record_scan_line(mochi_record *record, mochi_slice text, bool is_whole) {
    mochi_cell line;
    const char *end = mochi_slice_end(text), *at = record_scan_bare(&line, text.bytes, end, '\n');
    if (!is_whole && end - at < 2) return MOCHI_RECORD_NEEDS_MORE;
    record->count = 0;
    record->lines = at < end;
    record->source = mochi_slice_between(text.bytes, at + (at < end) + (end - at > 1 && *at == '\r' && at[1] == '\n'));
    return MOCHI_RECORD_DONE;
}

// Where records end with CR or CR LF, so do the lines inside a cell, and those become LF.
mochi_slice mochi_cell_text(mochi_record *record, const mochi_cell *cell) {
    if (!cell->is_raw) return cell->text;
    char *start = mochi_buffer_room(&record->plain, cell->text.size), *to = start;
    for (const char *at = cell->text.bytes, *end = mochi_slice_end(cell->text); at < end; at++) {
        bool ends_line = *at == '\r' && record->line_end == '\r';
        *to++ = ends_line ? '\n' : *at;
        at += *at == '"' || (ends_line && at + 1 < end && at[1] == '\n');
    }
    return mochi_slice_between(start, to);
}

size_t mochi_record_filled(const mochi_record *record) {
    size_t filled = 0;
    for (size_t i = 0; i < record->count; i++) filled += record->cells[i].text.size > 0;
    return filled;
}

void mochi_record_free(mochi_record *record) {
    if (record->cells) mochi_free(record->cells, record->capacity * sizeof(mochi_cell));
    mochi_buffer_free(&record->plain);
}

bool mochi_is_formula(mochi_slice text) {
    while (mochi_slice_take(&text, "'")) continue;
    while (mochi_slice_take(&text, " ") || mochi_slice_take(&text, "\n")) continue;
    if (!text.size) return false;
    if (text.bytes[0] != '\xEF') return text.bytes[0] && strchr("=+-@\t\r", text.bytes[0]);
    return mochi_slice_take(&text, "\uFF1D") || mochi_slice_take(&text, "\uFF0B") ||
           mochi_slice_take(&text, "\uFF0D") || mochi_slice_take(&text, "\uFF20"); // the same signs at full width
}

bool mochi_is_total_label(mochi_slice text) {
    if (text.size < 5 || ((text.bytes[0] | 32) != 't' && (text.bytes[0] | 32) != 'g')) return false;
    mochi_slice_take_last(&text, ":");
    return mochi_slice_is_among(text, "total|totals|grand total");
}

bool mochi_is_note_label(mochi_slice text) {
    char initial = text.size < 5 ? 0 : (char)(*text.bytes | 32);
    if (initial != 's' && initial != 'n' && initial != 'd' && initial != (char)0xE2) return false;
    const char *colon = memchr(text.bytes, ':', text.size);
    return mochi_slice_take(&text, "©") || (colon && mochi_slice_is_among(mochi_slice_between(text.bytes, colon),
                                                                          "source|sources|data source|note|notes"));
}

bool mochi_is_comment(mochi_slice line) {
    return mochi_slice_take(&line, "#") && (!line.size || strchr(" #\r\n", *line.bytes));
}
