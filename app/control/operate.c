/* The commands about the daemon itself: "show daemon", "reload", "log" and "capture". */
#include "app/control/controls.h"
#include "app/control/describe.h"

#include <string.h>
#include <unistd.h>

static bool has_controls(struct exchange *exchange)
{
    if (!exchange->controls)
        exchange_fail(exchange, CONTROL_FAILED, "this node runs inside another program");
    return exchange->controls != NULL;
}

/* A path is any bytes, and JSON is UTF-8. */
static json_t *describe_path(const char *path)
{
    json_t *whole = json_string(path);

    return whole ? whole : json_string(printable_text(path).text);
}

enum progress show_daemon(struct exchange *exchange)
{
    if (!has_controls(exchange))
        return PROGRESS_DONE;
    const struct daemon_status status = exchange->controls->status(exchange->controls);
    const struct node *node = exchange->node;
    json_t *record = json_object();
    json_t *files = json_array();

    for (size_t i = 0; i < status.file_count; i++)
        json_array_append_new(files, describe_path(status.files[i]));
    record_set(record, "node", json_string(node->self->name));
    record_set(record, "router_id", describe_address(&node->self->router_id));
    record_set(record, "version", json_string(GMPLS_VERSION));
    record_set(record, "pid", json_integer(getpid()));
    record_set(record, "running_seconds", describe_seconds(node_now(node) - node->started));
    record_set(record, "files", files);
    record_set(record, "tunnels", json_integer(node->all_tunnels.configured));
    record_set(record, "tunnels_up", json_integer(node->all_tunnels.active));
    record_set(record, "lsps", json_integer(node->lsp_count));
    record_set(record, "log_level", describe_keyword(log_level_names, node->log_level));
    if (status.capture) {
        record_set(record, "capture", describe_path(status.capture));
        record_set(record, "captured", describe_count(status.captured));
    }
    exchange_record(exchange, record);
    return PROGRESS_DONE;
}

enum progress reload_files(struct exchange *exchange)
{
    if (has_controls(exchange))
        exchange->status = exchange->controls->reload(exchange->controls, &exchange->audience);
    return PROGRESS_DONE;
}

static enum progress refuse_level(struct exchange *exchange, const char *word)
{
    struct suggestion suggestion = {.typed = word};

    for (const struct keyword *level = log_level_names; level->name; level++)
        suggestion_offer(&suggestion, level->name);
    return exchange_fail(exchange, CONTROL_MISUSED, "there is no log level \"%s\"%s",
                         phrase("%s", word).text,
                         suggestion_text(&suggestion, "; give error, warning, info or debug").text);
}

enum progress set_log_level(struct exchange *exchange)
{
    struct node *node = exchange->node;
    const char *word = exchange_argument(exchange, 0);
    uint32_t level = node->log_level;

    if (word && !keyword_value(log_level_names, word, &level))
        return refuse_level(exchange, word);
    /* At any level, so that the log explains its own silence. */
    if (level != node->log_level)
        node_write_log(node, LEVEL_INFO, "control socket: the log level is now %s",
                       keyword_name(log_level_names, level));
    node->log_level = level;
    exchange_record(exchange, json_pack("{ss}", "log_level", keyword_name(log_level_names, level)));
    return PROGRESS_DONE;
}

enum progress start_capture(struct exchange *exchange)
{
    const char *path = exchange_argument(exchange, 0);
    struct phrase why;

    if (!has_controls(exchange))
        return PROGRESS_DONE;
    if (*path != '/')
        return exchange_fail(exchange, CONTROL_MISUSED, "a capture needs an absolute path");
    if (!exchange->controls->capture(exchange->controls, path, &why))
        return exchange_fail(exchange, CONTROL_FAILED, "%s", why.text);
    node_log(exchange->node, LEVEL_INFO, "control socket: capturing into %s", path);
    exchange_record(exchange, json_pack("{ss ss}", "capture", path, "result", "started"));
    return PROGRESS_DONE;
}

enum progress stop_capture(struct exchange *exchange)
{
    struct phrase why;

    if (!has_controls(exchange))
        return PROGRESS_DONE;
    const struct daemon_status status = exchange->controls->status(exchange->controls);

    if (!status.capture)
        return exchange_fail(exchange, CONTROL_FAILED,
                             "no capture is running; if one was, the log says why it stopped");
    node_log(exchange->node, LEVEL_INFO, "control socket: no longer capturing into %s",
             status.capture);
    exchange_record(exchange,
                    json_pack("{so ss so}", "capture", describe_path(status.capture), "result",
                              "stopped", "captured", describe_count(status.captured)));
    if (!exchange->controls->capture(exchange->controls, NULL, &why))
        exchange_fail(exchange, CONTROL_FAILED, "%s", why.text);
    return PROGRESS_DONE;
}
