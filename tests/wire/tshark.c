/* The codec against Wireshark's, on other implementations' traffic and on our own. */
#include "app/capture/reader.h"
#include "app/capture/writer.h"
#include "bytes.h"
#include "samples.h"
#include "tests/support/needs.h"
#include "tests/support/process.h"

#include <criterion/criterion.h>
#include <math.h>

static const char *const captures[] = {
    "cisco-integrity.pcap",
    "cisco-mpls-te.cap",
    "classic-rsvp.pcap",
    "dragon-lambda-head-transit.pcap",
    "dragon-lambda-transit-tail.pcap",
    "freertr-head-transit.pcap",
    "freertr-transit-tail.pcap",
    "hello-restart-cap.pcap",
    "p2p-and-p2mp.pcap",
};

/* Fields that both decoders have. Wireshark gives rates in bytes, to six digits. */
static const struct shared_field {
    const char *theirs;
    uint8_t class_num;
    const char *ours;
    double rate_scale;
} fields[] = {
    {"rsvp.session.ip", CLASS_SESSION, "endpoint", 0},
    {"rsvp.session.tunnel_id", CLASS_SESSION, "tunnel_id", 0},
    {"rsvp.hop.neighbor_address_ipv4", CLASS_RSVP_HOP, "hop", 0},
    {"rsvp.hop.logical_interface", CLASS_RSVP_HOP, "handle", 0},
    {"rsvp.refresh_interval", CLASS_TIME_VALUES, "refresh_ms", 0},
    {"rsvp.error.error_node_ipv4", CLASS_ERROR_SPEC, "node", 0},
    {"rsvp.error.error_code", CLASS_ERROR_SPEC, "code", 0},
    {"rsvp.error_value", CLASS_ERROR_SPEC, "value", 0},
    {"rsvp.sender.ip", CLASS_SENDER_TEMPLATE, "sender", 0},
    {"rsvp.sender.lsp_id", CLASS_FILTER_SPEC, "lsp_id", 0},
    {"rsvp.tspec.token_bucket_rate", CLASS_SENDER_TSPEC, "rate", 8},
    {"rsvp.tspec.token_bucket_size", CLASS_SENDER_TSPEC, "burst", 1},
    {"rsvp.flowspec.peak_data_rate", CLASS_FLOWSPEC, "peak", 8},
    {"rsvp.adspec.float", CLASS_ADSPEC, "bandwidth", 8},
    {"rsvp.confirm.receiver_address_ipv4", CLASS_RESV_CONFIRM, "address", 0},
    {"rsvp.label.generalized_label", CLASS_UPSTREAM_LABEL, "label", 0},
    {"rsvp.label_set.subchannel", CLASS_LABEL_SET, "labels", 0},
    {"rsvp.loose_hop", CLASS_EXPLICIT_ROUTE, "loose", 0},
    {"rsvp.session_attribute.name", CLASS_SESSION_ATTRIBUTE, "session_name", 0},
    {"rsvp.session_attribute.setup_priority", CLASS_SESSION_ATTRIBUTE, "setup_priority", 0},
    {"rsvp.message_id.epoch", CLASS_MESSAGE_ID, "epoch", 0},
    {"rsvp.message_id_list.message_id", CLASS_MESSAGE_ID_LIST, "ids", 0},
    {"rsvp.hello.source_instance", CLASS_HELLO, "source_instance", 0},
    {"rsvp.restart_cap.restart_time", CLASS_RESTART_CAP, "restart_ms", 0},
    {"rsvp.integrity.flags.handshake", CLASS_INTEGRITY, "handshake", 0},
    {"rsvp.integrity.sequence_number", CLASS_INTEGRITY, "sequence", 0},
};

static size_t times_compared[COUNT_OF(fields)];

/* A line per RSVP frame: number, type, classes, and the shared fields. The caller frees it. */
static char *tshark_lines(const char *path)
{
    const char *argv[14 + 2 * COUNT_OF(fields) + 1] = {
        "tshark", "-nr",          path, "-Y",       "rsvp", "-T",          "fields",
        "-e",     "frame.number", "-e", "rsvp.msg", "-e",   "rsvp.object", "-Eseparator=/t"};

    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        argv[14 + 2 * i] = "-e";
        argv[15 + 2 * i] = fields[i].theirs;
    }
    return strdup(process_capture(argv));
}

static bool same_value(const char *ours, const char *theirs, double rate_scale)
{
    const size_t length = strcspn(ours, ",");
    char *our_end;
    char *their_end;

    if (length == strcspn(theirs, ",") && strncmp(ours, theirs, length) == 0 && rate_scale == 0)
        return true;
    if (rate_scale > 0) {
        const double rate = strtod(theirs, NULL) * rate_scale;
        const double our_rate = strtod(ours, NULL);
        return our_rate == rate || fabs(our_rate / rate - 1) < 1e-5;
    }
    return strtoull(ours, &our_end, 0) == strtoull(theirs, &their_end, 0) && *our_end == ',' &&
           their_end > theirs && (*their_end == ',' || *their_end == '\0');
}

static void compare_field(size_t index, const struct message *message, const char *theirs)
{
    const struct shared_field *field = &fields[index];
    struct object object;

    if (!find_object(message->body, field->class_num, &object))
        return;
    for (const char *ours = field_values(&object, field->ours); *ours;) {
        cr_assert(same_value(ours, theirs, field->rate_scale), "%s: %s, but tshark has %s",
                  field->theirs, ours, theirs);
        times_compared[index]++;
        ours += strcspn(ours, ",") + 1;
        theirs += strcspn(theirs, ",");
        theirs += *theirs == ',';
    }
}

static void compare_message(const struct captured *captured, const struct message *message,
                            char *line)
{
    struct phrase classes = {""};
    struct object object;

    cr_assert_eq(strtoull(strsep(&line, "\t"), NULL, 10), captured->frame);
    cr_assert_eq(strtoul(strsep(&line, "\t"), NULL, 10), message->type);
    for (struct span objects = message->body; next_object(&objects, &object);)
        classes = phrase("%s,%u", classes.text, object.class_num);
    cr_assert_str_eq(strsep(&line, "\t"), classes.text + 1);
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        compare_field(i, message, strsep(&line, "\t"));
}

static struct capture_reader *open_capture(const char *name)
{
    struct phrase why = {""};
    struct capture_reader *reader =
        capture_open(need_shared(phrase("captures/%s", name).text), &why);

    cr_assert(reader, "%s", why.text);
    return reader;
}

static bool next_message(struct capture_reader *reader, struct captured *captured,
                         struct message *message)
{
    struct phrase why = {""};

    if (!capture_next(reader, captured))
        return false;
    cr_assert(rsvp_parse(captured->packet.message, message, &why), "%s", why.text);
    return true;
}

Test(tshark, agrees_on_every_captured_message)
{
    for (size_t i = 0; i < COUNT_OF(captures); i++) {
        struct capture_reader *reader = open_capture(captures[i]);
        char *lines = tshark_lines(need_shared(phrase("captures/%s", captures[i]).text));
        char *rest = lines;
        struct captured captured;
        struct message message;

        while (next_message(reader, &captured, &message)) {
            compare_message(&captured, &message, strsep(&rest, "\n"));
            cr_expect_eq(message.bad_checksum, strcmp(captures[i], "hello-restart-cap.pcap") == 0);
        }
        cr_expect_str_empty(rest, "%s has more: %s", captures[i], rest);
        free(lines);
        capture_reader_close(reader);
    }
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        cr_expect_gt(times_compared[i], 0, "no capture has %s", fields[i].theirs);
}

/* freeRtr adds a word of zeros to a name that needs no padding. */
static bool is_overpadded(const struct object *object)
{
    return object->class_num == CLASS_SESSION_ATTRIBUTE &&
           object->raw.length >= 8 + object->attribute.name.length + 4;
}

static void expect_reencoded(const struct object *object)
{
    const char *ours = hex_text(encoded(object));
    const char *theirs = hex_text(object->raw);
    const char *their_fields = formatted("%s", fields_text(object));
    const struct object again = decoded(ours);

    cr_expect_str_eq(fields_text(&again), their_fields);
    if (!is_overpadded(object))
        cr_expect_str_eq(ours, theirs, "%s became\n%s", theirs, ours);
}

Test(captures, every_object_encodes_as_it_came)
{
    size_t known = 0;

    for (size_t i = 0; i < COUNT_OF(captures); i++) {
        struct capture_reader *reader = open_capture(captures[i]);
        struct captured captured;
        struct message message;
        struct object object;

        while (next_message(reader, &captured, &message))
            while (next_object(&message.body, &object)) {
                expect_reencoded(&object);
                known += object.status == OBJECT_KNOWN;
            }
        capture_reader_close(reader);
    }
    cr_expect_gt(known, 1000);
}

static size_t occurrences(const char *text, const char *word)
{
    size_t count = 0;

    for (; (text = strstr(text, word)); text++)
        count++;
    return count;
}

static void write_sample(struct capture_writer *capture, size_t index)
{
    const struct object object = decoded(samples[index].digits);
    uint8_t buffer[256];
    struct writer writer = WRITER_ON(buffer);

    write_header(&writer, MESSAGE_PATH, 0, 255);
    write_object(&writer, &object);
    finish_message(&writer);
    capture_write(capture,
                  &(struct packet){.source = ip(index % 2 ? "2001:db8::1" : "192.0.2.1"),
                                   .destination = ip(index % 2 ? "2001:db8::2" : "192.0.2.2"),
                                   .router_alert = index % 4 < 2,
                                   .ttl = 255,
                                   .message = written(&writer)},
                  (usec)index * SECOND);
}

Test(tshark, finds_no_fault_in_what_we_write)
{
    const char *path = scratch_path("samples.pcap");
    struct phrase why;
    struct capture_writer *capture = capture_create(path, &why);

    cr_assert(capture);
    for (size_t i = 0; i < sample_count; i++)
        write_sample(capture, i);
    cr_assert(capture_flush(capture));
    capture_close(capture);

    const char *text = process_capture(ARGV("tshark", "-nVr", path, "-oip.check_checksum:TRUE"));
    cr_expect_eq(occurrences(text, "Message Checksum: 0x"), sample_count);
    cr_expect_eq(occurrences(text, "[correct]"), sample_count + (sample_count + 1) / 2);
    /*
     * Wireshark 4.0 reads the address of an IPv6 SESSION, SENDER_TEMPLATE or FILTER_SPEC as IPv4,
     * and blames the packet.
     */
    const size_t own_faults = occurrences(text, "Malformed): Trying to fetch an IPv4 address");
    cr_expect_leq(own_faults, 3);
    cr_expect_eq(occurrences(text, "Malformed)"), own_faults);
    cr_expect_null(strstr(text, "Malformed Packet"));
    cr_expect(strstr(text, "Router Alert: RSVP (1)"));
    cr_expect(strstr(text, "Router Alert: Router shall examine packet (0)"));
}
