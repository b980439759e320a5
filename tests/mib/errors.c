/*
 * Every error that the engine can send, provoked among real nodes: what goes on the wire, what
 * gmplsTunnelErrorTable then says, and the notification (RFC 4802 sections 5.7 and 8).
 */
#include "mib/notifier.h"
#include "tests/mib/rows.h"
#include "tests/support/story/tamper.h"

#include <stdlib.h>
#include <string.h>

struct provocation {
    uint8_t code;
    uint16_t value;
    const char *reporter;
    /* All may be left out. The tunnel is "blue", from a through b to c. */
    const char *network, *tunnel;
    void (*before)(struct story *net), (*once_up)(struct story *net);
    /* An object to put in a's Path or c's Resv: from words, from a route, or else none at all. */
    uint8_t in, class_num, ctype;
    size_t word_count;
    uint32_t words[8];
    const char *route;
    void (*edit)(struct draft *draft); /* instead of that */
    enum {
        HEAD_GOES_DOWN,
        HEAD_STAYS_UP,
        ONLY_TAIL_HEARS,
    } outcome;
};

#define WORDS(type, ...)                                                                           \
    .ctype = (type), .words = {__VA_ARGS__}, .word_count = COUNT_OF(((uint32_t[]){__VA_ARGS__}))
#define PATH(class) .in = MESSAGE_PATH, .class_num = CLASS_##class
#define RESV(class) .in = MESSAGE_RESV, .class_num = CLASS_##class
#define GRACEFUL .network = "a-b; b-c; defaults rsvp: {graceful-restart: true}"
#define ONE_CHANNEL "a-b; b-c channels: {spacing: 50GHz, first: 193.1THz, count: 1}"

static const struct provocation *current;

static void replace_object(struct draft *draft)
{
    draft_remove(draft, current->class_num);
    if (current->route)
        draft_set_route(draft, current->class_num, current->route);
    else if (current->word_count > 0)
        draft_add_words(draft, current->class_num, current->ctype, current->words,
                        current->word_count);
}

/* Subobjects for the addresses from 10.0.0.0 up, two words each. */
static size_t write_strangers(uint32_t *words, uint32_t count, uint8_t last_octet)
{
    for (size_t i = 0; i < count; i++) {
        words[2 * i] = 0x01080a00;
        words[2 * i + 1] = (uint32_t)i << 16 | 32 << 8 | last_octet;
    }
    return 2 * (size_t)count;
}

static void long_record(struct draft *draft)
{
    uint32_t words[400];

    if (!find_object((struct span){draft->objects, draft->length}, CLASS_RECORD_ROUTE,
                     &(struct object){0}))
        return;
    draft_remove(draft, CLASS_RECORD_ROUTE);
    draft_add_words(draft, CLASS_RECORD_ROUTE, 1, words, write_strangers(words, 200, 0));
}

static void many_exclusions(struct draft *draft)
{
    uint32_t words[600];

    draft_remove(draft, CLASS_EXCLUDE_ROUTE);
    draft_add_words(draft, CLASS_EXCLUDE_ROUTE, 1, words, write_strangers(words, 300, 1));
}

/* RFC 4874 section 4.1: ten EXRS of thirty nodes each, between b and c. */
static void many_exclusions_in_route(struct draft *draft)
{
    uint32_t words[2 + 10 * 61 + 2] = {0x0108c000, 0x02022000};
    size_t count = 2;

    for (int i = 0; i < 10; i++) {
        words[count++] = 33 << 24 | 244 << 16;
        count += write_strangers(words + count, 30, 1);
    }
    words[count++] = 0x8108c000;
    words[count++] = 0x02032000;
    draft_remove(draft, CLASS_EXPLICIT_ROUTE);
    draft_add_words(draft, CLASS_EXPLICIT_ROUTE, 1, words, count);
}

static void b_takes_the_link(struct story *net)
{
    signal_tunnel(net, "b", "rival", "to: c, bandwidth: 100G, setup-priority: 0");
}

static bool is_from_c(struct story *net, const struct sent *sent)
{
    (void)net;
    return strcmp(sent->from, "c") == 0;
}

static void silence_c(struct story *net)
{
    net->loses = is_from_c;
    run_for(net, 11 * SECOND);
}

/* The record is to begin with the repair. */
static void interrupt_control_channel(struct story *net)
{
    silence_c(net);
    while (net->sent_count > 0)
        free(net->sent[--net->sent_count]);
    net->loses = NULL;
    run_for(net, 3 * SECOND);
}

static void keep_running(void *context)
{
    (void)context;
}

static void shut_b_down(struct story *net)
{
    speaker_shut_down(node_in(net, "b")->speaker, keep_running, NULL);
}

static void cut_b_c(struct story *net)
{
    cut(net, "b-c");
}

static bool loses_notify(struct story *net, const struct sent *sent)
{
    (void)net;
    return sent->message.type == MESSAGE_NOTIFY;
}

static void b_asks_in_vain_for_deletion(struct story *net)
{
    net->loses = loses_notify;
    cr_assert(
        lsp_request_admin_flags(lsp_at(net, "b", "blue"), ADMIN_DELETING, &(struct phrase){""}));
    run_for(net, 30 * SECOND);
}

/* Gives c path state that b does not have. */
static void mislead_c(struct story *net, const struct object *change)
{
    struct draft path = draft_copy(last_sent(net, "b", "c", MESSAGE_PATH));

    draft_remove(&path, CLASS_MESSAGE_ID);
    draft_remove(&path, CLASS_UPSTREAM_LABEL);
    draft_set(&path, change);
    deliver(net, "c", &path);
}

static void c_has_another_session(struct story *net)
{
    mislead_c(net,
              &(struct object){CLASS_SESSION, .session = {ip("192.0.2.3"), ip("192.0.2.1"), 9}});
}

static bool loses_resv_err(struct story *net, const struct sent *sent)
{
    (void)net;
    return sent->message.type == MESSAGE_RESV_ERR;
}

/* An error that came at once would end the LSP, whose row would go as the tunnel has another. */
static void c_has_another_sender(struct story *net)
{
    net->loses = loses_resv_err;
    mislead_c(net, &(struct object){CLASS_SENDER_TEMPLATE, .sender = {ip("192.0.2.1"), 99}});
    run_for(net, 11 * SECOND);
    net->loses = NULL;
    run_for(net, 5 * SECOND);
}

static void second_lsp_gets_another_style(struct story *net)
{
    tamper_with(net, "c", MESSAGE_RESV, replace_object);
    change_tunnel(net, "a", "blue", "bandwidth: 10G");
}

static enum switch_answer refuse_at_once(void *context, const struct cross_connect *wanted)
{
    (void)context;
    (void)wanted;
    return SWITCH_REFUSED;
}

static struct {
    struct timer timer;
    struct node *node;
    uint32_t cross_connect;
} pondering;

static void refuse_now(struct timer *timer)
{
    (void)timer;
    switch_answered(pondering.node, pondering.cross_connect, false);
}

static enum switch_answer refuse_later(void *context, const struct cross_connect *wanted)
{
    pondering.node = node_in(context, "b");
    pondering.cross_connect = wanted->number;
    node_start_timer(pondering.node, &pondering.timer, 10 * MILLISECOND, refuse_now);
    return SWITCH_PENDING;
}

static void c_refuses_at_once(struct story *net)
{
    start_node(net, "c", &(struct switch_driver){.connect = refuse_at_once});
}

static void b_refuses_later(struct story *net)
{
    start_node(net, "b", &(struct switch_driver){.context = net, .connect = refuse_later});
}

static enum switch_answer never_answer(void *context, const struct cross_connect *wanted)
{
    (void)context;
    (void)wanted;
    return SWITCH_PENDING;
}

static void b_is_silent(struct story *net)
{
    start_node(net, "b",
               &(struct switch_driver){.connect = never_answer, .timeout = 10 * MILLISECOND});
}

/* The numbers are those of RFC 2205 appendix B, and RFCs 2750, 3209, 3473, 3477, 4872 and 4874. */
static const struct provocation provocations[] = {
    {1, 2, "b", "a-b; b-c bandwidth: 100G", "bandwidth: 10G", .before = b_takes_the_link},
    {1, 5, "c", .tunnel = "recovery: 1+1", PATH(ASSOCIATION), WORDS(1, 0x00020001, 0xc0000201)},
    {2, 3, "b", .once_up = b_asks_in_vain_for_deletion},
    {2, 5, "b", ONE_CHANNEL, "restore: false", .once_up = b_takes_the_link},
    {3, 0, "b", .once_up = c_has_another_session, .outcome = ONLY_TAIL_HEARS},
    {4, 0, "b", .once_up = c_has_another_sender, .outcome = ONLY_TAIL_HEARS},
    {5, 0x0a, "b", .tunnel = "style: ff", .once_up = second_lsp_gets_another_style,
     .class_num = CLASS_STYLE, WORDS(1, 0x12), .outcome = HEAD_STAYS_UP},
    {6, 0, "b", RESV(STYLE), WORDS(1, 0x11), .outcome = ONLY_TAIL_HEARS},
    {13, 100 << 8 | 1, "b", .in = MESSAGE_PATH, .class_num = 100, WORDS(1, 0)},
    {14, 19 << 8 | 9, "b", PATH(LABEL_REQUEST), WORDS(9, 0)},
    {21, 2, "b", PATH(LABEL_REQUEST)},
    {21, 2, "b", PATH(SENDER_TSPEC), WORDS(4, 0x06000000, 1, 0, 0)},
    {21, 3, "b", RESV(FLOWSPEC), WORDS(4, 0x06000000, 1, 0, 0)},
    {21, 4, "b", PATH(SENDER_TSPEC), WORDS(4, 0x06000000, 0, 0, 0)},
    {22, 1, "c", .before = c_refuses_at_once},
    {22, 1, "b", .before = b_refuses_later},
    {22, 2, "b", .before = b_is_silent},
    {23, 1, "b", "a-b; b-c; node b rsvp: {max-lsps: 1}", .before = b_takes_the_link},
    {24, 1, "b", PATH(EXPLICIT_ROUTE), .route = "192.0.2.2 label=17 192.0.2.3"},
    {24, 2, "b", PATH(EXPLICIT_ROUTE), .route = "192.0.2.2 10.0.0.1"},
    {24, 3, "b", PATH(EXPLICIT_ROUTE), .route = "192.0.2.2 ~10.0.0.1"},
    {24, 4, "b", PATH(EXPLICIT_ROUTE), .route = "10.0.0.1 192.0.2.3"},
    {24, 5, "b", .before = cut_b_c},
    {24, 6, "b", PATH(UPSTREAM_LABEL), WORDS(2, CHANNEL(40))},
    {24, 7, "b", PATH(RECORD_ROUTE), .route = "198.51.100.1 192.0.2.2"},
    {24, 9, "b", RESV(LABEL), WORDS(2, CHANNEL(40))},
    {24, 10, "c", .network = "a-b; b-c; node c rsvp: {payloads: sdh}"},
    {24, 11, "b", ONE_CHANNEL, .before = b_takes_the_link},
    {24, 12, "b", PATH(LABEL_REQUEST), WORDS(4, 8 << 24 | 200 << 16 | 37)},
    {24, 14, "b", PATH(LABEL_REQUEST), WORDS(4, 5 << 24 | 150 << 16 | 37)},
    {24, 15, "b", PATH(PROTECTION), WORDS(1, 0x10)},
    {24, 16, "b", PATH(RSVP_HOP), WORDS(3, 0xc6336401, 1, 0x0003000c, 0xc0000201, 99)},
    {24, 17, "c", PATH(PROTECTION), WORDS(2, 0x04 << 16, 0)},
    {24, 18, "c", PATH(PROTECTION), WORDS(2, 0x10 << 16, 0)},
    {24, 65, "b", PATH(EXCLUDE_ROUTE), WORDS(1, 0x0108c000, 0x02032000)},
    {24, 66, "b", PATH(EXCLUDE_ROUTE), WORDS(1, 0x0108c000, 0x02022001)},
    {24, 67, "b", PATH(EXCLUDE_ROUTE), WORDS(1, 0x0108c633, 0x64052000)},
    {24, 68, "b", .in = MESSAGE_PATH, .edit = many_exclusions},
    {24, 69, "b", .in = MESSAGE_PATH, .edit = many_exclusions_in_route},
    {25, 1, "b", .in = MESSAGE_PATH, .edit = long_record, .outcome = HEAD_STAYS_UP},
    {25, 2, "c", .in = MESSAGE_RESV, .edit = long_record, .outcome = HEAD_STAYS_UP},
    {25, 4, "b", GRACEFUL, .once_up = interrupt_control_channel, .outcome = HEAD_STAYS_UP},
    {25, 5, "b", GRACEFUL, .once_up = silence_c, .outcome = HEAD_STAYS_UP},
    {25, 8, "b", .once_up = shut_b_down},
    {25, 11, "b", .once_up = cut_b_c},
};

struct receiver {
    struct notifier notifier;
    size_t downs;
    struct notification last_down;
};

static void receive(struct notifier *notifier, const struct notification *notification)
{
    struct receiver *receiver = CONTAINER_OF(notifier, struct receiver, notifier);

    if (notification->kind != MPLS_TUNNEL_UP) {
        receiver->downs++;
        receiver->last_down = *notification;
    }
}

static void provoke(struct story *net, const struct provocation *how)
{
    if (how->before)
        how->before(net);
    if (how->in != 0)
        tamper_with(net, how->in == MESSAGE_PATH ? "a" : "c", how->in,
                    how->edit ? how->edit : replace_object);
    add_tunnel(net, "a", "blue", "to: c, id: 5, bidirectional: true, %s",
               how->tunnel ? how->tunnel : "");
    settle(net);
    if (how->once_up) {
        cr_assert(is_up(net, "a", "blue"), "%s", net->log);
        how->once_up(net);
    }
    run_for(net, 200 * MILLISECOND);
}

static const char *reporter_address(const struct provocation *how)
{
    return strcmp(how->reporter, "b") == 0 ? "192.0.2.2" : "192.0.2.3";
}

static void expect_on_wire(const struct story *net, const struct provocation *how)
{
    const struct sent *sent = how->outcome == ONLY_TAIL_HEARS
                                  ? first_sent(net, 0, "b", "c", MESSAGE_RESV_ERR)
                                  : first_sent(net, 0, "b", "a", MESSAGE_PATH_ERR);
    const struct error_spec error = object_in(sent, CLASS_ERROR_SPEC).error;

    cr_expect(error.code == how->code && error.value == how->value, "%u/%u was sent as %u/%u",
              how->code, how->value, error.code, error.value);
    cr_expect_str_eq(address_text(&error.node).text, reporter_address(how));
}

/* The head entry is the head's first row, and the LSP at fault is the tail's last. */
static void expect_in_row(const struct story *net, const struct provocation *how)
{
    const bool at_tail = how->outcome == ONLY_TAIL_HEARS;
    const struct node *node = node_in(net, at_tail ? "c" : "a");
    const char *table = "gmplsTunnelErrorTable";
    const char *rows = indexes_of(node, table);
    const char *last = strrchr(rows, ' ') ? strrchr(rows, ' ') + 1 : rows;
    const char *index = at_tail ? last : "5.0.3221225985.3221225987";
    const struct phrase help = cell_at(node, table, index, "gmplsTunnelErrorHelpString").text;

    expect_row(node, table, index, "gmplsTunnelErrorLastErrorType", "protocol",
               "gmplsTunnelErrorReporterType", "ipv4", "gmplsTunnelErrorReporter",
               reporter_address(how), "gmplsTunnelErrorCode", phrase("%u", how->code).text,
               "gmplsTunnelErrorSubcode", phrase("%u", how->value).text);
    cr_expect(strstr(help.text, reporter_address(how)) && !strstr(help.text, "See that node's log"),
              "%u/%u names no reporter or no remedy: %s", how->code, how->value, help.text);
}

static void expect_trap(const struct notification *trap, const struct provocation *how)
{
    const struct notification_type *type = &notification_types[trap->kind];
    const struct {
        const char *column;
        struct phrase words;
    } objects[] = {
        {"3.2.2.1.34", {"up"}},
        {"3.2.2.1.35", phrase("%s", how->once_up ? "up" : "dormant")},
        {"13.2.6.1.1", {"protocol"}},
        {"13.2.6.1.3", {"ipv4"}},
        {"13.2.6.1.4", phrase("%s", reporter_address(how))},
        {"13.2.6.1.5", phrase("%u", how->code)},
        {"13.2.6.1.6", phrase("%u", how->value)},
    };

    cr_assert_str_eq(mib_dotted(type->arc.parts, type->arc.length).text,
                     "1.3.6.1.2.1.10.166.13.0.1");
    cr_assert_eq(type->object_count, COUNT_OF(objects));
    for (size_t i = 0; i < COUNT_OF(objects); i++) {
        struct mib_binding binding;

        notification_object(trap, i, &binding);
        cr_expect_str_eq(
            mib_dotted(binding.name.parts, binding.name.length).text,
            phrase("1.3.6.1.2.1.10.166.%s.5.0.3221225985.3221225987", objects[i].column).text);
        const struct phrase words = mib_value_words(&binding.column->syntax, &binding.value);
        cr_expect_str_eq(words.text, objects[i].words.text, "for %u/%u, %s is %s", how->code,
                         how->value, binding.column->name, words.text);
    }
}

Test(errors, each_reaches_the_wire_the_error_row_and_the_trap)
{
    for (current = provocations; current < provocations + COUNT_OF(provocations); current++) {
        struct story *net = story_of("%s", current->network ? current->network : "a-b; b-c");
        struct receiver receiver = {0};

        notifier_start(&receiver.notifier, node_in(net, "a"), receive);
        notifier_set_enabled(&receiver.notifier, ABOUT_TUNNELS, true);
        provoke(net, current);
        expect_on_wire(net, current);
        expect_in_row(net, current);
        cr_expect_eq(receiver.downs, current->outcome == HEAD_GOES_DOWN, "%u/%u gave %zu traps",
                     current->code, current->value, receiver.downs);
        if (receiver.downs > 0)
            expect_trap(&receiver.last_down, current);
        if (current->outcome == HEAD_STAYS_UP)
            cr_expect(is_up(net, "a", "blue"), "%u/%u", current->code, current->value);
        notifier_stop(&receiver.notifier);
        story_end(net);
    }
}
