/* Sorts 16 pairs of which the last is unmapped, and unwinds from the fault. */
#define _GNU_SOURCE
#include <execinfo.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#include "kept.h"

static void* return_address;

static void report(int signal_number) {
  void* frames[16];
  (void)signal_number;
  for (int i = backtrace(frames, 16); i-- > 0;) {
    if (frames[i] == return_address) puts("reached the caller");
  }
  _exit(fflush(stdout));
}

__attribute__((noinline)) static int sort_past_the_end(void) {
  const size_t page = (size_t)sysconf(_SC_PAGESIZE);
  char* const memory =
      mmap(NULL, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  mprotect(memory + page, page, PROT_NONE);
  return_address = __builtin_return_address(0);
  kept_sort_kv64((kept_kv64*)(void*)(memory + page) - 15, 16);
  return 1;
}

int main(void) {
  struct sigaction action = {.sa_flags = 0};
  action.sa_handler = report;
  sigaction(SIGSEGV, &action, NULL);
  return sort_past_the_end() + 1;
}
