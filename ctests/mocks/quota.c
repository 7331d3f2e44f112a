/* Preloaded: the process is at the root of a version 2 cgroup whose files are those of the working folder. */
#define _GNU_SOURCE 1
#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

static const char *in_place_of(const char *path) {
    if (!strcmp(path, "/proc/self/cgroup")) {
        FILE *file = fopen("cgroup", "w");
        fputs("0::/\n", file);
        fclose(file);
        return "cgroup";
    }
    if (strncmp(path, "/sys/fs/cgroup", strlen("/sys/fs/cgroup"))) return path;
    return strstr(path, "cpu.max") ? "cpu.max" : ".";
}

int open64(const char *path, int flags, int mode) {
    int (*real)(const char *, int, int) = dlsym(RTLD_NEXT, "open64");
    return real(in_place_of(path), flags, mode);
}

int statx(int folder, const char *path, int flags, unsigned mask, void *result) {
    int (*real)(int, const char *, int, unsigned, void *) = dlsym(RTLD_NEXT, "statx");
    return real(folder, path ? in_place_of(path) : path, flags, mask, result);
}
