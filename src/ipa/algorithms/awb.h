/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Automatic white balance
 */

#pragma once

#include <optional>
#include <span>
#include <vector>

#include "c55/settings.h"
#include "c55/statistics.h"
#include "ipa/algorithms/focus_window.h"
#include "ipa/algorithms/light_finder.h"
#include "ipa/algorithms/metering.h"

namespace libcamera::ipa::acamera {

struct AwbTuning {
	void defineSchema(config::Schema &schema);
	c55::AwbConfig statisticsConfig() const;

	LightFinderTuning finder;

	c55::AwbTap tap = c55::AwbTap::BeforeMatrix;
	std::vector<double> levels{ 0.01, 0.975 };
	std::vector<double> redRatios{ 0, 15.99 };
	std::vector<double> blueRatios{ 0, 15.99 };
	ZonePattern zones;
	int everyFrames = 1;
	double leastLux = 0.5;
	config::StopsCurve offLocusShare{ { 12, 1.0 }, { 48, 0.2 } };

	double initialKelvin = 5000;
	double speed = 0.12;
	double fastSpeed = 0.3;
	double tolerance = 0.012;
	config::StopsCurve mostBlueGain = 12.0;
	config::Curve redPreference = 1.0;
	config::Curve bluePreference = 1.0;
	double manualShift = 0.0;
};

enum class AwbState : uint8_t {
	Inactive,
	Searching,
	Converged,
};

struct WhiteBalance {
	Chroma gains;
	double kelvin = 0.0;
	AwbState state = AwbState::Inactive;
	Chroma light{}; /* The gains may leave some of its colour. */
};

/* What AWB needs to know beside the statistics. */
struct AwbInputs {
	ZoneOrigin origin;
	std::optional<double> lux;
	/* The zones are of a frame that AE has no wish to change much. */
	bool wellExposed = false;
	/* Blur mixes colours, which is no news of the light. */
	bool scanning = false;
	double dioptres = 0.0;
};

/* With what acted on `frame` divided out. `levels` is each zone's brightness, or empty. */
std::vector<ZoneColour> zoneColours(std::span<const c55::AwbZone> zones, std::span<const float> levels,
				    double zonePixels, const Frame &frame);

class Awb
{
public:
	explicit Awb(const AwbTuning &tuning);

	void configure(const Geometry &geometry, const FocusWindow &window);
	void process(const c55::Statistics &statistics, const AwbInputs &inputs);
	WhiteBalance plan(const ColourSettings &settings, double gain);
	/* From now on, this is the light. */
	void steer(Chroma white);
	void fillParams(c55::IspSettings &isp) const;

	/* After a cold start: the light has been judged under nearly the right gains, or cannot be. */
	bool started() const { return confident_ || blind_; }
	/* The mean colour of what is in view, before white balance. */
	Chroma sceneColour() const { return sceneColour_; }
	double zonePixels() const { return zonePixels_; }
	/* The temperatures whose gains the ISP can apply. */
	KelvinRange manualRange() const;

private:
	void judge(std::vector<ZoneColour> zones, const AwbInputs &inputs);
	bool followLight(const std::vector<ZoneColour> &zones);
	WhiteBalance planManual(const ColourSettings &settings);
	Chroma gainsFor(Chroma white, double gain) const;

	const AwbTuning &tuning_;
	LightFinder finder_;
	FocusWindow window_;
	double zonePixels_ = 1.0;
	c55::ZoneWeights zoneWeights_;
	AwbMode mode_ = AwbMode::Auto;

	/* The view that the goal was taken from. */
	std::vector<ZoneColour> reference_;
	/* The latest view, if a subject has come into it since and spoils the estimate. */
	std::vector<ZoneColour> masked_;
	double referenceRichness_ = 0.0;
	double referenceDioptres_ = 0.0;
	bool referenceBalanced_ = false;
	unsigned int framesToSkip_ = 0;
	unsigned int trustedEstimates_ = 0;
	unsigned int steadyEstimates_ = 0;

	Chroma goal_;
	Chroma white_;
	std::optional<WhiteBalance> last_;
	Chroma sceneColour_;
	bool confident_ = false;
	bool blind_ = false;
	bool resting_ = false;
	bool converged_ = false;
};

} /* namespace libcamera::ipa::acamera */
