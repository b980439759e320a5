#include "tests/rsvp/gmpls/peers.h"

struct story *b_between_peers(const char *b, const char *a_b, const char *b_c)
{
    return story_of("defaults rsvp: {hello: 0s}; node a external: true; node b %s;"
                    "node c external: true; a-b %s; b-c %s",
                    b, a_b, b_c);
}

struct label generalized(uint32_t word)
{
    return label_from_word(LABEL_GENERALIZED, word);
}

struct draft two_way_path(const struct story *story, const char *to, uint32_t upstream_label)
{
    struct draft path = draft_path(story, "a", "a-b", to);

    DRAFT_ADD(&path, CLASS_UPSTREAM_LABEL, .label = generalized(upstream_label));
    return path;
}

void c_reserves(struct story *story, uint32_t label)
{
    struct draft resv = draft_resv(last_sent(story, "b", "c", MESSAGE_PATH), label);

    DRAFT_ADD(&resv, CLASS_NOTIFY_REQUEST, .address = ip("192.0.2.3"));
    deliver(story, "b", &resv);
}

void peers_signal(struct story *story)
{
    struct draft path = two_way_path(story, "c", CHANNEL(0));

    DRAFT_ADD(&path, CLASS_NOTIFY_REQUEST, .address = ip("192.0.2.1"));
    deliver(story, "b", &path);
    c_reserves(story, CHANNEL(0));
    cr_assert(is_up(story, "b", "theirs"), "%s", story->log);
}

uint32_t label_sent(const struct story *story, const char *from, uint8_t type, uint8_t class_num)
{
    const struct object object = object_in(last_sent(story, from, NULL, type), class_num);

    return label_word(&object.label);
}

struct phrase channels_listed(const struct sent *sent, uint8_t class_num)
{
    struct span rest = sent->message.body;
    struct phrase words = {""};
    uint32_t listed = 0;

    for (struct object part; next_object_of(&rest, class_num, &part);)
        for (struct reader list = {.rest = part.label_set.labels};
             part.label_set.action == LABEL_SET_INCLUDE && list.rest.length > 0;)
            listed |= 1U << (read_u32(&list) & 31);
    for (unsigned n = 0; n < 32; n++)
        if (listed >> n & 1)
            words = phrase("%s%s%u", words.text, *words.text ? " " : "", n);
    return words;
}

const struct sent *expect_routing_problem(const struct story *story, const char *from,
                                          uint16_t value)
{
    const struct sent *sent = last_sent(story, from, NULL, MESSAGE_PATH_ERR);
    const struct error_spec error = object_in(sent, CLASS_ERROR_SPEC).error;

    cr_assert(error.code == 24 && error.value == value, "%s sent %u/%u, not 24/%u", from,
              error.code, error.value, value);
    return sent;
}
