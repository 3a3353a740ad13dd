#include "handle.h"

#include <string.h>

typedef struct {
    mochi_env header;
    mochi_handle_closer *close;
    size_t size;
    uint64_t content[];
} Handle;

static void handle_call(mochi_env *env) { (void)env; }

static void handle_destroy(void *env) {
    Handle *handle = env;
    handle->close(handle->content);
    mochi_free(handle, sizeof *handle + handle->size);
}

mochi_closure mochi_handle_new(size_t size, mochi_handle_closer *close) {
    Handle *handle = mochi_alloc(sizeof *handle + size);
    *handle = (Handle){{.count = 1, .destroy = handle_destroy}, close, size};
    memset(handle->content, 0, size);
    return (mochi_closure){(void (*)(void))handle_call, &handle->header};
}

void *mochi_handle_content(mochi_closure handle, mochi_handle_closer *close) {
    Handle *held = (Handle *)handle.env;
    return handle.code == (void (*)(void))handle_call && held->close == close ? held->content : NULL;
}
