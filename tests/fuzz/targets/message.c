/* One RSVP message: decoded, printed, and encoded again. */
#include "rsvp/wire/message.h"
#include "rsvp/wire/digest.h"
#include "rsvp/wire/fields.h"
#include "tests/fuzz/scene.h"
#include "tests/fuzz/traffic.h"

struct checking_sink {
    struct field_sink sink;
    int depth;
};

static void take_text(struct field_sink *sink, const char *name, const char *value)
{
    REQUIRE(name || CONTAINER_OF(sink, struct checking_sink, sink)->depth > 0,
            "a field outside a list has no name");
    require_printable(value);
}

static void take_rate(struct field_sink *sink, const char *name, uint64_t value)
{
    take_text(sink, name, rate_text(value).text);
}

static void take_number(struct field_sink *sink, const char *name, uint32_t value)
{
    (void)value;
    take_text(sink, name, "");
}

static void take_flag(struct field_sink *sink, const char *name, bool value)
{
    take_number(sink, name, value);
}

static void take_bytes(struct field_sink *sink, const char *name, struct span value)
{
    static uint8_t copy[MESSAGE_MAX_SIZE];

    write_span(&WRITER_ON(copy), value); /* for AddressSanitizer to judge */
    take_text(sink, name, "");
}

static void take_label(struct field_sink *sink, const char *name, const struct label *value)
{
    const struct topology *topology = scene_network()->topology;

    for (size_t i = 0; i < topology->link_count; i++)
        take_text(sink, name, label_text(link_label_space(topology->links[i])->kind, value).text);
}

static void open_list(struct field_sink *sink, const char *name)
{
    take_text(sink, name, "");
    CONTAINER_OF(sink, struct checking_sink, sink)->depth++;
}

static void open_record(struct field_sink *sink)
{
    open_list(sink, NULL);
}

static void close_last(struct field_sink *sink)
{
    REQUIRE(CONTAINER_OF(sink, struct checking_sink, sink)->depth-- > 0, "nothing was open");
}

static void check_printing(const struct object *object, size_t label_size)
{
    struct checking_sink checker = {.sink = {.text = take_text,
                                             .number = take_number,
                                             .flag = take_flag,
                                             .rate = take_rate,
                                             .bytes = take_bytes,
                                             .label = take_label,
                                             .open_list = open_list,
                                             .open_record = open_record,
                                             .close = close_last,
                                             .label_size = label_size}};

    print_object(&checker.sink, object);
    REQUIRE(checker.depth == 0, "a list was left open");
}

/* What we send for an object must parse, and be sent unchanged by the next node. */
static void check_encoding(const struct object *object)
{
    static uint8_t buffers[2][MESSAGE_MAX_SIZE];
    struct writer first = WRITER_ON(buffers[0]);
    struct writer second = WRITER_ON(buffers[1]);
    struct phrase why = {"it does not fit"};
    struct message message;
    struct object again;

    write_header(&first, MESSAGE_PATH, 0, 1);
    write_object(&first, object);
    finish_message(&first);
    REQUIRE(!first.failed && rsvp_parse(written(&first), &message, &why) &&
                next_object(&message.body, &again),
            "%s was encoded badly: %s", hexadecimal_text(object->raw).text, why.text);
    write_object(&second, &again);
    REQUIRE(second.length == again.raw.length &&
                memcmp(second.data, again.raw.data, second.length) == 0,
            "%s changes at every hop", hexadecimal_text(object->raw).text);
}

static bool check_message(struct span bytes, struct message *message)
{
    static const struct digest_key key = {DIGEST_HMAC_MD5, 7, "unknown"};
    struct phrase why = {""};
    struct object object;

    if (!rsvp_parse(bytes, message, &why)) {
        REQUIRE(*why.text, "it was refused without a reason");
        require_printable(why.text);
        return false;
    }
    REQUIRE(!digest_verify(message->whole, &key), "it passed as authentic");
    for (struct span objects = message_objects(message->whole); next_object(&objects, &object);) {
        check_printing(&object, 4 + 4 * (message->send_ttl % 3U));
        check_encoding(&object);
    }
    return true;
}

void fuzz_run(struct span input)
{
    struct message message;

    if (!check_message(input, &message) || message.type != MESSAGE_BUNDLE)
        return;
    for (struct reader rest = {.rest = message.body}; rest.rest.length > 0;
         read_span(&rest, message.whole.length)) {
        check_message(rest.rest, &message);
        REQUIRE(message.whole.length > 0, "a Bundle passed that cannot be walked");
    }
}

static void seed_message(const struct packet *packet)
{
    uint8_t buffer[2048];
    struct writer bundle = WRITER_ON(buffer);

    seed(packet->message);
    if (packet->message.data[1] != MESSAGE_ACK)
        return;
    write_header(&bundle, MESSAGE_BUNDLE, 0, 1);
    write_span(&bundle, packet->message);
    finish_message(&bundle);
    seed(written(&bundle));
}

void fuzz_make_seeds(void)
{
    record_samples(seed_message);
    for (size_t i = 0; i < scene_tunnel_count(); i++)
        record_tunnel(i, seed_message);
}

void fuzz_prepare(void)
{
    scene_network();
}
