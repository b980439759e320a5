#include "app/control/exchange.h"

#include <stdarg.h>
#include <stdio.h>

const char *exchange_argument(const struct exchange *exchange, size_t position)
{
    return json_string_value(
        json_array_get(json_object_get(exchange->request, "arguments"), position));
}

void exchange_record(struct exchange *exchange, json_t *record)
{
    if (record)
        exchange->audience.record(exchange->audience.context, record);
    else
        exchange_fail(exchange, CONTROL_FAILED, "out of memory");
    json_decref(record);
}

enum progress exchange_fail(struct exchange *exchange, enum control_status status,
                            const char *format, ...)
{
    char text[4 * TEXT_SIZE];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    exchange->audience.error(exchange->audience.context, text);
    exchange->status = status;
    return PROGRESS_DONE;
}

enum progress exchange_fail_unknown(struct exchange *exchange, const char *what,
                                    const struct suggestion *suggestion, const char *advice)
{
    return exchange_fail(exchange, CONTROL_FAILED, "there is no %s \"%s\"%s", what,
                         phrase("%s", suggestion->typed).text,
                         suggestion_text(suggestion, phrase("; %s", advice).text).text);
}
