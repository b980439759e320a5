#include "app/gmplsd/recorder.h"

#include "app/capture/writer.h"
#include "app/linux/clock.h"

#include <event2/event.h>
#include <stdlib.h>
#include <string.h>

static void flush(evutil_socket_t descriptor, short what, void *context)
{
    struct recorder *recorder = context;

    (void)descriptor;
    (void)what;
    if (capture_flush(recorder->writer))
        return;
    node_log(recorder->node, LEVEL_ERROR,
             "cannot write %s, so the capture has stopped; make room on the disk, and use "
             "`gmplsctl capture start FILE`",
             recorder->path);
    recorder_close(recorder);
}

bool recorder_open(struct recorder *recorder, const struct loop_host *loop, const char *path,
                   bool may_replace, struct phrase *why)
{
    *why = phrase("out of memory");
    *recorder = (struct recorder){.node = loop->node,
                                  .path = strdup(path),
                                  .flush = event_new(loop->base, -1, 0, flush, recorder)};
    if (recorder->path && recorder->flush)
        recorder->writer = (may_replace ? capture_create : capture_create_new)(path, why);
    if (!recorder->writer)
        recorder_close(recorder);
    return recorder->writer != NULL;
}

void record(struct recorder *recorder, const struct packet *packet)
{
    if (!recorder->writer)
        return;
    recorder->packets++;
    capture_write(recorder->writer, packet, time_of_day());
    event_active(recorder->flush, 0, 0);
}

void recorder_close(struct recorder *recorder)
{
    if (recorder->flush)
        event_free(recorder->flush);
    if (recorder->writer)
        capture_close(recorder->writer);
    free(recorder->path);
    *recorder = (struct recorder){0};
}
