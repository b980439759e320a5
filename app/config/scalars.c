/* The readers of single values. */
#include "app/config/keys.h"

#include "app/config/quantity.h"
#include "app/suggest.h"

#include <inttypes.h>
#include <string.h>

#define DURATION_MAX (49 * (86400 * SECOND)) /* 32 bits of milliseconds, as on the wire */

bool expect_text(struct reader *reader, const struct value *value)
{
    if (value->kind == VALUE_EMPTY)
        return complain(reader, &value->at, "the value is missing");
    return value->kind == VALUE_TEXT ||
           complain(reader, &value->at, "expected a single value, not a %s",
                    value->kind == VALUE_LIST ? "list" : "mapping");
}

bool expect_printable(struct reader *reader, const struct value *value)
{
    if (!expect_text(reader, value))
        return false;
    if (strlen(value->text) >= TEXT_SIZE)
        return complain(reader, &value->at, "this is longer than %d bytes", TEXT_SIZE - 1);
    return strcmp(printable_text(value->text).text, value->text) == 0 ||
           complain(reader, &value->at, "%s holds a control character; remove it",
                    quoted(reader, value->text).text);
}

bool expect_name(struct reader *reader, const struct value *value)
{
    return expect_printable(reader, value) &&
           (*value->text || complain(reader, &value->at, "a name cannot be empty"));
}

static bool complain_it_is_not(struct reader *reader, const struct value *value, const char *what)
{
    if (!expect_text(reader, value))
        return false;
    return complain(reader, &value->at, "%s is not %s", quoted(reader, value->text).text, what);
}

static bool store(const struct key *key, void *field, uint64_t number)
{
    number_store(field, key->size, number);
    return true;
}

bool read_number(struct reader *reader, const struct key *key, const struct value *value,
                 void *field)
{
    const uint64_t most = key->most ? key->most : UINT64_MAX >> (64 - 8 * key->size);
    uint64_t number;

    if (number_parse(value->text, &number) && number >= key->least && number <= most)
        return store(key, field, number);
    return complain_it_is_not(
        reader, value,
        phrase("a whole number from %" PRIu64 " to %" PRIu64, key->least, most).text);
}

static bool parse_keyword(struct reader *reader, const struct key *key, const struct value *value,
                          uint32_t *result)
{
    struct suggestion suggestion = {.typed = value->text};
    struct phrase choices = {""};
    uint64_t number;

    if (keyword_value(key->keywords, value->text, result))
        return true;
    if (key->most && number_parse(value->text, &number) && number <= key->most) {
        *result = (uint32_t)number;
        return true;
    }
    for (const struct keyword *keyword = key->keywords; keyword->name; keyword++) {
        suggestion_offer(&suggestion, keyword->name);
        choices = phrase("%s%s %s", choices.text, *choices.text ? "," : "one of", keyword->name);
    }
    if (key->most)
        choices = phrase("%s, or a number up to %" PRIu64, choices.text, key->most);
    return complain_it_is_not(
        reader, value, phrase("%s%s", choices.text, suggestion_text(&suggestion, "").text).text);
}

bool read_keyword(struct reader *reader, const struct key *key, const struct value *value,
                  void *field)
{
    uint32_t number = 0;

    return parse_keyword(reader, key, value, &number) && store(key, field, number);
}

bool read_flags(struct reader *reader, const struct key *key, const struct value *value,
                void *field)
{
    uint32_t flags = 0;
    bool good = true;

    for (size_t i = 0; i < value->count; i++) {
        uint32_t flag = 0;
        good &= parse_keyword(reader, key, value->items[i].value, &flag);
        flags |= flag;
    }
    return good && store(key, field, flags);
}

bool read_bool(struct reader *reader, const struct key *key, const struct value *value, void *field)
{
    uint32_t truth;

    (void)key;
    if (!keyword_value(truth_names, value->text, &truth))
        return complain_it_is_not(reader, value, "true or false");
    *(bool *)field = truth;
    return true;
}

bool read_duration(struct reader *reader, const struct key *key, const struct value *value,
                   void *field)
{
    usec duration;

    if (!duration_parse(value->text, &duration))
        return complain_it_is_not(reader, value, "a duration with its unit, such as 30s or 500ms");
    if (duration > DURATION_MAX || (duration < MILLISECOND && (duration > 0 || key->least > 0)))
        return complain_it_is_not(reader, value,
                                  key->least ? "from 1ms to 49d" : "0s, or from 1ms to 49d");
    *(usec *)field = duration;
    return true;
}

bool read_rate(struct reader *reader, const struct key *key, const struct value *value, void *field)
{
    uint64_t rate;

    if (!rate_parse(value->text, &rate))
        return complain_it_is_not(reader, value, "a rate, such as 100G or 155.52Mbps");
    if (rate < key->least || rate > RATE_MAX)
        return complain_it_is_not(
            reader, value,
            phrase("from %s to %s", rate_text(key->least).text, rate_text(RATE_MAX).text).text);
    *(uint64_t *)field = rate;
    return true;
}

bool read_ip_address(struct reader *reader, const struct key *key, const struct value *value,
                     void *field)
{
    (void)key;
    return address_parse(value->text, field) ||
           complain_it_is_not(reader, value,
                              strchr(value->text, '/') ? "an address; leave out the prefix length"
                                                       : "an IPv4 or IPv6 address");
}

bool read_utc_time(struct reader *reader, const struct key *key, const struct value *value,
                   void *field)
{
    (void)key;
    return utc_time_parse(value->text, field) ||
           complain_it_is_not(reader, value, "a UTC time, such as 2030-01-01T00:00:10Z");
}

bool read_phrase(struct reader *reader, const struct key *key, const struct value *value,
                 void *field)
{
    (void)key;
    if (!expect_printable(reader, value))
        return false;
    *(struct phrase *)field = phrase("%s", value->text);
    return true;
}

bool read_name(struct reader *reader, const struct key *key, const struct value *value, void *field)
{
    return expect_name(reader, value) && read_phrase(reader, key, value, field);
}

bool read_string(struct reader *reader, const struct key *key, const struct value *value,
                 void *field)
{
    if (!expect_printable(reader, value))
        return false;
    if (strlen(value->text) < key->least)
        return complain(reader, &value->at, "this cannot be empty");
    *(char **)field = arena_copy(reader->kept, value->text);
    return true;
}
