/* `gmplsctl decode`, as a user runs it. */
#include "tests/wire/decode/files.h"
#include "tests/wire/samples.h"

#include <criterion/criterion.h>
#include <dirent.h>
#include <unistd.h>

static const char *capture_of(const struct span *messages, size_t count)
{
    struct frame *frames = calloc(count + 1, sizeof *frames);

    for (size_t i = 0; i < count; i++)
        frames[i].message = messages[i];
    const char *path = capture_of_frames(frames, count);
    free(frames);
    return path;
}

#define CAPTURE(...)                                                                               \
    capture_of((const struct span[]){__VA_ARGS__}, COUNT_OF(((const struct span[]){__VA_ARGS__})))

static const char *as_text(const char *path)
{
    return process_capture(ARGV(GMPLSCTL, "decode", path));
}

static const char *as_json(const char *path)
{
    return process_capture(ARGV(GMPLSCTL, "--json", "decode", path));
}

Test(decode, shows_a_lambda_lsp_with_its_wavelengths)
{
    const char *path = shared_capture("dragon-lambda-head-transit.pcap");
    const char *text = as_text(path);

    expect_in(text, "192.0.2.1 > 192.0.2.2  Path, send TTL 50, refresh reduction\n");
    expect_in(text, "  TIME_VALUES          refresh 3000ms\n"
                    "  LABEL_REQUEST        encoding lambda, switching lsc, payload lambda\n"
                    "  UPSTREAM_LABEL       label 193.25THz\n"
                    "  EXPLICIT_ROUTE\n"
                    "                         hop 192.0.2.2\n");
    expect_in(text, "labels 193.25THz 193.3THz\n");
    expect_in(text, "rate 10G, peak 10G");
    expect_in(text, "  LABEL                label 193.25THz\n");
    expect_in(as_json(path), "{\"text\": \"193.25THz\", \"type\": 2, \"data\": \"24000003\"}");
}

/* tshark counts the C-Types of recorded labels among those of the objects. */
static void expect_agreement_with_tshark(const char *path)
{
    const bool with_ctypes = !strstr(path, "p2mp");
    json_t *lines = parse_lines(as_json(path));
    const char *ours = "";
    json_t *line;
    json_t *object;
    size_t i;
    size_t j;

    json_array_foreach(lines, i, line) {
        struct phrase classes = {""};
        struct phrase ctypes = {""};
        int frame, type, class_num, ctype;
        cr_assert_eq(json_unpack(line, "{si si}", "frame", &frame, "type", &type), 0);
        json_array_foreach(json_object_get(line, "objects"), j, object) {
            cr_assert_eq(json_unpack(object, "{si si}", "class", &class_num, "ctype", &ctype), 0);
            classes = phrase("%s,%d", classes.text, class_num);
            ctypes = phrase("%s,%d", ctypes.text, ctype);
        }
        ours = formatted("%s%d\t%d\t%s%s%s\n", ours, frame, type, classes.text + 1,
                         with_ctypes ? "\t" : "", with_ctypes ? ctypes.text + 1 : "");
    }
    cr_expect_gt(json_array_size(lines), 0, "%s", path);
    cr_expect_str_eq(ours, process_capture(ARGV("tshark", "-nr", path, "-Yrsvp", "-Tfields",
                                                "-eframe.number", "-ersvp.msg", "-ersvp.object",
                                                with_ctypes ? "-ersvp.ctype" : NULL)));
    json_decref(lines);
}

Test(decode, json_agrees_with_tshark_on_every_shared_capture)
{
    DIR *folder = opendir(shared_capture(""));
    size_t count = 0;

    cr_assert(folder);
    for (const struct dirent *file; (file = readdir(folder));)
        if (strstr(file->d_name, "cap")) {
            expect_agreement_with_tshark(shared_capture(file->d_name));
            count++;
        }
    closedir(folder);
    cr_expect_geq(count, 9);
}

Test(decode, prints_every_kind_of_object)
{
    struct span *messages = calloc(sample_count, sizeof *messages);

    for (size_t i = 0; i < sample_count; i++)
        messages[i] = message_of(MESSAGE_PATH, samples[i].digits);
    const char *path = capture_of(messages, sample_count);
    const char *text = as_text(path);
    json_t *lines = parse_lines(as_json(path));

    cr_expect_eq(json_array_size(lines), sample_count);
    for (size_t i = 0; i < sample_count; i++) {
        const char *name = object_class_name(hex(samples[i].digits).data[2]);
        const char *named = "";
        int class_num = -1;
        json_unpack(json_array_get(lines, i), "{s[{ss si}]}", "objects", "name", &named, "class",
                    &class_num);
        cr_expect_str_eq(named, name);
        cr_expect_eq(class_num, hex(samples[i].digits).data[2]);
        expect_in(text, formatted("\n  %s", name));
    }
    expect_in(
        text,
        "error Notify Error / LSP Locally Failed, code 25, value 11, flags path-state-removed\n");
    expect_in(text, "                         hop AS 64500, loose\n"
                    "                         exclusions\n"
                    "                           hop 192.0.2.9, attribute node\n");
    json_decref(lines);
    free(messages);
}

Test(decode, reads_labels_by_what_their_own_session_asked_for)
{
    const char *text = as_text(
        CAPTURE(message_of(MESSAGE_PATH, SESSION("2") "00081304 08960025 00080c08 00040000 "
                                                      "00102401 00000002 6a000000 00040000"),
                message_of(MESSAGE_PATH, SESSION("3") "00081304 01010800"),
                message_of(MESSAGE_NOTIFY,
                           SESSION("3") "00081002 00010000" SESSION("4") "00081002 00010000")));

    expect_in(text, "labels 193.1THz");
    expect_in(text, "label 65536\n");
    expect_in(text, "label 0x00010000\n");
}

Test(decode, shows_a_malformed_message_up_to_its_fault_and_goes_on)
{
    const char *path =
        CAPTURE(message_of(MESSAGE_PATH, "00080501 00007530 00040107"), hex("10"), hex(HELLO));
    const char *text = as_text(path);

    expect_in(
        text,
        "refresh 30000ms\n  MALFORMED: SESSION (C-Type 7, 4 bytes) at offset 16 is too short");
    expect_in(text, "MALFORMED: only 1 of the 8 bytes");
    expect_in(text, "frame 3  1970-01-02 00:00:00.000042  192.0.2.1 > 192.0.2.2  Hello");
    expect_in(as_json(path), "\"malformed\": \"SESSION (C-Type 7");
}

Test(decode, shows_each_message_of_a_bundle)
{
    json_t *lines = parse_lines(as_json(CAPTURE(message_of(MESSAGE_BUNDLE, HELLO HELLO))));

    cr_assert_eq(json_array_size(lines), 3);
    for (size_t i = 0; i < 3; i++) {
        int frame = 0, type = 0, bundled = -1;
        json_unpack(json_array_get(lines, i), "{si si sb}", "frame", &frame, "type", &type,
                    "bundled", &bundled);
        cr_expect(frame == 1 && type == (i == 0 ? 12 : 20) && bundled == (i > 0), "line %zu", i);
    }
    json_decref(lines);
}

Test(decode, takes_the_json_flag_after_the_file_too)
{
    expect_in(process_capture(ARGV(GMPLSCTL, "decode", CAPTURE(hex(HELLO)), "--json")),
              "{\"frame\": 1, ");
}

Test(decode, keeps_a_session_name_printable)
{
    const char *path = CAPTURE(message_of(MESSAGE_PATH, "0010cf07 07070008 611b5b32 4a0aff22"));

    expect_in(as_text(path), "session name a?[2J??\", setup");
    expect_in(as_json(path), "\"session_name\": \"a?[2J??\\\"\"");
}

Test(decode, shows_what_is_whole_of_a_truncated_file)
{
    const char *path = CAPTURE(hex(HELLO), hex(HELLO));

    cr_assert_eq(truncate(path, 100), 0);
    const struct outcome outcome = process_run(ARGV(GMPLSCTL, "decode", path));
    cr_expect_eq(outcome.status, 2);
    expect_in(outcome.output, "frame 1 ");
    expect_in(outcome.errors, "warning: ");
    expect_in(outcome.errors, "truncated after frame 1");
}

Test(decode, reads_standard_input_and_reports_lost_output)
{
    const char *path = CAPTURE(hex(HELLO));
    const struct outcome full =
        process_run(ARGV("sh", "-c", "\"$0\" decode \"$1\" >/dev/full", GMPLSCTL, path));

    expect_in(process_capture(ARGV("sh", "-c", "\"$0\" decode - <\"$1\"", GMPLSCTL, path)),
              "Hello");
    cr_expect_eq(full.status, 1);
    expect_in(full.errors, "No space left");
}

Test(decode, explains_wrong_usage_and_useless_files)
{
    const struct {
        const char *argument;
        int status;
        const char *message;
    } cases[] = {
        {NULL, 2, "decode FILE"},
        {"--verbose", 2, "usage"},
        {"-vv", 2, "-v is not an option of decode"},
        {"--count=0", 2, "a number from 1 up"},
        {"--ladder=png", 2, "text, svg or html"},
        {"--tunnel", 2, "--tunnel needs a value"},
        {scratch_path("absent"), 2, "No such file"},
        {scratch_file("notes", "These are notes, and not a capture."), 2, "not a pcap"},
        {capture_of(NULL, 0), 0, "no RSVP"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const struct outcome outcome = process_run(ARGV(GMPLSCTL, "decode", cases[i].argument));
        cr_expect_eq(outcome.status, cases[i].status, "case %zu", i);
        cr_expect_str_empty(outcome.output);
        expect_in(outcome.errors, cases[i].message);
    }
}

Test(decode, does_not_blame_the_sender_for_the_snapshot_length)
{
    const char *cut = scratch_path("cut.pcap");

    process_capture(ARGV("editcap", "-s", "32", CAPTURE(hex(HELLO)), cut));
    expect_in(DECODE(cut, "--strict"), "CUT SHORT BY THE CAPTURE");
    expect_in(as_json(cut), "\"cut_short\": true");
}
