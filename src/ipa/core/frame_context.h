/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What was decided for each frame, and what really acted on it
 */

#pragma once

#include <chrono>
#include <deque>
#include <optional>
#include <vector>

#include "ipa/core/af/af.h"
#include "ipa/core/agc/agc.h"
#include "ipa/core/awb/awb.h"
#include "ipa/core/colour/black_level.h"
#include "ipa/core/detail/denoise.h"
#include "ipa/core/detail/sharpen.h"
#include "ipa/core/lsc/lsc.h"
#include "ipa/core/tone/gamma.h"
#include "ipa/core/tone/tone.h"

namespace acamera::core {

/** \brief The blocks that someone who is tuning has switched off */
struct Bypass {
	bool blackLevel = false;
	bool digitalGain = false;
	bool whiteBalance = false;
	bool shading = false;
	bool matrix = false;
	bool toneCurve = false;

	/* No statistics or metadata depend on these, so the ISP's adaptor merely disables them. */
	bool gamma = false;
	bool defect = false;
	bool spatialDenoise = false;
	bool temporalDenoise = false;
	bool chromaDenoise = false;
	bool sharpen = false;
};

/** \brief Every algorithm's result for one frame, from which an adaptor programs the sensor and the ISP */
struct FrameContext {
	/** \brief The white balance of the sensor and the ISP together */
	ChannelGains gains() const { return levels.gains() * sensorBalance; }

	uint32_t id = 0;
	Settings settings;
	Bypass bypass;
	int32_t testPatternCode = 0;
	bool startup = false; /**< The algorithms have not yet settled after a cold start */
	bool matrixBeforeAwbTap = false;

	AwbResult awb;
	AgcResult agc;
	ToneResult tone;
	Chroma sensorBalance; /**< The part of white balance that the sensor applies */
	RawLevels levels;
	ColourMatrix matrix = kIdentityMatrix;
	AfResult af;
	LscResult lsc;
	GammaResult gamma;
	DenoiseResult denoise;
	SharpenResult sharpen;
};

/** \brief The contexts of the stream's latest frames */
class FrameHistory
{
public:
	void clear() { contexts_.clear(); }
	const FrameContext &add(FrameContext context);

	/** \return The newest context, or null at the start of a stream */
	const FrameContext *latest() const { return contexts_.empty() ? nullptr : &contexts_.back(); }
	/** \return The context with this id, or the oldest if it is not there */
	const FrameContext &find(uint32_t id) const;
	/** \brief Whether the DRC gain has settled. After a cold start it may still be a guess. */
	bool drcGainIsSteady() const;

private:
	std::deque<FrameContext> contexts_;
};

/** \brief What the sensor, the lens and the ISP were really doing during one frame */
struct FrameRecord {
	struct LensMove {
		std::chrono::nanoseconds time;
		int32_t code;
	};

	uint32_t sequence = 0; /**< Counts the sensor's frames since the start, lost ones included */
	std::chrono::nanoseconds timestamp{};
	/** After a late write or a lost frame, these may be of another context than the ISP's settings. */
	SensorCodes sensor{};
	uint32_t contextId = 0; /**< Whose settings the ISP used */
	std::vector<LensMove> lensMoves{}; /**< The last few before the readout, oldest first */
	std::optional<int32_t> temperatureCode{};
};

/** \brief All that a frame's metadata is read from. It is valid until the next frame is prepared. */
struct FrameReport {
	const FrameContext &context;
	Frame frame;
	ExposureStatus exposure;
	Seconds flickerDetected{};
	int32_t testPattern = 0;
	double lensDioptres = 0.0;
	std::optional<double> celsius{};
	double contrast = 0.0; /**< Of the latest frame to have been measured */
};

} /* namespace acamera::core */
