/* The counters and the neighbours of GMPLSD-MIB. */
#include "mib/notifier.h"
#include "mib/tables/tables.h"

enum { OTHER_MESSAGES = 256 };
enum total_variant { SENT, RECEIVED, RETRANSMITTED, DROPPED };
enum feature_bit { MESSAGE_IDS, REFRESH_REDUCTION, INTEGRITY };
enum address_variant { ROUTER_ID, LOCAL, REMOTE };

/* RFC 2205, 2747, 2961, 3209 and 3473. */
static const struct keyword message_types[] = {
    {"path", 1},
    {"resv", 2},
    {"pathErr", 3},
    {"resvErr", 4},
    {"pathTear", 5},
    {"resvTear", 6},
    {"resvConf", 7},
    {"bundle", 12},
    {"ack", 13},
    {"srefresh", 15},
    {"hello", 20},
    {"notify", 21},
    {"integrityChallenge", 25},
    {"integrityResponse", 26},
    {"other", OTHER_MESSAGES},
    {0},
};

static const struct keyword hello_states[] = {
    {"off", HELLO_OFF + 1},   {"unanswered", HELLO_UNANSWERED + 1}, {"up", HELLO_UP + 1},
    {"lost", HELLO_LOST + 1}, {"degraded", HELLO_DEGRADED + 1},     {0},
};

static const struct keyword feature_bits[] = {
    {"messageIds", MESSAGE_IDS},
    {"refreshReduction", REFRESH_REDUCTION},
    {"integrity", INTEGRITY},
    {0},
};

static struct mib_value notifications_dropped(const struct mib_record *row)
{
    return mib_number(row->view->notifier->dropped);
}

static const struct message_counters *node_counters(const struct mib_record *row)
{
    static const struct message_counters none;
    const struct node *node = row->view->node;

    return node->protocol ? node->protocol->counters(node->speaker) : &none;
}

static struct mib_value retransmitted(const struct mib_record *row)
{
    return mib_number(node_counters(row)->retransmitted);
}

static struct mib_value dropped(const struct mib_record *row)
{
    return mib_number(node_counters(row)->dropped[row->variant]);
}

static bool seek_message(struct mib_record *row)
{
    for (const struct keyword *type = message_types; type->name; type++)
        if (type->value >= row->index.parts[0]) {
            row->index.parts[0] = type->value;
            return true;
        }
    return false;
}

static struct mib_value messages(const struct mib_record *row)
{
    const struct message_counters *counters = node_counters(row);
    const uint64_t *counts = row->variant == SENT ? counters->sent : counters->received;
    uint64_t count = 0;

    for (uint32_t type = 0; type < COUNTED_MESSAGE_TYPES; type++)
        if ((keyword_name(message_types, type) ? type : OTHER_MESSAGES) == row->index.parts[0])
            count += counts[type];
    return mib_number(count);
}

static bool seek_neighbor(struct mib_record *row)
{
    const struct node *node = row->view->node;

    if (row->index.parts[0] == 0)
        row->index.parts[0] = 1;
    return node->protocol && row->index.parts[0] <= node->protocol->channel_count(node->speaker);
}

static struct channel_status channel_in(const struct mib_record *row)
{
    const struct node *node = row->view->node;

    return node->protocol->channel(node->speaker, row->index.parts[0] - 1);
}

static struct mib_value neighbor_name(const struct mib_record *row)
{
    return mib_text(channel_in(row).neighbor->name);
}

static struct address address_in(const struct mib_record *row)
{
    const struct channel_status channel = channel_in(row);

    if (row->variant == ROUTER_ID)
        return channel.neighbor->router_id;
    return row->variant == LOCAL ? channel.local : channel.remote;
}

static struct mib_value address_type(const struct mib_record *row)
{
    return mib_number(address_in(row).family);
}

static struct mib_value address(const struct mib_record *row)
{
    const struct address own = address_in(row);

    return mib_copy((struct span){own.bytes, address_size(&own)});
}

static struct mib_value hello_state(const struct mib_record *row)
{
    return mib_number(channel_in(row).hello + 1U);
}

static struct mib_value hello_changed(const struct mib_record *row)
{
    const struct channel_status channel = channel_in(row);

    return channel.hello == HELLO_OFF ? mib_number(0)
                                      : mib_timestamp(row->view->node, channel.hello_since);
}

static struct mib_value features(const struct mib_record *row)
{
    const struct channel_status channel = channel_in(row);

    return mib_number((unsigned)channel.message_ids << MESSAGE_IDS |
                      (unsigned)channel.refresh_reduction << REFRESH_REDUCTION |
                      (unsigned)channel.authenticated << INTEGRITY);
}

static struct mib_value total(const struct mib_record *row)
{
    const struct message_counters *counters = channel_in(row).counters;
    const struct {
        const uint64_t *counts;
        size_t length;
    } kinds[] = {
        [SENT] = {counters->sent, COUNTED_MESSAGE_TYPES},
        [RECEIVED] = {counters->received, COUNTED_MESSAGE_TYPES},
        [RETRANSMITTED] = {&counters->retransmitted, 1},
        [DROPPED] = {counters->dropped, DROP_REASON_COUNT},
    };
    uint64_t sum = 0;

    for (size_t i = 0; i < kinds[row->variant].length; i++)
        sum += kinds[row->variant].counts[i];
    return mib_number(sum);
}

#define COUNT(getter, which) MIB_COUNTER64, .get = (getter), .variant = (which)

static const struct mib_column agent_columns[] = {
    {1, "gmplsdNotificationsDropped", MIB_COUNTER64, .get = notifications_dropped},
};

static const struct mib_column rsvp_columns[] = {
    {1, "gmplsdRsvpRetransmissions", MIB_COUNTER64, .get = retransmitted},
    {2, "gmplsdRsvpMalformedDrops", COUNT(dropped, DROP_MALFORMED)},
    {3, "gmplsdRsvpUnauthorisedDrops", COUNT(dropped, DROP_UNAUTHORISED)},
    {4, "gmplsdRsvpIntegrityDrops", COUNT(dropped, DROP_INTEGRITY)},
    {5, "gmplsdRsvpOutOfOrderDrops", COUNT(dropped, DROP_OUT_OF_ORDER)},
    {6, "gmplsdRsvpUnsupportedDrops", COUNT(dropped, DROP_UNSUPPORTED)},
};

static const struct mib_column message_columns[] = {
    {2, "gmplsdMessageOutMessages", COUNT(messages, SENT)},
    {3, "gmplsdMessageInMessages", COUNT(messages, RECEIVED)},
};

static const struct mib_column neighbor_columns[] = {
    {2, "gmplsdNeighborName", MIB_TEXT, .get = neighbor_name},
    {3, "gmplsdNeighborRouterIdType", MIB_ADDRESS_TYPE, .get = address_type, .variant = ROUTER_ID},
    {4, "gmplsdNeighborRouterId", MIB_ADDRESS(255), .get = address, .variant = ROUTER_ID},
    {5, "gmplsdNeighborAddrType", MIB_ADDRESS_TYPE, .get = address_type, .variant = REMOTE},
    {6, "gmplsdNeighborLocalAddr", MIB_ADDRESS(255), .get = address, .variant = LOCAL},
    {7, "gmplsdNeighborRemoteAddr", MIB_ADDRESS(255), .get = address, .variant = REMOTE},
    {8, "gmplsdNeighborHelloState", MIB_ENUM(hello_states), .get = hello_state},
    {9, "gmplsdNeighborHelloLastChange", MIB_TICKS, .get = hello_changed},
    {10, "gmplsdNeighborFeatures", MIB_BITS(feature_bits), .get = features},
    {11, "gmplsdNeighborOutMessages", COUNT(total, SENT)},
    {12, "gmplsdNeighborInMessages", COUNT(total, RECEIVED)},
    {13, "gmplsdNeighborRetransmissions", COUNT(total, RETRANSMITTED)},
    {14, "gmplsdNeighborDrops", COUNT(total, DROPPED)},
};

static const struct mib_column message_index[] = {
    {.number = 1, "gmplsdMessageType", MIB_ENUM(message_types)},
};
static const struct mib_column neighbor_index[] = {
    {.number = 1, "gmplsdNeighborIndex", MIB_UNSIGNED},
};

static const struct mib_rows message_rows = {MIB_COLUMNS(message_index), .seek = seek_message};
static const struct mib_rows neighbor_rows = {MIB_COLUMNS(neighbor_index), .seek = seek_neighbor};

const struct mib_table agent_scalars = {NULL, MIB_ARC(GMPLSD_MIB, 1, 1), &mib_scalar_row,
                                        MIB_COLUMNS(agent_columns)};
const struct mib_table rsvp_scalars = {"gmplsdRsvp", MIB_ARC(GMPLSD_MIB, 1, 2), &mib_scalar_row,
                                       MIB_COLUMNS(rsvp_columns)};
const struct mib_table message_table = {"gmplsdMessageTable", MIB_ARC(GMPLSD_MIB, 1, 3, 1),
                                        &message_rows, MIB_COLUMNS(message_columns)};
const struct mib_table neighbor_table = {"gmplsdNeighborTable", MIB_ARC(GMPLSD_MIB, 1, 4, 1),
                                         &neighbor_rows, MIB_COLUMNS(neighbor_columns)};
