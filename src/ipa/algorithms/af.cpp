/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Automatic focus
 */

#include "ipa/algorithms/af.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace libcamera::ipa::acamera {

namespace {

/* A scan waits for the exposure, but not for ever. */
constexpr unsigned int kMaxFramesWaiting = 12;
constexpr unsigned int kMaxRestarts = 2;

/* Across a greater change of noise, or of exposure, samples cannot be compared. */
constexpr double kMaxNoisinessRatio = 1.7;

/* A peak that has this share of the last one's height is taken for the same subject. */
constexpr double kSameSubjectShare = 0.6;

} /* namespace */

void AfTuning::defineSchema(config::Schema &schema)
{
	lens.defineSchema(schema);
	schema.member({ "normal", "What AfRangeNormal scans." }, normal);
	schema.member({ "macro", "What AfRangeMacro scans. AfRangeFull spans both." }, macro);
	schema.numbers(
		{ "weights", "For AfMeteringAuto, 15 by 15 over the picture. By default the middle counts most." },
		weights, { 0, 255 });
	schema.integer({ "frames_at_start", "Frames that are ignored after a start." }, framesAtStart, { 0, 1000 });
	scan.defineSchema(schema);
	watch.defineSchema(schema);

	schema.require(weights.empty() || weights.size() == c55::kZones, "weights", "expected 225 values");
}

Af::Af(const AfTuning &tuning, FocusCodes codes)
	: tuning_(tuning), lens_(tuning.lens, codes), watch_(tuning.watch), dioptres_(lens_.restingPlace())
{
}

void Af::configure(const Geometry &geometry, const FocusWindow &window)
{
	meter_.configure(geometry, window, tuning_.weights);
	lastPeak_.reset();
}

void Af::start()
{
	settings_.reset();
	framesSeen_ = 0;
}

void Af::resume(const FocusRest &rest)
{
	dioptres_ = lens_.stops().clamp(rest.dioptres);
	resumed_ = rest;
}

DioptreRange Af::scanRange() const
{
	const DioptreRange &stops = lens_.stops();
	DioptreRange range = settings_->range == AfRange::Macro ? tuning_.macro : tuning_.normal;

	if (settings_->range == AfRange::Full)
		range = { std::min(range.far, tuning_.macro.far), std::max(range.near, tuning_.macro.near) };
	if (!lens_.calibrated())
		range.near = stops.near;

	range = { stops.clamp(range.far), stops.clamp(range.near) };
	return range.near > range.far ? range : stops;
}

void Af::wantScan()
{
	state_ = AfState::Scanning;
	scan_.reset();
	restarts_ = framesWaited_ = 0;
}

void Af::beginScan()
{
	FocusScan::Request request{ scanRange(), lens_.stops(), dioptres_, settings_->speed == AfSpeed::Fast, {} };
	if (lastPeak_ && settings_->mode == AfMode::Continuous)
		request.goodEnough = kSameSubjectShare * *lastPeak_;

	scan_.emplace(tuning_.scan, request);
	scanNumber_++;
}

void Af::finishScan()
{
	const auto [found, peak] = *scan_->result();

	state_ = found ? AfState::Focused : AfState::Failed;
	dioptres_ =
		found || peak.value > 0 ? lens_.stops().clamp(peak.position) : scanRange().clamp(lens_.restingPlace());
	lastPeak_ = found ? std::optional(peak.value) : std::nullopt;
	floorRate_ = scan_->curve().floorRate();
	watch_.begin(floorRate_, found ? peak.value : 0.0, tuning_.scan.leastContrast);
	scan_.reset();

	if (pause_ == AfPauseState::Pausing)
		pause_ = AfPauseState::Paused;
}

void Af::sample(const Sharpness &sharpness, const AfInputs &inputs)
{
	const std::vector<FocusCurve::Sample> &samples = scan_->curve().samples();
	const double noiseRatio = samples.empty() ? 1.0 : sharpness.noisiness / samples.front().noisiness;

	if (sharpness.pixels && std::abs(std::log(noiseRatio)) > std::log(kMaxNoisinessRatio) &&
	    restarts_ < kMaxRestarts) {
		restarts_++;
		framesWaited_ = 0;
		scan_.reset();
		return;
	}

	/* A black frame has no contrast. */
	scan_->add({ inputs.place, sharpness.contrast, sharpness.pixels ? sharpness.noisiness : 1.0, inputs.plan.fine,
		     inputs.placeAmbiguous },
		   sharpness.pixels);
	if (scan_->result())
		finishScan();
}

void Af::process(std::span<const c55::FocusZone> zones, const AfInputs &inputs)
{
	if (!settings_ || ++framesSeen_ <= static_cast<unsigned int>(tuning_.framesAtStart))
		return;

	const Sharpness sharpness = meter_.measure(zones, inputs.gain);
	originKnown_ = inputs.originKnown;

	if (pause_ == AfPauseState::Paused)
		return;

	if (scan_ && inputs.plan.scan == scanNumber_) {
		sample(sharpness, inputs);
		return;
	}

	const bool watching = settings_->mode == AfMode::Continuous && state_ != AfState::Scanning;
	const bool inPlace = inputs.plan.state == state_ && std::abs(inputs.place.dioptres - dioptres_) < 0.05;

	if (watching && inPlace && watch_.changed(sharpness, inputs.exposureSettled, inputs.clipping))
		wantScan();
}

void Af::obey(FocusSettings &settings)
{
	const std::optional<AfTrigger> trigger = std::exchange(settings.trigger, std::nullopt);
	const std::optional<AfPause> pause = std::exchange(settings.pause, std::nullopt);

	const bool newMode = !settings_ || settings.mode != settings_->mode;
	const bool newAim = !settings_ || settings.metering != settings_->metering ||
			    (settings.metering == AfMetering::Windows && settings.windows != settings_->windows);
	const bool newRange = settings_ && settings.range != settings_->range;
	settings_ = settings;

	if (newAim)
		meter_.aim(settings.metering == AfMetering::Windows ? settings.windows : std::span<const Rectangle>());
	if (newAim || newRange)
		lastPeak_.reset();

	if (newMode) {
		state_ = AfState::Idle;
		pause_ = AfPauseState::Running;
		scan_.reset();
	}

	switch (settings.mode) {
	case AfMode::Manual:
		dioptres_ = settings.dioptres.value_or(dioptres_);
		break;

	case AfMode::Auto:
		if (state_ == AfState::Scanning && trigger == AfTrigger::Cancel) {
			state_ = AfState::Idle;
			scan_.reset();
		} else if (state_ == AfState::Scanning ? newAim || newRange : trigger == AfTrigger::Start) {
			wantScan();
		}
		break;

	case AfMode::Continuous:
		rescanOwed_ |= newMode || newAim || newRange;
		if (newMode)
			wantScan();

		if (pause == AfPause::Resume)
			pause_ = AfPauseState::Running;
		else if (pause == AfPause::Deferred && state_ == AfState::Scanning && pause_ != AfPauseState::Paused)
			pause_ = AfPauseState::Pausing;
		else if (pause)
			pause_ = AfPauseState::Paused;

		/* The samples that were on their way are lost, and the scene may have changed since. */
		rescanOwed_ |= pause_ == AfPauseState::Paused && state_ == AfState::Scanning;
		if (pause_ != AfPauseState::Paused && std::exchange(rescanOwed_, false))
			wantScan();
		break;
	}
}

FocusPlan Af::plan(FocusSettings &settings, bool exposureSettled)
{
	obey(settings);

	const std::optional<FocusRest> rest = std::exchange(resumed_, std::nullopt);
	if (rest && settings.mode != AfMode::Manual &&
	    (rest->state == AfState::Focused || rest->state == AfState::Failed)) {
		state_ = rest->state;
		rescanOwed_ = false;
		floorRate_ = rest->floorRate;
		lastPeak_ = rest->peak > 0 ? std::optional(rest->peak) : std::nullopt;
		watch_.begin(floorRate_, rest->peak, tuning_.scan.leastContrast);
	} else if (rest && settings.mode == AfMode::Auto && rest->state == AfState::Scanning) {
		wantScan();
	}

	FocusPlan plan{ .state = state_, .pause = pause_ };

	if (scanning()) {
		const bool ready = framesSeen_ >= static_cast<unsigned int>(tuning_.framesAtStart) &&
				   (exposureSettled || ++framesWaited_ > kMaxFramesWaiting);
		if (!scan_ && ready)
			beginScan();

		if (scan_) {
			/* A position that is held for two frames is in the zones whichever of them they are of. */
			const FocusScan::Step step = scan_->next(originKnown_ ? 1 : 2);

			dioptres_ = step.dioptres;
			plan.scan = scanNumber_;
			plan.fine = step.fine;
		}
	}

	plan.code = lens_.code(dioptres_);
	return plan;
}

} /* namespace libcamera::ipa::acamera */
