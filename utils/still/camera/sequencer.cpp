/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Which of one camera's frames make a shot
 */

#include "still/camera/sequencer.h"

#include <algorithm>
#include <cmath>

#include <libcamera/control_ids.h>

#include "still/camera/conversion.h"

namespace acamera::still {

namespace controls = libcamera::controls;

using libcamera::ControlList;
using std::chrono::microseconds;

namespace {

constexpr unsigned int kSettledFrames = 2;

/* A frame that is lost on its way can leave a request with its neighbour's exposure. */
constexpr unsigned int kMaxTries = 3;
constexpr double kTimeTolerance = 0.01;
constexpr double kGainTolerance = 0.05;

constexpr unsigned int kMaxIncompleteFrames = 30;
constexpr unsigned int kNeededMetadata[] = {
	controls::EXPOSURE_TIME,  controls::ANALOGUE_GAIN, controls::DIGITAL_GAIN,
	controls::FRAME_DURATION, controls::COLOUR_GAINS,  controls::COLOUR_CORRECTION_MATRIX,
};

constexpr double kTolerableClipping = 0.005;
constexpr std::chrono::milliseconds kLongestSpareStep{ 600 };

/* As words for a message. What a camera does not report, it does not have. */
std::string unsettled(const ControlList &metadata)
{
	const int32_t focus = metadata.get(controls::AfState).value_or(controls::AfStateFocused);
	std::string words;

	if (metadata.get(controls::AeState).value_or(controls::AeStateConverged) != controls::AeStateConverged)
		words += ", exposure";
	if (!metadata.get(controls::AwbLocked).value_or(true))
		words += ", white balance";
	if (focus != controls::AfStateFocused && focus != controls::AfStateFailed)
		words += ", focus";

	return words.erase(0, 2);
}

template<typename T>
std::pair<double, double> rangeOf(const FrameSource &source, const libcamera::Control<T> &control,
				  std::pair<double, double> otherwise = {})
{
	const auto found = source.controls().find(control.id());
	if (found == source.controls().end())
		return otherwise;

	return { found->second.min().template get<T>(), found->second.max().template get<T>() };
}

std::string exposureText(microseconds time, double gain)
{
	return std::to_string(time.count()) + " us at a gain of " + toString(gain, 2);
}

} /* namespace */

Sequencer::Sequencer(const CaptureConfig &config, FrameSource &source, std::string name, Outlet outlet)
	: config_(config), source_(source), name_(std::move(name)), outlet_(std::move(outlet))
{
	if (config.brackets())
		checkBracket();
}

void Sequencer::checkBracket() const
{
	const auto [shortest, longest] = rangeOf(source_, controls::ExposureTime);
	const auto [minGain, maxAnalogue] = rangeOf(source_, controls::AnalogueGain);
	const double maxGain = maxAnalogue * rangeOf(source_, controls::DigitalGain, { 1, 1 }).second;

	if (!longest || !maxGain)
		throw Error(name_, "its exposure cannot be set, so it cannot bracket");

	for (const Step &step : config_.steps) {
		if (step.time && (step.time->count() < shortest || step.time->count() > longest))
			throw Error(name_, "it cannot expose for " + std::to_string(step.time->count()) +
						   " us; its range is " + toString(shortest, 0) + " to " +
						   toString(longest, 0));
		if (step.gain && (*step.gain < minGain || *step.gain > maxGain))
			throw Error(name_, "it has no gain of " + toString(*step.gain, 2) + "; its range is " +
						   toString(minGain, 2) + " to " + toString(maxGain, 2));
	}
}

Time Sequencer::longestFrame() const
{
	Time longest = frameDuration();
	for (const Wanted &wanted : wanted_)
		longest = std::max<Time>(longest, wanted.time);

	return longest;
}

void Sequencer::trigger(Time moment)
{
	state_ = State::Waiting;
	capture_ = {};
	capture_.trigger = moment;
	kept_ = 0;
}

/*
 * A busy camera leaves out of the metadata what it cannot vouch for. Such a frame
 * could be neither developed nor labelled truly. A camera that goes on leaving a
 * value out has stopped reporting it, and is no longer waited for.
 */
bool Sequencer::lacksMetadata(const Frame &frame)
{
	std::set<unsigned int> present;
	for (const unsigned int id : kNeededMetadata) {
		if (frame.metadata.contains(id))
			present.insert(id);
	}

	if (!std::ranges::includes(present, reported_) && ++incompleteFrames_ <= kMaxIncompleteFrames)
		return true;

	reported_ = std::move(present);
	incompleteFrames_ = 0;
	return false;
}

void Sequencer::handle(const Frame &frame)
{
	if (frame.good && lacksMetadata(frame)) {
		Frame lost;
		lost.step = frame.step;
		return handle(lost);
	}

	if (state_ == State::Waiting && frame.good && frame.start > capture_.trigger)
		begin(frame);

	if (state_ == State::Capturing && config_.brackets())
		collectBracket(frame);
	else if (state_ == State::Capturing && frame.good)
		collectRun(frame);

	if (!frame.good)
		return;

	latest_.start = frame.start;
	latest_.metadata = frame.metadata;

	if (config_.mode == Mode::Zsl) {
		ring_.push_back(frame);
		ring_.back().preview.reset();
		if (ring_.size() > config_.ring)
			ring_.pop_front();
	}

	if (state_ == State::Settling)
		settle(frame);
}

void Sequencer::settle(const Frame &frame)
{
	const std::string missing = unsettled(frame.metadata);
	const unsigned int ringFrames = config_.mode == Mode::Zsl ? config_.ring : 0;

	/* A rollback must find a settled frame too. */
	settlingSince_ = settlingSince_.value_or(frame.start);
	settledFrames_ = missing.empty() ? settledFrames_ + 1 : 0;

	const bool settled = settledFrames_ >= std::max(kSettledFrames, ringFrames);
	const bool timedOut = frame.start - *settlingSince_ >= config_.settleTimeout;

	/* The last frames of a bracket may still be on their way, and must not be taken for metered ones. */
	const bool manual = frame.metadata.get(controls::ExposureTimeMode) == controls::ExposureTimeModeManual;
	if ((!settled && !timedOut) || ring_.size() < ringFrames || manual)
		return;

	if (!missing.empty())
		remark(name_ + ": going on before these have settled: " + missing);
	else if (frame.metadata.get(controls::AfState) == controls::AfStateFailed)
		remark(name_ + ": it has found nothing to focus on");

	state_ = State::Ready;
}

/* `frame` is the first to have started after the trigger. */
void Sequencer::begin(const Frame &frame)
{
	state_ = State::Capturing;
	shotStart_ = frame.start;
	steps_ = config_.steps.size() - (needsSpareSteps(frame) ? 0 : config_.spareSteps);

	if (config_.mode == Mode::Zsl)
		rollBack();
	else if (config_.brackets())
		sendBracket();
}

bool Sequencer::needsSpareSteps(const Frame &metered) const
{
	return config_.spareSteps && metered.exposureTime() * config_.steps.back().factor <= kLongestSpareStep &&
	       clippedShare(metered.still) > kTolerableClipping;
}

/* Between two frames this takes the later, and beyond either end of the ring the frame at that end. */
void Sequencer::rollBack()
{
	const Time moment = capture_.trigger - config_.rollback;

	keep(*std::find_if(ring_.begin(), ring_.end() - 1, [&](const Frame &frame) { return frame.start >= moment; }),
	     0);
}

void Sequencer::sendBracket()
{
	const auto [shortest, longest] = rangeOf(source_, controls::ExposureTime);
	const double maxAnalogue = rangeOf(source_, controls::AnalogueGain).second;

	capture_.meteredUs = latest_.exposureTime().count() * latest_.gain();
	wanted_.clear();

	for (const Step &step : std::span(config_.steps).first(steps_)) {
		const double asked = step.time.value_or(latest_.exposureTime()).count() * step.factor;
		const double possible = std::clamp(asked, shortest, longest);
		if (possible != asked)
			remark(name_ + ": it cannot expose for " + toString(asked, 0) + " us, and takes " +
			       toString(possible, 0));

		const double analogue = step.gain ? std::min(*step.gain, maxAnalogue) : latest_.analogueGain();
		wanted_.push_back({ microseconds(std::llround(possible)), analogue,
				    step.gain.value_or(latest_.gain()) / analogue });
		sendStep(wanted_.size() - 1);
	}
}

void Sequencer::sendStep(unsigned int step)
{
	Wanted &wanted = wanted_[step];
	ControlList list(controls::controls);

	/* The default FrameDurationLimits let the frame stretch. */
	list.set(controls::ExposureTimeMode, controls::ExposureTimeModeManual);
	list.set(controls::AnalogueGainMode, controls::AnalogueGainModeManual);
	list.set(controls::ExposureTime, static_cast<int32_t>(wanted.time.count()));
	list.set(controls::AnalogueGain, static_cast<float>(wanted.analogueGain));
	list.set(controls::DigitalGain, static_cast<float>(wanted.digitalGain));
	list.set(controls::AwbEnable, false);
	list.set(controls::AfPause, controls::AfPauseImmediate);
	setDetail(config_.steps[step], list);

	wanted.tries++;
	source_.send(std::move(list), step);
}

void Sequencer::collectBracket(const Frame &frame)
{
	if (!frame.step)
		return;

	/* The shortest time is a few lines, and so more than the sensor's step. */
	const Wanted &wanted = wanted_[*frame.step];
	const double gain = wanted.analogueGain * wanted.digitalGain;
	const double slackUs =
		std::max(rangeOf(source_, controls::ExposureTime).first, kTimeTolerance * wanted.time.count());
	const bool right = frame.good && std::abs((frame.exposureTime() - wanted.time).count()) <= slackUs &&
			   std::abs(frame.gain() / gain - 1) <= kGainTolerance;

	if (!right && wanted.tries < kMaxTries)
		return sendStep(*frame.step);
	if (!frame.good)
		throw Error(name_, "it keeps losing a frame of the bracket");
	if (!right)
		remark(name_ + ": it gave " + exposureText(frame.exposureTime(), frame.gain()) + " when asked for " +
		       exposureText(wanted.time, gain));

	keep(frame, *frame.step);
}

/* Each frame is the nearest to its own moment, so that errors do not add up. */
void Sequencer::collectRun(const Frame &frame)
{
	const bool due = frame.start + frame.duration() / 2 >= shotStart_ + kept_ * config_.interval;

	if (!kept_ || (due && outlet_.hasRoom()))
		keep(frame, kept_);
}

void Sequencer::keep(const Frame &frame, unsigned int step)
{
	if (!kept_++)
		shotStart_ = frame.start;

	capture_.frames.push_back(frame.copy());
	capture_.frames.back().step = step;

	const bool last = kept_ == steps_;
	if (last || !config_.merges()) {
		outlet_.deliver(capture_);
		capture_.frames.clear();
	}

	if (last)
		finish();
}

void Sequencer::finish()
{
	/* Only a bracket has disturbed the algorithms. */
	state_ = config_.brackets() ? State::Settling : State::Ready;
	if (!config_.brackets())
		return;

	settlingSince_.reset();
	settledFrames_ = 0;

	ControlList list(controls::controls);
	list.set(controls::ExposureTimeMode, controls::ExposureTimeModeAuto);
	list.set(controls::AnalogueGainMode, controls::AnalogueGainModeAuto);
	list.set(controls::AwbEnable, true);
	list.set(controls::AfPause, controls::AfPauseResume);
	source_.send(std::move(list), {});
}

} /* namespace acamera::still */
