/* plugin_host LIBRARY: loads it, sorts, forks and unloads it, over and over. */
#define _POSIX_C_SOURCE 200809L
#include <dlfcn.h>
#include <jitsort/jitsort.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static int count_lines(const char* path, const char* with) {
  char line[512];
  int count = 0;
  FILE* file = fopen(path, "r");
  while (fgets(line, sizeof line, file) != NULL) count += strstr(line, with) != NULL;
  fclose(file);
  return count;
}

static int fail(const char* what) {
  puts(what);
  return 1;
}

int main(int argc, char** argv) {
  int mappings = 0;
  const int descriptor = dup(0);
  close(descriptor);
  for (int round = 0; argc == 2 && round < 50; ++round) {
    const int anonymous_code = count_lines("/proc/self/maps", "r-xp 00000000 00:00 0");
    void* const library = dlopen(argv[1], RTLD_NOW);
    if (library == NULL) return fail(dlerror());
    if (count_lines("/proc/self/maps", "r-xp 00000000 00:00 0") != anonymous_code)
      return fail("loading generated code");

    jitsort_status (*sort)(void*, size_t, jitsort_type, jitsort_flags) = NULL;
    void* const symbol = dlsym(library, "jitsort_sort");
    memcpy(&sort, &symbol, sizeof sort);
    int keys[] = {3, 1, 2};
    if (sort(keys, 3, JITSORT_I32, JITSORT_ASCENDING) != JITSORT_OK || keys[0] != 1)
      return fail("not sorted");
    dlclose(library);

    /* The fork handlers must not have been left dangling. */
    int status = 0;
    if (fork() == 0) _exit(0);
    if (wait(&status) < 0 || status != 0) return fail("a fork failed");
    if (round == 1) mappings = count_lines("/proc/self/maps", "-");
  }
  if (count_lines("/proc/self/maps", "-") != mappings) return fail("mappings leak");
  if (dup(0) != descriptor) return fail("descriptors leak");
  puts("ok");
  return 0;
}
