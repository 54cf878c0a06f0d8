/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Sharpness against the lens's position
 */

#pragma once

#include <optional>
#include <span>
#include <vector>

#include "ipa/core/common/frame.h"

namespace acamera::core {

struct CurvePoint {
	double position;
	double value; /* Above the floor of noise. */
	double smear = 0.0; /* The variance of the position, for a lens that was moving. */
};

/*
 * The top of the highest hill, from a bell curve through the points about it. Where they
 * only rise, it is the last point. Values within `noise` of each other may be equal.
 */
CurvePoint findPeak(std::vector<CurvePoint> points, double noise = 0.0);

/* The samples of one scan. */
class FocusCurve
{
public:
	struct Sample {
		LensPosition position;
		double contrast;
		double noisiness; /* See Sharpness. */
		bool afterSweep;
		/* It is of one of two frames that had the lens in different places. */
		bool ambiguous = false;
	};

	void clear() { samples_.clear(); }
	void add(const Sample &sample, double pixels);

	const std::vector<Sample> &samples() const { return samples_; }
	/* Contrast for each unit of noisiness, when all is blurred. */
	double floorRate() const;
	/* By how much noise and changes of exposure may have moved a point. */
	double uncertainty() const;
	/* Ambiguous samples are all out by the same half step, so they serve only until there are others. */
	bool restsOnAmbiguous() const;
	std::vector<CurvePoint> points(bool onlyAfterSweep = false) const;

private:
	std::vector<Sample> samples_;
	double pixels_ = 1.0;
};

/* The standard deviation of a contrast, of which noise makes up `floor`. */
double contrastNoise(double floor, double pixels);

} /* namespace acamera::core */
