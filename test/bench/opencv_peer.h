/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * OpenCV, the peer for stills
 */

#pragma once

#include <span>

#include "support/handheld.h"

namespace acamera::bench {

struct PhotoPeer {
	/* Returns null, and says what to install, if the program was built without OpenCV. */
	static const PhotoPeer *find();

	/* MergeMertens. OpenCV's default gives no weight to exposure; the paper gives it 1. */
	handheld::Codes (*mertens)(std::span<const handheld::Codes> frames, float exposureWeight);
	/* fastNlMeansDenoisingColored, with its default windows. */
	handheld::Codes (*nonLocalMeans)(const handheld::Codes &frame, float luma, float colour);
};

} /* namespace acamera::bench */
