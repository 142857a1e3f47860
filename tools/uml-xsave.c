/*
 * with-sctp preloads this into User-Mode Linux on a CPU with AMX.
 *
 * UML 6.1 keeps a process's floating-point registers in a buffer of 2,696 octets. The host takes
 * only a whole XSAVE area, which AMX makes larger, so the guest dies at its first process. The guest
 * never uses the AMX registers, and so zeros can stand for the rest of the area.
 */
#define _GNU_SOURCE
#include <cpuid.h>
#include <dlfcn.h>
#include <elf.h>
#include <stdarg.h>
#include <string.h>
#include <sys/ptrace.h>
#include <sys/uio.h>

/* Not on the stack, as that of the guest's kernel is small. The guest has one CPU. */
static char area[1 << 16];
static size_t area_size;
static long (*host_ptrace)(enum __ptrace_request, ...);

__attribute__((constructor)) static void prepare(void) {
  unsigned eax, size, ecx, edx;
  __cpuid_count(0xD, 0, eax, size, ecx, edx);
  area_size = size <= sizeof area ? size : 0;
  host_ptrace = dlsym(RTLD_NEXT, "ptrace");
}

long ptrace(enum __ptrace_request request, ...) {
  va_list arguments;
  va_start(arguments, request);
  pid_t pid = va_arg(arguments, pid_t);
  void *address = va_arg(arguments, void *);
  void *data = va_arg(arguments, void *);
  va_end(arguments);

  struct iovec whole = {area, area_size};
  if (request == PTRACE_SETREGSET && (unsigned)(long)address == NT_X86_XSTATE) {
    const struct iovec *part = data;
    if (part->iov_len < area_size) {
      memcpy(area, part->iov_base, part->iov_len);
      data = &whole;
    }
  }
  return host_ptrace(request, pid, address, data);
}
