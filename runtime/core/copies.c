// `--copies`: adds up what each line copies, and reports the largest when the program ends.
#include "copies.h"

#include "../host/streams.h"
#include "errors.h"
#include "memory.h"
#include "process.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { COPIES_KEEPERS = 4096, COPIES_SHOWN = 10, COPIES_PLACE_SIZE = 512 };

typedef struct {
    mochi_site site;
    uint64_t count, bytes, keeper_bytes;
    mochi_str keeper; // of its largest copy that had one; a constant
} copies_line;

// None of this is on the counted heap, which it would disturb.
struct mochi_copies {
    copies_line *lines; // by site
    size_t line_count;
    struct {
        const void *object;
        mochi_str name, other;
    } keepers[COPIES_KEEPERS];
};

static size_t copies_slot(const void *object) { return mochi_hash_mix(0, (uintptr_t)object) % COPIES_KEEPERS; }

static void copies_add(const void *shared, size_t bytes) {
    if (!mochi_task.copying_site) return;
    MOCHI_HOLD(mochi_process.locks.copies);
    struct mochi_copies *copies = mochi_process.copies;
    mochi_site site = mochi_task.copying_site;
    if (!bytes || !copies) return;
    if (site >= copies->line_count) {
        size_t count = 2 * (size_t)site;
        copies_line *lines = realloc(copies->lines, count * sizeof *lines);
        if (!lines) mochi_out_of_memory();
        memset(lines + copies->line_count, 0, (count - copies->line_count) * sizeof *lines);
        copies->lines = lines;
        copies->line_count = count;
    }
    copies_line *line = &copies->lines[site];
    line->site = site;
    line->count++;
    line->bytes += bytes;
    size_t slot = copies_slot(shared);
    if (!shared || copies->keepers[slot].object != shared) return;
    mochi_str keeper = copies->keepers[slot].name;
    if (keeper == MOCHI_EMPTY_STR || keeper == mochi_task.changed_variable) keeper = copies->keepers[slot].other;
    if (bytes >= line->keeper_bytes && keeper != MOCHI_EMPTY_STR) line->keeper = keeper, line->keeper_bytes = bytes;
    copies->keepers[slot].object = NULL;
}

static int copies_compare(const void *a, const void *b) {
    const copies_line *left = a, *right = b;
    return left->bytes != right->bytes ? (left->bytes < right->bytes) - (left->bytes > right->bytes)
                                       : (int)left->site - (int)right->site;
}

// Adds the later sites of its line to one, and leaves them empty.
static void copies_gather(copies_line *line, const copies_line *end) {
    mochi_place place = mochi_place_of(line->site);
    for (copies_line *other = line + 1; other < end && other->count; other++) {
        mochi_place there = other->bytes ? mochi_place_of(other->site) : (mochi_place){0};
        if (there.file != place.file || there.line != place.line) continue;
        line->count += other->count;
        line->bytes += other->bytes;
        if (!line->keeper) line->keeper = other->keeper;
        other->bytes = 0;
    }
}

static void copies_report(void) {
    MOCHI_HOLD(mochi_process.locks.copies);
    struct mochi_copies *copies = mochi_process.copies;
    copies_line *lines = copies->lines, *end = lines;
    mochi_task.copying_site = 0;
    mochi_process.copies = NULL;
    if (lines) qsort(lines, copies->line_count, sizeof *lines, copies_compare);
    while (end && end < lines + copies->line_count && end->count) end++;
    for (copies_line *line = lines; line < end; line++)
        if (line->bytes) copies_gather(line, end);
    if (lines) qsort(lines, (size_t)(end - lines), sizeof *lines, copies_compare);

    mochi_buffer report = {0};
    mochi_buffer_add_text(&report, lines ? "      copies           bytes  line\n" : "nothing was copied\n");
    for (copies_line *line = lines; line < end && line < lines + COPIES_SHOWN && line->bytes; line++) {
        mochi_place place = mochi_place_of(line->site);
        mochi_buffer_add_format(&report, "%12llu %15llu  %s:%lu", (unsigned long long)line->count,
                                (unsigned long long)line->bytes, place.file, place.line);
        if (line->keeper)
            mochi_buffer_add_format(&report, ", while `%.*s` still held the old value",
                                    (int)MOCHI_STR_SIZE(line->keeper), mochi_str_bytes(&line->keeper));
        mochi_buffer_add_char(&report, '\n');
    }
    mochi_write_error(mochi_buffer_text(&report));
    mochi_buffer_free(&report);
    free(lines);
    free(copies);
}

void mochi_copies_start(void) {
    if (!(mochi_process.copies = calloc(1, sizeof *mochi_process.copies))) mochi_out_of_memory();
    mochi_process.on_copy = copies_add;
    mochi_at_exit(copies_report);
}

void mochi_copies_at(mochi_site site, mochi_str changed) {
    mochi_task.copying_site = site;
    mochi_task.changed_variable = changed;
}

void mochi_copies_kept_by(const mochi_type *type, const void *value, mochi_str name, mochi_str other) {
    if (type->kind == MOCHI_RECORD || type->kind == MOCHI_ANONYMOUS_RECORD) {
        for (uint32_t i = 0; i < type->count; i++)
            mochi_copies_kept_by(type->fields[i].type, (const char *)value + type->fields[i].offset, name, other);
    } else if (type->kind == MOCHI_STRING || (type->kind >= MOCHI_LIST && type->kind <= MOCHI_SET)) {
        const void *object = *(const void *const *)value;
        MOCHI_HOLD(mochi_process.locks.copies);
        if (!mochi_process.copies) return;
        mochi_process.copies->keepers[copies_slot(object)].object = object;
        mochi_process.copies->keepers[copies_slot(object)].name = name;
        mochi_process.copies->keepers[copies_slot(object)].other = other;
    }
}
