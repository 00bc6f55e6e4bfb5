#include "replace.h"

#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { LONGEST_PATH = 4096, LONGEST_DRAFT = LONGEST_PATH + sizeof ".XXXXXX" };

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <fcntl.h>
#include <io.h>
#include <windows.h>

typedef wchar_t Letter;

/* LÖVE's paths are UTF-8, and those of Lua's `io` are in the system's code page. */
static bool resolve(const char *path, Letter *real) {
  Letter wide[LONGEST_PATH];
  errno = ENOENT;
  if (!(MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path, -1, wide, LONGEST_PATH) &&
        GetFileAttributesW(wide) != INVALID_FILE_ATTRIBUTES) &&
      !MultiByteToWideChar(CP_ACP, 0, path, -1, wide, LONGEST_PATH))
    return false;
  HANDLE file = CreateFileW(wide, 0, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL,
                            OPEN_EXISTING, 0, NULL);
  DWORD length = file == INVALID_HANDLE_VALUE ? 0 : GetFinalPathNameByHandleW(file, real, LONGEST_PATH, 0);
  if (file != INVALID_HANDLE_VALUE) CloseHandle(file);
  return (length && length < LONGEST_PATH) || _wfullpath(real, wide, LONGEST_PATH);
}

static bool describe(const Letter *path, struct stat *facts) {
  const DWORD attributes = GetFileAttributesW(path);
  *facts = (struct stat){.st_mode = attributes & FILE_ATTRIBUTE_READONLY ? 0 : _S_IWRITE};
  errno = ENOENT;
  return attributes != INVALID_FILE_ATTRIBUTES;
}

static int create_beside(const Letter *path, const struct stat *original, Letter *draft) {
  (void)original;
  wcscat(wcscpy(draft, path), L".XXXXXX");
  return _wmktemp(draft) ? _wopen(draft, _O_CREAT | _O_EXCL | _O_WRONLY | _O_BINARY, _S_IREAD | _S_IWRITE)
                         : -1;
}

static FILE *open_to_read(const Letter *path) { return _wfopen(path, L"rb"); }
static bool commit(int descriptor) { return _commit(descriptor) == 0; }
static int close_descriptor(int descriptor) { return _close(descriptor); }
static void discard(const Letter *draft) { (void)_wremove(draft); }

static bool move_over(const Letter *draft, const Letter *path) {
  errno = EACCES;
  return MoveFileExW(draft, path, MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH);
}
#else
#include <unistd.h>

typedef char Letter;

static bool resolve(const char *path, char *real) {
  char *whole = realpath(path, NULL);
  bool fits = whole && snprintf(real, LONGEST_PATH, "%s", whole) < LONGEST_PATH;
  free(whole);
  return fits;
}

static bool describe(const char *path, struct stat *facts) { return stat(path, facts) == 0; }

static int create_beside(const char *path, const struct stat *original, char *draft) {
  (void)snprintf(draft, LONGEST_DRAFT, "%s.XXXXXX", path);
  int descriptor = mkstemp(draft);
  if (descriptor < 0) return -1;
  /* Only root may give a file away, and some file systems have neither owners nor modes. */
  if (fchown(descriptor, original->st_uid, original->st_gid) != 0)
    (void)!fchown(descriptor, (uid_t)-1, original->st_gid);
  (void)fchmod(descriptor, original->st_mode & 07777U);
  return descriptor;
}

static FILE *open_to_read(const char *path) { return fopen(path, "rb"); }
static void discard(const char *draft) { (void)remove(draft); }
static bool commit(int descriptor) { return fsync(descriptor) == 0 || errno == EINVAL; }
static int close_descriptor(int descriptor) { return close(descriptor); }
static bool move_over(const char *draft, const char *path) { return rename(draft, path) == 0; }
#endif

static bool holds(const Letter *path, Bytes expected) {
  FILE *file = open_to_read(path);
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
  return (file ? fclose(file) : close_descriptor(descriptor)) != 0 && written ? errno : failure;
}

const char *sl_replace_file(const char *path, Bytes expected, Bytes fresh) {
  enum { OWNER_WRITES = 0200 };
  Letter real[LONGEST_PATH], draft[LONGEST_DRAFT];
  struct stat original;
  if (!resolve(path, real) || !describe(real, &original)) return strerror(errno);
  if (!(original.st_mode & OWNER_WRITES)) return "it is read-only";
  int descriptor = create_beside(real, &original, draft);
  if (descriptor < 0) return strerror(errno);
  int failure = fill(descriptor, fresh);
  /* The slow part is done, so an editor has next to no time to come between this look and the move. */
  const char *why = failure                  ? strerror(failure)
                    : !holds(real, expected) ? "it has just been changed"
                    : move_over(draft, real) ? NULL
                                             : strerror(errno);
  if (why) discard(draft);
  return why;
}
