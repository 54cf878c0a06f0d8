/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Run a recording through the IPA again
 */

#pragma once

#include <string>
#include <vector>

namespace acamera::ctl {

struct ReplayResult {
	/** Which versions of acamera and libcamera wrote the recording. */
	std::string origin;
	unsigned int framesPrepared = 0;
	unsigned int metadataFilled = 0;
	/** How many of the IPA's answers differ from the recorded ones. */
	unsigned int differentAnswers = 0;
	/** The first few differences, a line for each. */
	std::vector<std::string> differences;
	/** The file ended in the middle of a message. */
	bool cutShort = false;
};

/**
 * \brief Gives a new IPA the recorded questions, and compares its answers with the recorded ones
 * \param[in] file The recording
 * \param[in] subject "status" or "stats" to print that for each frame, or empty
 * \throw base::Error The file cannot be read, or the IPA fails
 */
ReplayResult replay(const std::string &file, const std::string &subject);

} /* namespace acamera::ctl */
