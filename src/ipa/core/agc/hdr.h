/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Long and short exposures by turns
 */

#pragma once

#pragma once

#include <optional>

#include "ipa/core/agc/scene_histogram.h"

namespace acamera::core {

struct HdrTuning {
	void defineSchema(config::Schema &schema);

	double longClipShare = 0.3;
	config::StopsCurve longClipFactor = 1.0;
	double shortClipShare = 0.001;
	double shadowStops = 1.5;
	double maxRatio = 64;
	double speed = 0.15;
	Seconds singleAbove{ 0.5 };
};

/* Numbered as libcamera's HdrChannel. */
enum class HdrChannel : uint8_t {
	None = 0,
	Short = 1,
	Long = 3,
};

/** \brief Chooses each frame's channel, and the ratio between the channels */
class Hdr
{
public:
	explicit Hdr(const HdrTuning &tuning);

	/* `flat` suits the scene's mean, and `openShadows` its darkest zones. */
	Seconds meterLong(const SceneHistogram &scene, Seconds flat, Seconds openShadows) const;
	/* From a short frame, or from any before there has been one. */
	void meterShort(const SceneHistogram &scene);

	/* The channel of the next frame. */
	HdrChannel advance(Seconds longExposure);
	/* The next frame is long, and the ratio begins at what the scene needs. */
	void restart();
	void serialize(Archive &archive);
	/* Until a short frame has been metered. */
	void expect(Seconds shortExposure) { shortExposure_ = shortExposure; }

	/* Of the long exposure over the short one. */
	double ratioStops() const { return ratioStops_.value_or(0.0); }

private:
	const HdrTuning &tuning_;
	std::optional<Seconds> shortExposure_;
	std::optional<double> ratioStops_;
	HdrChannel last_ = HdrChannel::Short;
	bool dark_ = false;
};

} /* namespace acamera::core */
