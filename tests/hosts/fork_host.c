/* fork_host LIBRARY early|late: forks while another thread makes the process's first jitsort call,
 * and has the child sort. The library is loaded before the fork begins, or during it. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <jitsort/jitsort.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static const char* library_path;
static jitsort_status (*init)(const jitsort_options*);
static jitsort_status (*sort)(void*, size_t, jitsort_type, jitsort_flags);
static jitsort_status (*get_info)(jitsort_info*);
static sem_t fork_has_begun, lock_is_held;

static void look_up(void* function, const char* name) {
  void* const symbol = dlsym(dlopen(library_path, RTLD_NOW), name);
  memcpy(function, &symbol, sizeof symbol);
}

static void load(void) {
  look_up(&init, "jitsort_init");
  look_up(&sort, "jitsort_sort");
  look_up(&get_info, "jitsort_get_info");
}

static void linger(jitsort_type type, size_t done, size_t total, void* user) {
  (void)type, (void)total, (void)user;
  if (done != 1) return;
  sem_post(&lock_is_held);
  usleep(200000);
}

static void* make_first_call(void* unused) {
  const jitsort_type type = JITSORT_U32;
  jitsort_options options = JITSORT_OPTIONS_INIT;
  options.isa = "portable";
  options.types = &type;
  options.type_count = 1;
  options.effort = JITSORT_EFFORT_ESTIMATE;
  options.progress = linger;
  sem_wait(&fork_has_begun);
  if (init == NULL) load();
  init(&options);
  return unused;
}

static void prepare(void) {
  sem_post(&fork_has_begun);
  sem_wait(&lock_is_held);
}

static int sort_in_child(void) {
  static jitsort_info info;
  double keys[] = {3, 1, 2};
  alarm(20);
  info.struct_size = sizeof info;
  if (sort(keys, 3, JITSORT_F64, 0) != JITSORT_OK || get_info(&info) != JITSORT_OK) return 1;
  printf("%g %g %g, %s\n", keys[0], keys[1], keys[2], info.isa_reason);
  return fflush(stdout);
}

int main(int argc, char** argv) {
  pthread_t thread;
  int status = 0;
  if (argc != 3) return 2;
  library_path = argv[1];
  if (strcmp(argv[2], "early") == 0) load();
  sem_init(&fork_has_begun, 0, 0);
  sem_init(&lock_is_held, 0, 0);
  pthread_atfork(prepare, NULL, NULL);
  pthread_create(&thread, NULL, make_first_call, NULL);
  if (fork() == 0) _exit(sort_in_child());
  wait(&status);
  pthread_join(thread, NULL);
  return status != 0;
}
