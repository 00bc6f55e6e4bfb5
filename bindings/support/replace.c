#include "replace.h"

#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { LONGEST_PATH = 4096 };

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <fcntl.h>
#include <io.h>
#include <windows.h>
#define close _close

static bool resolve(const char *path, char *real) {
  HANDLE file = CreateFileA(path, 0, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL,
                            OPEN_EXISTING, 0, NULL);
  DWORD length = file == INVALID_HANDLE_VALUE ? 0 : GetFinalPathNameByHandleA(file, real, LONGEST_PATH, 0);
  if (file != INVALID_HANDLE_VALUE) CloseHandle(file);
  return (length && length < LONGEST_PATH) || _fullpath(real, path, LONGEST_PATH);
}

static int create_like(char *pattern, const struct stat *original) {
  (void)original;
  return _mktemp(pattern) ? _open(pattern, _O_CREAT | _O_EXCL | _O_WRONLY | _O_BINARY, _S_IREAD | _S_IWRITE)
                          : -1;
}

static bool commit(int descriptor) { return _commit(descriptor) == 0; }

static bool move_over(const char *draft, const char *path) {
  errno = EACCES;
  return MoveFileExA(draft, path, MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH);
}
#else
#include <unistd.h>

static bool resolve(const char *path, char *real) {
  char *whole = realpath(path, NULL);
  bool fits = whole && snprintf(real, LONGEST_PATH, "%s", whole) < LONGEST_PATH;
  free(whole);
  return fits;
}

static int create_like(char *pattern, const struct stat *original) {
  int descriptor = mkstemp(pattern);
  if (descriptor < 0) return -1;
  /* Only root may give a file away, and some file systems have neither owners nor modes. */
  if (fchown(descriptor, original->st_uid, original->st_gid) != 0)
    (void)!fchown(descriptor, (uid_t)-1, original->st_gid);
  (void)fchmod(descriptor, original->st_mode & 07777U);
  return descriptor;
}

static bool commit(int descriptor) { return fsync(descriptor) == 0 || errno == EINVAL; }
static bool move_over(const char *draft, const char *path) { return rename(draft, path) == 0; }
#endif

static bool holds(const char *path, Bytes expected) {
  FILE *file = fopen(path, "rb");
  size_t same = 0;
  if (!file) return false;
  while (same < expected.size && getc(file) == (unsigned char)expected.data[same]) same++;
  bool whole = same == expected.size && getc(file) == EOF;
  (void)fclose(file);
  return whole;
}

/* Closes the descriptor. Returns an errno. */
static int fill(int descriptor, Bytes bytes) {
  FILE *file = fdopen(descriptor, "wb");
  bool written = file && fwrite(bytes.data, 1, bytes.size, file) == bytes.size && fflush(file) == 0 &&
                 commit(descriptor);
  int failure = written ? 0 : errno ? errno : EIO;
  return (file ? fclose(file) : close(descriptor)) != 0 && written ? errno : failure;
}

const char *sl_replace_file(const char *path, Bytes expected, Bytes fresh) {
  enum { OWNER_WRITES = 0200 };
  char real[LONGEST_PATH], draft[LONGEST_PATH + sizeof ".XXXXXX"];
  struct stat original;
  if (!resolve(path, real) || stat(path, &original) != 0) return strerror(errno);
  if (!(original.st_mode & OWNER_WRITES)) return "it is read-only";
  (void)snprintf(draft, sizeof draft, "%s.XXXXXX", real);
  int descriptor = create_like(draft, &original);
  if (descriptor < 0) return strerror(errno);
  int failure = fill(descriptor, fresh);
  /* The slow part is done, so an editor has next to no time to come between this look and the move. */
  const char *why = failure                  ? strerror(failure)
                    : !holds(real, expected) ? "it has just been changed"
                    : move_over(draft, real) ? NULL
                                             : strerror(errno);
  if (why) (void)remove(draft);
  return why;
}
