/* What the test programs share. A failed check names its line and ends the program. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>

#define CHECK(condition) \
    do { \
        if (!(condition)) { \
            fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, __LINE__, #condition); \
            exit(1); \
        } \
    } while (0)

#define EXPECT(expected, call) \
    do { \
        unsigned long got = (unsigned long)(call); \
        if (got != (unsigned long)(expected)) { \
            fprintf(stderr, "%s:%d: %s gave %#lx, not %s\n", __FILE__, __LINE__, #call, got, #expected); \
            exit(1); \
        } \
    } while (0)

static inline size_t read_file(const char *path, void *buffer, size_t capacity) {
    FILE *file = fopen(path, "rb");
    CHECK(file);
    size_t length = fread(buffer, 1, capacity, file);
    fclose(file);
    return length;
}

static inline void write_file(const char *path, const void *bytes, size_t length) {
    FILE *file = fopen(path, "wb");
    CHECK(file && fwrite(bytes, 1, length, file) == length && fclose(file) == 0);
}

static inline void *exported(HMODULE library, const char *name) {
    CHECK(library);
    void *function = (void *)GetProcAddress(library, name);
    CHECK(function);
    return function;
}
