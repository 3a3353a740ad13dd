// The part of libcurl's binary interface that we use. Stating it here lets Mochi and its programs build without
// libcurl, which is loaded when a program first sends a request.
#ifndef MOCHI_HOST_CURL_H
#define MOCHI_HOST_CURL_H

enum {
    MOCHI_CURLOPT_NOBODY = 44,
    MOCHI_CURLOPT_FRESH_CONNECT = 74,
    MOCHI_CURLOPT_NOSIGNAL = 99,
    MOCHI_CURLOPT_TIMEOUT_MS = 155,
    MOCHI_CURLOPT_PROTOCOLS = 181,
    MOCHI_CURLOPT_SUPPRESS_CONNECT_HEADERS = 265,
    MOCHI_CURLOPT_WRITEDATA = 10001,
    MOCHI_CURLOPT_URL = 10002,
    MOCHI_CURLOPT_ERRORBUFFER = 10010,
    MOCHI_CURLOPT_POSTFIELDS = 10015,
    MOCHI_CURLOPT_USERAGENT = 10018,
    MOCHI_CURLOPT_HTTPHEADER = 10023,
    MOCHI_CURLOPT_HEADERDATA = 10029,
    MOCHI_CURLOPT_CUSTOMREQUEST = 10036,
    MOCHI_CURLOPT_CAINFO = 10065,
    MOCHI_CURLOPT_ACCEPT_ENCODING = 10102,
    MOCHI_CURLOPT_WRITEFUNCTION = 20011,
    MOCHI_CURLOPT_HEADERFUNCTION = 20079,
    MOCHI_CURLOPT_POSTFIELDSIZE_LARGE = 30120,
    MOCHI_CURLINFO_REDIRECT_URL = 0x10001F,
    MOCHI_CURLINFO_RESPONSE_CODE = 0x200002,
    MOCHI_CURLINFO_RETRY_AFTER = 0x600039,
    MOCHI_CURLPROTO_HTTP = 1,
    MOCHI_CURLPROTO_HTTPS = 2,
    MOCHI_CURLE_WRITE_ERROR = 23,
    MOCHI_CURL_ERROR_SIZE = 256,
};

typedef struct {
    void *(*easy_init)(void);
    void (*easy_reset)(void *session);
    int (*easy_setopt)(void *session, int option, ...);
    int (*easy_perform)(void *session);
    int (*easy_getinfo)(void *session, int info, ...);
    const char *(*easy_strerror)(int code);
    void *(*slist_append)(void *list, const char *text);
    void (*slist_free_all)(void *list);
} mochi_curl;

#endif
