#include "app/gmplsd/logger.h"

#include "app/linux/clock.h"
#include "app/linux/journal.h"
#include "te/base/text.h"

#include <errno.h>
#include <event2/buffer.h>
#include <event2/event.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <syslog.h>
#include <time.h>
#include <unistd.h>

/* A pipe takes PIPE_BUF bytes whole or not at all, so lines of several writers do not mix. */
enum { LINE_SIZE = PIPE_BUF, BACKLOG_MAX = 256 * 1024, LAST_WAIT_MS = 500 };

static const int priorities[] = {
    [LEVEL_ERROR] = LOG_ERR,
    [LEVEL_WARNING] = LOG_WARNING,
    [LEVEL_INFO] = LOG_INFO,
    [LEVEL_DEBUG] = LOG_DEBUG,
};

/* O_NONBLOCK on the terminal that we were given would also change it for the shell. */
static int own_terminal(void)
{
    const char *path = ttyname(STDERR_FILENO);
    const int descriptor = path ? open(path, O_WRONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC) : -1;

    return descriptor >= 0 ? descriptor : STDERR_FILENO;
}

void logger_open(struct logger *logger, const char *name)
{
    *logger = (struct logger){
        .name = name,
        .descriptor = own_terminal(),
        .to_journal = standard_error_is_journal(),
        .backlog = evbuffer_new(),
    };
}

static bool has_room(const struct logger *logger, int milliseconds)
{
    return poll(&(struct pollfd){logger->descriptor, POLLOUT, 0}, 1, milliseconds) > 0;
}

/* Returns how much is dealt with. What can never be written, as to a full disk, is dropped. */
static size_t put(const struct logger *logger, const char *bytes, size_t length)
{
    if (!has_room(logger, 0))
        return 0;
    const ssize_t done = write(logger->descriptor, bytes, length);

    if (done >= 0)
        return (size_t)done;
    return errno == EAGAIN || errno == EINTR ? 0 : length;
}

static size_t waiting(const struct logger *logger)
{
    return logger->backlog ? evbuffer_get_length(logger->backlog) : 0;
}

static int write_prefix(const struct logger *logger, enum log_level level, char *line)
{
    const usec now = time_of_day();
    const time_t seconds = now / SECOND;
    struct tm calendar;
    char stamp[32];

    if (logger->to_journal)
        return snprintf(line, LINE_SIZE, "<%d>", priorities[level]);
    strftime(stamp, sizeof stamp, "%Y-%m-%dT%H:%M:%S", gmtime_r(&seconds, &calendar));
    return snprintf(line, LINE_SIZE, "%s.%03dZ %.255s %s: ", stamp,
                    (int)(now % SECOND / MILLISECOND), logger->name,
                    keyword_name(log_level_names, level));
}

static size_t compose(const struct logger *logger, enum log_level level, const char *text,
                      char line[LINE_SIZE])
{
    const size_t start = (size_t)write_prefix(logger, level, line);

    snprintf(line + start, LINE_SIZE - start, "%s", text);
    const size_t length = strlen(make_printable(line));

    line[length] = '\n';
    return length + 1;
}

void logger_write(struct logger *logger, enum log_level level, const char *text)
{
    char line[LINE_SIZE];

    if (logger->lost > 0 || waiting(logger) >= BACKLOG_MAX) {
        logger->lost++;
        return;
    }
    const size_t length = compose(logger, level, text, line);
    const size_t done = waiting(logger) == 0 ? put(logger, line, length) : 0;

    if (done == length || !logger->backlog)
        return;
    evbuffer_add(logger->backlog, line + done, length - done);
    if (logger->writable)
        event_add(logger->writable, NULL);
}

static void write_backlog(struct logger *logger)
{
    char bytes[LINE_SIZE];
    const ssize_t length = evbuffer_copyout(logger->backlog, bytes, sizeof bytes);
    const char *last = length > 0 ? memrchr(bytes, '\n', (size_t)length) : NULL;
    const uint64_t lost = logger->lost;

    if (last)
        evbuffer_drain(logger->backlog, put(logger, bytes, (size_t)(last + 1 - bytes)));
    if (waiting(logger) > 0 || lost == 0)
        return;
    logger->lost = 0;
    logger_write(
        logger, LEVEL_WARNING,
        phrase("%" PRIu64 " lines were not logged, as they were read too slowly", lost).text);
}

static void on_writable(evutil_socket_t descriptor, short what, void *context)
{
    struct logger *logger = context;

    (void)descriptor;
    (void)what;
    write_backlog(logger);
    if (waiting(logger) > 0)
        event_add(logger->writable, NULL);
}

void logger_use_loop(struct logger *logger, struct event_base *base)
{
    if (logger->writable)
        event_free(logger->writable);
    logger->writable =
        base ? event_new(base, logger->descriptor, EV_WRITE, on_writable, logger) : NULL;
    if (logger->writable && waiting(logger) > 0)
        event_add(logger->writable, NULL);
}

void logger_close(struct logger *logger)
{
    const usec deadline = monotonic_time() + LAST_WAIT_MS * MILLISECOND;

    while (waiting(logger) > 0 && monotonic_time() < deadline && has_room(logger, LAST_WAIT_MS))
        write_backlog(logger);
    if (logger->backlog)
        evbuffer_free(logger->backlog);
    if (logger->descriptor != STDERR_FILENO)
        close(logger->descriptor);
}
