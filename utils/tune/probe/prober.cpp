/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Measure a sensor, and compare it with its helper
 */

#include "tune/probe/prober.h"

#include <iomanip>
#include <map>
#include <numeric>
#include <sstream>

#include "tune/calibration/least_squares.h"
#include "tune/files.h"

namespace acamera::tune::probe {

namespace {

using calibration::LeastSquares;
using libcamera::Orientation;

constexpr double kTolerance = 0.02;
constexpr double kMinSignal = 0.01;
constexpr double kWorkingLevel = 0.5;
constexpr unsigned int kMaxBadFrames = 8;

/* Between gains this close, a straight line is within half a percent of any usual law. */
constexpr double kMaxGainRatio = 1.18;
constexpr std::size_t kMaxGainPoints = 80;

/* A control changes at this request, with room for any delay on both sides. */
constexpr unsigned int kChangeAt = 6;
constexpr unsigned int kFramesAfterChange = 10;

std::string text(double number, int digits = 3)
{
	return (std::ostringstream() << rounded(number, digits)).str();
}

std::string percent(double share)
{
	return text(std::round(1000 * share) / 10) + " %";
}

class Prober
{
public:
	Prober(RawCamera &camera, std::ostream &report) : camera_(camera), helper_(camera.helper()), report_(report)
	{
		findings_.file = helper_.file;
		findings_.file.delays = helper_.delays;
		base_.gainCode = camera.minGainCode();
	}

	Findings run()
	{
		checkFrames();
		measureExposure();
		measureGain();
		measureOtherGains();
		measureDelays();
		checkBlackLevel();
		checkOrders();

		return findings_;
	}

private:
	bool say(const std::string &subject, const std::string &measured, bool agrees = true,
		 const std::string &expected = {})
	{
		report_ << std::left << std::setw(24) << subject << measured
			<< (agrees ? "" : "; DISAGREES: " + expected) << std::endl;
		findings_.disagreements += !agrees;
		return agrees;
	}

	void sayCount(const std::string &subject, int measured, int &stated)
	{
		say(subject, std::to_string(measured), measured == stated, "the helper says " + std::to_string(stated));
		stated = measured;
	}

	/* Settings that a stream starts with act on all of it, whatever the delays are. */
	Reading steady(const Setting &setting) { return camera_.take(std::vector(badFrames_ + 2, setting)).back(); }

	Reading::Levels channels(const Reading &reading) const
	{
		Reading::Levels mean{};
		for (const unsigned int cell : cells_) {
			for (std::size_t channel = 0; channel < mean.size(); channel++)
				mean[channel] += reading.cells[cell][channel] / cells_.size();
		}

		return mean;
	}

	double level(const Reading &reading) const
	{
		const Reading::Levels mean = channels(reading);
		return std::accumulate(mean.begin(), mean.end(), 0.0) / mean.size();
	}

	void chooseExposure()
	{
		for (base_.microseconds = 0.9 * camera_.usualFrameUs();; base_.microseconds /= 2) {
			const Reading reading = steady(base_);

			cells_.clear();
			for (unsigned int cell = 0; cell < Reading::kCells; cell++) {
				if (!reading.clipped[cell] && std::ranges::max(reading.cells[cell]) < kWorkingLevel)
					cells_.push_back(cell);
			}

			if (cells_.size() > Reading::kCells / 2)
				return;
			if (base_.microseconds < 32 * camera_.minMicroseconds())
				throw Error(camera_.model(), "the picture is too bright at any exposure: dim the "
							     "light, or exposure does not act");
		}
	}

	void checkFrames()
	{
		badFrames_ = kMaxBadFrames;
		chooseExposure();

		const std::vector<Reading> frames = camera_.take(std::vector(kMaxBadFrames + 8, base_));
		const Reading &first = frames[kMaxBadFrames];
		const Reading &last = frames.back();
		const double factor = (last.startUs - first.startUs) / (last.sequence - first.sequence) / last.frameUs;

		say("frames", camera_.model() + " sends " + text(1e6 / (factor * last.frameUs), 4) + " a second, of " +
				      std::to_string(camera_.bitDepth()) + " bits");

		double &stated = findings_.file.traits.exposure.lineTimeFactor;
		if (!say("line time", text(factor) + " times the driver's", std::abs(factor / stated - 1) < 0.005,
			 "the helper says " + text(stated)))
			stated = rounded(factor);

		const auto differs = [&](const Reading &frame) {
			return std::abs(level(frame) / level(last) - 1) > kTolerance;
		};
		if (std::any_of(frames.begin() + kMaxBadFrames, frames.end(), differs))
			throw Error(camera_.model(),
				    "the picture is not steady: hold the camera still, in light that does not flicker");

		const auto lastBad = std::find_if(frames.rbegin(), frames.rend(), differs);
		badFrames_ = lastBad == frames.rend() ? 0 : lastBad->sequence + 1;

		/* A frame can be bad in ways that its mean does not show, so a helper may well say more. */
		int &dropped = findings_.file.badFirstFrames;
		if (!say("bad first frames", std::to_string(badFrames_), static_cast<int>(badFrames_) <= dropped,
			 "the helper says " + std::to_string(dropped)))
			dropped = badFrames_;
		badFrames_ = dropped;
	}

	/* Each cell's channels rise along lines of their own, which all meet at black, at a true exposure of 0. */
	void measureExposure()
	{
		std::vector<Reading> series;
		for (const double share : { 0.04, 0.1, 0.25, 0.5, 0.75, 1.0 })
			series.push_back(steady({ share * base_.microseconds, base_.gainCode }));

		const auto lineOf = [&](const auto &value) {
			LeastSquares fit(2);
			for (const Reading &reading : series)
				fit.add({ 1, reading.microseconds }, value(reading));
			return fit.solve();
		};

		const std::vector<double> line = lineOf([&](const Reading &reading) { return level(reading); });
		slope_ = line[1];
		if (slope_ * base_.microseconds < kMinSignal)
			throw Error(camera_.model(),
				    "the picture hardly changes with exposure: add light, or exposure does not act");

		LeastSquares meeting(2);
		double variance = 0.0;
		for (const unsigned int cell : cells_) {
			for (std::size_t channel = 0; channel < 4; channel++) {
				const std::vector<double> own =
					lineOf([&](const Reading &reading) { return reading.cells[cell][channel]; });

				meeting.add({ 1, own[1] }, own[0]);
				variance += std::pow(own[1] / slope_ - 1, 2) / (4 * cells_.size());
			}
		}

		double worst = 0.0;
		for (const Reading &reading : series)
			worst = std::max(worst, std::abs(level(reading) - line[0] - slope_ * reading.microseconds) /
							(slope_ * base_.microseconds));
		say("exposure", "linear within " + percent(worst), worst < kTolerance, "it should be proportional");

		/* Lines that all rise alike have no point to meet in. */
		const double lineUs = camera_.lineMicroseconds();
		double &stated = findings_.file.traits.exposure.offsetLines;
		offsetUs_ = variance > 0.01 ? meeting.solve()[1] : stated * lineUs;
		black_ = line[0] - slope_ * offsetUs_;

		if (variance <= 0.01)
			say("exposure offset", "cannot be told in so even a scene");
		else if (!say("exposure offset", text(std::round(10 * offsetUs_ / lineUs) / 10 + 0.0) + " lines",
			      std::abs(offsetUs_ - stated * lineUs) < std::max(lineUs, 0.003 * base_.microseconds),
			      "the helper says " + text(stated)))
			stated = std::max(rounded(offsetUs_ / lineUs, 2), -0.99);
	}

	/* Over the least gain. The time is cut until the frame is no brighter than those that exposure was measured on.
	 */
	double gainOf(Setting setting, double expected)
	{
		for (unsigned int attempt = 0;; attempt++) {
			setting.microseconds = base_.microseconds / expected;

			const Reading reading = steady(setting);
			const double signal = (level(reading) - black_) / slope_;
			const double gain = signal / (reading.microseconds + offsetUs_);

			if (signal < 1.5 * base_.microseconds &&
			    std::ranges::none_of(cells_, [&](unsigned int cell) { return reading.clipped[cell]; }))
				return gain;
			if (attempt == 8 || setting.microseconds < camera_.minMicroseconds())
				throw Error(camera_.model(), "the picture clips at gain code " +
								     std::to_string(setting.gainCode) +
								     ": dim the light");

			expected = std::max(gain, 2 * expected);
		}
	}

	void measureGain()
	{
		const int32_t minCode = camera_.minGainCode();
		const int32_t step = helper_.traits.gainCodeStep;
		std::map<int32_t, double> gains{ { minCode, 1.0 } };
		gains[camera_.maxGainCode()] = gainOf({ 0, camera_.maxGainCode() }, 4);

		/* A few points more than the steps call for show a law that turns back. */
		for (auto low = gains.begin(); std::next(low) != gains.end() && gains.size() < kMaxGainPoints;) {
			const auto high = std::next(low);
			const int32_t middle = low->first + (high->first - low->first) / step / 2 * step;
			const bool far = std::abs(std::log(high->second / low->second)) > std::log(kMaxGainRatio) ||
					 high->first - low->first > (camera_.maxGainCode() - minCode) / 4;

			if (far && middle > low->first)
				gains[middle] = gainOf({ 0, middle }, std::max({ low->second, high->second, 1.0 }));
			else
				++low;
		}

		doubledCode_ = std::ranges::min_element(gains, {}, [](const auto &point) {
				       return std::abs(std::log(point.second / 2));
			       })->first;
		checkGains(gains);
	}

	void checkGains(const std::map<int32_t, double> &gains)
	{
		const double scale = helper_.gain ? helper_.gain(gains.begin()->first) : 1.0;
		const auto error = [&](const auto &point) {
			return helper_.gain ? std::abs(scale * point.second / helper_.gain(point.first) - 1) : 0.0;
		};
		const auto &worst = *std::ranges::max_element(gains, {}, error);

		const std::string range = text(scale) + " to " + text(scale * gains.rbegin()->second) + " over " +
					  std::to_string(gains.size()) + " codes";
		if (gains.size() == 1)
			return (void)say("analogue gain", "fixed");
		if (gains.rbegin()->second < 1 + kTolerance)
			return (void)say("analogue gain", range, false, "it does not rise with its code");

		if (!helper_.gain)
			say("analogue gain", range, false, "the helper has no gain law");
		else if (error(worst) < kTolerance)
			return (void)say("analogue gain",
					 range + ", within " + percent(error(worst)) + " of the helper's law");
		else
			say("analogue gain",
			    range + ", and " + text(scale * worst.second) + " at code " + std::to_string(worst.first),
			    false, "the helper says " + text(helper_.gain(worst.first)));

		sensors::GainLaw &law = findings_.file.gain.emplace();
		law.kind = sensors::GainLaw::Kind::Table;
		law.table.points.clear();
		for (const auto &[code, gain] : gains)
			law.table.points.push_back({ static_cast<double>(code),
						     rounded((scale >= 1 && scale < 16 ? scale : 1.0) * gain) });
	}

	void measureOtherGains()
	{
		const double digital = gainOf({ .gainCode = base_.gainCode, .digitalGain = 2 }, 2);
		if (std::abs(digital - 1) < kTolerance)
			say("digital gain", "none");
		else
			say("digital gain", text(digital) + " when asked for 2", std::abs(digital / 2 - 1) < kTolerance,
			    "check digital_gain_unity_code");

		std::optional<sensors::ConversionGain> &conversion = findings_.file.traits.conversionGain;
		if (conversion && !camera_.hasConversionGain()) {
			say("conversion gain", "the driver has no such control", false,
			    "the helper names '" + conversion->control + "'");
			conversion.reset();
		} else if (conversion) {
			const double ratio = gainOf({ 0, base_.gainCode, true }, conversion->ratio);
			if (!say("conversion gain", text(ratio),
				 std::abs(ratio / conversion->ratio - 1) < kTolerance / 2,
				 "the helper says " + text(conversion->ratio)))
				conversion->ratio = rounded(ratio);
		}
	}

	/* `value` of a frame may look at the one after it. */
	template<typename Value>
	void measureDelay(const std::string &subject, const Setting &before, const Setting &after, const Value &value,
			  int &stated)
	{
		const unsigned int change = badFrames_ + kChangeAt;
		std::vector settings(change, before);
		settings.resize(change + kFramesAfterChange, after);

		const std::vector<Reading> frames = camera_.take(settings);
		const double from = value(&frames[badFrames_]);
		const double to = value(&frames[frames.size() - 2]);

		if (std::abs(to / from - 1) < kTolerance)
			return (void)say(subject, "nothing changes while streaming", false, "the control should act");

		const auto first =
			std::find_if(frames.begin() + badFrames_, frames.end() - 2, [&](const Reading &frame) {
				return std::abs(value(&frame) - to) < std::abs(value(&frame) - from);
			});
		sayCount(subject,
			 RawCamera::kAssumedDelay + static_cast<int>(first->sequence - frames[change].sequence),
			 stated);
	}

	void measureDelays()
	{
		const auto signal = [&](const Reading *frame) { return level(*frame) - black_; };
		const auto duration = [](const Reading *frame) {
			return (frame[1].startUs - frame->startUs) / (frame[1].sequence - frame->sequence);
		};

		sensors::Delays &delays = *findings_.file.delays;
		const Setting dim{ base_.microseconds / 2, base_.gainCode };
		const Setting dimmer{ base_.microseconds / 4, base_.gainCode };

		measureDelay("exposure delay", dim, base_, signal, delays.exposure);
		if (doubledCode_ != base_.gainCode)
			measureDelay("gain delay", dim, { dim.microseconds, doubledCode_ }, signal, delays.gain);
		measureDelay("blanking delay", dim,
			     { dim.microseconds, dim.gainCode, false, 1, 1.1 * camera_.usualFrameUs() }, duration,
			     delays.blanking);
		if (std::optional<sensors::ConversionGain> &conversion = findings_.file.traits.conversionGain)
			measureDelay("conversion gain delay", dimmer, { dimmer.microseconds, dimmer.gainCode, true },
				     signal, conversion->delay);
	}

	void checkBlackLevel()
	{
		constexpr double kSixteenBits = 1 << 16;

		const double perCode = kSixteenBits / (1 << camera_.bitDepth());
		const double measured = black_ * kSixteenBits;

		if (!say("black level", text(measured / perCode, 4) + ", which is " + text(measured, 4) + " of 16 bits",
			 std::abs(measured - helper_.blackLevel) < std::max(perCode, 64.0),
			 "the helper says " + text(helper_.blackLevel, 5)))
			findings_.file.blackLevel =
				std::max<int>(std::lround(std::round(measured / perCode) * perCode), 0);
	}

	/* Two greens are alike in any scene, and a flip cannot change its colour. */
	void checkOrders()
	{
		constexpr std::pair<Orientation, const char *> kFlips[] = { { Orientation::Rotate0, "upright" },
									    { Orientation::Rotate0Mirror, "mirrored" },
									    { Orientation::Rotate180Mirror, "flipped" },
									    { Orientation::Rotate180, "turned" } };
		constexpr double kMinTellingTint = 0.04;

		cells_.resize(Reading::kCells);
		std::iota(cells_.begin(), cells_.end(), 0);
		std::optional<double> usualTint;

		for (const auto &[orientation, name] : kFlips) {
			const std::string subject = std::string("Bayer order, ") + name;
			const std::optional<std::string> format = camera_.configure(orientation);
			if (!format) {
				say(subject, "the driver cannot do that");
				continue;
			}

			const Reading::Levels mean = channels(steady({ base_.microseconds / 2, base_.gainCode }));
			const double greens = std::log((mean[1] - black_) / (mean[2] - black_));
			const double tint = std::log((mean[0] - black_) / (mean[3] - black_));

			if (std::abs(greens) > kMinTellingTint && std::abs(greens) > std::abs(tint))
				say(subject, "the greens are on the other diagonal", false,
				    "the driver says " + *format);
			else if (std::abs(tint) < kMinTellingTint)
				say(subject, *format + " fits, but this scene cannot tell red from blue");
			else if (usualTint && *usualTint * tint < 0)
				say(subject, "red and blue have changed places", false, "the driver says " + *format);
			else
				say(subject, *format + " fits, if the scene is more " +
						     (tint > 0 ? "red than blue" : "blue than red"));

			if (!usualTint && std::abs(greens) <= kMinTellingTint && std::abs(tint) >= kMinTellingTint)
				usualTint = tint;
		}
	}

	RawCamera &camera_;
	const sensors::SensorHelper &helper_;
	std::ostream &report_;
	Findings findings_;

	Setting base_; /* The brightest that is used, at the least gain. */
	std::vector<unsigned int> cells_; /* Those that it leaves well short of white. */
	unsigned int badFrames_ = 0;
	int32_t doubledCode_ = 0;

	/* The mean level is black_ + slope_ x (microseconds + offsetUs_) x gain. */
	double black_ = 0.0;
	double slope_ = 0.0;
	double offsetUs_ = 0.0;
};

} /* namespace */

Findings probeSensor(RawCamera &camera, std::ostream &report)
{
	return Prober(camera, report).run();
}

} /* namespace acamera::tune::probe */
