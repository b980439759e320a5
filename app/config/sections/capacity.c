/* The keys that give a link its labels. */
#include "app/config/sections/sections.h"

#include "app/config/quantity.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define DEFAULT_CHANNEL_RATE UINT64_C(100000000000)
#define STM_1_RATE UINT64_C(155520000)

static const struct keyword grids[] = {{"dwdm", LABELS_DWDM}, {"cwdm", LABELS_CWDM}, {NULL, 0}};

/* In AUG-1s. */
static const struct keyword line_rates[] = {
    {"STM-1", 1}, {"STM-4", 4},  {"STM-16", 16}, {"STM-64", 64},  {"STM-256", 256}, {"OC-3", 1},
    {"OC-12", 4}, {"OC-48", 16}, {"OC-192", 64}, {"OC-768", 256}, {NULL, 0},
};

static bool read_spacing(struct reader *reader, const struct key *key, const struct value *value,
                         void *field)
{
    struct label_space *space = field;
    uint64_t megahertz;

    (void)key;
    if (!expect_text(reader, value))
        return false;
    if (space->kind == LABELS_CWDM)
        return !strcasecmp(value->text, "20nm") || !strcasecmp(value->text, "20 nm") ||
               complain(reader, &value->at, "CWDM channels are 20nm apart; leave this out");
    if (!frequency_parse(value->text, &megahertz) || megahertz == 0 || megahertz > UINT32_MAX)
        return complain(reader, &value->at, "%s is not a frequency, such as 50GHz",
                        quoted(reader, value->text).text);
    const struct label_space one = {space->kind, 0, 1, (uint32_t)megahertz, 1, NULL};
    struct phrase why;
    if (!label_space_check(&one, &why))
        return complain(reader, &value->at, "%s", why.text);
    space->spacing_mhz = one.spacing_mhz;
    return true;
}

static bool lacks_spacing(const struct label_space *space)
{
    return (space->kind == LABELS_DWDM || space->kind == LABELS_WAVEBAND) && !space->spacing_mhz;
}

static bool read_first(struct reader *reader, const struct key *key, const struct value *value,
                       void *field)
{
    struct phrase why;

    (void)key;
    if (!expect_printable(reader, value) || lacks_spacing(field))
        return false;
    return label_space_parse_first(field, value->text, &why) ||
           complain(reader, &value->at, "%s", why.text);
}

static const struct key count_keys[] = {
    {"count", read_number, FIELD(capacity, space.count), .least = 1, .most = LABEL_SPACE_MAX,
     .required = true},
    {"rate", read_rate, FIELD(capacity, rate), .least = 1},
    {0},
};

static const struct key channel_keys[] = {
    {"grid", read_keyword, FIELD(capacity, space.kind), .keywords = grids},
    {"spacing", read_spacing, FIELD(capacity, space)},
    {"first", read_first, FIELD(capacity, space), .required = true},
    {.keys = count_keys},
};

static const struct key waveband_keys[] = {
    {"spacing", read_spacing, FIELD(capacity, space), .required = true},
    {"first", read_first, FIELD(capacity, space), .required = true},
    {"size", read_number, FIELD(capacity, space.band_size), .least = 1, .most = LABEL_SPACE_MAX,
     .required = true},
    {.keys = count_keys},
};

static const struct key port_keys[] = {
    {"first", read_number, FIELD(capacity, space.first), .most = UINT32_MAX},
    {.keys = count_keys},
};

struct band {
    struct label_space from, to;
};

static const struct key spectrum_keys[] = {
    {"from", read_first, FIELD(band, from), .required = true},
    {"to", read_first, FIELD(band, to), .required = true},
    {0},
};

static bool check_space(struct reader *reader, const struct value *value,
                        const struct label_space *space)
{
    struct phrase why;

    return label_space_check(space, &why) || complain(reader, &value->at, "%s", why.text);
}

static bool read_counted(struct reader *reader, const struct key *key, const struct value *value,
                         struct capacity *capacity)
{
    if (!read_nested(reader, key, value, capacity))
        return false;
    if (lacks_spacing(&capacity->space))
        return complain(reader, &value->at, "a DWDM grid needs \"spacing\", such as 50GHz");
    capacity->bandwidth = capacity->space.count * capacity->rate;
    return check_space(reader, value, &capacity->space);
}

static bool read_channels(struct reader *reader, const struct key *key, const struct value *value,
                          void *field)
{
    struct capacity *capacity = field;

    *capacity = (struct capacity){.space.kind = LABELS_DWDM, .rate = DEFAULT_CHANNEL_RATE};
    return read_counted(reader, key, value, capacity);
}

static bool read_wavebands(struct reader *reader, const struct key *key, const struct value *value,
                           void *field)
{
    struct capacity *capacity = field;

    *capacity = (struct capacity){.space.kind = LABELS_WAVEBAND};
    return read_counted(reader, key, value, capacity);
}

static bool read_ports(struct reader *reader, const struct key *key, const struct value *value,
                       void *field)
{
    struct capacity *capacity = field;

    *capacity = (struct capacity){.space = {.kind = LABELS_PORT, .first = 1}};
    return read_counted(reader, key, value, capacity);
}

static bool read_spectrum(struct reader *reader, const struct key *key, const struct value *value,
                          void *field)
{
    struct label_space *space = &((struct capacity *)field)->space;
    struct band band = {{.kind = LABELS_FLEXI_GRID}, {.kind = LABELS_FLEXI_GRID}};

    if (!read_nested(reader, key, value, &band))
        return false;
    if (band.to.first <= band.from.first)
        return complain(reader, &value->at, "\"to\" must be a higher frequency than \"from\"");
    *space = band.from;
    space->count = (uint32_t)(band.to.first - band.from.first);
    return check_space(reader, value, space);
}

static bool read_line_rate(struct reader *reader, const struct key *key, const struct value *value,
                           void *field)
{
    struct capacity *capacity = field;

    capacity->space.kind = LABELS_SONET;
    if (!read_keyword(reader, key, value, &capacity->space.count))
        return false;
    capacity->bandwidth = capacity->space.count * STM_1_RATE;
    return true;
}

static bool read_raw_label(struct reader *reader, const struct key *key, const struct value *value,
                           void *field)
{
    (void)key;
    return expect_text(reader, value) &&
           (raw_label_parse(value->text, field) ||
            complain(reader, &value->at,
                     "%s is not a label: 0x and 1 to %d words of 8 hexadecimal digits",
                     quoted(reader, value->text).text, LABEL_MAX_SIZE / 4));
}

static bool read_listed(struct reader *reader, const struct key *key, const struct value *list,
                        void *field)
{
    struct label_space *space = &((struct capacity *)field)->space;

    *space = (struct label_space){.kind = LABELS_FREEFORM, .count = (uint32_t)list->count};
    space->listed = calloc(list->count + 1, sizeof *space->listed);
    return read_items(reader, key, list, read_raw_label, space->listed) &&
           check_space(reader, list, space);
}

const struct key capacity_keys[] = {
    {"channels", read_channels, .keys = channel_keys},
    {"spectrum", read_spectrum, .keys = spectrum_keys},
    {"wavebands", read_wavebands, .keys = waveband_keys},
    {"ports", read_ports, .keys = port_keys},
    {"sonet", read_line_rate, .size = sizeof(uint32_t), .keywords = line_rates},
    {"labels", read_listed, .size = sizeof(struct label), .list = true},
    {0},
};
