/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The core's log, through libcamera's
 */

#pragma once

#include "ipa/core/common/log.h"

namespace libcamera::ipa::acamera {

/** \brief While it exists, each of the core's categories is one of libcamera's, at the debug level */
class LibcameraLogSink : public ::acamera::core::LogSink
{
public:
	LibcameraLogSink();
	~LibcameraLogSink() override;

	bool enabled(const char *category) override;
	void write(const char *category, const char *file, unsigned int line, const std::string &text) override;
};

} /* namespace libcamera::ipa::acamera */
