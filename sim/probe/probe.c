/* Decides whether a case applies to the router, and gives it links and IDs of its own. */
#include "sim/probe/state.h"

#include <stdlib.h>

enum { LOWEST_ID = 1000, ID_RANGE = 60000, EPOCH_MASK = 0xffffff, TRIALS = 2 };

const struct probe_timing probe_default_timing = {2 * SECOND, 500 * MILLISECOND, SECOND};

struct probe *probe_new(const struct case_library *library, const struct probe_target *target,
                        const struct probe_timing *timing, const struct probe_port *port,
                        uint64_t seed)
{
    struct probe *probe = malloc(sizeof *probe);

    if (!probe)
        return NULL;
    *probe = (struct probe){
        .library = library,
        .target = *target,
        .timing = *timing,
        .port = *port,
        .numbers = {.first_lsp = (uint16_t)(LOWEST_ID + seed % ID_RANGE),
                    .epoch = 1 + (uint32_t)(seed >> 16) % (EPOCH_MASK - 1),
                    .first_message = SCENE_MESSAGE_IDS,
                    .short_refresh = timing->short_refresh,
                    .hello = target->hello},
        .next_instance = 1 + (uint32_t)(seed >> 33),
    };
    return probe;
}

void probe_free(struct probe *probe)
{
    if (!probe)
        return;
    for (size_t i = 0; i < probe->result_count; i++)
        result_free(probe->results[i]);
    free(probe->results);
    free(probe);
}

/* With its links, or else ended as not supported. NULL when out of memory. */
static struct probe_result *add_result(struct probe *probe, const struct script *script,
                                       const struct lsp_demand *demand)
{
    struct probe_result **results =
        reallocarray(probe->results, probe->result_count + 1, sizeof(struct probe_result *));

    if (!results)
        return NULL;
    probe->results = results;
    struct probe_result *result = result_new(script);

    if (!result)
        return NULL;
    results[probe->result_count++] = result;
    result->has_bench = bench_choose(&probe->target, demand, &result->bench, &result->reason);
    if (!result->has_bench)
        result->verdict = VERDICT_NOT_SUPPORTED;
    return result;
}

static bool perform(struct probe *probe, struct probe_result *result)
{
    struct scene_numbers *numbers = &probe->numbers;
    struct run *run = calloc(1, sizeof *run);

    if (!run)
        return false;
    run->result = result;
    run->start = probe_now(probe);
    run->bundled = WRITER_ON(run->bundled_bytes);
    scene_open(&run->scene, &probe->target, &result->bench, numbers);
    numbers->first_lsp =
        (uint16_t)(LOWEST_ID + (numbers->first_lsp - LOWEST_ID + SCENE_LSPS) % ID_RANGE);
    numbers->first_message += SCENE_MESSAGE_IDS;
    for (enum probe_side side = SIDE_UP; side < (result->bench.transit ? SIDES : SIDE_DOWN); side++)
        run->channels[side] = channel_for(probe, side, &result->bench.links[side].local,
                                          &result->bench.links[side].remote);
    probe->run = run;
    run_steps(probe);
    clean_up_case(probe);
    result->duration = probe_now(probe) - run->start;
    probe->run = NULL;
    free(run);
    return true;
}

static bool on_same_links(const struct bench *a, const struct bench *b)
{
    return a->kind == b->kind && a->links[SIDE_UP].name == b->links[SIDE_UP].name &&
           a->links[SIDE_DOWN].name == b->links[SIDE_DOWN].name;
}

/* Tries a feature once for each set of links, and a second time if it fails. */
static const struct probe_result *try_feature(struct probe *probe, const struct script *feature,
                                              const struct lsp_demand *demand)
{
    struct probe_result *result = NULL;
    struct bench bench;
    struct phrase why;
    const bool has_bench = bench_choose(&probe->target, demand, &bench, &why);

    for (size_t i = probe->result_count; has_bench && i-- > 0;)
        if (probe->results[i]->script == feature &&
            on_same_links(&probe->results[i]->bench, &bench))
            return probe->results[i];
    for (int trial = 0; trial < TRIALS && (!result || result->verdict == VERDICT_FAIL); trial++) {
        result = add_result(probe, feature, demand);
        if (!result || (result->has_bench && !perform(probe, result)))
            return NULL;
    }
    return result;
}

static void heed(struct probe_result *result, const struct probe_result *feature)
{
    if (feature->verdict == VERDICT_PASS)
        return;
    result->verdict =
        feature->verdict == VERDICT_INTERRUPTED ? VERDICT_INTERRUPTED : VERDICT_NOT_SUPPORTED;
    if (result->verdict == VERDICT_INTERRUPTED)
        return;
    result->evidence = feature->has_bench ? feature : NULL;
    result->reason = feature->has_bench
                         ? phrase("the router shows no sign of %s", feature->script->title)
                         : feature->reason;
}

/*
 * A first LSP lets both sides resolve addresses. Its failure excuses only generalized packet LSPs,
 * since a packet link in the file does not say that the router speaks GMPLS.
 */
static bool warm_up(struct probe *probe, struct probe_result *result)
{
    const struct lsp_demand *demand = &result->script->demand;
    const struct script *feature = library_find(probe->library, SCRIPT_FEATURE,
                                                demand->transit ? "first-transit" : "first-tail");
    const struct probe_result *first = feature ? try_feature(probe, feature, demand) : NULL;

    if (first && (first->verdict == VERDICT_INTERRUPTED || result->bench.kind == LSP_PACKET))
        heed(result, first);
    return first || !feature;
}

const struct probe_result *probe_run(struct probe *probe, const struct script *script)
{
    struct probe_result *result = add_result(probe, script, &script->demand);

    if (!result || (result->has_bench && !warm_up(probe, result)))
        return NULL;
    for (size_t i = 0; i < script->need_count && result->verdict == VERDICT_PASS; i++) {
        const struct script *feature =
            library_find(probe->library, SCRIPT_FEATURE, script->needs[i]);
        const struct probe_result *tried = try_feature(probe, feature, &feature->demand);
        if (!tried)
            return NULL;
        heed(result, tried);
    }
    return result->verdict != VERDICT_PASS || perform(probe, result) ? result : NULL;
}
