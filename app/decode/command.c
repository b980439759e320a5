#include "app/decode/command.h"

#include "app/config/network.h"
#include "app/decode/drawing.h"
#include "app/decode/filter.h"
#include "app/decode/options.h"
#include "app/decode/printer.h"

#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>

enum status { STATUS_DONE, STATUS_FAILED, STATUS_BAD_INPUT };

struct decoder {
    const struct decode_options *options;
    const char *source; /* the file or interface */
    struct label_context labels;
    struct tunnel_filter filter;
    struct memory judged;
    struct recording recording; /* for a ladder */
    uint64_t found, shown;      /* packets */
    uint64_t broken;            /* messages that break a MUST */
    bool full;
    int error; /* the errno that ended the output, or 0 */
};

static struct capture_reader *listening;

static void stop_listening(int signal_number)
{
    (void)signal_number;
    capture_interrupt(listening);
}

static void on_interrupt(void (*handler)(int))
{
    const struct sigaction action = {.sa_handler = handler};

    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

/* A sound Bundle has no row, as each of its messages has one. */
static void record_message(struct decoder *decoder, const struct shown_message *shown,
                           const struct violations *violations)
{
    if (shown->message.type == MESSAGE_BUNDLE && !shown->fault && violations->count == 0)
        return;

    struct recorded *message = recording_add(&decoder->recording, shown);
    struct phrase remark = {""};

    decoder->full |= !message;
    for (size_t i = 0; i < violations->count; i++)
        phrase_add(&remark, "; ", violation_text(&violations->items[i]).text);
    if (message && violations->count > 0) {
        message->breaks_a_must = violates_a_must(violations);
        message->remark = strdup(remark.text);
    }
}

/* Whether it was wanted. */
static bool take_message(struct decoder *decoder, const struct shown_message *shown)
{
    const struct decode_options *options = decoder->options;
    message_printer *print = options->form == AS_JSON ? print_message_json : print_message_text;
    struct violations violations;

    judge_message(shown, &decoder->judged, &violations);
    labels_start_message(&decoder->labels, shown->objects);
    if (!filter_picks(&decoder->filter, shown) ||
        (options->only_violations && violations.count == 0))
        return false;
    decoder->broken += violates_a_must(&violations);
    if (options->form >= AS_LADDER)
        record_message(decoder, shown, &violations);
    else if (!print(stdout, shown, &violations, &decoder->labels))
        decoder->error = ENOMEM;
    return true;
}

static void take_packets(struct decoder *decoder, struct capture_reader *reader)
{
    const uint64_t most = decoder->options->count ? decoder->options->count : UINT64_MAX;
    struct captured captured;

    while (decoder->error == 0 && !decoder->full && decoder->shown < most &&
           capture_next(reader, &captured)) {
        bool wanted = false;
        for (struct message_walk walk = walk_packet(&captured); walk_next(&walk);)
            wanted |= take_message(decoder, &walk.shown);
        decoder->found++;
        decoder->shown += wanted;
        /* At once, for a live capture on a pipe. */
        if (fflush(stdout) != 0)
            decoder->error = errno;
    }
}

static bool write_ladder(const struct decoder *decoder, const struct ladder *ladder)
{
    if (decoder->options->form == AS_SVG)
        return ladder_write_svg(ladder, stdout);
    if (decoder->options->form == AS_LADDER) {
        ladder_write_text(ladder, stdout, false);
        return fflush(stdout) == 0 && !ferror(stdout);
    }

    struct markup page =
        page_start(stdout, phrase("RSVP in %s", basename(decoder->source)).text, NULL);
    markup_element(&page, "p", "muted", "Click a message to see its objects.");
    markup_open(&page, "section", NULL);
    ladder_write_html(ladder, &page);
    return markup_finish(&page);
}

static void draw(struct decoder *decoder, const struct network *network)
{
    struct routers *routers = routers_new(network ? network->topology : NULL);
    struct ladder *ladder = NULL;

    if (routers) {
        routers_find(routers, &decoder->recording);
        ladder = draw_recording(&decoder->recording, routers);
    }
    if (!ladder || !write_ladder(decoder, ladder))
        decoder->error = errno ? errno : EIO;
    ladder_free(ladder);
    routers_free(routers);
}

static void warn(const struct decoder *decoder, struct phrase text)
{
    fprintf(stderr, "gmplsctl: warning: %s: %s\n", decoder->source, text.text);
}

static enum status conclude(const struct decoder *decoder, struct capture_reader *reader)
{
    const struct decode_options *options = decoder->options;
    struct phrase why;

    if (decoder->error != 0) {
        fprintf(stderr, "gmplsctl: cannot print %s: %s\n", decoder->source,
                strerror(decoder->error));
        return STATUS_FAILED;
    }
    if (capture_incomplete_count(reader) > 0)
        warn(decoder, phrase("RSVP packets left out for missing fragments: %" PRIu64,
                             capture_incomplete_count(reader)));
    if (capture_dropped_count(reader) > 0)
        warn(decoder, phrase("packets that the kernel dropped, as they came too fast: %" PRIu64,
                             capture_dropped_count(reader)));
    if (decoder->full)
        warn(decoder, phrase("only the first %zu messages were read; choose some with --tunnel",
                             decoder->recording.count));
    if (capture_ended_early(reader, &why)) {
        warn(decoder, phrase("%s; all before that is shown", why.text));
        return options->interface ? STATUS_FAILED : STATUS_BAD_INPUT;
    }
    if (decoder->found == 0)
        warn(decoder, phrase("no RSVP in IP protocol 46 or on UDP port 1698, 1699 or 3455"));
    else if (decoder->shown == 0 && options->tunnel && !options->only_violations)
        warn(decoder, phrase("no tunnel has the name or ID \"%s\"", options->tunnel));
    if (!options->strict || decoder->broken == 0)
        return STATUS_DONE;
    fprintf(stderr, "gmplsctl: %s: messages that break a MUST: %" PRIu64 "\n", decoder->source,
            decoder->broken);
    return STATUS_FAILED;
}

static enum status decode(struct decoder *decoder, const struct network *network)
{
    const struct decode_options *options = decoder->options;
    struct phrase why;
    struct capture_reader *reader = options->interface ? capture_listen(options->interface, &why)
                                                       : capture_open(options->path, &why);

    if (!reader) {
        fprintf(stderr, "gmplsctl: %s\n", why.text);
        return options->interface ? STATUS_FAILED : STATUS_BAD_INPUT;
    }
    if (options->interface) {
        listening = reader;
        on_interrupt(stop_listening);
        fprintf(stderr, "gmplsctl: listening on %s; Ctrl-C ends it\n", options->interface);
    } else {
        filter_read_ahead(&decoder->filter, options->path);
    }
    take_packets(decoder, reader);
    if (options->interface)
        on_interrupt(SIG_DFL);
    if (options->form >= AS_LADDER)
        draw(decoder, network);

    const enum status status = conclude(decoder, reader);
    capture_reader_close(reader);
    return status;
}

static enum status run(const struct decode_options *options, const struct network *network)
{
    struct decoder *decoder = calloc(1, sizeof *decoder);

    if (!decoder) {
        fputs("gmplsctl: cannot decode: out of memory\n", stderr);
        return STATUS_FAILED;
    }
    decoder->options = options;
    decoder->source = options->interface ? options->interface : options->path;
    decoder->filter.wanted = options->tunnel;

    const enum status status = decode(decoder, network);
    recording_clear(&decoder->recording);
    memory_clear(&decoder->judged);
    filter_clear(&decoder->filter);
    free(decoder);
    return status;
}

int decode_command(int argc, char **argv, bool json)
{
    struct decode_options options;
    struct network *network = NULL;
    struct phrase why;

    if (!decode_options_parse(&options, argc, argv, json, &why)) {
        fprintf(stderr, "gmplsctl: %s\n%s", why.text, decode_usage);
        return STATUS_BAD_INPUT;
    }
    if (options.help)
        return fputs(decode_usage, stdout) < 0 ? STATUS_FAILED : STATUS_DONE;
    if (options.list_rules)
        return print_rules(stdout, options.form == AS_JSON) ? STATUS_DONE : STATUS_FAILED;
    if (options.network_file_count > 0) {
        network = network_load(options.network_files, options.network_file_count,
                               &complain_on_standard_error);
        if (!network)
            return STATUS_BAD_INPUT;
    }

    const enum status status = run(&options, network);
    network_free(network);
    return (int)status;
}
