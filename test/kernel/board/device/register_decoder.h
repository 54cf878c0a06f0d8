/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A configuration space into the settings of src/softisp
 */

#pragma once

#include "hardware/isp_core.h"

#include "config_space.h"
#include "soc.h"

namespace acamera::kernel {

ConfigSpace configSpaceAtReset();

base::Size activeSize(const ConfigSpace &space);
/* All but the input window, which is not in the space. */
sim::IspConfig decodeConfigSpace(const ConfigSpace &space, Soc &soc);

} /* namespace acamera::kernel */
