/* Markup, pages and ladders. xmllint is the judge of what is well formed. */
#include "app/report/ladder.h"
#include "tests/support/process.h"

#include <criterion/criterion.h>
#include <string.h>

static const char hostile[] =
    "</title><script>\"'&amp;]]>\t\x1b\xff\xef\xbf\xbf\xe2\x80\xae\xce\xbb";
static const char tamed[] = "</title><script>\"'&amp;]]>?????\xce\xbb";

static FILE *create(void)
{
    FILE *stream = fopen(scratch_path("out"), "we");

    cr_assert(stream);
    return stream;
}

static const char *finished(FILE *stream)
{
    cr_assert_eq(fclose(stream), 0);
    return file_text(scratch_path("out"));
}

static const char *xpath(const char *query)
{
    return process_capture(ARGV("xmllint", "--xpath", query, scratch_path("out")));
}

Test(report, any_text_comes_back_from_an_xml_parser_as_text)
{
    FILE *stream = create();
    struct markup markup = markup_start_xml(stream);

    markup_open(&markup, "a", NULL);
    markup_attribute(&markup, "name", "%s", hostile);
    markup_element(&markup, "b", NULL, "%s%1000s", hostile, "\n");
    cr_assert(markup_finish(&markup));
    finished(stream);
    cr_expect_str_eq(xpath("string(/a/@name)"), formatted("%s\n", tamed));
    cr_expect_str_eq(xpath("string(/a/b)"), formatted("%s%1000s\n", tamed, "\n"));
}

Test(report, misuse_and_a_full_disk_are_reported)
{
    FILE *stream = create();
    FILE *full = fopen("/dev/full", "we");
    struct markup late = markup_start_xml(stream);
    struct markup deep = markup_start_xml(stream);
    struct markup page = page_start(full, "title", NULL);

    markup_element(&late, "a", NULL, "text");
    markup_attribute(&late, "name", "value");
    for (int i = 0; i <= MARKUP_MAX_DEPTH; i++)
        markup_open(&deep, "a", NULL);
    cr_expect(!markup_finish(&late) && !markup_finish(&deep) && !markup_finish(&page));
    fclose(stream);
    fclose(full);
}

static struct ladder *sample_ladder(const char *last_name)
{
    static const uint8_t hello[] = {0x10, 20, 0, 0, 1, 0, 0, 20, 0, 12,
                                    22,   1,  0, 0, 0, 7, 0, 0,  0, 0};
    const struct packet packet = {.message = {hello, sizeof hello}};
    struct ladder *ladder = ladder_new(4);
    const size_t first =
        ladder_packet(ladder, &(struct ladder_arrow){.from = "a", .to = "b", .packet = &packet});

    ladder_packet(ladder, &(struct ladder_arrow){SECOND, last_name, "a", &packet, .lost = true});
    ladder_note(ladder, 2 * SECOND, "b", MARK_NONE, last_name);
    ladder_note(ladder, 3 * SECOND, NULL, MARK_BAD, "cut");
    ladder_note(ladder, 4 * SECOND, NULL, MARK_GOOD, "one too many");
    ladder_mark(ladder, first, MARK_BAD, last_name);
    return ladder;
}

Test(report, a_ladder_in_text_shows_marks_losses_notes_and_its_bound)
{
    FILE *stream = create();
    struct ladder *ladder = sample_ladder("c");

    ladder_write_text(ladder, stream, false);
    ladder_free(ladder);
    cr_expect_str_eq(finished(stream),
                     "        time  a              b              c\n"
                     "    0.000000  |----Hello---->|              |  [bad] request, instance 0x7\n"
                     "              |              |              |    c\n"
                     "    1.000000  |x-----------Hello------------|  [lost] request, instance 0x7\n"
                     "    2.000000  |              *              |  c\n"
                     "    3.000000  |==============|==============|  cut\n"
                     "1 more row is not drawn\n");
}

Test(report, a_hostile_name_adds_no_element_to_a_drawing_or_page)
{
    struct ladder *ladder = sample_ladder(hostile);
    FILE *stream = create();

    cr_assert(ladder_write_svg(ladder, stream));
    finished(stream);
    cr_expect_str_eq(xpath("count(//*[local-name()='script'])"), "0\n");
    cr_expect(strstr(xpath("string(/)"), "source instance 7"));

    stream = create();
    struct markup page = page_start(stream, hostile, NULL);
    ladder_write_html(ladder, &page);
    cr_assert(markup_finish(&page));
    const char *html = finished(stream);
    cr_expect(strstr(html, "\"Content-Security-Policy\" content=\"default-src 'none';"));
    cr_expect(!strstr(html, "<script") && !strstr(html, "\x1b") && !strstr(html, "url("));
    ladder_free(ladder);
}
