/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Noticing that the subject has changed
 */

#pragma once

#include <optional>

#include "ipa/core/af/focus_meter.h"

namespace acamera::core {

struct SceneChangeTuning {
	void defineSchema(config::Schema &schema);

	double retriggerShare = 0.1;
	double retriggerPattern = 0.08;
	double stableShare = 0.1;
	int stableFrames = 2;
};

/* What clips makes edges of its own, so the contrast then depends on the exposure after all. */
struct Clipping {
	double meanLevel = 0.0;
	bool present = false;
	double compensationStops = 0.0;
};

/** \brief Tells continuous AF when to scan again */
class SceneChangeDetector
{
public:
	explicit SceneChangeDetector(const SceneChangeTuning &tuning);

	/* `peak` is the contrast that the scan found above the floor, or 0 if it failed. */
	void begin(double floorRate, double peak, double minContrast);
	/* Whether the view has changed since, and come to rest again. */
	bool changed(const Sharpness &now, bool exposureSettled, Clipping clipping = {});

private:
	bool differ(const Sharpness &a, const Sharpness &b, double share, double pattern) const;

	const SceneChangeTuning &tuning_;
	double floorRate_ = 0.0;
	double peak_ = 0.0;
	double minContrast_ = 0.0;

	std::optional<Sharpness> reference_;
	Clipping referenceClipping_;
	Sharpness previous_;
	bool missedPeak_ = false;
	int stableFrames_ = 0;
};

} /* namespace acamera::core */
