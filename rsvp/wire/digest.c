#include "rsvp/wire/digest.h"

#include "rsvp/wire/message.h"

#include <openssl/core_names.h>
#include <openssl/crypto.h>
#include <openssl/evp.h>

size_t digest_size(enum digest_algorithm algorithm)
{
    return algorithm == DIGEST_HMAC_MD5 ? 16 : 32;
}

/* The offset of the digest field, or 0 if the message has none of the key's size. */
static size_t digest_offset(struct span message, const struct digest_key *key)
{
    struct object object;

    if (!find_object(message_objects(message), CLASS_INTEGRITY, &object) ||
        object.integrity.digest.length != digest_size(key->algorithm))
        return 0;
    return (size_t)(object.integrity.digest.data - message.data);
}

/* Computes it as if the checksum and the digest field were zero, without copying the message. */
static bool compute(struct span message, size_t offset, const struct digest_key *key,
                    uint8_t *digest)
{
    static const uint8_t zeros[DIGEST_MAX_SIZE];
    const size_t size = digest_size(key->algorithm);
    const size_t after_checksum = MESSAGE_CHECKSUM_AT + sizeof(uint16_t);
    const struct span parts[] = {
        {message.data, MESSAGE_CHECKSUM_AT},
        {zeros, sizeof(uint16_t)},
        {message.data + after_checksum, offset - after_checksum},
        {zeros, size},
        {message.data + offset + size, message.length - offset - size},
    };
    const OSSL_PARAM parameters[] = {
        OSSL_PARAM_construct_utf8_string(OSSL_MAC_PARAM_DIGEST,
                                         key->algorithm == DIGEST_HMAC_MD5 ? "MD5" : "SHA256", 0),
        OSSL_PARAM_construct_end(),
    };
    EVP_MAC *mac = EVP_MAC_fetch(NULL, OSSL_MAC_NAME_HMAC, NULL);
    EVP_MAC_CTX *context = mac ? EVP_MAC_CTX_new(mac) : NULL;
    size_t length = 0;

    bool done = context && EVP_MAC_init(context, key->secret, key->length, parameters);
    for (size_t i = 0; done && i < COUNT_OF(parts); i++)
        done = EVP_MAC_update(context, parts[i].data, parts[i].length);
    done = done && EVP_MAC_final(context, digest, &length, size);
    EVP_MAC_CTX_free(context);
    EVP_MAC_free(mac);
    return done;
}

bool digest_sign(uint8_t *message, size_t length, const struct digest_key *key)
{
    struct writer writer = {.data = message, .capacity = length, .length = length};
    const size_t offset = digest_offset(written(&writer), key);

    if (offset == 0 || !compute(written(&writer), offset, key, message + offset))
        return false;
    finish_message(&writer);
    return !writer.failed;
}

bool digest_verify(struct span message, const struct digest_key *key)
{
    const size_t offset = digest_offset(message, key);
    uint8_t expected[DIGEST_MAX_SIZE];

    return offset != 0 && compute(message, offset, key, expected) &&
           CRYPTO_memcmp(expected, message.data + offset, digest_size(key->algorithm)) == 0;
}
