/* The case format: the bytes that lines make, what patterns match, and what mistakes are told. */
#include "sim/probe/match.h"
#include "tests/support/process.h"

#include <criterion/criterion.h>

#define HEAD "case c: T\nrfc 1 1 MUST\nlsp any transit\n"

static struct case_library library;
static const char *complaints;

static void keep_complaint(void *context, const char *text)
{
    (void)context;
    complaints = formatted("%s%s\n", complaints, text);
}

static bool read_bytes(const char *text, size_t length)
{
    const struct case_complaints keep = {NULL, keep_complaint};

    complaints = "";
    library_clear(&library);
    cr_assert(library_read_built_in(&library, &keep), "%s", complaints);
    return library_read(&library, "x.case", (struct span){(const uint8_t *)text, length}, &keep);
}

static const struct script *read_steps(const char *steps)
{
    const char *text = formatted(HEAD "%s\nexpect Ack\n", steps);

    cr_assert(read_bytes(text, strlen(text)), "%s", complaints);
    return library_find(&library, SCRIPT_CASE, "c");
}

static void clear_library(void)
{
    library_clear(&library);
}

TestSuite(probe_language, .fini = clear_library);

static struct packet build(const struct step *step, struct writer *writer)
{
    struct scene scene;
    struct packet packet;
    struct case_fault fault;

    scene_open_sample(&scene, true);
    cr_assert(compose_message(&library, &scene, step, (struct span){0}, writer, &packet, &fault));
    return packet;
}

/* Of the last message that the steps send, in words of eight digits. */
static const char *bytes_of(const char *steps)
{
    const struct script *script = read_steps(steps);
    uint8_t bytes[512];
    struct reader words = {
        .rest = build(script->steps[script->step_count - 2], &WRITER_ON(bytes)).message};
    const char *text = "";

    while (words.rest.length > 0)
        text = formatted("%s %08x", text, read_u32(&words));
    return text + 1;
}

/* The words are worked out from the RFCs' drawings. */
Test(probe_language, lines_make_the_bytes_that_the_rfcs_draw)
{
    static const char *const rows[][2] = {
        {"SESSION endpoint=1.2.3.4 tunnel=0x102", "00100107 01020304 00000102 00000000"},
        {"RSVP_HOP handle=7 1.2.3.4 5.6.7.8%9",
         "00200303 00000000 00000007 00010008 01020304 0003000c 05060708 00000009"},
        {"EXPLICIT_ROUTE 1.2.3.0/24 loose:5.6.7.8%9 upstream:17 0x7b040102",
         "00241401 01080102 03001800 840c0000 05060708 00000009 03088002 00000011 7b040102"},
        {"SESSION_ATTRIBUTE setup=9 abcde", "0010cf07 09000005 61626364 65000000"},
        {"LABEL_SET action=2 5 0x10", "00102401 02000002 00000005 00000010"},
        {"ADMIN_STATUS reflect=1 deleting=1", "0008c401 80000001"},
        {"PROTECTION secondary=1 link=0x10", "00082501 80000010"},
        {"MESSAGE_ID ack=1 epoch=2*3+1 id=1k", "000c1701 01000007 000003e8"},
        {"TIME_VALUES refresh=1.5s", "00080501 000005dc"},
        {"FLOWSPEC rate=10M burst=1000", "00240902 00000007 05000006 7f000005 49989680 447a0000 "
                                         "00000000 00000000 00000000"},
        {"OBJECT class=200 ctype=9 length=6 1", "0006c809 00000001"},
        {"SESSION ctype=1 raw=0xc000020211000000", "000c0101 c0000202 11000000"},
        {"STYLE\nSTYLE style=1\nNULL\n+HELLO", "00040000 00080801 00000000 00080801 00000001 "
                                               "000c1601 00000000 00000000"},
    };

    for (size_t i = 0; i < COUNT_OF(rows); i++)
        cr_expect_str_eq(bytes_of(formatted("send Ack\n%s", rows[i][0])) + 18, rows[i][1]);
}

Test(probe_language, headers_are_right_unless_the_case_says_otherwise)
{
    cr_expect_str_eq(bytes_of("send Ack"), "100df0e9 ff000008");
    cr_expect_str_eq(bytes_of("send Ack\nHEADER checksum=wrong"), "100df0ea ff000008");
    cr_expect_str_eq(bytes_of("send Ack\nHEADER checksum=0 version=2 type=99 length=5 capable=1"),
                     "21630000 ff000005");
}

Test(probe_language, a_step_alters_its_template_or_the_message_before)
{
    cr_expect_str_eq(bytes_of("send Srefresh\nMESSAGE_ID_LIST 8 9") + 18,
                     "00101901 00000001 00000008 00000009");
    cr_expect_str_eq(bytes_of("send Srefresh\n-MESSAGE_ID_LIST\nSTYLE style=1\nLABEL label=2\n"
                              "send Srefresh again\nSTYLE style=3") +
                         18,
                     "00080801 00000003 00081001 00000002");
}

Test(probe_language, patterns_match_as_the_manual_says)
{
    static const struct {
        const char *lines;
        bool met;
    } rows[] = {
        {"LABEL label=3|5..7", true},
        {"LABEL label=3|7..9", false},
        {"LABEL label!=5..7", false},
        {"LABEL label=?any label!=7", true},
        {"-LABEL label=7", true},
        {"-LABEL", false},
        {"STYLE\nor LABEL", true},
        {"LABEL\nor STYLE\nHELLO", false},
        {"RECORD_ROUTE 1.1.1.1 label:5 2.2.2.2 1.1.1.1 3.3.3.3%4", true},
        {"RECORD_ROUTE 1.1.1.1 label:5 2.2.2.2 1.1.1.1", false},
        {"RECORD_ROUTE * 1.1.1.1 3.3.3.3%4", true},
        {"RECORD_ROUTE * 3.3.3.3%5", false},
        {"RECORD_ROUTE * 2.2.2.2 * label:* *", false},
        {"RECORD_ROUTE * label:* * 3.3.3.3%4 * !upstream:*", true},
        {"RECORD_ROUTE label:5 *", false},
        {"RECORD_ROUTE !2.2.2.2", false},
        {"RECORD_ROUTE empty", false},
    };

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        /* The first subobject has a flag set. */
        const struct script *script = read_steps(formatted(
            "send Ack\nLABEL label=6\nRECORD_ROUTE 0x0108010101012001 label:5 2.2.2.2 1.1.1.1 "
            "3.3.3.3%%4\nexpect Ack\n%s",
            rows[i].lines));
        uint8_t bytes[512];
        const struct packet packet = build(script->steps[0], &WRITER_ON(bytes));
        struct scene scene;
        struct phrase found;
        scene_open_sample(&scene, true);
        cr_expect_eq(lines_are_met(&scene, script->steps[1], &packet, &found), rows[i].met,
                     "%s against %s", rows[i].lines, found.text);
    }
}

Test(probe_language, each_mistake_is_told_with_its_file_and_line)
{
    static const char *const rows[][2] = {
        {"send Path", "1: a file starts with `case NAME: TITLE`"},
        {"\ncase c\n", "2: a title must follow"},
        {"case a/b: T", "1: a name of up to 64"},
        {"case c: T\nlsp any tail\nexpect Resv", "1: c lacks a line such as `rfc"},
        {"case c: T\nrfc 1 1 MAY", "2: write `rfc NUMBER SECTION`"},
        {"case c: T\nrfc 1 1 MUST\nexpect Resv", "1: c lacks a line such as `lsp"},
        {HEAD "send Path", "1: c lacks an `expect`"},
        {HEAD "expect Resv\ncase c: T", "5: line 1 has already defined c"},
        {HEAD "sned Path", "4: \"sned\" is not one of rfc, lsp"},
        {HEAD "send Paths", "4: \"Paths\" is not a type of message"},
        {HEAD "send Path again", "4: no Path has been sent yet"},
        {HEAD "send Path lsp 5", "4: a case's tunnels and LSPs count from 1 to 4"},
        {HEAD "expect Resv for 1s", "4: \"for\" is not one of up, down, lsp N, tunnel N, within"},
        {HEAD "expect Resv within soon", "4: \"soon\" is not a time"},
        {HEAD "expect Resv within", "4: \"\" is not a time"},
        {HEAD "needs magic", "4: no `feature magic` comes before"},
        {HEAD "do magic", "4: no `steps magic` comes before"},
        {HEAD "LABEL", "4: an object belongs under"},
        {HEAD "send Path\nLABLE", "5: LABLE is not a known object"},
        {HEAD "send Path\nor Resv", "5: `or` belongs under `expect`"},
        {HEAD "send Path\nSTYLE stile=1\nexpect Resv",
         "5: STYLE has no field \"stile\"; it has style"},
        {HEAD "send Path\nLABEL label!=1\nexpect Resv", "5: \"=1\" is not a number"},
        {HEAD "send Path\nLABEL raw=0x123\nexpect Resv", "5: \"0x123\" is not 0x and whole words"},
        {HEAD "send Path\nLABEL raw=0x label=1\nexpect Resv", "5: the raw contents end before"},
        {HEAD "expect Resv\nERROR_SPEC code=256", "5: \"256\" is not a number from 0 to 255"},
        {HEAD "expect Resv\nRECORD_ROUTE 1.2.3", "5: \"1.2.3\" is not an IPv4 address"},
        {HEAD "expect Resv\nLABEL label=$later", "5: there is no variable $later"},
        {HEAD "lsp any tail\nexpect Path", "5: a tail has no downstream neighbour"},
        {HEAD "expect Resv\n\033[2J", "5: this is not UTF-8 text"},
        {"template Path\nwait", "2: a template holds only objects"},
    };

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        cr_expect_not(read_bytes(rows[i][0], strlen(rows[i][0])), "%s", rows[i][0]);
        cr_expect(after_prefix(complaints, formatted("x.case:%s", rows[i][1])), "%s gave %s",
                  rows[i][0], complaints);
    }
}

Test(probe_language, every_faulty_case_of_a_file_is_told)
{
    static const char text[] = HEAD "frob\nfrob\n" HEAD "wait 1 2\n";

    cr_assert_not(read_bytes(text, sizeof text - 1));
    cr_expect(strstr(complaints, "x.case:4: ") && strstr(complaints, "x.case:9: ") &&
                  !strstr(complaints, "x.case:5: "),
              "%s", complaints);
}

Test(probe_language, a_file_from_windows_reads_the_same_and_may_replace_a_case)
{
    static const char text[] = "\xef\xbb\xbf# c\r\ncase ack:\tAll\tmine \r\n\trfc 1 1 must not\r\n"
                               "lsp any tail # why\r\nexpect\tno\tResv\r\n";

    cr_assert(read_bytes(text, sizeof text - 1), "%s", complaints);
    const struct script *script = library_find(&library, SCRIPT_CASE, "ack");

    cr_expect_str_eq(script->title, "All mine");
    cr_expect_str_eq(script->level, "MUST NOT");
    cr_expect_eq(script->steps[0]->kind, STEP_EXPECT_NONE);
}
