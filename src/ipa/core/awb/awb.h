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

#include "ipa/core/awb/illuminant_estimator.h"
#include "ipa/core/common/archive.h"
#include "ipa/core/common/focus_window.h"
#include "ipa/core/common/zone_pattern.h"

namespace acamera::core {

/** \brief Where the colour zones are measured */
enum class AwbTap : uint8_t {
	BeforeMatrix,
	AfterMatrix,
};

struct AwbTuning {
	void defineSchema(config::Schema &schema);

	IlluminantTuning estimator;

	AwbTap tap = AwbTap::BeforeMatrix;
	std::vector<double> levels{ 0.01, 0.975 };
	std::vector<double> redRatios{ 0, 15.99 };
	std::vector<double> blueRatios{ 0, 15.99 };
	ZonePattern zones;
	int everyFrames = 1;
	double minLux = 0.5;
	config::StopsCurve offLocusShare{ { 12, 1.0 }, { 48, 0.2 } };

	double initialKelvin = 5000;
	double speed = 0.12;
	double fastSpeed = 0.3;
	double tolerance = 0.012;
	config::StopsCurve maxBlueGain = 12.0;
	config::Curve redPreference = 1.0;
	config::Curve bluePreference = 1.0;
	double manualShift = 0.0;
};

enum class AwbState : uint8_t {
	Inactive,
	Searching,
	Converged,
};

/** \brief The white balance of one frame */
struct AwbResult {
	Chroma gains;
	double kelvin = 0.0;
	AwbState state = AwbState::Inactive;
	Chroma light{}; /* The gains may leave some of its colour. */
};

/** \brief What AWB needs to know beside the statistics */
struct AwbFrame {
	ZoneOrigin origin;
	std::optional<double> lux{};
	bool wellExposed = false; /**< AE has no wish to change the frame much */
	bool scanning = false; /**< Blur mixes colours, which is no news of the light */
	double dioptres = 0.0;
};

/**
 * \brief The zones' colours, with what acted on \a frame divided out
 * \param levels Each zone's brightness, or empty
 */
std::vector<ZoneColour> zoneColours(std::span<const ColourZone> zones, std::span<const float> levels,
				    const Frame &frame);

/** \brief Automatic white balance */
class Awb
{
public:
	explicit Awb(const AwbTuning &tuning);

	void configure(const Configuration &configuration);
	void retune();
	/** \param gain The exposure's gain, by which the tuning may limit that of blue */
	AwbResult prepare(const ColourSettings &settings, double gain = 1.0);
	void process(const Statistics &statistics, const AwbFrame &inputs);
	void serialize(Archive &archive);

	/** \brief Take \a white for the light from now on */
	void setLight(Chroma white);

	/** \brief Whether a cold start is over: the light was estimated under nearly the right gains, or cannot be */
	bool started() const { return confident_ || blind_; }
	/** \brief The mean colour of what is in view, before white balance */
	Chroma sceneColour() const { return sceneColour_; }
	/** \brief The temperatures whose gains the ISP can apply */
	KelvinRange manualRange() const;

private:
	void estimate(std::vector<ZoneColour> zones, const AwbFrame &inputs);
	bool followLight(const std::vector<ZoneColour> &zones);
	AwbResult prepareManual(const ColourSettings &settings);
	Chroma gainsFor(Chroma white, double gain) const;

	const AwbTuning &tuning_;
	std::optional<IlluminantEstimator> estimator_;
	FocusWindow window_;

	ZoneWeights zoneWeights_;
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
	std::optional<AwbResult> last_;
	Chroma sceneColour_;
	bool confident_ = false;
	bool blind_ = false;
	bool resting_ = false;
	bool converged_ = false;
};

} /* namespace acamera::core */
