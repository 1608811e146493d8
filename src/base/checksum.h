/* Checksums against accident, not against forgery: XXH3. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

uint64_t checksum_bytes(const void *bytes, size_t length, uint64_t seed);

/* A checksum of bytes that come in parts, wherever they are cut. */
typedef struct Checksum Checksum;

Checksum *checksum_new(void);
void checksum_free(Checksum *checksum);
void checksum_add(Checksum *checksum, const void *bytes, size_t length);

/* Of what was added since the last call. */
uint64_t checksum_take(Checksum *checksum);

/* 128 bits in hexadecimal, as `xxhsum -H2` prints them. */
typedef struct {
  char text[33];
} Digest;

Digest digest_string(const char *string);
bool digest_file(const char *path, Digest *digest, Error *error);
