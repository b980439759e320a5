#include "app/gmplsd/recorder.h"

#include "app/capture/writer.h"
#include "app/linux/clock.h"

#include <event2/event.h>

static void flush(evutil_socket_t descriptor, short what, void *context)
{
    struct recorder *recorder = context;

    (void)descriptor;
    (void)what;
    if (capture_flush(recorder->writer))
        return;
    loop_host_log(
        recorder->loop, LEVEL_ERROR,
        phrase("cannot write %s, so recording has stopped; is the disk full?", recorder->path)
            .text);
    recorder_close(recorder);
}

bool recorder_open(struct recorder *recorder, const struct loop_host *loop, const char *path,
                   struct phrase *why)
{
    *recorder = (struct recorder){loop, path, capture_create(path, why), NULL};
    if (!recorder->writer)
        return false;
    recorder->flush = event_new(loop->base, -1, 0, flush, recorder);
    if (!recorder->flush) {
        *why = phrase("out of memory");
        return false;
    }
    event_active(recorder->flush, 0, 0);
    return true;
}

void record(struct recorder *recorder, const struct packet *packet)
{
    if (!recorder->writer)
        return;
    capture_write(recorder->writer, packet, time_of_day());
    event_active(recorder->flush, 0, 0);
}

void recorder_close(struct recorder *recorder)
{
    if (recorder->flush)
        event_free(recorder->flush);
    if (recorder->writer)
        capture_close(recorder->writer);
    *recorder = (struct recorder){0};
}
