/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A sensor mode in physical units
 */

#include "ipa/core/common/sensor.h"

#include <algorithm>
#include <cmath>

namespace acamera::core {

namespace {

/* Keeps a value that is already on a step from falling to the one below. */
constexpr double kRoundingSlack = 1e-6;

constexpr int64_t kMaxGainSteps = 1 << 15;

int32_t alignUp(int32_t value, int32_t step)
{
	return (value + step - 1) / step * step;
}

SensorMode modeOfSize(Size size)
{
	return { .size = size,
		 .activeArea = {},
		 .analogCrop = {},
		 .ispWidth = size.width,
		 .pixelRate = 1,
		 .lineLength = 1 };
}

} /* namespace */

Geometry::Position Geometry::onActiveArea(Position inIsp) const
{
	const double x = std::min(inIsp.x * ispWidth / size.width, 1.0);
	const double y = inIsp.y;

	return { (analogCrop.x + (hflip ? 1 - x : x) * analogCrop.width) / activeArea.width,
		 (analogCrop.y + (vflip ? 1 - y : y) * analogCrop.height) / activeArea.height };
}

Geometry::Position Geometry::inIsp(Position onActiveArea) const
{
	const double x = (onActiveArea.x * activeArea.width - analogCrop.x) / analogCrop.width;
	const double y = (onActiveArea.y * activeArea.height - analogCrop.y) / analogCrop.height;

	return { (hflip ? 1 - x : x) * size.width / ispWidth, vflip ? 1 - y : y };
}

Sensor::Sensor(const SensorMode &mode, const GainLaw &law, const sensors::Traits &traits)
	: traits_(traits),
	  geometry_{ mode.size, mode.ispWidth, mode.activeArea, mode.analogCrop, mode.hflip, mode.vflip },
	  lineTime_(traits.exposure.lineTimeFactor * mode.lineLength / mode.pixelRate),
	  minFrameLines_(mode.size.height + mode.minVblank),
	  maxFrameLines_(mode.size.height + std::max(mode.minVblank, mode.maxVblank)),
	  minExposureLines_(
		  alignUp(std::max({ mode.minExposureLines, traits.exposure.minLines, 1 }), traits.exposure.stepLines)),
	  marginLines_(std::min(std::max(mode.exposureMarginLines, traits.exposure.marginLines),
				minFrameLines_ - minExposureLines_)),
	  unityDigitalCode_(mode.maxDigitalGainCode && traits.unityDigitalCode
				    ? std::min(traits.unityDigitalCode, mode.maxDigitalGainCode)
				    : mode.unityDigitalGainCode),
	  maxDigitalCode_(mode.maxDigitalGainCode)
{
	/* Drivers that lack the selection API tell nothing of their crop. */
	if (geometry_.activeArea == Size{} || geometry_.analogCrop.size() == Size{}) {
		geometry_.activeArea = mode.size;
		geometry_.analogCrop = { 0, 0, mode.size.width, mode.size.height };
	}

	tabulateGains(mode, law);
}

Sensor::Sensor(Size size) : Sensor(modeOfSize(size), {})
{
}

/*
 * A table needs no inverse of the law, and drops the codes at which the law stops
 * making sense. With no law, a range that starts above 0 is taken as proportional,
 * as it mostly is; any other is left alone, and the ISP supplies the gain.
 */
void Sensor::tabulateGains(const SensorMode &mode, const GainLaw &law)
{
	const int64_t last = std::min(mode.maxGainCode, traits_.maxGainCode);
	const int64_t stride =
		((last - mode.minGainCode) / traits_.gainCodeStep / kMaxGainSteps + 1) * traits_.gainCodeStep;

	for (int64_t code = mode.minGainCode; code <= last; code += stride) {
		if (!law && mode.minGainCode <= 0)
			break;

		const double gain = law ? law(code) : static_cast<double>(code) / mode.minGainCode;
		if (std::isfinite(gain) && gain >= 1 - kRoundingSlack && (gains_.empty() || gain > gains_.back().gain))
			gains_.push_back({ gain, static_cast<int32_t>(code) });
	}

	if (gains_.empty())
		gains_.push_back({ 1.0, mode.minGainCode });
}

FrameLimits Sensor::frameLimits() const
{
	return { minFrameLines_ * lineTime_, maxFrameLines_ * lineTime_ };
}

Seconds Sensor::maxTime(Seconds frameDuration) const
{
	const double lines = std::round(nearestFrameDuration(frameDuration) / lineTime_) - marginLines_;

	return timeOf(lines - std::fmod(lines, traits_.exposure.stepLines));
}

Seconds Sensor::shortestFrameFor(Seconds time) const
{
	return nearestFrameDuration((nearestLines(time) + marginLines_) * lineTime_);
}

double Sensor::maxDigitalGain() const
{
	return unityDigitalCode_ > 0 ? std::max(1.0, double(maxDigitalCode_) / unityDigitalCode_) : 1.0;
}

Seconds Sensor::nearestFrameDuration(Seconds duration) const
{
	return std::clamp<double>(std::round(duration / lineTime_), minFrameLines_, maxFrameLines_) * lineTime_;
}

double Sensor::nearestLines(Seconds time) const
{
	return std::max<double>(std::round(stepsOf(time)) * traits_.exposure.stepLines, minExposureLines_);
}

Seconds Sensor::nearestTime(Seconds time) const
{
	return timeOf(nearestLines(time));
}

Seconds Sensor::floorTime(Seconds time) const
{
	return timeOf(std::max<double>(std::floor(stepsOf(time) + kRoundingSlack) * traits_.exposure.stepLines,
				       minExposureLines_));
}

const Sensor::GainStep &Sensor::floorStep(double gain) const
{
	const auto above = std::upper_bound(gains_.begin() + 1, gains_.end(), gain * (1 + kRoundingSlack),
					    [](double value, const GainStep &s) { return value < s.gain; });
	return *(above - 1);
}

bool Sensor::convertsHigh(double gain, bool wasHigh) const
{
	const std::optional<sensors::ConversionGain> &conversion = traits_.conversionGain;
	if (!conversion)
		return false;

	const double threshold =
		std::min(wasHigh ? conversion->lowBelowGain : conversion->highFromGain, gains_.back().gain);

	return gain * (1 + kRoundingSlack) >= std::max(threshold, minGain() * conversion->ratio);
}

double Sensor::floorGain(double gain, bool highConversion) const
{
	const double ratio = conversionRatio(highConversion);

	return floorStep(gain / ratio).gain * ratio;
}

double Sensor::nearestGain(double gain) const
{
	const double ratio = conversionRatio(convertsHigh(gain));
	const GainStep &below = floorStep(gain / ratio);
	const GainStep &above = &below == &gains_.back() ? below : *(&below + 1);

	return ratio * (2 * gain / ratio < below.gain + above.gain ? below.gain : above.gain);
}

/* A gain under 1 would keep a channel from reaching white, and so is left to the ISP. */
Chroma Sensor::floorBalance(Chroma gains) const
{
	if (!traits_.whiteBalance)
		return {};

	const auto floor = [&balance = *traits_.whiteBalance](double gain) {
		return std::floor(std::clamp(gain, 1.0, balance.maxGain) * balance.unityCode) / balance.unityCode;
	};

	return { floor(gains.red), floor(gains.blue) };
}

double Sensor::floorDigitalGain(double gain) const
{
	if (unityDigitalCode_ <= 0)
		return 1.0;

	return std::floor(std::clamp(gain, 1.0, maxDigitalGain()) * unityDigitalCode_ + kRoundingSlack) /
	       unityDigitalCode_;
}

SensorCodes Sensor::encode(const Exposure &exposure, Chroma balance) const
{
	SensorCodes settings;

	settings.exposureLines = std::lround(nearestLines(exposure.time));
	settings.gainCode = floorStep(exposure.analogueGain / conversionRatio(exposure.highConversion)).code;
	settings.conversionGainCode = exposure.highConversion;
	settings.digitalGainCode = std::lround(exposure.sensorDigitalGain * unityDigitalCode_);
	settings.vblankLines = std::lround(exposure.frameDuration / lineTime_) - geometry_.size.height;

	if (traits_.whiteBalance) {
		settings.redCode = std::lround(balance.red * traits_.whiteBalance->unityCode);
		settings.blueCode = std::lround(balance.blue * traits_.whiteBalance->unityCode);
	}

	return settings;
}

Exposure Sensor::decode(const SensorCodes &settings) const
{
	const auto above = std::upper_bound(gains_.begin() + 1, gains_.end(), settings.gainCode,
					    [](int32_t code, const GainStep &s) { return code < s.code; });
	const bool digital = unityDigitalCode_ > 0 && settings.digitalGainCode > 0;

	return {
		.time = timeOf(std::max(settings.exposureLines, 1)),
		.analogueGain = (above - 1)->gain * conversionRatio(settings.conversionGainCode),
		.sensorDigitalGain = digital ? double(settings.digitalGainCode) / unityDigitalCode_ : 1.0,
		.frameDuration = (double(geometry_.size.height) + settings.vblankLines) * lineTime_,
		.highConversion = settings.conversionGainCode != 0,
	};
}

Chroma Sensor::decodeBalance(const SensorCodes &settings) const
{
	if (!traits_.whiteBalance || settings.redCode <= 0 || settings.blueCode <= 0)
		return {};

	const double unity = traits_.whiteBalance->unityCode;
	return { settings.redCode / unity, settings.blueCode / unity };
}

} /* namespace acamera::core */
