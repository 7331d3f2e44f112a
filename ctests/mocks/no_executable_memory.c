/* Preloaded: a system that lets no page become executable. */
#include <errno.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

int mprotect(void *start, size_t bytes, int protection) {
    if (!(protection & PROT_EXEC)) return syscall(SYS_mprotect, start, bytes, protection);
    errno = EACCES;
    return -1;
}
