/* The keyed digest of the INTEGRITY object (RFC 2747 sections 4.1 and 4.2). */
#pragma once

#include "te/base/language.h"

enum digest_algorithm { DIGEST_HMAC_MD5, DIGEST_HMAC_SHA256 };

enum { DIGEST_MAX_SIZE = 32, DIGEST_MAX_SECRET = 128 };

struct digest_key {
    enum digest_algorithm algorithm;
    size_t length;
    uint8_t secret[DIGEST_MAX_SECRET];
};

size_t digest_size(enum digest_algorithm algorithm);
/* Fills in the digest of a finished message's INTEGRITY object, and its checksum after that. */
bool digest_sign(uint8_t *message, size_t length, const struct digest_key *key);
/* Of a message that rsvp_parse accepted. False if it has no INTEGRITY of the key's size. */
bool digest_verify(struct span message, const struct digest_key *key);
