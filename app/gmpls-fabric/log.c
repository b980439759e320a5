#include "app/gmpls-fabric/log.h"

#include "app/linux/journal.h"

#include <stdarg.h>
#include <stdio.h>

void log_line(int priority, const char *format, ...)
{
    char text[1024];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (standard_error_is_journal())
        fprintf(stderr, "<%d>%s\n", priority, text);
    else
        fprintf(stderr, "gmpls-fabric: %s\n", text);
}
