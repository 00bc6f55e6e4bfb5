/* In place of the C library's: no file opens, no input comes, and what is printed goes to the page. */
#include "page.h"

#include <errno.h>
#include <stdio.h>
#include <wasi/api.h>

bool is_muted;

FILE *fopen(const char *restrict path, const char *restrict mode) {
  (void)path;
  errno = *mode == 'r' ? ENOENT : EROFS;
  return NULL;
}

FILE *tmpfile(void) { return fopen("", "w"); }

int remove(const char *path) { return fopen(path, "w") ? 0 : -1; }

int rename(const char *from, const char *to) {
  (void)to;
  return remove(from);
}

__wasi_errno_t __wasi_fd_read(__wasi_fd_t file, const __wasi_iovec_t *pieces, size_t count,
                              __wasi_size_t *read) {
  (void)file, (void)pieces, (void)count;
  *read = 0;
  return __WASI_ERRNO_SUCCESS;
}

__wasi_errno_t __wasi_fd_write(__wasi_fd_t file, const __wasi_ciovec_t *pieces, size_t count,
                               __wasi_size_t *written) {
  (void)file;
  *written = 0;
  for (size_t i = 0; i < count; i++) {
    if (!is_muted) page_print((const char *)pieces[i].buf, pieces[i].buf_len);
    *written += pieces[i].buf_len;
  }
  return __WASI_ERRNO_SUCCESS;
}
