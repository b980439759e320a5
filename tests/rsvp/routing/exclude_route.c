/* The EXCLUDE_ROUTE of another router's Path (RFC 4874 sections 3.1 and 3.2). */
#include "tests/support/story/draft.h"

/* An IPv4 subobject for a whole address. Its attribute is 0 for an interface and 1 for a node. */
#define EXCLUDE(address, attribute)                                                                \
    {                                                                                              \
        0x01080000 | (address) >> 16, (uint32_t)(address) << 16 | 0x2000 | (attribute)             \
    }

static struct story *deliver_exclusions(const uint32_t *words, size_t count)
{
    struct story *net = story_of("defaults rsvp: {hello: 0s}; a-b srlgs: [7]; b-c; c-z;"
                                 "node a external: true");
    struct draft path = draft_path(net, "a", "a-b", "z");

    draft_add_words(&path, CLASS_EXCLUDE_ROUTE, 1, words, count);
    deliver(net, "b", &path);
    return net;
}

static void expect_refusal(struct story *net, uint16_t value)
{
    const struct object spec =
        object_in(last_sent(net, "b", "a", MESSAGE_PATH_ERR), CLASS_ERROR_SPEC);

    cr_assert(spec.error.code == 24 && spec.error.value == value, "%u/%u, and not 24/%u",
              spec.error.code, spec.error.value, value);
    story_end(net);
}

Test(exclude_route, each_rule_has_its_error_value)
{
    static const struct {
        uint32_t words[2];
        uint16_t value;
    } cases[] = {
        {EXCLUDE(0xc0000202, 1), 66},   /* this node */
        {{0x22080000, 0x00070000}, 66}, /* an SRLG of the link into it */
        {EXCLUDE(0xc0000203, 0), 65},   /* a router ID as an interface */
        {EXCLUDE(0xc0000203, 1), 67},   /* the only way on */
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_refusal(deliver_exclusions(cases[i].words, 2), cases[i].value);
}

Test(exclude_route, up_to_256_exclusions_are_honoured_and_passed_on)
{
    uint32_t words[2 * 257];

    for (size_t i = 0; i < COUNT_OF(words); i += 2) {
        words[i] = 0x22080001; /* SRLGs from 65536 up */
        words[i + 1] = (uint32_t)i << 16;
    }
    expect_refusal(deliver_exclusions(words, COUNT_OF(words)), 68);

    struct story *net = deliver_exclusions(words, COUNT_OF(words) - 2);
    const struct object onward =
        object_in(last_sent(net, "c", "z", MESSAGE_PATH), CLASS_EXCLUDE_ROUTE);
    cr_assert_eq(onward.subobjects.length, sizeof words - 8);
    cr_assert(is_up(net, "z", "theirs"));
    story_end(net);
}

/* Section 4.1: b, then an EXRS that holds the node c, then z as a loose hop. */
Test(exclude_route, an_exrs_binds_the_node_that_expands_the_hop_after_it)
{
    struct story *net = story_of("defaults rsvp: {hello: 0s}; a-b; b-c; c-z; b-d metric: 5; d-z;"
                                 "node a external: true");
    struct draft path = draft_path(net, "a", "a-b", "z");

    DRAFT_WORDS(&path, CLASS_EXPLICIT_ROUTE, 1, 0x0108c000, 0x02022000, 0x210c0000, 0x0108c000,
                0x02032001, 0x8108c000, 0x02042000);
    deliver(net, "b", &path);
    cr_assert_str_eq(links_of(net, &lsp_at(net, "b", "theirs")->computed->route).text, "b-d d-z");
    cr_assert(is_up(net, "z", "theirs"));
    story_end(net);
}
