/* A store's file, changed behind the daemon's back. */
#pragma once

/* Runs the statements on the store in that folder, making both if need be. */
void run_sql(const char *folder, const char *statements);
