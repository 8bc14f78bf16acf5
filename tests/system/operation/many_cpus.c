// Preloaded, this makes a program believe that the machine has 128 CPUs and that it may use them all.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <pthread.h>
#include <sched.h>
#include <unistd.h>

enum { kCpus = 128 };

int get_nprocs(void) { return kCpus; }
int get_nprocs_conf(void) { return kCpus; }

long sysconf(int name) {
  if (name == _SC_NPROCESSORS_CONF || name == _SC_NPROCESSORS_ONLN) return kCpus;
  long (*const real)(int) = dlsym(RTLD_NEXT, "sysconf");
  return real(name);
}

int sched_getaffinity(pid_t process, size_t bytes, cpu_set_t* allowed) {
  (void)process;
  CPU_ZERO_S(bytes, allowed);
  for (int cpu = 0; cpu < kCpus; ++cpu) CPU_SET_S(cpu, bytes, allowed);
  return 0;
}

int pthread_getaffinity_np(pthread_t thread, size_t bytes, cpu_set_t* allowed) {
  (void)thread;
  return sched_getaffinity(0, bytes, allowed);
}
