#include "app/replay/records.h"

#include <stdlib.h>
#include <string.h>

static const struct verdict {
    const char *name, *text;
    enum mark mark;
} verdicts[] = {
    {"same", "same", MARK_GOOD},
    {"own-choice", "own choice", MARK_MUTED},
    {"only-captured", "only in the capture", MARK_WARN},
    {"only-ours", "only from gmplsd", MARK_WARN},
    {"not-captured", "not captured", MARK_MUTED},
    {"differs", "differs", MARK_WARN},
};

struct placed {
    json_t *record;
    long long time;
    size_t position;
};

static int compare_places(const void *first, const void *second)
{
    const struct placed *a = first;
    const struct placed *b = second;

    return a->time != b->time ? COMPARE(a->time, b->time) : COMPARE(a->position, b->position);
}

bool records_sort(json_t *records)
{
    const size_t count = json_array_size(records);
    struct placed *places = calloc(count + 1, sizeof *places);

    if (!places)
        return false;
    for (size_t i = 0; i < count; i++) {
        json_t *record = json_incref(json_array_get(records, i));
        places[i] = (struct placed){
            record, json_object_get(record, "time_us") ? record_number(record, "time_us") : -1, i};
    }
    qsort(places, count, sizeof *places, compare_places);
    for (size_t i = 0; i < count; i++)
        json_array_set_new(records, i, places[i].record);
    free(places);
    return true;
}

const char *record_text(const json_t *record, const char *key)
{
    const char *text = json_string_value(json_object_get(record, key));

    return text ? text : "";
}

bool record_is(const json_t *record, const char *key, const char *text)
{
    return strcmp(record_text(record, key), text) == 0;
}

long long record_number(const json_t *record, const char *key)
{
    return json_integer_value(json_object_get(record, key));
}

struct phrase record_time(const json_t *record, const char *key)
{
    if (!json_is_integer(json_object_get(record, key)))
        return phrase("-");
    return phrase("%.3fs", (double)record_number(record, key) / (double)SECOND);
}

struct phrase record_frame(const json_t *captured)
{
    const long long file = record_number(captured, "file");

    return phrase("frame %lld%s", record_number(captured, "frame"),
                  file > 0 ? phrase(" of file %lld", file).text : "");
}

struct phrase lifetime_text(const json_t *lifetime)
{
    if (json_is_null(json_object_get(lifetime, "up_us")))
        return phrase("never up");
    if (json_is_null(json_object_get(lifetime, "down_us")))
        return phrase("up %s, and stays", record_time(lifetime, "up_us").text);
    return phrase("up %s, down %s", record_time(lifetime, "up_us").text,
                  record_time(lifetime, "down_us").text);
}

static const struct verdict *verdict_of(const json_t *record)
{
    size_t i = 0;

    while (i + 1 < COUNT_OF(verdicts) && !record_is(record, "verdict", verdicts[i].name))
        i++;
    return &verdicts[i];
}

const char *record_verdict_text(const json_t *record)
{
    return verdict_of(record)->text;
}

enum mark record_verdict_mark(const json_t *record)
{
    return verdict_of(record)->mark;
}

struct phrase simulated_text(const json_t *replay)
{
    const json_t *names = json_object_get(replay, "simulated");
    struct phrase list = {""};

    for (size_t i = 0; i < json_array_size(names); i++)
        phrase_add(&list, ", ", json_string_value(json_array_get(names, i)));
    return *list.text ? phrase("Simulated too, as the capture does not show them: %s", list.text)
                      : list;
}
