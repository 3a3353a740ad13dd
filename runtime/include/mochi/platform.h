// Which system the code is compiled for. Only os/ asks, and mochi/trace.h for the sake of generated code.
#ifndef MOCHI_PLATFORM_H
#define MOCHI_PLATFORM_H

#ifdef _WIN32
#define MOCHI_OS_WINDOWS 1
#define MOCHI_OS_POSIX 0
#else
#define MOCHI_OS_WINDOWS 0
#define MOCHI_OS_POSIX 1
#endif

// WASI counts as POSIX without processes, signals, libraries or owners of files.
#ifdef __wasi__
#define MOCHI_OS_WASI 1
#else
#define MOCHI_OS_WASI 0
#endif

// How a user gets a library that a program loads.
#if MOCHI_OS_WINDOWS
#define MOCHI_OS_HOW_TO_GET(debian, homebrew, dll) "Put " dll " beside the program"
#elif defined(__APPLE__)
#define MOCHI_OS_HOW_TO_GET(debian, homebrew, dll) "With Homebrew: brew install " homebrew
#else
#define MOCHI_OS_HOW_TO_GET(debian, homebrew, dll) "On Debian or Ubuntu: apt-get install " debian
#endif

// A chain of calls needs ELF sections, and a frame that starts with its caller's frame and the return address.
#if defined(__linux__) && (defined(__x86_64__) || (defined(__aarch64__) && !defined(__TINYC__)))
#define MOCHI_CAN_TRACE 1
#else
#define MOCHI_CAN_TRACE 0
#endif

#endif
