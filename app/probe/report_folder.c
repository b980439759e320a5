#include "app/probe/report_folder.h"

#include <errno.h>
#include <limits.h>
#include <sys/stat.h>

struct path {
    char text[PATH_MAX + NAME_MAX];
};

static struct path path_of(const char *folder, const char *extension)
{
    struct path path;

    snprintf(path.text, sizeof path.text, "%s/probe.%s", folder, extension);
    return path;
}

static bool cannot_write(const char *folder, const char *extension, struct phrase *why)
{
    *why = phrase("cannot write %s: %s", path_of(folder, extension).text, strerror(errno));
    return false;
}

struct capture_writer *report_folder_open(const char *folder, struct phrase *why)
{
    if (mkdir(folder, ACCESSPERMS) == 0 || errno == EEXIST)
        return capture_create(path_of(folder, "pcap").text, why);
    *why = phrase("cannot make the folder %s: %s", folder, strerror(errno));
    return NULL;
}

bool report_folder_close(const char *folder, struct capture_writer *capture,
                         const struct probe_report *report, struct phrase *why)
{
    static const struct {
        const char *extension;
        report_writer *write;
    } files[] = {
        {"json", write_json_report}, {"xml", write_junit_report}, {"html", write_html_report}};
    bool done = capture_flush(capture) || cannot_write(folder, "pcap", why);

    capture_close(capture);
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        FILE *stream = fopen(path_of(folder, files[i].extension).text, "we");
        const bool written = stream && files[i].write(report, stream);
        if (!stream || fclose(stream) != 0 || !written)
            done = cannot_write(folder, files[i].extension, why);
    }
    return done;
}
