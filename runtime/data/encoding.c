#include "encoding.h"

const char *mochi_encoding_marked(mochi_slice start, size_t *mark_size) {
    static const struct {
        mochi_slice mark;
        const char *name;
    } marks[] = {
        {{"\xEF\xBB\xBF", 3}, "UTF-8"}, {{"\xFF\xFE\0\0", 4}, "UTF-32LE"}, {{"\0\0\xFE\xFF", 4}, "UTF-32BE"},
        {{"\xFF\xFE", 2}, "UTF-16LE"},  {{"\xFE\xFF", 2}, "UTF-16BE"},
    };
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++) {
        *mark_size = marks[i].mark.size;
        if (start.size >= *mark_size && memcmp(start.bytes, marks[i].mark.bytes, *mark_size) == 0) return marks[i].name;
    }
    *mark_size = 0;
    if (start.size < 4) return NULL;
    const char *b = start.bytes;
    if (b[0] && !b[1] && b[2] && !b[3]) return "UTF-16LE";
    return !b[0] && b[1] && !b[2] && b[3] ? "UTF-16BE" : NULL;
}

size_t mochi_prefix_of_ascii(mochi_slice bytes) {
    size_t size = 0;
    for (uint64_t words[4]; size + sizeof words <= bytes.size; size += sizeof words) {
        memcpy(words, bytes.bytes + size, sizeof words);
        if ((words[0] | words[1] | words[2] | words[3]) & 0x8080808080808080u) break;
    }
    while (size < bytes.size && !(bytes.bytes[size] & 0x80)) size++;
    return size;
}

// The size of the well-formed sequence of several bytes that starts here, or 0.
static size_t encoding_sequence_size(const unsigned char *at, size_t left) {
    size_t size = at[0] < 0xC2 || at[0] > 0xF4 ? 0 : at[0] < 0xE0 ? 2 : at[0] < 0xF0 ? 3 : 4;
    if (!size || size > left) return 0;
    unsigned least = at[0] == 0xE0 ? 0xA0 : at[0] == 0xF0 ? 0x90 : 0x80;
    unsigned most = at[0] == 0xED ? 0x9F : at[0] == 0xF4 ? 0x8F : 0xBF;
    if (at[1] < least || at[1] > most) return 0;
    for (size_t i = 2; i < size; i++)
        if ((at[i] & 0xC0) != 0x80) return 0;
    return size;
}

size_t mochi_prefix_of_utf8(mochi_slice bytes) {
    for (size_t at = 0;;) {
        at += mochi_prefix_of_ascii((mochi_slice){bytes.bytes + at, bytes.size - at});
        size_t size =
            at < bytes.size ? encoding_sequence_size((const unsigned char *)bytes.bytes + at, bytes.size - at) : 0;
        if (!size) return at;
        at += size;
    }
}

// These name bytes of Windows-1252.
static bool encoding_is_letter(char byte) {
    unsigned char c = byte;
    return mochi_byte_is_letter(byte) || (c >= 0xC0 && c != 0xD7 && c != 0xF7) ||
           (c && strchr("\x8A\x8C\x8E\x9A\x9C\x9E\x9F", c));
}
static bool encoding_is_undefined(char c) { return strchr("\x81\x8D\x8F\x90\x9D", c); }
static bool encoding_is_rare_sign(char c) { return strchr("\x83\x86\x87\x88\x89\x98\xA4\xA6\xA8\xAC\xAF\xB6\xB8", c); }
static bool encoding_joins_words(char c) {
    return strchr("\x85\x91\x92\x96\x97\x99\xA0\xAD\xAE\xB0\xB4\xB7\xBA\xD7", c);
}

// Text in another code page, or in UTF-8, shows in Windows-1252 as long runs of accented letters or of symbols, or as
// signs inside words. `run` is all of a stretch of bytes that are not ASCII, between the two others.
static bool encoding_is_western(mochi_slice run, char before, char after) {
    size_t letters = 0, symbols = 0;
    for (size_t i = 0; i < run.size; i++) {
        const unsigned char *at = (const unsigned char *)run.bytes + i;
        char c = run.bytes[i], left = i ? run.bytes[i - 1] : before,
             right = i + 1 < run.size ? run.bytes[i + 1] : after;
        bool is_utf8 = (*at <= 0xC5 || *at == 0xE2) && encoding_sequence_size(at, run.size - i);
        if (is_utf8 || encoding_is_undefined(c) || (run.size > 1 && encoding_is_rare_sign(c))) return false;
        symbols += *at > 0xA0 && *at < 0xC0 && *at != 0xAB && *at != 0xBB && c != left; // not quotes, nor a rule
        if (encoding_is_letter(c))
            letters++;
        else if (encoding_is_letter(left) && encoding_is_letter(right) && !encoding_joins_words(c))
            return false;
    }
    bool is_in_latin_word = mochi_byte_is_letter(before) || mochi_byte_is_letter(after);
    return symbols <= 2 && letters <= (is_in_latin_word ? 4 : 2) && (letters < 2 || run.size <= 5);
}

size_t mochi_prefix_of_western(mochi_slice bytes) {
    for (size_t start = 0;;) {
        start += mochi_prefix_of_ascii((mochi_slice){bytes.bytes + start, bytes.size - start});
        size_t end = start;
        while (end < bytes.size && bytes.bytes[end] & 0x80) end++;
        char before = start ? bytes.bytes[start - 1] : ' ', after = end < bytes.size ? bytes.bytes[end] : ' ';
        if (end == start || !encoding_is_western((mochi_slice){bytes.bytes + start, end - start}, before, after))
            return start;
        start = end;
    }
}

static bool encoding_is_small_letter(char c) { return c >= 'a' && c <= 'z'; }

// As in "don’t" and "l’eau".
static bool encoding_is_apostrophe(mochi_slice bytes, size_t at) {
    size_t start = at, end = at + 1;
    while (start && mochi_byte_is_letter(bytes.bytes[start - 1])) start--;
    while (end < bytes.size && mochi_byte_is_letter(bytes.bytes[end])) end++;
    return mochi_slice_is_among((mochi_slice){bytes.bytes + start, at - start},
                                "|c|d|j|l|m|n|o|s|t|qu|all|dell|nell") ||
           mochi_slice_is_among((mochi_slice){bytes.bytes + at + 1, end - at - 1}, "|s|t|d|m|ll|re|ve");
}

// Mac Roman has its small letters where Windows-1252 has signs and a few capitals, and its quotes where that has
// capitals. So a word shows it by one of those in its middle or at its end.
bool mochi_may_be_mac_roman(mochi_slice bytes) {
    bool is_doubtful = false, has_mac_lines = mochi_slice_has(bytes, '\r') && !mochi_slice_has(bytes, '\n');
    for (size_t i = 0; i < bytes.size; i++) {
        unsigned char c = bytes.bytes[i];
        if (c < 0x80) continue;
        char left = i ? bytes.bytes[i - 1] : ' ', right = i + 1 < bytes.size ? bytes.bytes[i + 1] : ' ';
        bool follows = mochi_byte_is_letter(left), precedes = encoding_is_small_letter(right);
        if (c >= 0xDF && (follows || precedes) && !(c >= 0xE5 && c <= 0xF4 && !follows)) return false;
        if (c == 0x93 && !follows && mochi_byte_is_letter(right)) return false;
        bool is_capital = strchr("\x8A\x8C\x8E\x9F", c) || (c >= 0xC0 && c < 0xDF && c != 0xD7);
        if (is_capital)
            is_doubtful |= encoding_is_small_letter(left) || (follows && precedes);
        else if (c == 0x92)
            is_doubtful |= !encoding_is_apostrophe(bytes, i);
        else if (strchr("\x96\x97\x9A\x9C", c))
            is_doubtful |= follows && (precedes || (c == 0x97 && right != ' ' && !mochi_byte_is_letter(right)));
        else if (strchr("\x80\x83\x85\x86", c))
            is_doubtful |= !follows && precedes;
        else if (strchr("\x87\x88\x89\x8B\x91\x95\x98\x9B\x9E", c))
            is_doubtful |= follows;
        is_doubtful |= c == 0x88 || c == 0x98; // accents that stand alone
        is_doubtful |= has_mac_lines && c < 0xA0 && (follows || precedes);
    }
    return is_doubtful;
}

mochi_int mochi_count_line_ends(mochi_slice text) {
    mochi_int count = 0;
    for (size_t i = 0; i < text.size; i++)
        count += text.bytes[i] == '\r' || (text.bytes[i] == '\n' && !(i && text.bytes[i - 1] == '\r'));
    return count;
}
