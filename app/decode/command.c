#include "app/decode/command.h"

#include "app/decode/printer.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum status { STATUS_DONE, STATUS_FAILED, STATUS_BAD_INPUT };

static const char usage[] = "usage: gmplsctl [--json] decode FILE\n"
                            "Prints the RSVP messages of a pcap or pcapng file. "
                            "A FILE of - is standard input.\n";

struct decoder {
    message_printer *print;
    int error; /* the errno that ended the output, or 0 */
    struct label_context labels;
};

static void show_packet(struct decoder *decoder, const struct captured *captured)
{
    for (struct message_walk walk = walk_packet(captured); walk_next(&walk);)
        if (!decoder->print(stdout, &walk.shown, &decoder->labels))
            decoder->error = ENOMEM;
    /* At once, for a live capture on a pipe. */
    if (fflush(stdout) != 0)
        decoder->error = errno;
}

static enum status show_capture(struct decoder *decoder, struct capture_reader *reader,
                                const char *path)
{
    struct captured captured = {0};
    struct phrase why;
    bool found = false;

    for (; decoder->error == 0 && capture_next(reader, &captured); found = true)
        show_packet(decoder, &captured);
    if (decoder->error != 0) {
        fprintf(stderr, "gmplsctl: cannot print frame %" PRIu64 ": %s\n", captured.frame,
                strerror(decoder->error));
        return STATUS_FAILED;
    }
    if (capture_incomplete_count(reader) > 0)
        fprintf(stderr, "gmplsctl: %s: RSVP packets left out for missing fragments: %" PRIu64 "\n",
                path, capture_incomplete_count(reader));
    if (capture_ended_early(reader, &why)) {
        fprintf(stderr, "gmplsctl: %s: %s; all before that is shown\n", path, why.text);
        return STATUS_BAD_INPUT;
    }
    if (!found)
        fprintf(stderr,
                "gmplsctl: %s: no RSVP in IP protocol 46 or on UDP port 1698, 1699 or 3455\n",
                path);
    return STATUS_DONE;
}

static enum status decode_file(const char *path, bool json)
{
    struct phrase why;
    struct capture_reader *reader = capture_open(path, &why);

    if (!reader) {
        fprintf(stderr, "gmplsctl: %s\n", why.text);
        return STATUS_BAD_INPUT;
    }

    struct decoder *decoder = calloc(1, sizeof *decoder);
    enum status status = STATUS_FAILED;
    if (decoder) {
        decoder->print = json ? print_message_json : print_message_text;
        status = show_capture(decoder, reader, path);
    } else {
        fprintf(stderr, "gmplsctl: cannot decode %s: out of memory\n", path);
    }
    free(decoder);
    capture_reader_close(reader);
    return status;
}

int decode_command(int argc, char **argv, bool json)
{
    const char *path = NULL;
    bool misused = false;

    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "--help") == 0) {
            fputs(usage, stdout);
            return STATUS_DONE;
        }
        if (strcmp(argv[i], "--json") == 0)
            json = true;
        else if (path || (argv[i][0] == '-' && argv[i][1] != '\0'))
            misused = true;
        else
            path = argv[i];
    }
    if (misused || !path) {
        fputs(usage, stderr);
        return STATUS_BAD_INPUT;
    }
    return (int)decode_file(path, json);
}
