/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Several frames into one picture
 */

#pragma once

#include <optional>
#include <string>
#include <vector>

#include "config/photo_tuning.h"
#include "photo/photo.h"
#include "still/files.h"

namespace acamera::still {

struct MergeOptions {
	std::vector<base::Rectangle> faces;
	std::optional<photo::Edges> edges; /* In place of the tuning's. */
};

/** For a picture that does not state one. */
inline constexpr double kUsualIso = 100;

/** `names` are what messages call the frames. The result has the reference frame's Exif. */
YuvPicture fuseHdr(const std::vector<YuvPicture> &frames, const std::vector<std::string> &names,
		   const photo::Tuning &tuning, const MergeOptions &options);
YuvPicture mergeNight(const std::vector<YuvPicture> &frames, const std::vector<std::string> &names,
		      const photo::Tuning &tuning, const MergeOptions &options);

} /* namespace acamera::still */
