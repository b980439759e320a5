/*
 * mplsTunnelAdminStatus and gmplsTunnelAdminStatusFlags of any live row. The head signals a change
 * at once, and another node asks the head for it (RFC 3473 section 7).
 */
#pragma once

#include "mib/table.h"

/* Between the word that is signalled and the BITS, whose bit 0 is its top bit. Either way. */
uint32_t mirror_admin_flags(uint32_t bits);
/* What the BITS mean at the head, where deleteInProgress takes the tunnel down gracefully. */
void take_admin_bits(uint32_t bits, enum admin_status *status, uint32_t *flags);

bool check_admin_status(const struct mib_record *row, uint32_t status, struct phrase *why);
void foresee_admin_status(struct tunnel_future *future, uint32_t status);
void set_admin_status(const struct mib_record *row, uint32_t status);
bool check_admin_flags(const struct mib_record *row, uint32_t bits, struct phrase *why);
void foresee_admin_flags(struct tunnel_future *future, uint32_t bits);
void set_admin_flags(const struct mib_record *row, uint32_t bits);

/* mplsTunnelRowStatus of a row that is no manager's. A tunnel of gmplsctl may be destroyed. */
bool check_row_status(const struct mib_record *row, uint32_t status, struct phrase *why);
void foresee_row_status(struct tunnel_future *future, uint32_t status);
void set_row_status(const struct mib_record *row, uint32_t status);
