/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Automatic focus
 */

#include "ipa/core/af/af.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "ipa/core/common/log.h"

/*
 * Focus is found by contrast, in dioptres. The meter weighs the focus zones into one sharpness
 * (focus_meter.cpp). A scan sweeps the lens over its range at a step a frame, dithers about
 * the best place, and fits a bell curve to the samples (focus_scan.cpp). Each sample is placed
 * where a model of the motor says that the lens really was (lens.cpp).
 *
 * This file is the state machine of libcamera's AfMode, AfTrigger and AfPause. In continuous
 * mode a finished scan is followed by watching for a change of scene (scene_change.cpp).
 * The state outlasts the end of a stream: only a scan that was under way begins again.
 */

namespace acamera::core {

namespace {

LogCategory logAf("AcameraAf");

/* A scan waits for the exposure, but not for ever. */
constexpr unsigned int kMaxFramesWaiting = 12;
constexpr unsigned int kMaxRestarts = 2;

/* Across a greater change of noise, or of exposure, samples cannot be compared. */
constexpr double kMaxNoisinessRatio = 1.7;

/* A peak that has this share of the last one's height is taken for the same subject. */
constexpr double kSameSubjectShare = 0.6;

/* Any will do that is far above a real frame's: this is of a level of one part in a million. */
constexpr double kNoisinessOfBlack = 1 << 20;

} /* namespace */

void AfTuning::defineSchema(config::Schema &schema)
{
	lens.defineSchema(schema);
	schema.member({ "normal", "What AfRangeNormal scans." }, normal);
	schema.member({ "macro", "What AfRangeMacro scans. AfRangeFull spans both." }, macro);
	schema.numbers({ "weights",
			 "15 x 15 weights over the picture, for AfMeteringAuto. By default the middle counts most." },
		       weights, { 0, 255 });
	schema.integer({ "frames_at_start", "Frames that are ignored after a start." }, framesAtStart, { 0, 1000 });
	scan.defineSchema(schema);
	sceneChange.defineSchema(schema);

	schema.require(weights.empty() || weights.size() == FocusMeter::kTableSide * FocusMeter::kTableSide, "weights",
		       "expected 225 values");
}

Af::Af(const AfTuning &tuning, FocusCodes codes)
	: tuning_(tuning), lens_(tuning.lens, codes), sceneChange_(tuning.sceneChange),
	  dioptres_(lens_.defaultPosition())
{
}

void Af::configure(const Configuration &configuration)
{
	configuration_ = &configuration;
	meter_.configure(configuration, tuning_.weights);
	lastPeak_.reset();
	settings_.reset();
}

void Af::retune()
{
	const int32_t code = lens_.code(dioptres_);

	lens_ = Lens(tuning_.lens, lens_.codes());
	keepCode(code);
	meter_.configure(*configuration_, tuning_.weights);
	aim();
}

/* Under another map the lens stays where it is, and that place has another name. */
void Af::keepCode(int32_t code)
{
	if (lens_.code(dioptres_) == code)
		return;

	dioptres_ = lens_.limits().clamp(lens_.dioptres(code));
	scan_.reset();
}

void Af::aim()
{
	const bool windows = settings_ && settings_->metering == AfMetering::Windows;
	meter_.aim(windows ? settings_->windows : std::span<const Rectangle>());
}

void Af::watchFromHere()
{
	sceneChange_.begin(floorRate_, lastPeak_.value_or(0.0), tuning_.scan.minContrast);
}

void Af::start()
{
	scan_.reset();
	restarts_ = framesWaited_ = framesSeen_ = 0;
}

void Af::resume(const FocusOutcome &outcome)
{
	dioptres_ = lens_.limits().clamp(outcome.dioptres);
	resumed_ = outcome;
	settings_.reset();
}

DioptreRange Af::scanRange() const
{
	const DioptreRange &limits = lens_.limits();
	DioptreRange range = settings_->range == AfRange::Macro ? tuning_.macro : tuning_.normal;

	if (settings_->range == AfRange::Full)
		range = { std::min(range.far, tuning_.macro.far), std::max(range.near, tuning_.macro.near) };
	if (!lens_.calibrated())
		range.near = limits.near;

	range = { limits.clamp(range.far), limits.clamp(range.near) };
	return range.near > range.far ? range : limits;
}

void Af::wantScan(const char *reason)
{
	CORE_LOG(logAf) << "A scan is wanted, since " << reason;

	state_ = AfState::Scanning;
	scan_.reset();
	restarts_ = framesWaited_ = 0;
}

void Af::beginScan()
{
	FocusScan::Request request{ scanRange(), lens_.limits(), dioptres_, settings_->speed == AfSpeed::Fast, {} };
	if (lastPeak_ && settings_->mode == AfMode::Continuous)
		request.goodEnough = kSameSubjectShare * *lastPeak_;

	scan_.emplace(tuning_.scan, request);
	scanNumber_++;

	CORE_LOG(logAf) << "Scanning from " << request.range.far << " to " << request.range.near << " dioptres"
			<< (framesWaited_ > kMaxFramesWaiting ? ", though the exposure has not settled" : "");
}

void Af::finishScan()
{
	const auto [found, peak] = *scan_->result();

	state_ = found ? AfState::Focused : AfState::Failed;
	dioptres_ = found || peak.value > 0 ? lens_.limits().clamp(peak.position)
					    : scanRange().clamp(lens_.defaultPosition());
	lastPeak_ = found ? std::optional(peak.value) : std::nullopt;
	floorRate_ = scan_->curve().floorRate();
	watchFromHere();

	CORE_LOG(logAf) << (found ? "Focused at " : "No clear peak; resting at ") << dioptres_
			<< " dioptres, with a contrast of " << peak.value << " from " << scan_->curve().samples().size()
			<< " samples";
	scan_.reset();

	if (pause_ == AfPauseState::Pausing)
		pause_ = AfPauseState::Paused;
}

void Af::sample(const Sharpness &sharpness, const AfFrame &inputs)
{
	const std::vector<FocusCurve::Sample> &samples = scan_->curve().samples();
	const double noiseRatio = samples.empty() ? 1.0 : sharpness.noisiness / samples.front().noisiness;

	if (sharpness.pixels && std::abs(std::log(noiseRatio)) > std::log(kMaxNoisinessRatio) &&
	    restarts_ < kMaxRestarts) {
		CORE_LOG(logAf) << "The noise has changed by a factor of " << noiseRatio
				<< ", so the scan begins again";
		restarts_++;
		framesWaited_ = 0;
		scan_.reset();
		return;
	}

	/* A black frame has no contrast. */
	scan_->add({ inputs.position, sharpness.contrast, sharpness.pixels ? sharpness.noisiness : kNoisinessOfBlack,
		     inputs.result.fine, inputs.positionAmbiguous },
		   sharpness.pixels);
	if (scan_->result())
		finishScan();
}

void Af::process(const Statistics &statistics, const AfFrame &inputs)
{
	if (!settings_ || ++framesSeen_ <= static_cast<unsigned int>(tuning_.framesAtStart))
		return;

	const Sharpness sharpness = meter_.measure(statistics.focus, inputs.gain);
	originKnown_ = inputs.originKnown;

	if (pause_ == AfPauseState::Paused)
		return;

	if (scan_ && inputs.result.scan == scanNumber_) {
		sample(sharpness, inputs);
		return;
	}

	const bool watching = settings_->mode == AfMode::Continuous && state_ != AfState::Scanning;
	const bool inPlace = inputs.result.state == state_ && std::abs(inputs.position.dioptres - dioptres_) < 0.05;

	if (watching && inPlace && sceneChange_.changed(sharpness, inputs.exposureSettled, inputs.clipping))
		wantScan("the view has changed and come to rest");
}

void Af::queueRequest(FocusSettings &settings)
{
	const std::optional<AfTrigger> trigger = std::exchange(settings.trigger, std::nullopt);
	const std::optional<AfPause> pause = std::exchange(settings.pause, std::nullopt);

	const bool newMode = !settings_ || settings.mode != settings_->mode;
	const bool newAim = !settings_ || settings.metering != settings_->metering ||
			    (settings.metering == AfMetering::Windows && settings.windows != settings_->windows);
	const bool newRange = settings_ && settings.range != settings_->range;
	settings_ = settings;

	if (newAim)
		aim();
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
			wantScan(state_ == AfState::Scanning ? "the windows or the range have changed"
							     : "it was triggered");
		}
		break;

	case AfMode::Continuous:
		rescanOwed_ |= newMode || newAim || newRange;
		if (newMode)
			state_ = AfState::Scanning;

		if (pause == AfPause::Resume)
			pause_ = AfPauseState::Running;
		else if (pause == AfPause::Deferred && state_ == AfState::Scanning && pause_ != AfPauseState::Paused)
			pause_ = AfPauseState::Pausing;
		else if (pause)
			pause_ = AfPauseState::Paused;

		/* The samples that were on their way are lost, and the scene may have changed since. */
		rescanOwed_ |= pause_ == AfPauseState::Paused && state_ == AfState::Scanning;
		if (pause_ != AfPauseState::Paused && std::exchange(rescanOwed_, false))
			wantScan(newMode ? "continuous focus has begun"
					 : "the aim has changed, or a pause cut a scan short");
		break;
	}
}

AfResult Af::prepare(FocusSettings &settings, const AfInputs &inputs)
{
	queueRequest(settings);

	const std::optional<FocusOutcome> outcome = std::exchange(resumed_, std::nullopt);
	if (outcome && settings.mode != AfMode::Manual &&
	    (outcome->state == AfState::Focused || outcome->state == AfState::Failed)) {
		state_ = outcome->state;
		rescanOwed_ = false;
		floorRate_ = outcome->floorRate;
		lastPeak_ = outcome->peak > 0 ? std::optional(outcome->peak) : std::nullopt;
		watchFromHere();
	} else if (outcome && settings.mode == AfMode::Auto && outcome->state == AfState::Scanning) {
		wantScan("one was under way");
	}

	AfResult result{ .state = state_, .pause = pause_ };

	if (inputs.blind) {
		scan_.reset();
		framesWaited_ = 0;
	} else if (scanning()) {
		const bool ready = framesSeen_ >= static_cast<unsigned int>(tuning_.framesAtStart) &&
				   (inputs.exposureSettled || ++framesWaited_ > kMaxFramesWaiting);
		if (!scan_ && ready)
			beginScan();

		if (scan_) {
			/* A position that is held for two frames is in the zones whichever of them they are of. */
			const FocusScan::Step step = scan_->next(originKnown_ ? 1 : 2);

			dioptres_ = step.dioptres;
			result.scan = scanNumber_;
			result.fine = step.fine;
		}
	}

	result.code = lens_.code(dioptres_);
	return result;
}

/* A scan that is under way is not saved, and begins again. */
void Af::serialize(Archive &archive)
{
	constexpr config::Range kDioptres{ -1000, 1000 };
	constexpr config::Range kContrasts{ 0, 1e12 };
	int32_t code = lens_.code(dioptres_);

	archive.optional(settings_, [&](FocusSettings &settings) { settings.serialize(archive); });
	archive.choice(state_, AfState::Failed);
	archive.choice(pause_, AfPauseState::Paused);
	archive.number(dioptres_, kDioptres);
	archive.integer(code, { INT32_MIN, INT32_MAX });
	archive.number(lastPeak_, kContrasts);
	archive.number(floorRate_, kContrasts);
	archive.flag(originKnown_);
	archive.flag(rescanOwed_);
	archive.optional(resumed_, [&](FocusOutcome &outcome) { archive.choice(outcome.state, AfState::Failed); });

	if (archive.reading()) {
		scan_.reset();
		keepCode(code);
		aim();
		watchFromHere();
	}
}

} /* namespace acamera::core */
