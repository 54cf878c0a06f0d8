/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Take the place of libcamera's own handler for this ISP
 */

#include <algorithm>
#include <vector>

#include <libcamera/base/utils.h>

#include "libcamera/internal/pipeline_handler.h"

namespace libcamera::acamera {

namespace {

/*
 * A match list could do this too, but would hide every camera that it does not name, such
 * as a webcam. Were libcamera's handler only put second, it would cover up our failures.
 */
bool takePrecedence()
{
	const char *matchList = utils::secure_getenv("LIBCAMERA_PIPELINES_MATCH_LIST");
	if (matchList && *matchList)
		return false;

	std::vector<PipelineHandlerFactoryBase *> &factories = PipelineHandlerFactoryBase::factories();
	std::erase_if(factories, [](const auto *factory) { return factory->name() == "mali-c55"; });
	std::ranges::stable_partition(factories, [](const auto *factory) { return factory->name() == "acamera"; });

	return true;
}

/* This file is linked after handler.cpp, so our factory is there by now. */
[[maybe_unused]] const bool kTaken = takePrecedence();

} /* namespace */

} /* namespace libcamera::acamera */
