#include "app/next_option.h"

#include <string.h>

int next_option(int argc, char **argv, const char *letters, const struct option *known,
                struct phrase *why)
{
    const int before = optind;
    const int option = getopt_long(argc, argv, letters, known, NULL);

    if (option != '?' && option != ':')
        return option;
    /* In the middle of a word of letters, such as -vv, optind has not passed that word. */
    const bool is_long = optind > before && strncmp(argv[optind - 1], "--", 2) == 0;
    const struct phrase typed = is_long ? phrase("%s", argv[optind - 1]) : phrase("-%c", optopt);

    *why = option == ':' ? phrase("%s needs a value", typed.text)
                         : phrase("%s is not an option of %s", typed.text, argv[0]);
    make_printable(why->text);
    return OPTION_MISTAKE;
}
