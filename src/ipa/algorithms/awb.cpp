/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Automatic white balance
 */

#include "ipa/algorithms/awb.h"

#include <algorithm>
#include <cmath>

#include "libcamera/internal/matrix.h"
#include "libcamera/internal/vector.h"

#include "ipa/algorithms/raw_levels.h"
#include "ipa/algorithms/view_change.h"

/*
 * One frame cannot tell a red coat from red light, but two can: if the wall beside
 * the coat has kept its colour, so has the light. So a new estimate is taken only when
 * the whole view has changed or none of it has, or when there is more to go by.
 */

namespace libcamera::ipa::acamera {

namespace {

constexpr double kMinZoneShare = 0.04;
constexpr unsigned int kMinZones = 12;

/* With so much of the frame counted, a better exposure would not change the estimate. */
constexpr double kAmplyCountedShare = 0.85;

/* Gains this close can be divided out without knowing which of them acted. */
constexpr double kSameGains = 0.005;

/* Under gains further out than this, other pixels clip or drop out, and so zones change colour. */
constexpr double kBalancedGains = 0.06;
constexpr double kRoughlyBalancedGains = 0.45;
constexpr unsigned int kMaxColdEstimates = 6;

/* In log colour. */
constexpr double kOtherKindOfLight = 0.2;

constexpr double kRicherBy = 1.25;
constexpr double kMinRicherView = 30;
constexpr unsigned int kSteadyEstimates = 2;

/* The focus statistics lose the darkest levels. */
constexpr double kMinBrightness = 0.002;

Chroma blend(Chroma a, Chroma b, double share)
{
	return { a.red * std::pow(b.red / a.red, share), a.blue * std::pow(b.blue / a.blue, share) };
}

void describeLimits(config::Schema &schema, const config::Key &key, std::vector<double> &limits, double most)
{
	schema.numbers(key, limits, { 0, most }, 2);
	schema.require(limits.size() == 2 && limits[0] < limits[1], key.name, "expected the lower limit first");
}

} /* namespace */

void AwbTuning::defineSchema(config::Schema &schema)
{
	finder.defineSchema(schema);

	schema.enumeration({ "tap", "Where the statistics are taken." }, tap, { "before_matrix", "after_matrix" });
	describeLimits(schema, { "levels", "Only pixels between these levels count." }, levels, 1);
	describeLimits(schema, { "red_ratios", "And with red over green, after white balance, between these." },
		       redRatios, 16);
	describeLimits(schema, { "blue_ratios", "The same for blue." }, blueRatios, 16);
	schema.member({ "zones", "How much each part of the picture counts." }, zones);
	schema.integer({ "every_frames", "The light is estimated once in so many frames." }, everyFrames, { 1, 1000 });
	schema.number({ "min_lux", "In less light there is only noise to see, and the gains are held." }, leastLux,
		      { 0, 1e6 });
	schema.curve({ "off_locus_share", "How much of a light's distance from the locus is believed, against gain." },
		     offLocusShare, kGainRange, { 0, 1 });

	schema.number({ "initial_kelvin", "The light assumed at a cold start." }, initialKelvin, kKelvinRange);
	schema.number({ "speed", "The share of a small change that each frame makes up." }, speed, { 0.005, 1 });
	schema.number({ "fast_speed", "The same for a change to another kind of light." }, fastSpeed, { 0.005, 1 });
	schema.number({ "tolerance", "The error, in log colour, that is ignored once at rest." }, tolerance,
		      { 0.001, 1 });
	schema.curve({ "max_blue_gain", "The most automatic gain for blue, against the exposure's gain." },
		     mostBlueGain, kGainRange, { 0.5, 16 });
	schema.curve({ "red_preference",
		       "A factor on the automatic red gain, against kelvin. Above 1 leaves the picture warm." },
		     redPreference, kKelvinRange, { 0.5, 2 });
	schema.curve({ "blue_preference", "The same for blue." }, bluePreference, kKelvinRange, { 0.5, 2 });
	schema.number({ "manual_shift",
			"How far ColourTemperature's light lies off the locus, towards green, in log colour." },
		      manualShift, { -0.5, 0.5 });
}

c55::AwbConfig AwbTuning::statisticsConfig() const
{
	c55::AwbConfig config;

	config.enabled = true;
	config.tap = tap;
	config.ratios = c55::AwbRatios::OverGreen;
	config.blackLevel = std::lround(levels[0] * c55::kAwbMaxLevel);
	config.whiteLevel = std::lround(levels[1] * c55::kAwbMaxLevel);
	config.crMin = config.crLow = c55::Q4_8(redRatios[0]);
	config.crMax = config.crHigh = c55::Q4_8(redRatios[1]);
	config.cbMin = config.cbLow = c55::Q4_8(blueRatios[0]);
	config.cbMax = config.cbHigh = c55::Q4_8(blueRatios[1]);

	return config;
}

std::vector<ZoneColour> zoneColours(std::span<const c55::AwbZone> zones, std::span<const float> levels,
				    double zonePixels, const Frame &frame)
{
	const Chroma gains = frame.gains.overGreen();
	std::optional<Matrix<double, 3, 3>> undoMatrix;
	if (frame.matrixBeforeAwbTap)
		undoMatrix = Matrix<double, 3, 3>(*frame.matrixBeforeAwbTap).inverse();

	std::vector<ZoneColour> colours(zones.size());

	for (std::size_t i = 0; i < zones.size(); i++) {
		RGB<double> seen({ zones[i].redRatio.value(), 1.0, zones[i].blueRatio.value() });
		if (undoMatrix)
			seen = *undoMatrix * seen;

		const double share = std::min(zones[i].pixels / zonePixels, 1.0);
		if (share >= kMinZoneShare && std::min({ seen.r(), seen.g(), seen.b() }) > 0)
			colours[i] = { { seen.r() / seen.g() / gains.red, seen.b() / seen.g() / gains.blue },
				       share,
				       levels.empty() ? 1.0 : levels[i] + kMinBrightness };
	}

	return colours;
}

Awb::Awb(const AwbTuning &tuning)
	: tuning_(tuning), finder_(tuning.finder), goal_(finder_.locus().white({ tuning.initialKelvin, 0 })),
	  white_(goal_), sceneColour_(goal_)
{
}

void Awb::configure(const Geometry &geometry, const FocusWindow &window)
{
	window_ = window;
	zonePixels_ = 1.0 * geometry.ispWidth * geometry.size.height / c55::kZones;
	zoneWeights_ = tuning_.zones.zoneWeights(c55::kZonesPerSide, c55::kZonesPerSide, 1.0);
}

void Awb::process(const c55::Statistics &statistics, const AwbInputs &inputs)
{
	const auto &[frame, other] = inputs.origin;
	if (distance(frame.gains.overGreen(), other.gains.overGreen()) > kSameGains ||
	    frame.matrixBeforeAwbTap.has_value() != other.matrixBeforeAwbTap.has_value())
		return;

	if (confident_ && framesToSkip_) {
		framesToSkip_--;
		return;
	}
	framesToSkip_ = tuning_.everyFrames - 1;

	const auto levels = window_.frameLevels(statistics.focus);
	std::vector<ZoneColour> zones =
		zoneColours(statistics.awb, levels ? *levels : std::span<const float>(), zonePixels_, frame);

	unsigned int counted = 0;
	double share = 0.0;
	ChannelGains sum{ 0, 0, 0 };
	for (const ZoneColour &zone : zones) {
		counted += zone.share > 0;
		share += zone.share;

		const double green = zone.share * zone.green();
		sum = { sum.red + green * zone.colour.red, sum.green + green, sum.blue + green * zone.colour.blue };
	}

	if (counted < kMinZones || inputs.lux.value_or(HUGE_VAL) < tuning_.leastLux) {
		/* No better view is coming, so an application need not wait for one. */
		blind_ |= inputs.wellExposed;
		steadyEstimates_ += inputs.wellExposed;
		return;
	}

	sceneColour_ = sum.overGreen();

	/* The few zones that survive a wrong exposure would drag a settled picture about. */
	const bool trusted = inputs.wellExposed || share > kAmplyCountedShare * zones.size();
	if (confident_ && !trusted) {
		if (compareViews(reference_, zones, inputs.dioptres - referenceDioptres_) == ViewChange::Unknown) {
			steadyEstimates_ = 0;
			converged_ = false;
		}
		return;
	}

	for (std::size_t zone = 0; zone < zones.size(); zone++)
		zones[zone].share *= 1.0 * zoneWeights_.weights[zone] / c55::kMaxZoneWeight;

	judge(std::move(zones), inputs);
	if (confident_)
		return;

	white_ = goal_;
	converged_ = false;
	confident_ = trusted && (distance(frame.gains.overGreen(), goal_.inverse()) < kRoughlyBalancedGains ||
				 ++trustedEstimates_ >= kMaxColdEstimates);
}

/* Behind a subject that masks it, the light is followed by how all the zones move together. */
bool Awb::followLight(const std::vector<ZoneColour> &zones)
{
	const std::optional<Chroma> change = changeOfLight(masked_, zones);
	if (!change)
		return false;

	for (std::size_t i = 0; i < reference_.size(); i++) {
		const bool seen = masked_[i].share && zones[i].share;
		reference_[i].colour.red *= seen ? zones[i].colour.red / masked_[i].colour.red : change->red;
		reference_[i].colour.blue *= seen ? zones[i].colour.blue / masked_[i].colour.blue : change->blue;
	}

	goal_ = finder_.confine({ goal_.red * change->red, goal_.blue * change->blue }, mode_);
	masked_ = zones;
	steadyEstimates_ = 0;
	return true;
}

void Awb::judge(std::vector<ZoneColour> zones, const AwbInputs &inputs)
{
	const Frame &frame = inputs.origin.likely;
	FoundLight found = finder_.find(zones, c55::kZonesPerSide, mode_, inputs.lux);

	/* The hardware averages ratios, and noise in green raises both of them. */
	if (const double share = tuning_.offLocusShare(frame.exposure.gain());
	    share < 1 && !tuning_.finder.prior.locus.empty()) {
		const Locus::Position position = finder_.locus().locate(found.white);
		found.white =
			finder_.confine(finder_.locus().white({ position.kelvin, share * position.shift }), mode_);
	}

	const bool comparable = confident_ && (referenceBalanced_ || inputs.scanning);
	const ViewChange change = comparable ? compareViews(reference_, zones, inputs.dioptres - referenceDioptres_)
					     : ViewChange::Unknown;
	if (change == ViewChange::Unknown && followLight(zones))
		return;

	const bool blurred = inputs.scanning && (change != ViewChange::Unknown || !masked_.empty());
	const bool richer = found.richness > std::max(kRicherBy * referenceRichness_, kMinRicherView);
	const bool stillMasked =
		change == ViewChange::Subject ||
		(change == ViewChange::Unknown &&
		 compareViews(masked_, zones, inputs.dioptres - referenceDioptres_) != ViewChange::Unknown);
	const bool hold = (confident_ && !found.usable) || (stillMasked && !richer) || blurred;

	steadyEstimates_ = hold || distance(found.white, goal_) < tuning_.tolerance ? steadyEstimates_ + 1 : 0;
	if (hold && change == ViewChange::Subject && !inputs.scanning)
		masked_ = zones;
	if (hold)
		return;

	masked_.clear();

	/* While the view stands still only noise moves the estimate, and that is averaged out. */
	goal_ = blend(goal_, found.white, change == ViewChange::None ? tuning_.speed : 1.0);
	if (change != ViewChange::None) {
		reference_ = std::move(zones);
		referenceDioptres_ = inputs.dioptres;
		referenceRichness_ = found.richness;
		referenceBalanced_ =
			!inputs.scanning &&
			distance(frame.gains.overGreen(), gainsFor(goal_, frame.exposure.gain())) < kBalancedGains;
	}
}

KelvinRange Awb::manualRange() const
{
	constexpr double kStepKelvin = 50;

	const auto fits = [&](double kelvin) {
		const Chroma gains = finder_.locus().white({ kelvin, tuning_.manualShift }).inverse();
		const auto [least, most] = std::minmax({ gains.red, 1.0, gains.blue });

		return least >= RawLevels::kMinGain && most <= RawLevels::kMaxGain &&
		       most / least < RawLevels::kMaxGain;
	};

	KelvinRange range;
	while (range.least < range.most && !fits(range.least))
		range.least += kStepKelvin;
	while (range.least < range.most && !fits(range.most))
		range.most -= kStepKelvin;

	return range;
}

Chroma Awb::gainsFor(Chroma white, double gain) const
{
	const double kelvin = finder_.kelvinOf(white);

	return { tuning_.redPreference(kelvin) / white.red,
		 std::min(tuning_.bluePreference(kelvin) / white.blue, tuning_.mostBlueGain(gain)) };
}

WhiteBalance Awb::planManual(const ColourSettings &settings)
{
	if (settings.gains || settings.kelvin)
		white_ = settings.gains ? settings.gains->inverse()
					: finder_.locus().white({ *settings.kelvin, tuning_.manualShift });
	if (settings.gains || settings.kelvin || !last_)
		last_ = { white_.inverse(), settings.kelvin.value_or(finder_.kelvinOf(white_)), AwbState::Inactive,
			  white_ };

	last_->state = AwbState::Inactive;
	return *last_;
}

WhiteBalance Awb::plan(const ColourSettings &settings, double gain)
{
	if (settings.mode != mode_) {
		mode_ = settings.mode;
		goal_ = finder_.confine(goal_, mode_);
		white_ = finder_.confine(white_, mode_);
		reference_.clear();
		masked_.clear();
		steadyEstimates_ = 0;
	}

	if (!settings.automatic)
		return planManual(settings);

	const double error = distance(white_, goal_);
	resting_ = error < tuning_.tolerance * (resting_ ? 1.0 : 0.25);

	/* Its pace never falls below that at twice the tolerance, so that it arrives instead of creeping. */
	if (!resting_) {
		const double speed = std::lerp(tuning_.speed, std::max(tuning_.fastSpeed, tuning_.speed),
					       std::min(error / kOtherKindOfLight, 1.0));
		white_ = blend(white_, goal_, std::min(speed * std::max(2 * tuning_.tolerance / error, 1.0), 1.0));
	}

	const bool converged = started() && steadyEstimates_ >= kSteadyEstimates && resting_;
	converged_ = converged || (converged_ && resting_);
	last_ = { gainsFor(white_, gain), finder_.kelvinOf(white_),
		  converged_ ? AwbState::Converged : AwbState::Searching, white_ };

	return *last_;
}

void Awb::steer(Chroma white)
{
	if (!confident_)
		sceneColour_ = white;

	goal_ = white_ = white;
	confident_ = true;
	steadyEstimates_ = kSteadyEstimates;
	reference_.clear();
	masked_.clear();
}

void Awb::fillParams(c55::IspSettings &isp) const
{
	isp.awb = tuning_.statisticsConfig();
}

} /* namespace libcamera::ipa::acamera */
