/* As much of mmap as the core tests need for their guard pages, on Windows. */
#ifndef PM_TESTS_WINDOWS_MMAN_H
#define PM_TESTS_WINDOWS_MMAN_H

#include <windows.h>

enum { PROT_NONE, PROT_READ, PROT_WRITE };

#define MAP_FAILED NULL
#define sysconf(name) 4096
#define mmap(at, size, ...) VirtualAlloc(at, size, MEM_RESERVE | MEM_COMMIT, PAGE_NOACCESS)
#define munmap(at, size) VirtualFree(at, 0, MEM_RELEASE)

static inline int mprotect(void *at, size_t size, int access)
{
    DWORD before;
    return !VirtualProtect(at, size, access & PROT_WRITE ? PAGE_READWRITE : PAGE_READONLY, &before);
}

#endif
