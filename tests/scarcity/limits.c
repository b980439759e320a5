/* The limits of docs/limits.md that others can reach, each under a cap on memory. */
#include "rsvp/channel/reliable.h"
#include "rsvp/state.h"
#include "tests/scarcity/allocator.h"
#include "tests/support/process.h"
#include "tests/support/story/peer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MEBIBYTE ((size_t)1 << 20)

static struct story *net;
static struct draft path; /* from a to c, of an LSP that is not there yet */
static uint8_t large[MESSAGE_MAX_SIZE];

static void set_tunnel_id(uint16_t id)
{
    struct object session;

    find_object((struct span){path.objects, path.length}, CLASS_SESSION, &session);
    session.session.tunnel_id = id;
    draft_set(&path, &session);
}

static void begin(const char *keys, size_t cap)
{
    net = between_peers(keys);
    path = draft_path(net, "a", "a-b", "c");
    carry_through(net, &path);
    DRAFT_SET(&path, CLASS_SESSION_ATTRIBUTE, .attribute = {.name = {(const uint8_t *)"more", 4}});
    set_tunnel_id(2);
    cap_memory(cap);
}

static void end(void)
{
    uncap_memory();
    cr_assert(is_up(net, "b", "theirs"));
    cr_assert_eq(count_noticed(net, 0, "b", "theirs", EVENT_TUNNEL_DOWN), 0);
    story_end(net);
}

/* The Path's header and objects, for more than a draft holds. */
static struct writer large_path(void)
{
    struct writer writer = WRITER_ON(large);

    write_header(&writer, MESSAGE_PATH, path.flags, 255);
    write_span(&writer, (struct span){path.objects, path.length});
    return writer;
}

/* An object whose body is these 32-bit words, so many times over. */
static void write_repeated(struct writer *writer, uint8_t class_num, struct span words,
                           size_t count)
{
    write_u16(writer, 4 + words.length * count);
    write_u16(writer, class_num << 8 | 1);
    while (count-- > 0)
        write_span(writer, words);
}

/* Says whether b passed it on. */
static bool is_taken(struct writer *writer)
{
    const size_t since = net->sent_count;
    struct packet packet = path.packet;

    finish_message(writer);
    cr_assert_not(writer->failed);
    packet.message = written(writer);
    sim_inject(net->sim, node_in(net, "b")->self, &packet);
    return count_sent(net, since, "b", "c", MESSAGE_PATH) > 0;
}

static bool is_draft_taken(void)
{
    struct writer writer = large_path();

    return is_taken(&writer);
}

static void expect_refusal(uint8_t code, uint16_t value)
{
    expect_error_spec(last_sent(net, "b", "a", MESSAGE_PATH_ERR), code, value);
}

Test(limits, lsps_of_a_node)
{
    begin("max-lsps: 100", MEBIBYTE);
    for (uint16_t id = 2; id <= 300; id++) {
        set_tunnel_id(id);
        cr_assert_eq(is_draft_taken(), id <= 100);
    }
    expect_refusal(23, 1);
    cr_assert(node_in(net, "b")->lsp_count == 100 && cap_refusals() == 0);
    end();
}

Test(limits, lsps_of_a_session)
{
    begin("", 2 * MEBIBYTE);
    for (uint16_t id = 1; id <= 257; id++) {
        DRAFT_SET(&path, CLASS_SENDER_TEMPLATE, .sender = {ip("192.0.2.1"), id});
        cr_assert_eq(is_draft_taken(), id <= 256);
    }
    expect_refusal(23, 1);
    cr_assert_eq(cap_refusals(), 0);
    end();
}

Test(limits, memory_itself)
{
    uint16_t id = 2;

    begin("", MEBIBYTE / 2); /* reached before the window of unanswered Paths is full */
    while (is_draft_taken() && id < 500)
        set_tunnel_id(++id);
    cr_assert(id > 100 && id < 500 && cap_refusals() > 0, "%u LSPs", id);
    expect_refusal(23, 1);
    run_for(net, 60 * SECOND);
    uncap_memory();
    cr_assert(is_draft_taken());
    end();
}

Test(limits, objects_of_a_message)
{
    enum { IGNORED_CLASS = 0xbf };
    size_t own = 0;

    begin("", MEBIBYTE);
    struct span rest = {path.objects, path.length};

    for (struct object object; next_object(&rest, &object);)
        own++;
    for (size_t count = 1025; count >= 1024; count--) {
        struct writer writer = large_path();
        for (size_t i = own; i < count; i++)
            write_repeated(&writer, IGNORED_CLASS, (struct span){0}, 0);
        cr_assert_eq(is_taken(&writer), count == 1024);
    }
    cr_assert_eq(drops_at(net, "b", DROP_UNSUPPORTED), 1);
    cr_assert_not_null(strstr(net->log, "more than 1024 objects"));
    end();
}

Test(limits, hops_of_an_explicit_route)
{
    static const uint8_t own[] = {1, 8, 198, 51, 100, 2, 32, 0};
    static const uint8_t next[] = {1, 8, 198, 51, 100, 6, 32, 0};

    begin("", MEBIBYTE);
    for (size_t hops = 1025; hops >= 1024; hops--) {
        struct writer writer = large_path();
        write_u16(&writer, 4 + 8 * (1 + hops));
        write_u16(&writer, CLASS_EXPLICIT_ROUTE << 8 | 1);
        write_span(&writer, (struct span){own, sizeof own});
        for (size_t i = 0; i < hops; i++)
            write_span(&writer, (struct span){next, sizeof next});
        cr_assert_eq(is_taken(&writer), hops == 1024);
    }
    expect_refusal(24, 1);
    cr_assert_eq(cap_refusals(), 0);
    end();
}

Test(limits, hops_of_a_recorded_route)
{
    static const uint8_t hop[] = {1, 8, 203, 0, 113, 9, 32, 0};

    begin("", MEBIBYTE);
    struct writer writer = large_path();

    write_repeated(&writer, CLASS_RECORD_ROUTE, (struct span){hop, sizeof hop}, 8000);
    cr_assert(is_taken(&writer));
    expect_refusal(25, 1);
    cr_assert_eq(count_objects(last_sent(net, "b", "c", MESSAGE_PATH), CLASS_RECORD_ROUTE), 0);
    cr_assert_eq(cap_refusals(), 0);
    end();
}

Test(limits, exclusions_of_a_path)
{
    static const uint8_t node[] = {1, 8, 203, 0, 113, 9, 32, 1};

    begin("", MEBIBYTE);
    for (size_t count = 257; count >= 256; count--) {
        struct writer writer = large_path();
        write_repeated(&writer, CLASS_EXCLUDE_ROUTE, (struct span){node, sizeof node}, count);
        cr_assert_eq(is_taken(&writer), count == 256);
    }
    expect_refusal(24, 68);
    end();
}

Test(limits, labels_of_a_label_set)
{
    begin("", MEBIBYTE);
    DRAFT_SET(&path, CLASS_LABEL_REQUEST, .label_request = {true, 1, SWITCHING_PSC1, 0x0800});
    for (uint32_t count = 4095; count >= 4094; count--) {
        struct writer writer = large_path();
        write_u16(&writer, 8 + 4 * count);
        write_u16(&writer, CLASS_LABEL_SET << 8 | 1);
        write_u32(&writer, 2); /* an inclusive list of generalized labels */
        for (uint32_t i = 0; i < count; i++)
            write_u32(&writer, 100 + i);
        cr_assert_eq(is_taken(&writer), count == 4094);
    }
    expect_refusal(24, 11);
    end();
}

/* What b sends is not recorded here, as the record would dwarf what b keeps. */
Test(limits, copies_that_wait_for_a_neighbor)
{
    static const uint8_t objects[MESSAGE_MAX_SIZE / 2] = {0x7f, 0xfc, 0xbf, 1};

    begin("max-rate: 1", 72 * MEBIBYTE);
    const struct envelope envelope =
        envelope_on(channel_of_link(link_at(net, "b", "a-b")), MESSAGE_PATH_ERR);
    const size_t since = net->sent_count;

    for (size_t i = 0; i < 2100; i++)
        send_reliably(node_in(net, "b")->speaker, &envelope, (struct span){objects, 0x7ffc});
    const size_t waiting = speaker_channel(node_in(net, "b")->speaker, 0).waiting;

    cr_assert(waiting > 2000 && waiting < 2048 && cap_refusals() == 0);
    cr_assert_eq(count_sent(net, since, "b", "a", MESSAGE_PATH_ERR), 2100 - waiting);
    cr_assert_not_null(strstr(net->log, "64 MiB of errors and teardowns wait"));
    end();
}

static void note_complaint(void *context, const char *text)
{
    struct phrase *first = context;

    if (!first->text[0])
        *first = phrase("%s", text);
}

static void expect_file_refused(const char *path_name, size_t cap, const char *words)
{
    struct phrase complaint = {""};

    cap_memory(cap);
    cr_assert_null(network_load(&path_name, 1, &(struct complaints){&complaint, note_complaint}));
    uncap_memory();
    cr_assert_not_null(strstr(complaint.text, words), "%s", complaint.text);
    cr_assert_eq(cap_refusals() > 0, strcmp(words, "memory") == 0);
}

static const char *repeated(const char *text, size_t count)
{
    const size_t length = strlen(text);
    char *whole = (char *)formatted("%*s", (int)(length * count), "");

    for (size_t i = 0; i < length * count; i++)
        whole[i] = text[i % length];
    return whole;
}

Test(limits, size_and_nesting_of_a_file)
{
    expect_file_refused("/dev/zero", 200 * MEBIBYTE, "larger than 64 MiB");
    expect_file_refused(scratch_file("deep", "%s", repeated("[", 100000)), MEBIBYTE,
                        "nested more than 32 levels");
    expect_file_refused(scratch_file("wide", "[%s]", repeated("a,", 100000)), MEBIBYTE, "memory");
}

Test(limits, values_of_a_file_with_its_aliases_expanded)
{
    const char *thousand = formatted("&k [%s]", repeated("a,", 999));
    const char *words = "more than 5000000 values";

    expect_file_refused(scratch_file("aliases", "[%s, %s]", thousand, repeated("*k,", 6000)),
                        2 * MEBIBYTE, words);
    expect_file_refused(
        scratch_file("plain", "[%s, %s %s]", thousand, repeated("*k,", 4998), repeated("a,", 2000)),
        2 * MEBIBYTE, words);
    expect_file_refused(
        scratch_file("long", "[&t %s, %s]", repeated("a", 200000), repeated("*t,", 4000)),
        2 * MEBIBYTE, words);
}
