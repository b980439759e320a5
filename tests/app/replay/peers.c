/* Other implementations' captures. The times and labels are those that tshark shows in them. */
#include "tests/app/replay/replayed.h"

#include <criterion/criterion.h>
#include <string.h>

#define CISCO capture_named("cisco-mpls-te.cap")
#define DRAGON(side) capture_named("dragon-lambda-" side ".pcap")
#define FREERTR(side) capture_named("freertr-" side ".pcap")

Test(replay, lists_the_routers_of_two_captures)
{
    EXPECT_VALUES(REPLAY(FREERTR("head-transit"), FREERTR("transit-tail"), "--json"),
                  "198.51.100.1 6 3; 192.0.2.2 8 9; 198.51.100.3 3 5", "router", "router", "sent",
                  "received");
    expect_within(REPLAY(DRAGON("head-transit"), DRAGON("transit-tail")), "192.0.2.2     transit");
}

Test(replay, ciscos_lsp_comes_up_and_goes_down_in_every_role)
{
    static const char *const roles[][3] = {{"17.3.3.3", "head", "gone"},
                                           {"210.0.0.2", "transit", "down"},
                                           {"210.0.0.2,16.2.2.2", "tail", "down"}};

    for (size_t i = 0; i < COUNT_OF(roles); i++) {
        const char *lines = REPLAY(CISCO, "--json", "--as", roles[i][0]);
        EXPECT_VALUES(lines,
                      formatted("1 %s 273010400 same; 10001 %s - same", roles[i][1], roles[i][1]),
                      "lsp", "lsp_id", "role", "ours.down_us", "verdict");
        EXPECT_VALUES(lines, formatted("1 up; 1 %s; 10001 up", roles[i][2]), "state", "lsp_id",
                      "status");
    }
}

Test(replay, dragons_lambda_comes_up_and_goes_down_in_every_role)
{
    const char *const runs[][4] = {
        {"198.51.100.1", "head", DRAGON("head-transit")},
        {"192.0.2.2", "transit", DRAGON("head-transit")},
        {"192.0.2.2", "transit", DRAGON("head-transit"), DRAGON("transit-tail")},
        {"192.0.2.5", "head", DRAGON("transit-tail")},
        {"192.0.2.6", "tail", DRAGON("transit-tail")},
    };

    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        const char *lines = REPLAY("--json", "--as", runs[i][0], runs[i][2], runs[i][3]);
        EXPECT_VALUES(lines, formatted("lambda1 %s same", runs[i][1]), "lsp", "name", "role",
                      "verdict");
        EXPECT_VALUES(lines, *runs[i][1] == 'h' ? "up; gone" : "up; down", "state", "status");
        expect_within(lines, "\"gmplsTunnelDirection\": \"bidirectional\"");
        expect_within(lines, "193.25THz");
    }
}

/* As head, its tunnels both have ID 0 and random extended IDs, which our node does not repeat. */
Test(replay, freertrs_lsps_come_up_and_go_down_in_every_role)
{
    const char *const runs[][5] = {
        {"198.51.100.1", "head", "214948", FREERTR("head-transit")},
        {"192.0.2.2", "transit", "3", FREERTR("head-transit")},
        {"192.0.2.2", "transit", "656578", FREERTR("head-transit"), FREERTR("transit-tail")},
        {"192.0.2.6", "tail", NULL, FREERTR("transit-tail")},
    };

    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        const char *lines = REPLAY("--json", "--as", runs[i][0], runs[i][3], runs[i][4]);
        const char *end = i == 0 ? "gone" : "down";
        EXPECT_VALUES(lines, formatted("%s same; %s same", runs[i][1], runs[i][1]), "lsp", "role",
                      "verdict");
        EXPECT_VALUES(lines, formatted("18536 up; 5813 up; 5813 %s; 18536 %s", end, end), "state",
                      "lsp_id", "status");
        if (runs[i][2])
            expect_within(lines, formatted("TopLabel %s,", runs[i][2]));
    }
}

Test(replay, shows_our_answers_beside_the_real_ones)
{
    const char *text = REPLAY(CISCO, "--as", "210.0.0.2");

    EXPECT_VALUES(REPLAY(CISCO, "--as", "210.0.0.2", "--json"),
                  "Path not-captured -; Resv differs 4; PathTear not-captured -; ResvTear "
                  "only-captured 99; Path not-captured -; Resv differs 103",
                  "answer", "message", "verdict", "captured.frame");
    expect_within(
        text,
        "FLOWSPEC\n                captured  service controlled-load, rate 5M, peak unlimited,");
    expect_within(
        text,
        "+ mplsTunnelTable 1 1 17.3.3.3 16.2.2.2: Name sys17-3_t1, Role transit, OperStatus up\n");
    expect_within(text, "message type 10 is not one that we speak");
}

Test(replay, what_our_node_refuses_shows_as_a_difference)
{
    const char *network =
        scratch_file("network.yaml", "%s", REPLAY(CISCO, "--as", "210.0.0.2", "--print-network"));
    const char *narrow = scratch_file("narrow.yaml", "links: [{name: link2, bandwidth: 1M}]\n");
    const char *lines = REPLAY(CISCO, "--as", "210.0.0.2", "--json", "-c", network, "-c", narrow);

    EXPECT_VALUES(lines, "102469 - differs; 273115488 - differs", "lsp", "captured.up_us",
                  "ours.up_us", "verdict");
    expect_within(
        values_in(lines, "answer", ARGV("verdict", "ours.summary")),
        "only-ours tunnel 1, Admission Control failure / Requested bandwidth unavailable");
    expect_within(REPLAY(capture_named("classic-rsvp.pcap"), "--as", "10.1.12.1"),
                  "Unknown object C-Type");
    expect_within(REPLAY(capture_named("hello-restart-cap.pcap"), "--as", "10.0.57.7"),
                  "its checksum is wrong");
}

Test(replay, explains_wrong_usage)
{
    const struct {
        const char *arguments[5];
        int status;
        const char *message;
    } cases[] = {
        {{NULL}, 2, "takes a capture"},
        {{CISCO, "--json", "-vv"}, 2, "-v is not an option of replay"},
        {{CISCO, "--json=yes"}, 2, "--json=yes is not an option of replay"},
        {{CISCO, "-c"}, 2, "-c needs a value"},
        {{scratch_path("absent")}, 2, "No such file"},
        {{CISCO, "--as", "192.0.2.99"}, 2, "has no router \"192.0.2.99\""},
        {{CISCO, "--as", "210.0.0.2,"}, 2, "has no router"},
        {{CISCO, "--html", scratch_path("page")}, 2, "--as"},
        {{CISCO, "--tunnel", "7"}, 2, "no tunnel has"},
        {{CISCO, "--as", "17.3.3.3", "-c", scratch_file("n", "nodes: {a: {router-id: 192.0.2.1}}")},
         2,
         "no node"},
        {{CISCO, "--as", "17.3.3.3", "--html", "/dev/full"}, 1, "No space left"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *const *words = cases[i].arguments;
        const struct outcome outcome = process_run(
            ARGV(GMPLS_LAB, "replay", words[0], words[1], words[2], words[3], words[4]));
        cr_expect_eq(outcome.status, cases[i].status, "case %zu", i);
        expect_within(outcome.errors, cases[i].message);
    }
}

Test(replay, the_neighbours_answer_our_handle_and_ids)
{
    REPLAY(FREERTR("head-transit"), "--as", "198.51.100.1", "--html", scratch_path("page"));
    const char *page = file_text(scratch_path("page"));
    const char *replayed = strstr(page, "<h2>The replay");

    cr_assert(replayed);
    expect_within(page, "hop 192.0.2.2, handle 247395224");
    expect_within(replayed, "label 214948");
    cr_expect(!strstr(replayed, "handle 247395224") && !strstr(replayed, "84.7.51.53"));
}
