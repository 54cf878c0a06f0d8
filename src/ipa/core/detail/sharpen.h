/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The set-up of sharpening
 */

#pragma once

#include <vector>

#include "ipa/core/common/frame.h"

namespace acamera::core {

struct DemosaicTuning {
	void defineSchema(config::Schema &schema);

	config::StopsCurve directional = 1.0;
	config::StopsCurve mixed = 1.0;
	config::StopsCurve undirectional = 1.0;
	config::StopsCurve falseColour = 0.0;
};

struct SharpenTuning {
	void defineSchema(config::Schema &schema);

	config::StopsCurve strength{ { 1, 0.9 }, { 8, 0.6 }, { 64, 0.2 } };
	config::StopsCurve downscaleStrength = -1.0;
	std::vector<double> darkLimits{ 0.02, 0.12 };
	std::vector<double> brightLimits{ 0.85, 1.0 };
	double overshoot = 0.03;
	double undershoot = 0.05;
};

/** \brief The sharpening of one frame */
struct SharpenResult {
	/* The demosaic's own, where 1 is its usual amount. */
	double directional = 1.0;
	double mixed = 1.0;
	double undirectional = 1.0;

	/* The share of fine detail that is added again, at full size and in a scaled output. */
	double strength = 0.0;
	double downscaleStrength = 0.0;
	/* The most that is added to a pixel, and taken from one. */
	double overshoot = 0.0;
	double undershoot = 0.0;
};

/** \brief Sharpening in the demosaic and at the output */
class Sharpen
{
public:
	Sharpen(const DemosaicTuning &demosaic, const SharpenTuning &output) : demosaic_(demosaic), output_(output) {}

	/** \param sharpness The Sharpness control's value */
	SharpenResult prepare(double sharpness, double gain) const;

private:
	const DemosaicTuning &demosaic_;
	const SharpenTuning &output_;
};

} /* namespace acamera::core */
