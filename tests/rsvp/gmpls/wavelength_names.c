/* RFC 6205 section 3.2: labels that differ in Identifier or spacing may be one wavelength. */
#include "tests/rsvp/gmpls/peers.h"

#define LASER(identifier, label) ((uint32_t)(identifier) << 16 | (label))
#define WIDE_CHANNEL(n) (UINT32_C(0x22000000) | (n))

/* All are 193.2 THz. */
static const uint32_t names[] = {LASER(5, CHANNEL(2)), WIDE_CHANNEL(1), LASER(9, WIDE_CHANNEL(1))};

Test(wavelength_names, a_wavelength_is_in_use_under_any_name)
{
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        struct story *net = b_between_peers("", "", "");
        struct draft path = two_way_path(net, "b", names[i]);

        deliver(net, "b", &path);
        cr_assert_eq(label_sent(net, "b", MESSAGE_RESV, CLASS_LABEL), CHANNEL(2), "name %zu", i);
        path = two_way_path(net, "c", CHANNEL(2));
        deliver(net, "b", &path);
        expect_routing_problem(net, "b", 6);
        story_end(net);
    }
}

Test(wavelength_names, a_second_lsp_of_the_tunnel_shares_it_under_any_name)
{
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        struct story *net = b_between_peers("", "", "");
        struct draft path = two_way_path(net, "c", names[i]);

        DRAFT_SET(&path, CLASS_SESSION_ATTRIBUTE, .attribute = {.flags = SESSION_SHARED_EXPLICIT});
        for (uint16_t id = 1; id <= 2; id++) {
            DRAFT_SET(&path, CLASS_SENDER_TEMPLATE, .sender = {ip("192.0.2.1"), id});
            deliver(net, "b", &path);
            c_reserves(net, names[(i + id) % COUNT_OF(names)]);
        }
        cr_assert_eq(count_sent(net, 0, "b", NULL, MESSAGE_PATH_ERR), 0, "%s", net->log);
        cr_assert_eq(count_sent(net, 0, "b", NULL, MESSAGE_RESV_ERR), 0, "%s", net->log);
        cr_assert_eq(count_sent(net, 0, "b", "a", MESSAGE_RESV), 2);
        story_end(net);
    }
}

Test(wavelength_names, a_changed_path_keeps_a_reservation_made_under_any_name)
{
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        struct story *net = b_between_peers("", "", "");
        struct draft path = two_way_path(net, "c", CHANNEL(2));

        deliver(net, "b", &path);
        c_reserves(net, names[i]);
        const uint32_t cross_connect = lsp_at(net, "b", "theirs")->cross_connect.number;
        DRAFT_ADD(&path, CLASS_NOTIFY_REQUEST, .address = ip("192.0.2.1"));
        deliver(net, "b", &path);
        cr_assert(is_up(net, "b", "theirs"));
        cr_assert_eq(lsp_at(net, "b", "theirs")->cross_connect.number, cross_connect);
        cr_assert_eq(label_word(LABEL_OF(&lsp_at(net, "b", "theirs")->out->forward)), names[i]);
        cr_assert_eq(label_sent(net, "b", MESSAGE_RESV, CLASS_LABEL), CHANNEL(2));
        story_end(net);
    }
}

Test(wavelength_names, an_explicit_label_goes_on_with_its_identifier)
{
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        struct story *net = b_between_peers("", "", "");
        struct draft path = two_way_path(net, "c", CHANNEL(2));

        draft_set_route(
            &path, CLASS_EXPLICIT_ROUTE,
            phrase("192.0.2.2 198.51.100.5 label=%u upstream=%u 192.0.2.3", names[i], names[i])
                .text);
        deliver(net, "b", &path);
        struct reader set = {.rest =
                                 object_in(last_sent(net, "b", "c", MESSAGE_PATH), CLASS_LABEL_SET)
                                     .label_set.labels};
        cr_assert(read_u32(&set) == names[i] && set.rest.length == 0, "name %zu", i);
        cr_assert_eq(label_sent(net, "b", MESSAGE_PATH, CLASS_UPSTREAM_LABEL), names[i]);
        c_reserves(net, CHANNEL(2));
        cr_assert(is_up(net, "b", "theirs"));
        story_end(net);
    }
}
