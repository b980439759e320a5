#include "te/traffic.h"

#include "te/label/scanner.h"

/* A column of a SONET/SDH frame is nine bytes, 8,000 times a second. */
enum { COLUMN_RATE = 9 * 8 * 8000, STS1_COLUMNS = 90, STS3_COLUMNS = 3 * STS1_COLUMNS };

/* RFC 4606 section 2.1. A name comes before any that it starts with. */
static const struct signal {
    enum signal_type type;
    uint32_t columns; /* of the line that it takes up, overhead included */
    const char *name, *sonet_name;
} signals[] = {
    {SIGNAL_VC11, 3, "VC-11", "VT1.5"},
    {SIGNAL_VC12, 4, "VC-12", "VT2"},
    {SIGNAL_VT3, 6, "VT3", NULL},
    {SIGNAL_VC2, 12, "VC-2", "VT6"},
    {SIGNAL_VC3_VIA_AU3, STS1_COLUMNS, "VC-3/AU-3", NULL},
    {SIGNAL_VC3, STS1_COLUMNS, "VC-3", "STS-1"},
    {SIGNAL_VC4, STS3_COLUMNS, "VC-4", NULL},
    {SIGNAL_STM0, STS1_COLUMNS, "STM-0", NULL},
    {SIGNAL_STM1, STS3_COLUMNS, "STM-1", NULL},
    {SIGNAL_STM4, 4 * STS3_COLUMNS, "STM-4", NULL},
    {SIGNAL_STM16, 16 * STS3_COLUMNS, "STM-16", NULL},
    {SIGNAL_STM64, 64 * STS3_COLUMNS, "STM-64", NULL},
    {SIGNAL_STM256, 256 * STS3_COLUMNS, "STM-256", NULL},
};

static const struct signal *signal_of(uint8_t type)
{
    for (size_t i = 0; i < COUNT_OF(signals); i++)
        if (signals[i].type == type)
            return &signals[i];
    return NULL;
}

/* A whole frame, which can only be requested with transparency. */
static bool is_frame(unsigned type)
{
    return type >= SIGNAL_STM0 && type <= SIGNAL_STM256;
}

uint32_t sonet_contiguous_count(const struct sonet_traffic *sonet)
{
    return sonet->contiguous_flags ? sonet->contiguous_count : 1;
}

uint32_t sonet_component_count(const struct sonet_traffic *sonet)
{
    return (sonet->virtual_count ? sonet->virtual_count : 1U) * sonet->multiplier;
}

struct traffic traffic_of_rate(uint64_t bits_per_second)
{
    /* RFC 2210 section 3.1 forbids a unit of 0. Packets run from an IP header to a full frame. */
    return (struct traffic){
        .kind = TRAFFIC_TOKEN_BUCKET,
        .bucket = {bits_per_second, bits_per_second, .burst = 1500, .min_policed_unit = 20,
                   .max_packet_size = 1500},
    };
}

bool traffic_is_malformed(const struct traffic *traffic)
{
    const struct sonet_traffic *sonet = &traffic->sonet;

    if (traffic->kind == TRAFFIC_SONET)
        return sonet->multiplier == 0 || sonet_contiguous_count(sonet) == 0 ||
               (is_frame(sonet->signal_type) && !(sonet->transparency & SONET_TRANSPARENCY_FLAGS));
    return traffic->kind == TRAFFIC_FLEXI_GRID && traffic->slot_width == 0;
}

static bool buckets_equal(const struct token_bucket *a, const struct token_bucket *b)
{
    return a->rate == b->rate && a->peak == b->peak && a->burst == b->burst &&
           a->min_policed_unit == b->min_policed_unit && a->max_packet_size == b->max_packet_size;
}

/* Leaves out what a receiver ignores, and takes an STS-3c for a VC-4 (RFC 4606 section 2.1). */
static bool signals_equal(const struct sonet_traffic *a, const struct sonet_traffic *b)
{
    return a->signal_type == b->signal_type &&
           sonet_contiguous_count(a) == sonet_contiguous_count(b) &&
           a->virtual_count == b->virtual_count && a->multiplier == b->multiplier &&
           ((a->transparency ^ b->transparency) & SONET_TRANSPARENCY_FLAGS) == 0;
}

bool traffic_equal(const struct traffic *a, const struct traffic *b)
{
    if (a->kind != b->kind)
        return false;
    if (a->kind == TRAFFIC_SONET)
        return signals_equal(&a->sonet, &b->sonet);
    if (a->kind == TRAFFIC_FLEXI_GRID)
        return a->slot_width == b->slot_width;
    return buckets_equal(&a->bucket, &b->bucket);
}

static uint64_t sonet_bandwidth(const struct sonet_traffic *sonet)
{
    const struct signal *signal = signal_of(sonet->signal_type);
    const uint64_t count = (uint64_t)sonet_contiguous_count(sonet) * sonet_component_count(sonet);
    uint64_t total;

    if (!signal)
        return 0;
    const uint64_t each = (uint64_t)signal->columns * COLUMN_RATE;
    return __builtin_mul_overflow(each, count, &total) ? RATE_UNLIMITED : total;
}

uint64_t traffic_bandwidth(const struct traffic *traffic, bool generalized)
{
    const struct token_bucket *bucket = &traffic->bucket;

    if (traffic->kind == TRAFFIC_SONET)
        return sonet_bandwidth(&traffic->sonet);
    if (traffic->kind == TRAFFIC_FLEXI_GRID)
        return 0;
    return generalized && bucket->peak != 0 && bucket->peak != RATE_UNLIMITED ? bucket->peak
                                                                              : bucket->rate;
}

static struct phrase sonet_text(const struct sonet_traffic *sonet)
{
    const struct signal *signal = signal_of(sonet->signal_type);
    const uint32_t contiguous = sonet_contiguous_count(sonet);
    struct phrase text =
        signal ? phrase("%s", signal->name) : phrase("signal type %u", sonet->signal_type);

    if (contiguous != 1)
        text = phrase("%s-%uc", text.text, contiguous);
    else if (sonet->contiguous_flags && sonet->signal_type == SIGNAL_VC4)
        text = phrase("STS-3c");
    if (sonet->virtual_count != 0)
        text = phrase("%s-%uv", text.text, sonet->virtual_count);
    if (sonet->multiplier != 1)
        text = phrase("%ux%s", sonet->multiplier, text.text);
    if (sonet->transparency & SONET_TRANSPARENCY_FLAGS)
        text = phrase("%s transparent", text.text);
    return text;
}

struct phrase traffic_text(const struct traffic *traffic)
{
    if (traffic->kind == TRAFFIC_SONET)
        return sonet_text(&traffic->sonet);
    if (traffic->kind == TRAFFIC_FLEXI_GRID)
        return phrase("%.10gGHz", traffic->slot_width * (SLOT_WIDTH_UNIT_MHZ / 1e3));
    const uint64_t rate = traffic_bandwidth(traffic, traffic->bucket.rate == 0);
    return rate == RATE_UNLIMITED ? phrase("unlimited") : rate_text(rate);
}

/* A count above zero between two words, as in "-7v". */
static bool scan_count(const char **text, const char *before, const char *after, uint16_t *count)
{
    const char *at = *text;
    uint32_t number;

    if (!scan_word(&at, before) || !scan_number(&at, &number) || !scan_word(&at, after) ||
        number == 0 || number > UINT16_MAX)
        return false;
    *count = (uint16_t)number;
    *text = at;
    return true;
}

static bool scan_signal(const char **text, struct sonet_traffic *sonet)
{
    uint16_t sts1_count;

    /* Note 1 of RFC 4606 section 2.1: an STS-Nc is N/3 STS-3cs. */
    if (scan_count(text, "STS-", "c", &sts1_count)) {
        sonet->signal_type = SIGNAL_VC4;
        sonet->contiguous_count = sts1_count / 3;
        return sts1_count % 3 == 0;
    }
    for (const struct signal *row = signals; row < signals + COUNT_OF(signals); row++) {
        if (!is_frame(row->type) &&
            (scan_word(text, row->name) || (row->sonet_name && scan_word(text, row->sonet_name)))) {
            sonet->signal_type = (uint8_t)row->type;
            scan_count(text, "-", "c", &sonet->contiguous_count);
            return true;
        }
    }
    return false;
}

bool traffic_parse_signal(const char *text, struct traffic *traffic)
{
    struct sonet_traffic sonet = {.multiplier = 1};

    scan_count(&text, "", "x", &sonet.multiplier);
    if (!scan_signal(&text, &sonet))
        return false;
    scan_count(&text, "-", "v", &sonet.virtual_count);
    scan_word(&text, "SPE");
    if (!scan_end(text))
        return false;
    sonet.contiguous_flags = sonet.contiguous_count ? SONET_STANDARD_CONCATENATION : 0;
    *traffic = (struct traffic){.kind = TRAFFIC_SONET, .sonet = sonet};
    return true;
}

bool traffic_parse_width(const char *text, struct traffic *traffic)
{
    int64_t mhz;

    if (!scan_frequency(&text, &mhz) || !scan_end(text) || mhz == 0 ||
        mhz % SLOT_WIDTH_UNIT_MHZ != 0 || mhz / SLOT_WIDTH_UNIT_MHZ > UINT16_MAX)
        return false;
    *traffic = (struct traffic){.kind = TRAFFIC_FLEXI_GRID,
                                .slot_width = (uint16_t)(mhz / SLOT_WIDTH_UNIT_MHZ)};
    return true;
}
