#include "crc32.h"

enum { STRIDE = 4 };

/* Row k is for a byte that k more follow. */
static void fill(uint32_t table[STRIDE][256]) {
  for (uint32_t byte = 0; byte < 256; byte++) {
    uint32_t crc = byte;
    for (int bit = 0; bit < 8; bit++) crc = crc >> 1 ^ (crc & 1U ? 0xEDB88320U : 0);
    table[0][byte] = crc;
  }
  for (int row = 1; row < STRIDE; row++)
    for (int byte = 0; byte < 256; byte++)
      table[row][byte] = table[row - 1][byte] >> 8 ^ table[0][table[row - 1][byte] & 255];
}

uint32_t sl_crc32(const void *bytes, size_t size) {
  uint32_t table[STRIDE][256], crc = UINT32_MAX;
  const unsigned char *next = bytes;
  fill(table); /* a few microseconds, and nothing for threads to share */
  for (; size >= STRIDE; size -= STRIDE, next += STRIDE)
    crc = table[3][(crc ^ next[0]) & 255] ^ table[2][(crc >> 8 ^ next[1]) & 255] ^
          table[1][(crc >> 16 ^ next[2]) & 255] ^ table[0][crc >> 24 ^ next[3]];
  for (; size; size--) crc = crc >> 8 ^ table[0][(crc ^ *next++) & 255];
  return ~crc;
}
