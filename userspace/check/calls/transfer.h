/* SPDX-License-Identifier: MIT */
/* What a crash says of the pixel transfer that it happened in. */
#ifndef GEMGL_CHECK_CALLS_TRANSFER_H
#define GEMGL_CHECK_CALLS_TRANSFER_H

#include "gl/operation.h"
#include "ledger/facts.h"

/* A message in the ledger, whose lock it needs. 0 if no pixels are moved. */
ledger_ref transfer_describe(const struct operation *operation);

#endif
