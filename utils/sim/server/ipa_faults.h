/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Harm the IPA of the command that is being run
 */

#pragma once

#include "world/fault.h"

namespace acamera::sim {

/* Only the simulator's own descendants are looked at. */
void harmIpa(Fault::Kind kind);

} /* namespace acamera::sim */
