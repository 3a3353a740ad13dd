// Makes a value fit to cross to another task, by marking the objects that both may then reach; see MOCHI_SHARED.
#include "../any/view.h"
#include "../collections/lists.h"
#include "../collections/maps.h"
#include "../core/values.h"
#include "../text/strings.h"
#include "tasks.h"

#include <string.h>

// Past this depth a part waits on a stack, so that a chain of any length is walked.
enum { SHARE_DEEPEST = 200 };

typedef struct {
    mochi_share_mode mode;
    const mochi_type *type;
    const void *value;
} SharePart;

enum { SHARE_OWNERS = MOCHI_SHARED - 1 };

// A count that is not plain is shared, or that of a list's view, or both.
void mochi_count_up(uint32_t *count) {
    if (MOCHI_PEEK(*count) & MOCHI_SHARED)
        __atomic_add_fetch(count, 1, __ATOMIC_RELAXED);
    else
        ++*count;
}

bool mochi_count_down(uint32_t *count) {
    if (!(MOCHI_PEEK(*count) & MOCHI_SHARED)) return !(--*count & SHARE_OWNERS);
    if (__atomic_sub_fetch(count, 1, __ATOMIC_ACQ_REL) & SHARE_OWNERS) return false;
    *count &= ~MOCHI_SHARED;
    return true;
}

void mochi_reclaim(uint32_t *count) {
    if ((__atomic_load_n(count, __ATOMIC_ACQUIRE) & ~MOCHI_LIST_VIEW) == MOCHI_SHARED + 1) *count &= ~MOCHI_SHARED;
}

// Is false when what the object holds needs no visit. Otherwise it sets the mode for that.
static bool share_enter(mochi_sharing *sharing, void *object) {
    uint32_t *count = object, old = object && !((uintptr_t)object & 1) ? MOCHI_PEEK(*count) : 0;
    if (!old || old & MOCHI_SHARED) return false;
    if (sharing->mode == MOCHI_SHARE_MOVE && (old & SHARE_OWNERS) != 1) sharing->mode = MOCHI_SHARE_MARK;
    if (sharing->mode != MOCHI_SHARE_MOVE) *count = sharing->mode == MOCHI_SHARE_MARK ? old | MOCHI_SHARED : 0;
    return true;
}

static void share_text(mochi_sharing *sharing, mochi_str s) {
    if (!share_enter(sharing, MOCHI_STR_TEXT(s))) return;
    mochi_text *text = MOCHI_STR_TEXT(s);
    if (sharing->mode != MOCHI_SHARE_MOVE && text->size != text->length) mochi_text_stamp(text);
    if (mochi_str_whole(s) != s) share_text(sharing, mochi_str_whole(s));
}

static void share_list(mochi_sharing *sharing, const mochi_type *element, mochi_list *list) {
    mochi_list *whole = list ? mochi_list_whole(list) : NULL;
    if (!share_enter(sharing, list) || (whole != list && !share_enter(sharing, whole)) || !element->retain) return;
    for (mochi_int i = 0; i < whole->length; i++)
        mochi_share_part(sharing, element, mochi_list_item(element, whole, i));
}

// Its order is forgotten, since a copy of the map may hold the same list.
static void share_map(mochi_sharing *sharing, const mochi_type *type, mochi_map *map) {
    if (!share_enter(sharing, map)) return;
    mochi_map_forget_order(map);
    bool has_values = type->kind != MOCHI_SET && type->element->retain;
    if (!has_values && !type->key->retain) return;
    for (mochi_int slot = -1; (slot = mochi_map_next(map, slot)) >= 0;) {
        mochi_share_part(sharing, type->key, mochi_map_slot(type, map, slot));
        if (has_values) mochi_share_part(sharing, type->element, mochi_map_slot(type, map, slot) + type->value_offset);
    }
}

static void share_fields(mochi_sharing *sharing, const mochi_field *fields, uint32_t count, const char *base) {
    for (uint32_t i = 0; i < count; i++) mochi_share_part(sharing, fields[i].type, base + fields[i].offset);
}

static void *share_pointer_at(const void *value) {
    void *pointer;
    memcpy(&pointer, value, sizeof pointer);
    return pointer;
}

static void share_variant(mochi_sharing *sharing, const mochi_type *type, const void *value) {
    if (type->form == MOCHI_FORM_BOXED && !share_enter(sharing, share_pointer_at(value))) return;
    const mochi_variant *variant = &type->variants[mochi_variant_index(type, value)];
    share_fields(sharing, variant->fields, variant->field_count, mochi_variant_fields(type, value));
}

static void share_any(mochi_sharing *sharing, const mochi_value *value) {
    if (!value->type) return;
    bool is_boxed = value->type->size > sizeof value->bits;
    if (is_boxed && !share_enter(sharing, (void *)(uintptr_t)value->bits)) return;
    mochi_share_part(sharing, value->type, mochi_any_view(value).at);
}

static void share_error(mochi_sharing *sharing, mochi_error *error) {
    if (!share_enter(sharing, error)) return;
    mochi_share_part(sharing, &mochi_str__type, &error->message);
    mochi_share_part(sharing, &mochi_error__type, &error->cause);
}

static void share_environment(mochi_sharing *sharing, mochi_env *env) {
    if (share_enter(sharing, env) && env->share) env->share(env, sharing);
}

void mochi_share_part(mochi_sharing *sharing, const mochi_type *type, const void *value) {
    if (!type->retain) return;
    if (sharing->depth == SHARE_DEEPEST) {
        mochi_buffer_add(sharing->waiting, &(SharePart){sharing->mode, type, value}, sizeof(SharePart));
        return;
    }
    mochi_sharing inner = {sharing->mode, sharing->depth + 1, sharing->waiting};
    switch (type->kind) {
    case MOCHI_BIGINT:
    case MOCHI_BIGRAT: share_enter(&inner, (void *)(uintptr_t)mochi_load_word(value)); break;
    case MOCHI_STRING: share_text(&inner, mochi_load_word(value)); break;
    case MOCHI_ERROR: share_error(&inner, share_pointer_at(value)); break;
    case MOCHI_ANY: share_any(&inner, value); break;
    case MOCHI_LIST: share_list(&inner, type->element, share_pointer_at(value)); break;
    case MOCHI_MAP:
    case MOCHI_OMAP:
    case MOCHI_SET: share_map(&inner, type, share_pointer_at(value)); break;
    case MOCHI_RECORD:
    case MOCHI_ANONYMOUS_RECORD: share_fields(&inner, type->fields, type->count, value); break;
    case MOCHI_OPTIONAL:
    case MOCHI_SUM: share_variant(&inner, type, value); break;
    case MOCHI_FUNCTION: share_environment(&inner, ((const mochi_closure *)value)->env); break;
    case MOCHI_UNIT:
    case MOCHI_BOOL:
    case MOCHI_INT:
    case MOCHI_FLOAT:
    case MOCHI_TIME:
    case MOCHI_DURATION:
    case MOCHI_BYTE: break;
    }
}

static void share_waiting(mochi_buffer *waiting) {
    while (waiting->size) {
        SharePart part;
        waiting->size -= sizeof part;
        memcpy(&part, waiting->bytes + waiting->size, sizeof part);
        mochi_share_part(&(mochi_sharing){part.mode, 0, waiting}, part.type, part.value);
    }
    mochi_buffer_free(waiting);
}

static void share_all(SharePart part) {
    mochi_buffer waiting = {0};
    mochi_share_part(&(mochi_sharing){part.mode, 0, &waiting}, part.type, part.value);
    share_waiting(&waiting);
}

void mochi_share_closure_to_move(mochi_closure closure) {
    mochi_buffer waiting = {0};
    share_environment(&(mochi_sharing){MOCHI_SHARE_MOVE, 0, &waiting}, closure.env);
    share_waiting(&waiting);
}

void mochi_share(const mochi_type *type, const void *value) {
    if (type->retain) share_all((SharePart){MOCHI_SHARE_MARK, type, value});
}

void mochi_share_to_move(const mochi_type *type, const void *value) {
    if (type->retain) share_all((SharePart){MOCHI_SHARE_MOVE, type, value});
}

// It lives to the end anyway, and tasks that read static data do not fight over its counts. Where leaks are looked
// for, it must be freed in the end.
void mochi_task_publish(const mochi_type *type, const void *value) {
    share_all(
        (SharePart){mochi_checks_heap || !MOCHI_IS_SMALL(0) ? MOCHI_SHARE_MARK : MOCHI_SHARE_FREEZE, type, value});
}
