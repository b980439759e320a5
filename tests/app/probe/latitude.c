/* Routers that differ from gmplsd, in ways that the RFCs allow. No case may fail them. */
#include "sim/probe/label_choice.h"
#include "tests/app/probe/rig.h"

#include <criterion/criterion.h>

/* Overwrites a word in the contents of an object, in each message of one type. */
struct edit {
    uint8_t type, class_num, word;
    uint32_t value;
};

#define ERROR_IN(type, code, value)                                                                \
    {                                                                                              \
        type, CLASS_ERROR_SPEC, 1, (code) << 16 | (value)                                          \
    }
#define USELESS_LABEL                                                                              \
    {                                                                                              \
        MESSAGE_RESV, CLASS_LABEL, 0, 0x200000                                                     \
    }

enum { STRANGER = 0x0a000001 };

struct latitude {
    const char *name;
    struct edit heard, said; /* by the router */
    enum verdict verdict;
};

static void apply(const struct edit *edit, uint8_t *bytes, size_t length)
{
    struct writer writer = {bytes, length, 0, false};
    struct object object;

    if (bytes[1] != edit->type ||
        !find_object(message_objects((struct span){bytes, length}), edit->class_num, &object))
        return;
    writer.length =
        (size_t)(object.raw.data - bytes) + OBJECT_HEADER_SIZE + edit->word * sizeof(uint32_t);
    write_u32(&writer, edit->value);
    memset(bytes + MESSAGE_CHECKSUM_AT, 0, 2);
}

static bool hear_otherwise(struct rig *rig, enum probe_side side, const struct packet *packet)
{
    const struct latitude *latitude = rig->context;
    uint8_t bytes[RIG_PACKET_SIZE];
    struct packet edited = *packet;

    (void)side;
    edited.message.data = memcpy(bytes, packet->message.data, packet->message.length);
    apply(&latitude->heard, bytes, packet->message.length);
    sim_inject(rig->sim, rig->workshop->target.router, &edited);
    return false;
}

static bool say_otherwise(struct rig *rig, struct rig_packet *packet)
{
    apply(&((const struct latitude *)rig->context)->said, packet->bytes, packet->length);
    return true;
}

Test(probe_latitude, each_answer_that_the_rfc_allows_will_do)
{
    struct latitude latitudes[] = {
        /* RFC 3209 section 4.1.1.2: it cannot pop. */
        {"label-implicit-null", .heard = USELESS_LABEL},
        /* RFC 3209 section 4.2.4: it has no IPv6. */
        {"l3pid-copied", .heard = {MESSAGE_PATH, CLASS_EXPLICIT_ROUTE, 1, 0x00002000},
         .said = ERROR_IN(MESSAGE_PATH_ERR, 24, 10)},
        /* RFC 3209 sections 4.7.4 and 4.3.4.1. */
        {"affinities", .said = ERROR_IN(MESSAGE_PATH_ERR, 2, 0)},
        {"affinities", .said = ERROR_IN(MESSAGE_PATH_ERR, 24, 3)},
        /* Section 4.7.4: it checks no link to an adjacent hop, or lacks the C-Type. */
        {"affinities", .heard = {MESSAGE_PATH, CLASS_SESSION_ATTRIBUTE, 2, 0},
         .verdict = VERDICT_NOT_SUPPORTED},
        {"affinities", .said = ERROR_IN(MESSAGE_PATH_ERR, 14, 0xcf01),
         .verdict = VERDICT_NOT_SUPPORTED},
        /* RFC 3473 sections 2.5 and 4.1 give one value, and section 2.3.1 the other. */
        {"generalized-label-unacceptable", .said = ERROR_IN(MESSAGE_RESV_ERR, 24, 6)},
        {"suggested-label-overridden", .heard = USELESS_LABEL,
         .said = ERROR_IN(MESSAGE_RESV_ERR, 24, 9)},
        /* RFC 3473 section 5.1.1 gives both. */
        {"explicit-label-first", .said = ERROR_IN(MESSAGE_PATH_ERR, 24, 1)},
        /* RFC 3473 section 4.2.2: local policy may name anybody. */
        {"notify-request-in-path", .said = {MESSAGE_PATH, CLASS_NOTIFY_REQUEST, 0, STRANGER}},
        {"notify-request-in-resv", .said = {MESSAGE_RESV, CLASS_NOTIFY_REQUEST, 0, STRANGER}},
        /* RFC 3473 section 5.2.1 binds only a router that records labels. */
        {"rro-both-labels", .heard = {MESSAGE_PATH, CLASS_SESSION_ATTRIBUTE, 0, 0x0707000c},
         .verdict = VERDICT_NOT_SUPPORTED},
    };
    struct workshop *workshop = workshop_new(NULL, "rsvp: {bundle: false}", NULL);

    for (struct latitude *each = latitudes; each < latitudes + COUNT_OF(latitudes); each++) {
        struct rig *rig = rig_new(workshop);
        rig->context = each;
        rig->toward_router = hear_otherwise;
        rig->toward_probe = say_otherwise;
        cr_expect_eq(rig_run(rig, each->name)->verdict, each->verdict, "%s", each->name);
        rig_free(rig);
    }
    workshop_free(workshop);
}

/* It sets Path_State_Removed in the PathErr that it passes on, and tears the LSP down. */
static bool remove_state_on_error(struct rig *rig, struct rig_packet *packet)
{
    static const struct edit removed = {MESSAGE_PATH_ERR, CLASS_ERROR_SPEC, 1, 0x04170007};
    struct rig_packet *tear = rig->context;

    if (packet->bytes[1] == MESSAGE_PATH) {
        *tear = *packet;
        tear->bytes[1] = MESSAGE_PATH_TEAR;
        memset(tear->bytes + MESSAGE_CHECKSUM_AT, 0, 2);
        tear->packet.message = (struct span){tear->bytes, tear->length};
    } else if (packet->bytes[1] == MESSAGE_PATH_ERR) {
        apply(&removed, packet->bytes, packet->length);
        rig_forge(rig, &tear->packet);
    }
    return true;
}

/* RFC 3473 section 4.4. */
Test(probe_latitude, a_router_may_remove_state_on_an_error_if_it_says_so)
{
    struct workshop *workshop = workshop_new(NULL, NULL, NULL);
    struct rig *rig = rig_new(workshop);
    struct rig_packet tear;

    rig->context = &tear;
    rig->toward_probe = remove_state_on_error;
    cr_expect_eq(rig_run(rig, "path-err-forwarded")->verdict, VERDICT_PASS);
    rig_free(rig);
    workshop_free(workshop);
}

#define SET(action, count) (8U + 4 * (count)) << 16 | CLASS_LABEL_SET << 8 | 1, (action) << 24 | 2
#define SUGGESTED (8U << 16 | (uint32_t)CLASS_SUGGESTED_LABEL << 8 | 2)

/* RFC 3473 sections 2.5 and 2.6.1. */
Test(probe_latitude, the_label_that_a_router_gets_is_one_that_it_asked_for)
{
    static const struct {
        uint32_t words[12], chosen;
    } paths[] = {
        {{0}, 11},
        {{SUGGESTED, 40}, 40},
        {{SET(0, 2), 14, 13}, 13},
        {{SET(0, 1), 40}, 40},
        {{SET(0, 1), 12, SUGGESTED, 40}, 12},
        {{SET(1, 2), 11, 12}, 13},
        {{SET(2, 2), 14, 0}, 14},
        {{SET(2, 2), 40, 50}, 40},
        {{SET(3, 2), 0, 12}, 13},
        {{SET(2, 2), 11, 14, SET(1, 1), 11}, 12},
        /* A range of signed channel numbers may pass through zero. */
        {{SET(2, 2), 0xfffe, 12, SET(1, 1), 11}, 12},
    };
    const struct bench bench = {.labels = {11, 12, 13, 14}};

    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        uint8_t bytes[sizeof paths[i].words];
        struct writer writer = WRITER_ON(bytes);
        for (size_t at = 0; at < COUNT_OF(paths[i].words); at++)
            write_u32(&writer, paths[i].words[at]);
        cr_expect_eq(label_to_answer(&bench, written(&writer)), paths[i].chosen, "Path %zu", i);
    }
}
