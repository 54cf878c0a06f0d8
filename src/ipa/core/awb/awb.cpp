/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Automatic white balance
 */

#include "ipa/core/awb/awb.h"

#include <algorithm>
#include <cmath>

#include "ipa/core/awb/view_change.h"
#include "ipa/core/colour/black_level.h"
#include "ipa/core/common/log.h"
#include "ipa/core/common/matrix.h"

/*
 * The zones' colours are divided by the gains that acted on them, and the illuminant estimator
 * finds the likeliest light for them (illuminant_estimator.cpp). The gains then move towards
 * that light, quickly if it is of another kind and slowly if it is near.
 *
 * One frame cannot tell a red coat from red light, but two can: if the wall beside
 * the coat has kept its colour, so has the light. So a new estimate is taken only when
 * the whole view has changed or none of it has, or when there is more to go by.
 */

namespace acamera::core {

namespace {

LogCategory logAwb("AcameraAwb");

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

void defineLimits(config::Schema &schema, const config::Key &key, std::vector<double> &limits, double max)
{
	schema.numbers(key, limits, { 0, max }, 2);
	schema.require(limits.size() == 2 && limits[0] < limits[1], key.name, "expected the lower limit first");
}

} /* namespace */

void AwbTuning::defineSchema(config::Schema &schema)
{
	estimator.defineSchema(schema);

	schema.enumeration({ "tap", "Where the statistics are taken." }, tap, { "before_matrix", "after_matrix" });
	defineLimits(schema, { "levels", "Only pixels between these levels count." }, levels, 1);
	defineLimits(schema,
		     { "red_ratios",
		       "Only pixels whose red over green, after white balance, is between these values count." },
		     redRatios, 16);
	defineLimits(schema, { "blue_ratios", "The same for blue." }, blueRatios, 16);
	schema.member({ "zones", "How much each part of the picture counts." }, zones);
	schema.integer({ "every_frames", "The light is estimated once in so many frames." }, everyFrames, { 1, 1000 });
	schema.number(
		{ "min_lux", "Below this illuminance the gains are held, because the statistics are mostly noise." },
		minLux, { 0, 1e6 });
	schema.curve({ "off_locus_share",
		       "The fraction of the estimate's distance from the locus that is kept, against gain." },
		     offLocusShare, kGainRange, { 0, 1 });

	schema.number({ "initial_kelvin", "The light assumed at a cold start." }, initialKelvin, kKelvinRange);
	schema.number({ "speed", "The fraction of a small error that each frame corrects." }, speed, { 0.005, 1 });
	schema.number(
		{ "fast_speed", "The fraction that each frame corrects after a change to another kind of light." },
		fastSpeed, { 0.005, 1 });
	schema.number({ "tolerance", "The error, in log colour, that is ignored once at rest." }, tolerance,
		      { 0.001, 1 });
	schema.curve({ "max_blue_gain", "The highest automatic gain for blue, against the exposure's total gain." },
		     maxBlueGain, kGainRange, { 0.5, 16 });
	schema.curve({ "red_preference",
		       "A factor on the automatic red gain, against kelvin. Above 1 leaves the picture warm." },
		     redPreference, kKelvinRange, { 0.5, 2 });
	schema.curve({ "blue_preference", "The same for blue." }, bluePreference, kKelvinRange, { 0.5, 2 });
	schema.number({ "manual_shift",
			"How far a manual ColourTemperature lies off the locus towards green, in log colour." },
		      manualShift, { -0.5, 0.5 });
}

std::vector<ZoneColour> zoneColours(std::span<const ColourZone> zones, std::span<const float> levels,
				    const Frame &frame)
{
	const Chroma gains = frame.gains.overGreen();
	const std::optional<Matrix3> undoMatrix =
		frame.matrixBeforeAwbTap ? Matrix3{ *frame.matrixBeforeAwbTap }.inverse() : std::nullopt;

	std::vector<ZoneColour> colours(zones.size());
	for (std::size_t i = 0; i < zones.size(); i++) {
		const Vector3 seen{ zones[i].colour.red, 1.0, zones[i].colour.blue };
		const auto [red, green, blue] = undoMatrix ? *undoMatrix * seen : seen;
		const double share = std::min(zones[i].share, 1.0);

		if (share >= kMinZoneShare && std::min({ red, green, blue }) > 0)
			colours[i] = { { red / green / gains.red, blue / green / gains.blue },
				       share,
				       levels.empty() ? 1.0 : levels[i] + kMinBrightness };
	}

	return colours;
}

Awb::Awb(const AwbTuning &tuning)
	: tuning_(tuning), estimator_(std::in_place, tuning.estimator),
	  goal_(estimator_->locus().white({ tuning.initialKelvin, 0 })), white_(goal_), sceneColour_(goal_)
{
}

void Awb::configure(const Configuration &configuration)
{
	const Size grid = configuration.isp.statistics.colourGrid;
	if (grid != zoneWeights_.grid) {
		reference_.clear();
		masked_.clear();
	}

	window_ = FocusWindow(configuration);
	zoneWeights_ = tuning_.zones.zoneWeights(grid);
}

void Awb::retune()
{
	estimator_.emplace(tuning_.estimator);
	zoneWeights_ = tuning_.zones.zoneWeights(zoneWeights_.grid);
	framesToSkip_ = 0;
}

void Awb::process(const Statistics &statistics, const AwbFrame &inputs)
{
	const auto &[frame, other] = inputs.origin;
	if (statistics.colour.size() != zoneCount(zoneWeights_.grid) ||
	    distance(frame.gains.overGreen(), other.gains.overGreen()) > kSameGains ||
	    frame.matrixBeforeAwbTap.has_value() != other.matrixBeforeAwbTap.has_value())
		return;

	if (confident_ && framesToSkip_) {
		framesToSkip_--;
		return;
	}
	framesToSkip_ = tuning_.everyFrames - 1;

	std::vector<ZoneColour> zones =
		zoneColours(statistics.colour, window_.frameLevels(statistics.focus, zoneWeights_.grid), frame);

	unsigned int counted = 0;
	double share = 0.0;
	ChannelGains sum{ 0, 0, 0 };
	for (const ZoneColour &zone : zones) {
		counted += zone.share > 0;
		share += zone.share;

		const double green = zone.share * zone.green();
		sum = { sum.red + green * zone.colour.red, sum.green + green, sum.blue + green * zone.colour.blue };
	}

	if (counted < kMinZones || inputs.lux.value_or(HUGE_VAL) < tuning_.minLux) {
		CORE_LOG(logAwb) << "Frame " << frame.sequence << ": held, since "
				 << (counted < kMinZones ? "too few zones have a colour"
							 : "the light is below min_lux");

		/* No better view is coming, so an application need not wait for one. */
		blind_ |= inputs.wellExposed;
		steadyEstimates_ += inputs.wellExposed;
		return;
	}

	sceneColour_ = sum.overGreen();

	/* The few zones that survive a wrong exposure would drag a settled picture about. */
	const bool trusted = inputs.wellExposed || share > kAmplyCountedShare * zones.size();
	if (confident_ && !trusted) {
		CORE_LOG(logAwb) << "Frame " << frame.sequence << ": held until the exposure is right";

		if (compareViews(reference_, zones, inputs.dioptres - referenceDioptres_) == ViewChange::Unknown) {
			steadyEstimates_ = 0;
			converged_ = false;
		}
		return;
	}

	for (std::size_t zone = 0; zone < zones.size(); zone++)
		zones[zone].share *= 1.0 * zoneWeights_.weights[zone] / kMaxZoneWeight;

	estimate(std::move(zones), inputs);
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

	goal_ = estimator_->clampToMode({ goal_.red * change->red, goal_.blue * change->blue }, mode_);
	masked_ = zones;
	steadyEstimates_ = 0;
	return true;
}

void Awb::estimate(std::vector<ZoneColour> zones, const AwbFrame &inputs)
{
	const Frame &frame = inputs.origin.likely;
	Illuminant found = estimator_->estimate(zones, zoneWeights_.grid.width, mode_, inputs.lux);

	/* The hardware averages ratios, and noise in green raises both of them. */
	if (const double share = tuning_.offLocusShare(frame.exposure.gain());
	    share < 1 && !tuning_.estimator.prior.locus.empty()) {
		const Locus::Position position = estimator_->locus().locate(found.white);
		found.white = estimator_->clampToMode(
			estimator_->locus().white({ position.kelvin, share * position.shift }), mode_);
	}

	const bool comparable = confident_ && (referenceBalanced_ || inputs.scanning);
	const ViewChange change = comparable ? compareViews(reference_, zones, inputs.dioptres - referenceDioptres_)
					     : ViewChange::Unknown;
	if (change == ViewChange::Unknown && followLight(zones)) {
		CORE_LOG(logAwb) << "Frame " << frame.sequence << ": the light has changed behind a subject, to "
				 << estimator_->kelvinOf(goal_) << " K";
		return;
	}

	const bool blurred = inputs.scanning && (change != ViewChange::Unknown || !masked_.empty());
	const bool richer = found.richness > std::max(kRicherBy * referenceRichness_, kMinRicherView);
	const bool stillMasked =
		change == ViewChange::Subject ||
		(change == ViewChange::Unknown &&
		 compareViews(masked_, zones, inputs.dioptres - referenceDioptres_) != ViewChange::Unknown);
	const bool hold = (confident_ && !found.usable) || (stillMasked && !richer) || blurred;

	const auto reason = [&] {
		if (blurred)
			return "held through a focus scan";
		if (hold)
			return found.usable ? "held, since only the subject has changed"
					    : "held, since nothing could be grey";

		return change == ViewChange::None ? "averaged in, since the view is the same"
						  : "taken, since the view is new";
	};
	CORE_LOG(logAwb) << "Frame " << frame.sequence << ": the zones suggest " << estimator_->kelvinOf(found.white)
			 << " K; " << reason();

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
		const Chroma gains = estimator_->locus().white({ kelvin, tuning_.manualShift }).inverse();
		const auto [min, max] = std::minmax({ gains.red, 1.0, gains.blue });

		return min >= RawLevels::kMinGain && max <= RawLevels::kMaxGain && max / min < RawLevels::kMaxGain;
	};

	KelvinRange range;
	while (range.min < range.max && !fits(range.min))
		range.min += kStepKelvin;
	while (range.min < range.max && !fits(range.max))
		range.max -= kStepKelvin;

	return range;
}

Chroma Awb::gainsFor(Chroma white, double gain) const
{
	const double kelvin = estimator_->kelvinOf(white);

	return { tuning_.redPreference(kelvin) / white.red,
		 std::min(tuning_.bluePreference(kelvin) / white.blue, tuning_.maxBlueGain(gain)) };
}

AwbResult Awb::prepareManual(const ColourSettings &settings)
{
	if (settings.gains || settings.kelvin)
		white_ = settings.gains ? settings.gains->inverse()
					: estimator_->locus().white({ *settings.kelvin, tuning_.manualShift });
	if (settings.gains || settings.kelvin || !last_)
		last_ = { white_.inverse(), settings.kelvin.value_or(estimator_->kelvinOf(white_)), AwbState::Inactive,
			  white_ };

	last_->state = AwbState::Inactive;
	return *last_;
}

AwbResult Awb::prepare(const ColourSettings &settings, double gain)
{
	if (settings.mode != mode_) {
		mode_ = settings.mode;
		goal_ = estimator_->clampToMode(goal_, mode_);
		white_ = estimator_->clampToMode(white_, mode_);
		reference_.clear();
		masked_.clear();
		steadyEstimates_ = 0;
	}

	if (!settings.automatic)
		return prepareManual(settings);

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
	last_ = { gainsFor(white_, gain), estimator_->kelvinOf(white_),
		  converged_ ? AwbState::Converged : AwbState::Searching, white_ };

	return *last_;
}

void Awb::setLight(Chroma white)
{
	if (!confident_)
		sceneColour_ = white;

	goal_ = white_ = white;
	confident_ = true;
	steadyEstimates_ = kSteadyEstimates;
	reference_.clear();
	masked_.clear();
}

/* The reference views are too large to send with every frame. The next estimate makes new ones. */
void Awb::serialize(Archive &archive)
{
	constexpr config::Range kRatios{ 1e-4, 1e4 };

	archive.choice(mode_, AwbMode::Custom);
	archive.number(goal_, kRatios);
	archive.number(white_, kRatios);
	archive.number(sceneColour_, kRatios);
	archive.optional(last_, [&](AwbResult &last) {
		archive.number(last.gains, kRatios);
		archive.number(last.kelvin, kKelvinRange);
		archive.number(last.light, kRatios);
	});
	archive.integer(trustedEstimates_, { 0, kMaxColdEstimates });
	archive.integer(steadyEstimates_, { 0, kSteadyEstimates });
	for (bool *flag : { &confident_, &blind_, &resting_, &converged_ })
		archive.flag(*flag);
}

} /* namespace acamera::core */
