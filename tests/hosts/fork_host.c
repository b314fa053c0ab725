/* fork_host LIBRARY early|late|logger: forks while another thread makes the process's first jitsort
 * call, and has the child sort. The library is loaded before the fork begins, or during it. With
 * `logger` the call begins first, and its callback takes a lock that a fork handler takes too. */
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
static sem_t may_call, lock_is_held;
static pthread_mutex_t log_mutex = PTHREAD_MUTEX_INITIALIZER;

static void lock_log(void) { pthread_mutex_lock(&log_mutex); }
static void unlock_log(void) { pthread_mutex_unlock(&log_mutex); }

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
  lock_log();
  unlock_log();
}

static void* make_first_call(void* unused) {
  const jitsort_type type = JITSORT_U32;
  jitsort_options options = JITSORT_OPTIONS_INIT;
  options.isa = "portable";
  options.types = &type;
  options.type_count = 1;
  options.effort = JITSORT_EFFORT_ESTIMATE;
  options.progress = linger;
  sem_wait(&may_call);
  if (init == NULL) load();
  init(&options);
  return unused;
}

static void start_first_call(void) {
  sem_post(&may_call);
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
  const int has_logger = strcmp(argv[2], "logger") == 0;
  alarm(60);
  if (strcmp(argv[2], "late") != 0) load();
  sem_init(&may_call, 0, 0);
  sem_init(&lock_is_held, 0, 0);
  has_logger ? pthread_atfork(lock_log, unlock_log, unlock_log)
             : pthread_atfork(start_first_call, NULL, NULL);
  pthread_create(&thread, NULL, make_first_call, NULL);
  if (has_logger) start_first_call();
  if (fork() == 0) _exit(sort_in_child());
  wait(&status);
  pthread_join(thread, NULL);
  return status != 0;
}
