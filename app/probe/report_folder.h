/* The files of --report. */
#pragma once

#include "app/capture/writer.h"
#include "app/probe/report.h"

/* Makes the folder if its parent exists, and starts the capture. NULL, with the reason. */
struct capture_writer *report_folder_open(const char *folder, struct phrase *why);
/* Writes the reports, and closes the capture. False, with the reason. */
bool report_folder_close(const char *folder, struct capture_writer *capture,
                         const struct probe_report *report, struct phrase *why);
