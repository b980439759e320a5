/* A node's "rsvp". */
#include "app/config/sections/sections.h"

#include <string.h>

#define KEY_ID_MAX ((UINT64_C(1) << 48) - 1)

enum { MOST_MAX_RATE = 1000000 };

static const struct keyword algorithms[] = {
    {"hmac-md5", DIGEST_HMAC_MD5}, {"hmac-sha-256", DIGEST_HMAC_SHA256}, {NULL, 0}};
static const struct keyword transports[] = {
    {"ip", TRANSPORT_RAW_IP}, {"udp", TRANSPORT_UDP}, {NULL, 0}};
static const struct keyword ri_rsvp_stances[] = {
    {"passive", RI_RSVP_PASSIVE}, {"active", RI_RSVP_ACTIVE}, {"off", RI_RSVP_OFF}, {NULL, 0}};
static const struct keyword tail_labels[] = {
    {"implicit-null", TAIL_IMPLICIT_NULL},
    {"explicit-null", TAIL_EXPLICIT_NULL},
    {"allocate", TAIL_ALLOCATED},
    {NULL, 0},
};

static bool read_secret(struct reader *reader, const struct key *key, const struct value *value,
                        void *field)
{
    struct digest_key *digest = field;
    const size_t length = strlen(value->text);

    (void)key;
    if (!expect_text(reader, value))
        return false;
    if (length == 0 || length > DIGEST_MAX_SECRET)
        return complain(reader, &value->at, "this must have 1 to %d bytes", DIGEST_MAX_SECRET);
    memcpy(digest->secret, value->text, length);
    digest->length = length;
    return true;
}

static const struct key integrity_keys[] = {
    {"id", read_number, FIELD(integrity_key, id), .most = KEY_ID_MAX, .required = true},
    {"algorithm", read_keyword, FIELD(integrity_key, digest.algorithm), .keywords = algorithms},
    {"secret", read_secret, FIELD(integrity_key, digest), .required = true, .secret = true},
    {"send-from", read_utc_time, FIELD(integrity_key, send_from)},
    {"accept-until", read_utc_time, FIELD(integrity_key, accept_until)},
    {0},
};

static bool read_integrity_keys(struct reader *reader, const struct key *key,
                                const struct value *list, void *field)
{
    struct neighbor_settings *neighbor = field;
    struct integrity_key *keys = arena_allocate(reader->kept, list->count, sizeof *keys);
    struct dictionary ids = {0};
    bool good = true;

    for (size_t i = 0; keys && i < list->count; i++) {
        const struct value *item = list->items[i].value;
        keys[i].accept_until = NEVER;
        if (!read_mapping(reader, "a key", key->keys, item, &keys[i]))
            good = false;
        else if (keys[i].accept_until <= keys[i].send_from)
            good = complain(reader, &item->at, "accept-until must be later than send-from");
        else if (dictionary_put(&ids, &reader->scratch, phrase("%ju", (uintmax_t)keys[i].id).text,
                                item))
            good = complain(reader, &item->at, "an earlier key has this id; give each its own");
    }
    neighbor->keys = keys;
    neighbor->key_count = list->count;
    return good;
}

static const struct key neighbor_keys[] = {
    {"hello", read_duration, FIELD(neighbor_settings, hello)},
    {"node-hello", read_bool, FIELD(neighbor_settings, node_hello)},
    {"refresh-reduction", read_bool, FIELD(neighbor_settings, refresh_reduction)},
    {"bundle", read_bool, FIELD(neighbor_settings, bundle)},
    {"max-rate", read_number, FIELD(neighbor_settings, max_rate), .most = MOST_MAX_RATE},
    {"ri-rsvp", read_keyword, FIELD(neighbor_settings, ri_rsvp), .keywords = ri_rsvp_stances},
    {"ri-refresh", read_duration, FIELD(neighbor_settings, ri_refresh), .least = 1},
    {"pad-session-name", read_bool, FIELD(neighbor_settings, pad_session_name)},
    {"if-id-errors", read_bool, FIELD(neighbor_settings, if_id_errors)},
    {"explicit-labels", read_bool, FIELD(neighbor_settings, explicit_labels)},
    {"record-labels", read_bool, FIELD(neighbor_settings, record_labels)},
    {"shared-explicit", read_bool, FIELD(neighbor_settings, shared_explicit)},
    {"merge-resv", read_bool, FIELD(neighbor_settings, merge_resv)},
    {"label-set-ranges", read_bool, FIELD(neighbor_settings, label_set_ranges)},
    {"strict-route", read_bool, FIELD(neighbor_settings, strict_route)},
    {"complete-path", read_bool, FIELD(neighbor_settings, complete_path)},
    {"handshake", read_bool, FIELD(neighbor_settings, handshake)},
    {"replay-window", read_number, FIELD(neighbor_settings, replay_window), .least = 1,
     .most = REPLAY_WINDOW_MAX},
    {"keys", read_integrity_keys, .keys = integrity_keys, .list = true},
    {0},
};

static void read_neighbors(struct reader *reader, const struct value *mapping,
                           struct rsvp_settings *settings)
{
    if (mapping->kind != VALUE_MAPPING && mapping->kind != VALUE_EMPTY) {
        complain(reader, &mapping->at, "neighbors must be a mapping, such as {b: {hello: 1s}}");
        return;
    }
    struct neighbor_settings *all = arena_allocate(reader->kept, mapping->count, sizeof *all);
    for (size_t i = 0; all && i < mapping->count; i++) {
        all[i] = settings->any_neighbor;
        all[i].node = find_node(reader, mapping->items[i].key);
        read_mapping(reader, "a neighbor", neighbor_keys, mapping->items[i].value, &all[i]);
    }
    settings->neighbors = all;
    settings->neighbor_count = mapping->count;
}

static bool read_payloads(struct reader *reader, const struct key *key, const struct value *list,
                          void *field)
{
    struct rsvp_settings *settings = &((struct node_config *)field)->rsvp;
    uint16_t *payloads = arena_allocate(reader->kept, list->count, sizeof *payloads);

    settings->payloads = payloads;
    settings->payload_count = list->count;
    return read_items(reader, key, list, read_keyword, payloads);
}

static const struct key packet_label_keys[] = {
    {"first", read_number, FIELD(node_settings, first_packet_label),
     .least = LABEL_FIRST_UNRESERVED, .most = LABEL_LAST_PACKET},
    {"last", read_number, FIELD(node_settings, last_packet_label), .least = LABEL_FIRST_UNRESERVED,
     .most = LABEL_LAST_PACKET},
    {0},
};

static const struct key rsvp_keys[] = {
    {"refresh", read_duration, FIELD(node_config, rsvp.refresh), .least = 1},
    {"transport", read_keyword, FIELD(node_config, transport.kind), .keywords = transports},
    {"udp-address", read_ip_address, FIELD(node_config, transport.udp_address)},
    {"udp-port", read_number, FIELD(node_config, transport.udp_port), .least = 1},
    {"graceful-restart", read_bool, FIELD(node_config, rsvp.graceful_restart)},
    {"restart-time", read_duration, FIELD(node_config, rsvp.restart_time), .least = 1},
    {"recovery-time", read_duration, FIELD(node_config, rsvp.recovery_time), .least = 1},
    {"max-lsps", read_number, FIELD(node_config, node.max_lsps), .least = 1},
    {"linger", read_duration, FIELD(node_config, node.linger)},
    {"packet-labels", read_nested, FIELD(node_config, node), .keys = packet_label_keys},
    {"setup-timeout", read_duration, FIELD(node_config, rsvp.setup_timeout), .least = 1},
    {"retry-first", read_duration, FIELD(node_config, rsvp.retry_first), .least = 1},
    {"retry-longest", read_duration, FIELD(node_config, rsvp.retry_longest), .least = 1},
    {"crankback-attempts", read_number, FIELD(node_config, rsvp.crankback_attempts)},
    {"failed-link-hold", read_duration, FIELD(node_config, rsvp.failed_link_hold)},
    {"notify-interval", read_duration, FIELD(node_config, rsvp.notify_interval)},
    {"deletion-timeout", read_duration, FIELD(node_config, rsvp.deletion_timeout), .least = 1},
    {"tail-label", read_keyword, FIELD(node_config, rsvp.tail_label), .keywords = tail_labels},
    {"path-notify", read_recipient, FIELD(node_config, rsvp.path_notify)},
    {"resv-notify", read_recipient, FIELD(node_config, rsvp.resv_notify)},
    {"payloads", read_payloads, .size = sizeof(uint16_t), .keywords = payload_names,
     .most = UINT16_MAX, .list = true},
    {.name = "neighbors"},
    {.keys = neighbor_keys, FIELD(node_config, rsvp.any_neighbor)},
};

void read_rsvp(struct reader *reader, const struct value *rsvp, struct node_config *config)
{
    const struct value *neighbors = value_get(rsvp, "neighbors");
    const struct value *longest = value_get(rsvp, "retry-longest");

    read_mapping(reader, "rsvp", rsvp_keys, rsvp, config);
    if (neighbors)
        read_neighbors(reader, neighbors, &config->rsvp);
    if (config->node.first_packet_label > config->node.last_packet_label)
        complain(reader, &value_get(rsvp, "packet-labels")->at,
                 "packet-labels: first must not be above last");
    if (config->rsvp.retry_first <= config->rsvp.retry_longest)
        return;
    /* The default of one gives way to the other. */
    if (!longest)
        config->rsvp.retry_longest = config->rsvp.retry_first;
    else if (!value_get(rsvp, "retry-first"))
        config->rsvp.retry_first = config->rsvp.retry_longest;
    else
        complain(reader, &longest->at, "retry-longest must not be shorter than retry-first");
}
