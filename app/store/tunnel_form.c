/* The names here are the stored format. Change none, and add one only with a new format version. */
#include "app/store/tunnel_form.h"

#include "app/store/form.h"

static const struct keyword hop_kinds[] = {
    {"prefix", HOP_PREFIX}, {"unnumbered", HOP_UNNUMBERED}, {"as", HOP_AS_NUMBER}, {0}};
static const struct keyword exclusion_kinds[] = {{"interface", EXCLUDE_INTERFACE},
                                                 {"node", EXCLUDE_NODE},
                                                 {"srlgs-of-interface", EXCLUDE_SRLGS_OF_INTERFACE},
                                                 {"srlg", EXCLUDE_SRLG},
                                                 {0}};
static const struct keyword traffic_kinds[] = {{"token-bucket", TRAFFIC_TOKEN_BUCKET},
                                               {"sonet", TRAFFIC_SONET},
                                               {"flexi-grid", TRAFFIC_FLEXI_GRID},
                                               {0}};
static const struct keyword recipient_kinds[] = {{"default", RECIPIENT_DEFAULT},
                                                 {"none", RECIPIENT_NOBODY},
                                                 {"self", RECIPIENT_SELF},
                                                 {"address", RECIPIENT_ADDRESS},
                                                 {0}};
static const struct keyword admin_statuses[] = {
    {"up", ADMIN_STATUS_UP}, {"down", ADMIN_STATUS_DOWN}, {"testing", ADMIN_STATUS_TESTING}, {0}};
static const struct keyword computations[] = {
    {"full", COMPUTE_FULL}, {"explicit", COMPUTE_NONE}, {"partial", COMPUTE_PARTIAL}, {0}};

static const struct form_field hop_fields[] = {
    {"kind", FIELD_KEYWORD, MEMBER(hop, kind), .keywords = hop_kinds},
    {"number", FIELD_NUMBER, MEMBER(hop, number)},
    {"address", FIELD_ADDRESS, MEMBER(hop, address)},
    {"prefix-length", FIELD_NUMBER, MEMBER(hop, prefix_length)},
    {"loose", FIELD_TRUTH, MEMBER(hop, loose)},
    {"explicit-labels", FIELD_TRUTH, MEMBER(hop, explicit_labels)},
    {"label", FIELD_LABEL, MEMBER(hop, forward)},
    {"reverse-label", FIELD_LABEL, MEMBER(hop, reverse)},
    {0},
};

static const struct form_field path_fields[] = {
    {"hops", LIST_MEMBER(path_option, hops.hops, hops.count), .fields = hop_fields},
    {0},
};

static const struct form_field exclusion_fields[] = {
    {"kind", FIELD_KEYWORD, MEMBER(exclusion, kind), .keywords = exclusion_kinds},
    {"only-avoid", FIELD_TRUTH, MEMBER(exclusion, only_avoid)},
    {"srlg", FIELD_NUMBER, MEMBER(exclusion, srlg)},
    {"hop", FIELD_RECORD, MEMBER(exclusion, hop), .fields = hop_fields},
    {0},
};

static bool is_bucket(const void *traffic)
{
    return ((const struct traffic *)traffic)->kind == TRAFFIC_TOKEN_BUCKET;
}

static bool is_sonet(const void *traffic)
{
    return ((const struct traffic *)traffic)->kind == TRAFFIC_SONET;
}

static bool is_slot(const void *traffic)
{
    return ((const struct traffic *)traffic)->kind == TRAFFIC_FLEXI_GRID;
}

#define TRAFFIC(member, test) FIELD_NUMBER, MEMBER(traffic, member), .applies = (test)

static const struct form_field traffic_fields[] = {
    {"kind", FIELD_KEYWORD, MEMBER(traffic, kind), .keywords = traffic_kinds},
    {"rate", TRAFFIC(bucket.rate, is_bucket)},
    {"peak", TRAFFIC(bucket.peak, is_bucket)},
    {"burst", TRAFFIC(bucket.burst, is_bucket)},
    {"min-policed-unit", TRAFFIC(bucket.min_policed_unit, is_bucket)},
    {"max-packet-size", TRAFFIC(bucket.max_packet_size, is_bucket)},
    {"signal-type", TRAFFIC(sonet.signal_type, is_sonet)},
    {"rcc", TRAFFIC(sonet.contiguous_flags, is_sonet)},
    {"ncc", TRAFFIC(sonet.contiguous_count, is_sonet)},
    {"nvc", TRAFFIC(sonet.virtual_count, is_sonet)},
    {"multiplier", TRAFFIC(sonet.multiplier, is_sonet)},
    {"transparency", TRAFFIC(sonet.transparency, is_sonet)},
    {"profile", TRAFFIC(sonet.profile, is_sonet)},
    {"slot-width", TRAFFIC(slot_width, is_slot)},
    {0},
};

#define SETTING(member) MEMBER(tunnel_config, member)

static const struct form_field tunnel_fields[] = {
    {"to", FIELD_ADDRESS, SETTING(endpoint)},
    {"description", FIELD_TEXT, SETTING(description)},
    {"generalized", FIELD_TRUTH, SETTING(request.generalized)},
    {"bidirectional", FIELD_TRUTH, SETTING(request.bidirectional)},
    {"secondary", FIELD_TRUTH, SETTING(request.secondary)},
    {"record-route", FIELD_TRUTH, SETTING(request.record_route)},
    {"is-interface", FIELD_TRUTH, SETTING(request.is_interface)},
    {"unnumbered", FIELD_TRUTH, SETTING(request.unnumbered)},
    {"switching", FIELD_NUMBER, SETTING(request.switching)},
    {"encoding", FIELD_NUMBER, SETTING(request.encoding)},
    {"payload", FIELD_NUMBER, SETTING(request.payload)},
    {"protection", FIELD_NUMBER, SETTING(request.protection)},
    {"session-flags", FIELD_NUMBER, SETTING(request.session_flags)},
    {"setup-priority", FIELD_NUMBER, SETTING(request.setup_priority)},
    {"holding-priority", FIELD_NUMBER, SETTING(request.holding_priority)},
    {"exclude-colors", FIELD_NUMBER, SETTING(request.affinities.exclude_any)},
    {"include-any-colors", FIELD_NUMBER, SETTING(request.affinities.include_any)},
    {"include-all-colors", FIELD_NUMBER, SETTING(request.affinities.include_all)},
    {"traffic", FIELD_RECORD, SETTING(request.traffic), .fields = traffic_fields},
    {"admin-status", FIELD_KEYWORD, SETTING(admin_status), .keywords = admin_statuses},
    {"admin-flags", FIELD_NUMBER, SETTING(admin_flags)},
    {"notify", FIELD_KEYWORD, SETTING(notify.kind), .keywords = recipient_kinds},
    {"notify-address", FIELD_ADDRESS, SETTING(notify.address)},
    {"path-computation", FIELD_KEYWORD, SETTING(computation), .keywords = computations},
    {"paths", LIST_MEMBER(tunnel_config, options, option_count), .fields = path_fields},
    {"exclusions", LIST_MEMBER(tunnel_config, exclusions.items, exclusions.count),
     .fields = exclusion_fields},
    {"hop-limit", FIELD_NUMBER, SETTING(hop_limit)},
    {"restore", FIELD_TRUTH, SETTING(restore)},
    {"revert", FIELD_TRUTH, SETTING(revert)},
    {"pinned", FIELD_TRUTH, SETTING(pinned)},
    {"reoptimize-microseconds", FIELD_NUMBER, SETTING(reoptimize)},
    {"recovery", FIELD_NUMBER, SETTING(recovery)},
    {"wait-to-restore-microseconds", FIELD_NUMBER, SETTING(wait_to_restore)},
    {0},
};

char *tunnel_form_write(const struct tunnel_config *config)
{
    json_t *form = form_write(tunnel_fields, config);
    char *text = form ? json_dumps(form, JSON_COMPACT) : NULL;

    json_decref(form);
    return text;
}

bool tunnel_form_read(const char *text, struct tunnel_config *config)
{
    json_t *form = json_loads(text, JSON_REJECT_DUPLICATES, NULL);
    const bool understood = form_read(tunnel_fields, form, config);

    json_decref(form);
    return understood;
}
