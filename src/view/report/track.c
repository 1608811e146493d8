#include "view/report/track.h"

#include <string.h>

enum { GROUP_BITS = 7, MORE = 1 << GROUP_BITS, LONGEST_CHANGE = 10 + 8 + 5 };

static size_t put_whole(unsigned char *bytes, uint64_t number) {
  size_t length = 0;
  for (; number >= MORE; number >>= GROUP_BITS) {
    bytes[length++] = (unsigned char)(number | MORE);
  }
  bytes[length] = (unsigned char)number;
  return length + 1;
}

void track_set(Track *track, size_t place, double value, uint32_t shade) {
  uint64_t bits = 0;
  memcpy(&bits, &value, sizeof bits);
  if (bits == track->bits && shade == track->shade) {
    return;
  }
  unsigned char change[LONGEST_CHANGE];
  size_t length = put_whole(change, place - track->place);
  for (size_t i = 0; i < sizeof bits; i++) {
    change[length++] = (unsigned char)(bits >> 8 * i);
  }
  length += put_whole(change + length, shade);
  text_append_bytes(&track->bytes, change, length);
  *track = (Track){track->bytes, place, bits, shade};
}

/* Without padding, which the page's decoder does not need. */
void track_json(Json *json, const char *key, Track *track) {
  static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  enum { DIGIT_BITS = 6, DIGIT_MASK = 63 };
  char *text = allocate(track->bytes.length / 3 * 4 + 4, 1);
  char *next = text;
  uint32_t pending = 0;
  int pending_bits = 0;
  for (size_t i = 0; i < track->bytes.length; i++) {
    pending = pending << 8 | (unsigned char)track->bytes.data[i];
    for (pending_bits += 8; pending_bits >= DIGIT_BITS; pending_bits -= DIGIT_BITS) {
      *next++ = digits[pending >> (pending_bits - DIGIT_BITS) & DIGIT_MASK];
    }
  }
  if (pending_bits > 0) {
    *next = digits[pending << (DIGIT_BITS - pending_bits) & DIGIT_MASK];
  }
  json_string(json, key, text);
  free(text);
  free(track->bytes.data);
  *track = (Track){0};
}
