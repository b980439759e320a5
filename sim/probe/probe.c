/* Decides whether a case applies to the router, and gives it links and IDs of its own. */
#include "sim/probe/state.h"

#include <stdlib.h>

enum { LOWEST_ID = 1000, ID_RANGE = 60000, TRIALS = 2 };

const struct probe_timing probe_default_timing = {2 * SECOND, 500 * MILLISECOND, SECOND,
                                                  60 * SECOND};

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

/* VERDICTS when out of memory. */
static enum verdict ask_for_life(struct probe *probe)
{
    const struct script *alive = library_find(probe->library, SCRIPT_FEATURE, "alive");
    struct probe_result *result = add_result(probe, alive, &alive->demand);

    if (!result)
        return VERDICTS;
    const enum verdict verdict = result->has_bench && !perform(probe, result) ? VERDICTS
                                 : result->incomplete                         ? VERDICT_PASS
                                                                              : result->verdict;

    result_free(probe->results[--probe->result_count]);
    return verdict;
}

static enum verdict await_revival(struct probe *probe)
{
    const usec deadline = probe_now(probe) + probe->timing.revival;
    enum verdict life = VERDICT_FAIL;

    /* A sending that fails at once must not make this spin. */
    while (life == VERDICT_FAIL && probe_now(probe) < deadline)
        life = probe->port.wait(probe->port.context, probe_now(probe) + probe->timing.quiet)
                   ? ask_for_life(probe)
                   : VERDICT_INTERRUPTED;
    probe->warm_from = probe->result_count;
    if (life != VERDICT_PASS)
        probe->life = ROUTER_LOST;
    return life;
}

static bool is_first_lsp(const struct script *script)
{
    return script->kind == SCRIPT_FEATURE &&
           (strcmp(script->name, "first-tail") == 0 || strcmp(script->name, "first-transit") == 0);
}

/* A router is watched from the time that it first gives a sign of life. */
static bool perform_and_watch(struct probe *probe, struct probe_result *result)
{
    if (!perform(probe, result))
        return false;
    if (result->verdict == VERDICT_INTERRUPTED ||
        (probe->life != ROUTER_ALIVE && !is_first_lsp(result->script)))
        return true;
    const enum verdict life = ask_for_life(probe);

    if (life == VERDICT_PASS)
        probe->life = ROUTER_ALIVE;
    if (life == VERDICT_INTERRUPTED)
        result->verdict = VERDICT_INTERRUPTED;
    if (life != VERDICT_FAIL || probe->life != ROUTER_ALIVE)
        return life != VERDICTS;
    result->verdict = VERDICT_FAIL;
    result->silenced_router = true;
    result->reason = phrase("the router stopped answering during this case or its clean-up");
    return await_revival(probe) != VERDICTS;
}

bool probe_has_lost_router(const struct probe *probe)
{
    return probe->life == ROUTER_LOST;
}

static const struct probe_result *recall(const struct probe *probe, const struct script *feature,
                                         const struct bench *bench)
{
    for (size_t i = probe->result_count; i-- > 0;) {
        const struct probe_result *result = probe->results[i];
        if (result->script == feature && result->bench.kind == bench->kind &&
            result->bench.links[SIDE_UP].name == bench->links[SIDE_UP].name &&
            result->bench.links[SIDE_DOWN].name == bench->links[SIDE_DOWN].name)
            return i >= probe->warm_from || !is_first_lsp(feature) ||
                           result->verdict != VERDICT_PASS
                       ? result
                       : NULL;
    }
    return NULL;
}

/* Tries a feature once for each set of links, and a second time if it fails. */
static const struct probe_result *try_feature(struct probe *probe, const struct script *feature,
                                              const struct lsp_demand *demand)
{
    struct probe_result *result = NULL;
    struct bench bench;
    struct phrase why;

    if (bench_choose(&probe->target, demand, &bench, &why) && recall(probe, feature, &bench))
        return recall(probe, feature, &bench);
    for (int trial = 0; trial < TRIALS; trial++) {
        result = add_result(probe, feature, demand);
        if (!result || (result->has_bench && !perform_and_watch(probe, result)))
            return NULL;
        if (result->verdict != VERDICT_FAIL || result->silenced_router)
            break;
    }
    return result;
}

static void heed(struct probe_result *result, const struct probe_result *feature)
{
    if (feature->verdict != VERDICT_FAIL) {
        result->verdict = feature->verdict;
        result->reason = feature->reason;
        return;
    }
    result->evidence = feature;
    result->verdict = feature->silenced_router ? VERDICT_FAIL : VERDICT_NOT_SUPPORTED;
    result->reason = feature->silenced_router
                         ? phrase("the router stopped answering when the probe tried `feature %s`",
                                  feature->script->name)
                         : phrase("the router shows no sign of %s", feature->script->title);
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
    const struct probe_result *first = try_feature(probe, feature, demand);

    if (first && (first->verdict == VERDICT_INTERRUPTED || first->silenced_router ||
                  result->bench.kind == LSP_PACKET))
        heed(result, first);
    return first;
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
    return result->verdict != VERDICT_PASS || perform_and_watch(probe, result) ? result : NULL;
}
