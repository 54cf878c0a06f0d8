/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Decide how quickly the exposure follows the scene
 */

#pragma once

#include <deque>

#include "ipa/core/common/archive.h"
#include "ipa/core/common/frame.h"

namespace acamera::core {

struct ResponseTuning {
	void defineSchema(config::Schema &schema);

	double speed = 0.15;
	double fastSpeed = 0.7;
	double smallChangeStops = 0.25;
	double largeChangeStops = 1.5;
	double toleranceStops = 0.03;
	double beatToleranceStops = 0.25;
	int averagedFrames = 6;
};

/** \brief Smooths the exposure, which here is in stops: the binary logarithm of seconds */
class ExposureFilter
{
public:
	struct Bounds {
		double min;
		double max;
	};

	ExposureFilter(const ResponseTuning &tuning, double initial);

	/*
	 * `wanted` was metered on a frame whose exposure was `used`. With `beating`,
	 * flicker that the exposure time cannot cancel makes it waver.
	 */
	void measured(double wanted, double used, Bounds bounds, bool beating);
	/* One frame's step. */
	double advance(Bounds bounds, Seconds frameDuration);

	void jumpTo(double wanted);
	/* The same picture now takes this much more exposure. */
	void shift(double stops);
	void serialize(Archive &archive);

	double goal(Bounds bounds) const;
	double tolerance() const;
	bool resting() const { return resting_ && !disturbed_; }

private:
	const ResponseTuning &tuning_;

	std::deque<double> recent_;
	double goal_;
	double current_;
	double largestError_ = 0.0;
	bool disturbed_ = false;
	bool resting_ = false;
	bool beating_ = false;
};

} /* namespace acamera::core */
