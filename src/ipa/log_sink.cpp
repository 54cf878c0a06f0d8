/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The core's log, through libcamera's
 */

#include "ipa/log_sink.h"

#include <libcamera/base/log.h>

namespace libcamera::ipa::acamera {

LibcameraLogSink::LibcameraLogSink()
{
	::acamera::core::setLogSink(this);
}

LibcameraLogSink::~LibcameraLogSink()
{
	::acamera::core::setLogSink(nullptr);
}

bool LibcameraLogSink::enabled(const char *category)
{
	return LogCategory::create(category)->severity() <= LogDebug;
}

void LibcameraLogSink::write(const char *category, const char *file, unsigned int line, const std::string &text)
{
	_log(*LogCategory::create(category), LogDebug, file, line).stream() << text;
}

} /* namespace libcamera::ipa::acamera */
