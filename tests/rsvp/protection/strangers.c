/* Other people's recovery objects, at a transit node and the tail: RFC 4872 sections 14 and 16. */
#include "tests/rsvp/gmpls/peers.h"
#include "tests/rsvp/protection/pair.h"

Test(recovery_objects, a_transit_node_passes_them_on_as_they_came)
{
    struct story *net = b_between_peers("", "", "");
    struct draft path = draft_path(net, "a", "a-b", "c");

    /* 1:N, which the tail would refuse, with reserved bits set; and an ASSOCIATION of RFC 6780. */
    DRAFT_WORDS(&path, CLASS_PROTECTION, 2, 0x6f84ffc0, 0x12345678);
    DRAFT_WORDS(&path, CLASS_ASSOCIATION, 3, 0x00020009, 0xc0000201, 77);
    DRAFT_WORDS(&path, CLASS_ASSOCIATION, 1, 0x00010007, 0xc0000201);
    deliver(net, "b", &path);

    const struct sent *onward = last_sent(net, "b", "c", MESSAGE_PATH);
    cr_assert(word_in(onward, CLASS_PROTECTION, 0) == 0x6f84ffc0 &&
              word_in(onward, CLASS_PROTECTION, 1) == 0x12345678);
    cr_assert(count_objects(onward, CLASS_ASSOCIATION) == 2 &&
              word_in(onward, CLASS_ASSOCIATION, 2) == 77);
    story_end(net);
}

Test(recovery_objects, the_tail_refuses_what_it_cannot_give)
{
    static const struct {
        uint32_t protection, association;
        uint8_t code;
        uint16_t value;
    } cases[] = {
        {LSP_FLAGS(0x00), 0, 0, 0},   {LSP_FLAGS(0x01), 0, 0, 0},
        {LSP_FLAGS(0x08), 1, 0, 0},   {LSP_FLAGS(0x04), 1, 24, 17},
        {LSP_FLAGS(0x10), 1, 24, 17}, /* on a unidirectional LSP */
        {LSP_FLAGS(0x02), 0, 24, 18}, {S_BIT | LSP_FLAGS(0x02), 1, 24, 18},
        {LSP_FLAGS(0x08), 2, 1, 5},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct story *net = b_between_peers("", "", "");
        struct draft path = draft_path(net, "a", "a-b", "b");

        DRAFT_WORDS(&path, CLASS_PROTECTION, 2, cases[i].protection, 0);
        if (cases[i].association != 0)
            DRAFT_WORDS(&path, CLASS_ASSOCIATION, 1, cases[i].association << 16 | 1, 0xc0000201);
        deliver(net, "b", &path);
        if (cases[i].code == 0)
            cr_assert(is_up(net, "b", "theirs"), "case %zu", i);
        else
            expect_down(net, "b", "theirs", .code = cases[i].code, .value = cases[i].value);
        story_end(net);
    }
}

Test(recovery_objects, a_protecting_lsp_shares_nothing_with_the_working_one)
{
    struct story *net = b_between_peers("", "", "");

    for (uint16_t id = 1; id <= 2; id++) {
        struct draft path = draft_path(net, "a", "a-b", "b");
        DRAFT_SET(&path, CLASS_SENDER_TEMPLATE, .sender = {ip("192.0.2.1"), id});
        DRAFT_SET(&path, CLASS_SENDER_TSPEC, .spec.traffic = traffic_of_rate(10000000000));
        DRAFT_SET(&path, CLASS_SESSION_ATTRIBUTE,
                  .attribute = {.setup_priority = 7, .holding_priority = 7, .flags = 0x04});
        DRAFT_WORDS(&path, CLASS_PROTECTION, 2, (id == 2 ? P_BIT : 0) | LSP_FLAGS(0x08), 0);
        DRAFT_WORDS(&path, CLASS_ASSOCIATION, 1, 1U << 16 | (3U - id), 0xc0000201);
        deliver(net, "b", &path);
    }
    const struct fibre *fibre = &link_at(net, "b", "a-b")->receive;
    const struct claim *first = fibre_next_claim(fibre, NULL);

    cr_assert_eq(fibre->reserved[7], 20000000000);
    cr_assert_not(label_equal(LABEL_OF(first), LABEL_OF(fibre_next_claim(fibre, first))));
    story_end(net);
}
