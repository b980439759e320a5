/* Scenario files, laid over examples/ring.yaml. A short one that is accepted is also played. */
#include "app/scenario/scenario.h"
#include "app/scenario/command.h"
#include "tests/fuzz/harness.h"

#define LONGEST_PLAY (60 * SECOND)

static void play(const char *const *paths, bool with_page)
{
    const char *page = file_holding(1, (struct span){(const uint8_t *)"", 0});
    const char *arguments[] = {"sim", paths[0], paths[1], "--verbose", "--html", page, NULL};

    start_listening();
    sim_command(with_page ? 6 : 4, (char **)arguments, !with_page);
    require_printable_lines(stop_listening());
}

void fuzz_run(struct span input)
{
    const char *const paths[] = {SOURCE_DIR "/examples/ring.yaml", file_holding(0, input)};
    size_t complaints = 0;
    struct scenario *scenario =
        scenario_load(paths, COUNT_OF(paths), &(struct complaints){&complaints, count_complaint});

    REQUIRE(!scenario == (complaints > 0), "the outcome does not match %zu complaints", complaints);
    if (scenario && scenario->end <= LONGEST_PLAY)
        play(paths, input.length % 2);
    scenario_free(scenario);
}

void fuzz_make_seeds(void)
{
    read_files("docs/simulator.md", seed_words_of);
    read_files("examples/scenarios/*.yaml", seed);
    read_files("tests/fuzz/seeds/scenario/*", seed);
}

void fuzz_prepare(void)
{
}
