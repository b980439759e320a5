#include "app/replay/command.h"

#include "app/decode/drawing.h"
#include "app/decode/filter.h"
#include "app/replay/census.h"
#include "app/replay/guess.h"
#include "app/replay/options.h"
#include "app/replay/records.h"
#include "app/replay/stage.h"

#include <errno.h>
#include <stdlib.h>

enum status { STATUS_DONE, STATUS_FAILED, STATUS_BAD_INPUT };

/* It owns all but the options. */
struct replay {
    const struct replay_options *options;
    struct network *network;
    struct recording recording;
    struct routers *routers;
    struct conduct conduct;
    struct stage stage;
    bool damaged; /* a capture ended early */
};

static enum status complain(enum status status, struct phrase text)
{
    fprintf(stderr, "gmpls-lab: %s\n", text.text);
    return status;
}

static enum status out_of_memory(void)
{
    return complain(STATUS_FAILED, phrase("cannot replay: out of memory"));
}

/* False if the recording is full. A Bundle's messages are replayed one by one. */
static bool load_packet(struct replay *replay, struct tunnel_filter *filter,
                        const struct captured *captured, size_t file)
{
    for (struct message_walk walk = walk_packet(captured); walk_next(&walk);) {
        if ((walk.shown.message.type == MESSAGE_BUNDLE && !walk.shown.fault) ||
            !filter_picks(filter, &walk.shown))
            continue;
        struct recorded *message = recording_add(&replay->recording, &walk.shown);
        if (!message)
            return false;
        message->file = replay->options->capture_count > 1 ? file + 1 : 0;
    }
    return true;
}

static enum status load_capture(struct replay *replay, struct tunnel_filter *filter, size_t file)
{
    const char *path = replay->options->captures[file];
    struct captured captured;
    struct phrase why;
    struct capture_reader *reader = capture_open(path, &why);
    bool fits = true;

    if (!reader)
        return complain(STATUS_BAD_INPUT, why);
    while (fits && capture_next(reader, &captured))
        fits = load_packet(replay, filter, &captured, file);
    if (capture_ended_early(reader, &why)) {
        fprintf(stderr, "gmpls-lab: warning: %s: %s; all before that is replayed\n", path,
                why.text);
        replay->damaged = true;
    }
    capture_reader_close(reader);
    if (!fits)
        return complain(STATUS_FAILED,
                        phrase("%s: more than %zu messages do not fit; choose some with --tunnel",
                               path, replay->recording.count));
    return STATUS_DONE;
}

static enum status load_captures(struct replay *replay)
{
    const struct replay_options *options = replay->options;
    struct tunnel_filter filter = {.wanted = options->tunnel};
    enum status status = STATUS_DONE;

    for (size_t i = 0; i < options->capture_count; i++)
        filter_read_ahead(&filter, options->captures[i]);
    for (size_t i = 0; i < options->capture_count && status == STATUS_DONE; i++)
        status = load_capture(replay, &filter, i);
    filter_clear(&filter);
    recording_sort(&replay->recording);
    if (status != STATUS_DONE || replay->recording.count > 0)
        return status;
    return complain(STATUS_BAD_INPUT,
                    options->tunnel
                        ? phrase("no tunnel has the name or ID \"%s\"", options->tunnel)
                        : phrase("there is no RSVP message in %s", options->captures[0]));
}

/* False unless it is a node's name, or addresses with commas between them. */
static bool declare_router(struct replay *replay, const char *text)
{
    const struct topology_node *node =
        replay->network ? topology_node_named(replay->network->topology, text) : NULL;
    struct address *self = &replay->conduct.self;
    struct address address;

    if (node) {
        *self = node->router_id;
        return true;
    }
    for (size_t length;; text += length + 1) {
        length = strcspn(text, ",");
        if (!address_parse(phrase("%.*s", (int)length, text).text, &address))
            return false;
        if (!address_is_set(self))
            *self = address;
        routers_declare(replay->routers, self, &address);
        if (text[length] == '\0')
            return true;
    }
}

static bool takes_part(const struct conduct *conduct)
{
    for (size_t i = 0; i < conduct->recording->count; i++)
        if (conduct_sends(conduct, conduct->recording->messages[i]) ||
            conduct_receives(conduct, conduct->recording->messages[i]))
            return true;
    return false;
}

static enum status guess(struct replay *replay)
{
    char *text = guess_network(&replay->conduct);

    if (!text)
        return out_of_memory();
    if (replay->options->print_network)
        fputs(text, stdout);
    else
        replay->network = network_parse("the guessed network", text, &complain_on_standard_error);
    free(text);
    if (replay->network || replay->options->print_network)
        return STATUS_DONE;
    return complain(STATUS_FAILED,
                    phrase("the capture does not tell enough about the network; correct what "
                           "--print-network prints, and give that as -c"));
}

static enum status write_page(const struct replay *replay)
{
    const struct replay_options *options = replay->options;
    struct ladder *captured = draw_recording(&replay->recording, replay->routers);
    FILE *stream = captured ? fopen(options->html, "we") : NULL;
    struct phrase names = {""};

    for (size_t i = 0; i < options->capture_count; i++)
        phrase_add(&names, " and ", basename(options->captures[i]));

    bool written = stream && write_replay_page(stream, names.text, replay->stage.records, captured,
                                               replay->stage.ladder);
    if (stream)
        written &= fclose(stream) == 0;
    ladder_free(captured);
    return written ? STATUS_DONE
                   : complain(STATUS_FAILED,
                              phrase("cannot write %s: %s", options->html, strerror(errno)));
}

static enum status play(struct replay *replay)
{
    struct stage *stage = &replay->stage;
    const struct address id = router_id(replay->routers, &replay->conduct.self);
    json_t *record;
    size_t i;

    stage->conduct = &replay->conduct;
    stage->network = replay->network;
    stage->who = topology_node_at(replay->network->topology, &id);
    if (!stage->who)
        return complain(STATUS_BAD_INPUT, phrase("no node of the network file has the address %s",
                                                 address_text(&id).text));
    if (!stage_run(stage) || !records_sort(stage->records))
        return out_of_memory();
    if (!replay->options->json)
        print_records(stdout, stage->records);
    else
        json_array_foreach(stage->records, i, record) {
            json_dumpf(record, stdout, 0);
            putchar('\n');
        }

    const enum status status = replay->options->html ? write_page(replay) : STATUS_DONE;
    if (stage->stopped_early)
        return complain(STATUS_FAILED, phrase("the replay stopped after %lld seconds of the "
                                              "capture, which is too long; choose less of it",
                                              (long long)(sim_now(stage->sim) / SECOND)));
    return status;
}

static enum status list_routers(const struct replay *replay)
{
    if (!print_census(stdout, &replay->recording, replay->routers, replay->options->json))
        return complain(STATUS_FAILED, phrase("cannot write the output: %s", strerror(errno)));
    if (!replay->options->json)
        puts("\nName the one to stand in for with --as ROUTER.");
    return STATUS_DONE;
}

static enum status run(struct replay *replay)
{
    const struct replay_options *options = replay->options;
    enum status status = load_captures(replay);

    if (status != STATUS_DONE)
        return status;
    if (options->network_file_count > 0 &&
        !(replay->network = network_load(options->network_files, options->network_file_count,
                                         &complain_on_standard_error)))
        return STATUS_BAD_INPUT;
    if (!(replay->routers = routers_new(replay->network ? replay->network->topology : NULL)))
        return out_of_memory();
    replay->conduct = (struct conduct){.recording = &replay->recording, .routers = replay->routers};

    const bool named = options->router && declare_router(replay, options->router);
    routers_find(replay->routers, &replay->recording);
    if (!options->router)
        return list_routers(replay);
    if (!named || !takes_part(&replay->conduct))
        return complain(STATUS_BAD_INPUT,
                        phrase("the capture has no router \"%s\"; leave out --as to list them",
                               options->router));
    if (!conduct_read(&replay->conduct))
        return out_of_memory();
    status = replay->network ? STATUS_DONE : guess(replay);
    return status == STATUS_DONE && replay->network ? play(replay) : status;
}

int replay_command(int argc, char **argv, bool json)
{
    struct replay_options options = {.json = json};
    struct replay replay = {.options = &options};
    struct phrase why;

    if (!replay_options_parse(&options, argc, argv, &why))
        return (int)complain(STATUS_BAD_INPUT,
                             phrase("%s\nTry `gmpls-lab replay --help`.", why.text));
    if (options.help)
        return fputs(replay_usage, stdout) < 0 ? STATUS_FAILED : STATUS_DONE;

    enum status status = run(&replay);
    if (status == STATUS_DONE && (fflush(stdout) != 0 || ferror(stdout)))
        status = complain(STATUS_FAILED, phrase("cannot write the output: %s", strerror(errno)));
    stage_clear(&replay.stage);
    conduct_clear(&replay.conduct);
    routers_free(replay.routers);
    recording_clear(&replay.recording);
    network_free(replay.network);
    return (int)(status == STATUS_DONE && replay.damaged ? STATUS_BAD_INPUT : status);
}
