#include "rsvp/wire/digest.h"

#include "app/capture/reader.h"
#include "bytes.h"
#include "tests/support/needs.h"
#include "tests/support/process.h"

#include <criterion/criterion.h>
#include <stdio.h>

static const struct digest_key lab_key = {DIGEST_HMAC_MD5, 8, "11223344"};
static const struct digest_key sha_key = {DIGEST_HMAC_SHA256, 6, "secret"};

Test(digest, hmac_md5_agrees_with_cisco)
{
    struct phrase why;
    struct capture_reader *reader =
        capture_open(need_shared("captures/cisco-integrity.pcap"), &why);
    struct captured captured;
    size_t verified = 0;

    cr_assert(reader);
    while (capture_next(reader, &captured)) {
        struct message message;
        uint8_t copy[256];
        cr_assert(rsvp_parse(captured.packet.message, &message, &why));
        if (!digest_verify(message.whole, &lab_key))
            continue;

        /* Another bit of each message, past the checksum. */
        const struct span changed = {copy, message.whole.length};
        const size_t at = 4 + 3 * verified++ % (changed.length - 4);
        memcpy(copy, message.whole.data, changed.length);
        copy[at] ^= 1 << at % 8;
        cr_expect_not(digest_verify(changed, &lab_key), "byte %zu", at);

        memcpy(copy, message.whole.data, changed.length);
        memset(copy + 28, 0xaa, 16);
        cr_assert(digest_sign(copy, changed.length, &lab_key));
        cr_expect_arr_eq(copy + 4, message.whole.data + 4, changed.length - 4);
    }
    cr_expect_eq(verified, 56);
    capture_reader_close(reader);
}

static const char *openssl_hmac(struct span bytes)
{
    const char *path = scratch_path("message");
    FILE *file = fopen(path, "wb");

    cr_assert(file && fwrite(bytes.data, bytes.length, 1, file) == 1 && fclose(file) == 0);
    const char *output =
        process_capture(ARGV("openssl", "dgst", "-sha256", "-hmac", "secret", "-r", path));
    return hex_text(hex(formatted("%.64s", output)));
}

static void expect_signed_as_by_openssl(uint8_t type, const char *body)
{
    const char *integrity = formatted("00340401 00000000 00000007 00000000 00000009 %064d", 0);
    uint8_t buffer[128];
    struct writer writer = WRITER_ON(buffer);
    struct message message;
    struct phrase why;

    write_header(&writer, type, 0, 255);
    WRITE_OBJECT(&writer, CLASS_INTEGRITY,
                 .integrity = {.key_id = 7, .sequence = 9, .digest.length = 32});
    write_span(&writer, hex(body));
    finish_message(&writer);
    cr_assert(digest_sign(buffer, writer.length, &sha_key));

    cr_expect_str_eq(hex_text((struct span){buffer + 28, 32}),
                     openssl_hmac(message_of(type, formatted("%s %s", integrity, body))));
    cr_assert(rsvp_parse(written(&writer), &message, &why));
    cr_expect((buffer[2] || buffer[3]) && !message.bad_checksum);
    cr_expect(digest_verify(message.whole, &sha_key));
    cr_expect_not(digest_verify(message.whole, &lab_key));
    cr_expect_not(
        digest_verify(message.whole, &(struct digest_key){DIGEST_HMAC_SHA256, 5, "other"}));
}

Test(digest, hmac_sha256_agrees_with_openssl)
{
    expect_signed_as_by_openssl(MESSAGE_HELLO, "000c1601 00000001 00000002");
    expect_signed_as_by_openssl(MESSAGE_BUNDLE, "10140000 01000014 000c1601 00000001 00000002");
}

Test(digest, needs_an_integrity_object)
{
    uint8_t bare[] = {0x10, MESSAGE_ACK, 0, 0, 1, 0, 0, 8};

    cr_expect_not(digest_sign(bare, sizeof bare, &lab_key));
    cr_expect_not(digest_verify((struct span){bare, sizeof bare}, &lab_key));
}
