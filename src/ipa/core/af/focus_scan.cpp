/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * One search for the sharpest position
 */

#include "ipa/core/af/focus_scan.h"

#include <algorithm>
#include <cmath>

/*
 * A frame's sharpness arrives three or four frames after its position was chosen.
 * Waiting for it would take that long for each step, so the lens never waits: it
 * sweeps the range at a step a frame, and then dithers about the best place known so
 * far until fine samples on both sides pin the peak down.
 */

namespace acamera::core {

namespace {

constexpr unsigned int kMaxFineSteps = 16;
constexpr unsigned int kStepsInARound = 4;

/* A frame during which the lens moved by more, as a variance in dioptres, tells of no one place. */
constexpr double kMaxSmear = 0.4;

/* For each of these that the hill's curvature does not exceed the uncertainty by, three more fine samples are needed.
 */
constexpr std::array kClearness{ 6.0, 2.0, 1.0 };

/* Flicker and small changes of exposure move a contrast by this share. */
constexpr double kShapeError = 0.02;

/* A side of the hill is known if it has a sample at least this high. */
constexpr double kMinFlankShare = 0.55;

/* Fine samples that fall this far short of the sweep's peak are of another scene. */
constexpr double kMinRepeatedShare = 0.6;

} /* namespace */

void ScanTuning::defineSchema(config::Schema &schema)
{
	schema.number({ "step", "The sweep's step, in dioptres." }, step, { 0.1, 10 });
	schema.number({ "fast_step", "The same for AfSpeedFast." }, fastStep, { 0.1, 10 });
	schema.number({ "fine_step", "How far to each side of the peak, in dioptres, the contrast is measured again." },
		      fineStep, { 0.2, 5 });
	schema.integer({ "frames_after_move", "Frames to wait at each position, for a slow motor." }, framesAfterMove,
		       { 0, 30 });
	schema.number({ "min_contrast",
			"A scan fails if its peak contrast (edge energy over signal energy) is lower than this." },
		      minContrast, { 0, 10 });
	schema.number({ "exit_share", "A peak has been passed once the contrast is down to this share of it." },
		      exitShare, { 0, 1 });
}

/* It sets out a step behind the lens, so that a subject that has hardly moved is passed first. */
FocusScan::FocusScan(const ScanTuning &tuning, const Request &request)
	: tuning_(tuning), request_(request), centre_(request.range.clamp(request.from))
{
	const DioptreRange &range = request.range;
	const int steps = std::max<int>(
		std::lround((range.near - range.far) / (request.fast ? tuning.fastStep : tuning.step)), 2);
	const double step = (range.near - range.far) / steps;
	const int here = std::lround((centre_ - range.far) / step);

	const bool nearer = 2 * here <= steps;
	const int first = std::max((nearer ? here : steps - here) - (request.goodEnough ? 2 : steps), 0);
	const auto add = [&](int index) {
		sweep_.push_back(nearer ? range.far + index * step : range.near - index * step);
	};

	for (int index = first; index <= steps; index++)
		add(index);

	/* The frame of a long jump is smeared over all of it, so its position is taken twice. */
	if (first)
		add(first - 1);
	for (int index = first - 1; index >= 0; index--)
		add(index);
	if (std::abs(sweep_.front() - request.from) > step)
		sweep_.push_front(sweep_.front());
}

std::optional<CurvePoint> FocusScan::clearPeak() const
{
	const CurvePoint peak =
		findPeak(curve_.points(), curve_.uncertainty() + kShapeError * findPeak(curve_.points()).value);

	return peak.value > tuning_.minContrast + curve_.uncertainty() ? std::optional(peak) : std::nullopt;
}

bool FocusScan::passed(const CurvePoint &peak) const
{
	bool farSide = peak.position < request_.range.far + tuning_.step;
	bool nearSide = peak.position > request_.range.near - tuning_.step;

	for (const CurvePoint &point : curve_.points()) {
		if (point.smear < kMaxSmear / 2 && point.value + curve_.uncertainty() < tuning_.exitShare * peak.value)
			(point.position < peak.position ? farSide : nearSide) = true;
	}

	return farSide && nearSide;
}

double FocusScan::nextFine()
{
	static constexpr std::array kOffsets{ 0, -1, 0, 1 };

	/* While the samples only rise, the peak lies among those that are still to come. */
	if (!fineSteps_ && rising_ && !framesAfterSweep_)
		return step_.dioptres;

	const DioptreRange &limits = request_.limits;
	const double reach = std::min(tuning_.fineStep, (limits.near - limits.far) / 2);
	const double centre = std::max(std::min(centre_, limits.near - reach), limits.far + reach);

	return centre + reach * kOffsets[fineSteps_++ % kOffsets.size()];
}

FocusScan::Step FocusScan::next(unsigned int frames)
{
	if (!framesLeft_) {
		step_ = sweep_.empty() ? Step{ nextFine(), true } : Step{ sweep_.front(), false };
		framesLeft_ = (step_.fine ? frames : 1) + tuning_.framesAfterMove;

		/* If one round has not settled it, the lens is given time to come to rest. */
		if (fineSteps_ > kStepsInARound)
			framesLeft_ = std::max(framesLeft_, 2U);
		if (!sweep_.empty())
			sweep_.pop_front();
	}

	framesLeft_--;
	return step_;
}

void FocusScan::add(const FocusCurve::Sample &sample, double pixels)
{
	if (result_)
		return;

	if (sample.position.variance < kMaxSmear)
		curve_.add(sample, pixels);
	framesAfterSweep_ += sample.afterSweep;

	const std::optional<CurvePoint> peak = clearPeak();
	rising_ = !peak || std::abs(peak->position - sample.position.dioptres) < tuning_.step / 4;
	if (!peak) {
		if (sample.afterSweep)
			result_ = Result{};
		return;
	}

	if (request_.goodEnough && peak->value > *request_.goodEnough && passed(*peak))
		sweep_.clear();

	/* Small shifts of the centre would only blur the fine samples into one another. */
	if (!fineSteps_ || std::abs(peak->position - centre_) > tuning_.fineStep / 2)
		centre_ = request_.range.clamp(peak->position);

	if (sample.afterSweep)
		conclude(*peak);
}

void FocusScan::conclude(const CurvePoint &peak)
{
	const double reach = tuning_.fineStep;
	const std::vector<CurvePoint> all = curve_.points();
	const std::vector<CurvePoint> fine = curve_.points(true);

	const auto flanked = [&](double side) {
		return std::any_of(all.begin(), all.end(), [&](const CurvePoint &point) {
			const double away = (point.position - peak.position) * side;
			return away > 0.4 * reach && (away < 1.5 * reach || point.value > kMinFlankShare * peak.value);
		});
	};
	const std::size_t repeats = std::count_if(fine.begin(), fine.end(), [&](const CurvePoint &point) {
		return std::abs(point.position - peak.position) < 1.5 * reach &&
		       point.value > kMinRepeatedShare * peak.value;
	});

	/* A broad hill hides its top in the noise, however high it is. */
	double drop = 0.0;
	for (const CurvePoint &point : all) {
		if (std::abs(point.position - peak.position) < 3 * reach)
			drop = std::max(drop, peak.value - point.value);
	}

	const std::size_t doubts = std::count_if(kClearness.begin(), kClearness.end(), [&](double clearness) {
		return drop < clearness * curve_.uncertainty();
	});

	const bool sawFarLimit = std::any_of(all.begin(), all.end(), [&](const CurvePoint &point) {
		return point.position + std::sqrt(point.smear) < request_.limits.far + 0.3 * reach;
	});

	/* Nothing lies beyond infinity, but a peak at the near limit may be the foot of one beyond it. */
	const bool bracketed =
		(flanked(-1) || (peak.position < request_.limits.far + reach && sawFarLimit)) && flanked(1);
	const bool inRange = std::abs(request_.range.clamp(peak.position) - peak.position) < 0.6 * reach;
	const bool exhausted = framesAfterSweep_ >= kMaxFineSteps * (1 + tuning_.framesAfterMove);

	if (bracketed && inRange && !curve_.restsOnAmbiguous() && repeats > (exhausted ? 1 : 3 * doubts))
		result_ = Result{ true, peak };
	else if (exhausted)
		result_ = Result{ false, peak };
}

} /* namespace acamera::core */
