#include "fixtures.h"

enum { KEPT = 64 };

const struct traffic any_rate = {.kind = TRAFFIC_TOKEN_BUCKET, .bucket.rate = 1000};

static struct label *new_label(void)
{
    static struct label labels[KEPT];
    static size_t made;
    struct label *label = &labels[made++ % KEPT];

    *label = (struct label){0};
    return label;
}

const struct label *label_of_words(const uint32_t *words, size_t count)
{
    struct label *label = new_label();

    label->type = LABEL_GENERALIZED;
    for (size_t i = 0; i < count; i++)
        for (int shift = 24; shift >= 0; shift -= 8)
            label->bytes[label->length++] = (uint8_t)(words[i] >> shift);
    return label;
}

const struct label *typed(const struct label_space *space, const struct traffic *traffic,
                          const char *text)
{
    struct label *label = new_label();
    struct phrase why;

    cr_assert(label_parse(space, traffic, text, label, &why), "%s: %s", text, why.text);
    return label;
}

const struct label *translated(const struct label_space *from, const struct label *label,
                               const struct label_space *to)
{
    struct label *result = new_label();
    const bool found = label_translate(from, label, to, result);

    cr_assert_eq(found, label_is_set(result));
    return result;
}

const struct traffic *named(const char *text)
{
    static struct traffic kept[KEPT];
    static size_t made;
    struct traffic *traffic = &kept[made++ % KEPT];

    cr_assert(traffic_parse_signal(text, traffic) || traffic_parse_width(text, traffic), "%s",
              text);
    return traffic;
}

struct phrase refusal(const struct label_space *space, const struct traffic *traffic,
                      const char *text)
{
    struct label label = {0};
    struct phrase why = {""};

    cr_assert_not(label_parse(space, traffic, text, &label, &why), "%s parsed", text);
    cr_assert_not(label_is_set(&label));
    return why;
}

struct phrase space_fault(struct label_space space)
{
    struct phrase why = {""};
    const bool valid = label_space_check(&space, &why);

    cr_assert_eq(valid, why.text[0] == '\0');
    return why;
}

size_t fill(struct label_pool *pool, const struct traffic *traffic)
{
    struct label label;
    size_t count = 0;

    for (size_t cursor = 0; label_pool_next_free(pool, traffic, &cursor, &label); cursor = 0) {
        if (!label_pool_take(pool, traffic, &label))
            cr_assert_fail("the free label %s was refused", label_text(LABELS_NONE, &label).text);
        count++;
    }
    return count;
}

struct phrase free_labels(const struct label_pool *pool, enum label_kind kind,
                          const struct traffic *traffic)
{
    struct phrase list = {""};
    struct label label;

    for (size_t cursor = 0; label_pool_next_free(pool, traffic, &cursor, &label);)
        phrase_add(&list, ", ", label_text(kind, &label).text);
    return list;
}
