#include "tests/support/controls.h"

#include <locale.h>
#include <stdlib.h>
#include <wchar.h>
#include <wctype.h>

/* The explicit formatting characters of Unicode's bidirectional algorithm. */
static bool sets_direction(wchar_t character)
{
    return wcschr(L"\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069", character) != NULL;
}

/* 0 if it is not printable. */
static size_t character_length(const uint8_t *bytes, size_t left)
{
    static locale_t unicode;
    wchar_t character = 0;

    if (!unicode && !(unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL)))
        abort();
    const locale_t before = uselocale(unicode);
    const size_t length = mbrtowc(&character, (const char *)bytes, left, &(mbstate_t){0});
    const bool good = length <= left && character <= 0x10ffff && !iswcntrl((wint_t)character) &&
                      !sets_direction(character);

    uselocale(before);
    return good ? length : 0;
}

const uint8_t *first_control(struct span text)
{
    for (size_t at = 0, length; at < text.length; at += length) {
        const uint8_t byte = text.data[at];
        length = byte == '\n' || (byte >= ' ' && byte <= '~')
                     ? 1
                     : character_length(text.data + at, text.length - at);
        if (length == 0)
            return text.data + at;
    }
    return NULL;
}
