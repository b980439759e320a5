/* What managers set on interfaces, and the notifications of RFC 2863. */
#include "mib/notifier.h"
#include "tests/mib/write/manager.h"
#include "tests/support/process.h"

#include <string.h>

#define PACKETS "switching: psc1, bandwidth: 1G"

TestSuite(settings, .fini = stop_managing);

static const char *heard = "";

static void hear(struct notifier *notifier, const struct notification *notification)
{
    (void)notifier;
    heard = formatted("%s%s", heard, notification_types[notification->kind].name);
    for (size_t i = 0; i < notification_types[notification->kind].object_count; i++) {
        struct mib_binding object;

        notification_object(notification, i, &object);
        heard =
            formatted("%s %s", heard, mib_value_words(&object.column->syntax, &object.value).text);
    }
    heard = formatted("%s;", heard);
}

Test(settings, link_down_and_link_up_follow_their_enable_object)
{
    struct notifier notifier;

    manage("a-b; a-c");
    notifier_start(&notifier, at("a"), hear);
    notifier_set_enabled(&notifier, ABOUT_INTERFACES, true);
    set("a", "@1003 ifLinkUpDownTrapEnable=enabled");
    expect_column(at("a"), "ifXTable", "ifLinkUpDownTrapEnable",
                  "disabled disabled enabled disabled disabled disabled");
    cut(managed, "a-c");
    cut(managed, "a-b");
    repair(managed, "a-b");
    set("a", "@1002 ifAdminStatus=down");
    set("a", "@1003 ifLinkUpDownTrapEnable=disabled @1002 ifAdminStatus=up");
    notifier_stop(&notifier);

    cr_expect_str_eq(heard, "linkDown 1003 up up;linkUp 1003 up up;linkDown 1003 down up;");
}

Test(settings, what_cannot_be_set_on_an_interface_is_refused)
{
    static const struct {
        const char *words;
        enum mib_status status;
        const char *name, *reason;
    } cases[] = {
        {"@1004 ifAlias=x", MIB_NO_CREATION, "ifAlias", "no such interface"},
        {"@0 ifAlias=x", MIB_NO_CREATION, "ifAlias", "no such interface"},
        {"@7 ifAlias=x", MIB_INCONSISTENT_NAME, "ifAlias", "no manager has made"},
        {"@1001 ifAlias=0xc3a9", MIB_WRONG_VALUE, "ifAlias", "ifAlias"},
        {"@1000001 ifAlias=x", MIB_NOT_WRITABLE, "ifAlias", "mplsTunnelDescr"},
        {"@1002 gmplsInterfaceRsvpHelloPeriod=50", MIB_NO_CREATION, "gmplsInterfaceRsvpHelloPeriod",
         "no such interface"},
        {"@1001 gmplsInterfaceSignalingCaps=crldpGmpls", MIB_WRONG_VALUE,
         "gmplsInterfaceSignalingCaps", "value"},
    };

    manage("a-b");
    signal_tunnel(managed, "a", "blue", "to: b, id: 1, is-interface: true");
    run_for(managed, SECOND);
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_refusal("a", cases[i].words, cases[i].status, cases[i].name, cases[i].reason);
}

/* RFC 4803, gmplsInterfaceEntry. */
Test(settings, row_0_is_for_the_packet_interfaces_that_have_no_value_of_their_own)
{
    manage("a-b " PACKETS "; a-c " PACKETS "; a-d");
    set("a", "@1011 gmplsInterfaceRsvpHelloPeriod=70 gmplsInterfaceSignalingCaps=rsvpGmpls"
             " @0 gmplsInterfaceRsvpHelloPeriod=50 gmplsInterfaceSignalingCaps=");
    expect_column(at("a"), "gmplsInterfaceTable", "gmplsInterfaceRsvpHelloPeriod", "50 50 70 0");
    cr_expect(link_at(managed, "a", "a-b")->manual_only);
    cr_expect(!link_at(managed, "a", "a-c")->manual_only &&
              !link_at(managed, "a", "a-d")->manual_only);

    set("a", "@0 gmplsdSettingRowStatus=destroy");
    expect_column(at("a"), "gmplsInterfaceTable", "gmplsInterfaceRsvpHelloPeriod", "0 0 70 0");
    cr_expect(!link_at(managed, "a", "a-b")->manual_only);
}

Test(settings, the_links_of_one_control_channel_have_one_hello_period)
{
    manage("a-b ends: [{node: a, id: 1}, {node: b, id: 1}];"
           "a-b/2 ends: [{node: a, id: 2}, {node: b, id: 2}]");
    set("a", "@1011 gmplsInterfaceRsvpHelloPeriod=70");
    set("a", "@1001 gmplsInterfaceRsvpHelloPeriod=90");
    expect_column(at("a"), "gmplsInterfaceTable", "gmplsInterfaceRsvpHelloPeriod", "0 90 90");
    cr_expect_eq(try_set("a", "@1001 gmplsInterfaceRsvpHelloPeriod=10"
                              " @1011 gmplsInterfaceRsvpHelloPeriod=20")
                     .status,
                 MIB_INCONSISTENT_VALUE);
}
