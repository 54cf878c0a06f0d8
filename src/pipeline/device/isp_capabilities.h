/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What an ISP can do
 */

#pragma once

#include "c55/extension.h"
#include "pipeline/common.h"

namespace libcamera::acamera {

/** \brief What an ISP and its driver can do. It does not change after matching. */
struct IspCapabilities {
	unsigned int pipes() const { return downscalePipe ? c55::kPipes : 1; }

	c55::Driver driver{ c55::DriverLevel::Linux6_19 };
	bool downscalePipe = false;
	bool fullResolutionScaler = false;
	/** Whether the full-resolution pipe can deliver raw frames. */
	bool rawRoute = false;
};

} /* namespace libcamera::acamera */
