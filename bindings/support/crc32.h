/* The CRC-32 of zip and PNG. */
#ifndef STEER_CRC32_H
#define STEER_CRC32_H

#include <stddef.h>
#include <stdint.h>

uint32_t sl_crc32(const void *bytes, size_t size);

#endif
