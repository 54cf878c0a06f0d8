/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The commands that need no camera
 */

#pragma once

#include <optional>
#include <string>
#include <vector>

#include "still/files.h"
#include "still/merge.h"

namespace acamera::still {

struct FileJob {
	std::vector<fs::path> inputs;
	Output output;
	YuvLayout layout;

	/** In place of what the inputs state. */
	std::string sensor;
	fs::path tuning;
	std::optional<float> iso;
	std::optional<float> blackLevel;

	bool keepExposure = false;
	bool findWhiteBalance = false;
	bool flat = false;

	MergeOptions merge;
	fs::path undenoised;
};

void developFile(const FileJob &job);
void fuseFiles(const FileJob &job);
void mergeFiles(const FileJob &job);
void denoiseFile(const FileJob &job);
void enhanceFile(const FileJob &job);

} /* namespace acamera::still */
