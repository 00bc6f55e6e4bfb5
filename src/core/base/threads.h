/* The little that the core needs of the platform's threads. */
#ifndef STEER_THREADS_H
#define STEER_THREADS_H

#include "compiler.h"

#include <stdbool.h>

#if defined(__wasm__) && !defined(__wasm_atomics__)
#define CAN_START_THREADS false
#else
#define CAN_START_THREADS true
#endif

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <windows.h>
#undef FAR

typedef int Process;
typedef HANDLE Thread;
typedef SRWLOCK Lock;
typedef CONDITION_VARIABLE Signal;
typedef volatile LONG Counter;
#define THREAD_FUNCTION(name, argument) DWORD WINAPI name(void *argument)

static inline Process this_process(void) { return 0; } /* there is no fork */
static inline bool thread_start(Thread *thread, LPTHREAD_START_ROUTINE run, void *argument) {
  *thread = CreateThread(NULL, 0, run, argument, 0, NULL);
  return *thread != NULL;
}
static inline void thread_join(Thread thread) {
  WaitForSingleObject(thread, INFINITE);
  CloseHandle(thread);
}
static inline void lock_init(Lock *lock) { InitializeSRWLock(lock); }
static inline void lock_free(Lock *lock) { (void)lock; }
static inline void lock_take(Lock *lock) { AcquireSRWLockExclusive(lock); }
static inline void lock_give(Lock *lock) { ReleaseSRWLockExclusive(lock); }
static inline void signal_init(Signal *signal) { InitializeConditionVariable(signal); }
static inline void signal_free(Signal *signal) { (void)signal; }
static inline void signal_wait(Signal *signal, Lock *lock) {
  SleepConditionVariableSRW(signal, lock, INFINITE, 0);
}
static inline void signal_all(Signal *signal) { WakeAllConditionVariable(signal); }

static inline void spin_once(void) { YieldProcessor(); }

#else
#include <pthread.h>
#include <stdatomic.h>
#include <sys/types.h>
#include <unistd.h>

typedef pid_t Process;
typedef pthread_t Thread;
typedef pthread_mutex_t Lock;
typedef pthread_cond_t Signal;
typedef atomic_int Counter; /* written under a lock, but may be read without it */
/* NOLINTNEXTLINE(bugprone-macro-parentheses): it is a declaration */
#define THREAD_FUNCTION(name, argument) void *name(void *(argument))

static inline Process this_process(void) { return getpid(); }
static inline bool thread_start(Thread *thread, void *(*run)(void *), void *argument) {
  enum { LEAST_STACK = 1 << 20 }; /* musl's default is too small for the widest kernel */
  pthread_attr_t attributes;
  size_t size = 0;
  if (pthread_attr_init(&attributes) != 0) return false;
  pthread_attr_getstacksize(&attributes, &size);
  if (size < LEAST_STACK) pthread_attr_setstacksize(&attributes, LEAST_STACK);
  bool started = pthread_create(thread, &attributes, run, argument) == 0;
  pthread_attr_destroy(&attributes);
  return started;
}
static inline void thread_join(Thread thread) { pthread_join(thread, NULL); }
static inline void lock_init(Lock *lock) { pthread_mutex_init(lock, NULL); }
static inline void lock_free(Lock *lock) { pthread_mutex_destroy(lock); }
static inline void lock_take(Lock *lock) { pthread_mutex_lock(lock); }
static inline void lock_give(Lock *lock) { pthread_mutex_unlock(lock); }
static inline void signal_init(Signal *signal) { pthread_cond_init(signal, NULL); }
static inline void signal_free(Signal *signal) { pthread_cond_destroy(signal); }
static inline void signal_wait(Signal *signal, Lock *lock) { pthread_cond_wait(signal, lock); }
static inline void signal_all(Signal *signal) { pthread_cond_broadcast(signal); }
static inline void spin_once(void) {
#if defined(HAS_GNU_C) && defined(__x86_64__)
  __builtin_ia32_pause();
#elif defined(HAS_GNU_C) && defined(__aarch64__)
  __asm__ volatile("isb");
#endif
}
#endif

#endif
