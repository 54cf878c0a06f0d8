/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A sensor mode in physical units
 */

#include "ipa/algorithms/sensor.h"

#include <algorithm>
#include <cmath>

#include <libcamera/ipa/acamera_ipa_interface.h>

namespace libcamera::ipa::acamera {

namespace {

/* Keeps a value that is already on a step from falling to the one below. */
constexpr double kRoundingSlack = 1e-6;

constexpr int64_t kMaxGainSteps = 1 << 15;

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

Sensor::Sensor(const SensorMode &mode, const GainLaw &law)
	: geometry_{ mode.size, mode.ispWidth, mode.activeArea, mode.analogCrop, mode.hflip, mode.vflip },
	  lineTime_(static_cast<double>(mode.lineLength) / mode.pixelRate),
	  minFrameLines_(mode.size.height + mode.minVblank),
	  maxFrameLines_(mode.size.height + std::max(mode.minVblank, mode.maxVblank)),
	  minExposureLines_(std::max(mode.minExposureLines, 1)),
	  marginLines_(std::min(mode.exposureMarginLines, minFrameLines_ - minExposureLines_)),
	  unityDigitalCode_(mode.unityDigitalGainCode), maxDigitalCode_(mode.maxDigitalGainCode)
{
	/* Drivers that lack the selection API tell nothing of their crop. */
	if (geometry_.activeArea.isNull() || geometry_.analogCrop.isNull()) {
		geometry_.activeArea = mode.size;
		geometry_.analogCrop = Rectangle(mode.size);
	}

	tabulateGains(mode, law);
}

/*
 * A table needs no inverse of the law, and drops the codes at which the law stops
 * making sense. With no law, a range that starts above 0 is taken as proportional,
 * as it mostly is; any other is left alone, and the ISP supplies the gain.
 */
void Sensor::tabulateGains(const SensorMode &mode, const GainLaw &law)
{
	const int64_t stride = (int64_t{ mode.maxGainCode } - mode.minGainCode) / kMaxGainSteps + 1;

	for (int64_t code = mode.minGainCode; code <= mode.maxGainCode; code += stride) {
		if (!law && mode.minGainCode <= 0)
			break;

		const double gain = law ? law(code) : static_cast<double>(code) / mode.minGainCode;
		if (std::isfinite(gain) && gain >= 1 - kRoundingSlack &&
		    (gains_.empty() || gain > gains_.back().gain))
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
	return nearestFrameDuration(frameDuration) - marginLines_ * lineTime_;
}

Seconds Sensor::shortestFrameFor(Seconds time) const
{
	return nearestFrameDuration(nearestTime(time) + marginLines_ * lineTime_);
}

double Sensor::maxDigitalGain() const
{
	return unityDigitalCode_ > 0 ? std::max(1.0, double(maxDigitalCode_) / unityDigitalCode_) : 1.0;
}

Seconds Sensor::nearestFrameDuration(Seconds duration) const
{
	return std::clamp<double>(std::round(duration / lineTime_), minFrameLines_, maxFrameLines_) * lineTime_;
}

Seconds Sensor::nearestTime(Seconds time) const
{
	return std::max<double>(std::round(time / lineTime_), minExposureLines_) * lineTime_;
}

Seconds Sensor::floorTime(Seconds time) const
{
	return std::max<double>(std::floor(time / lineTime_ + kRoundingSlack), minExposureLines_) * lineTime_;
}

const Sensor::GainStep &Sensor::floorStep(double gain) const
{
	const auto above = std::upper_bound(gains_.begin() + 1, gains_.end(), gain * (1 + kRoundingSlack),
					    [](double value, const GainStep &s) { return value < s.gain; });
	return *(above - 1);
}

double Sensor::floorGain(double gain) const
{
	return floorStep(gain).gain;
}

double Sensor::nearestGain(double gain) const
{
	const GainStep &below = floorStep(gain);
	if (&below == &gains_.back())
		return below.gain;

	const GainStep &above = *(&below + 1);
	return gain - below.gain < above.gain - gain ? below.gain : above.gain;
}

double Sensor::floorDigitalGain(double gain) const
{
	if (unityDigitalCode_ <= 0)
		return 1.0;

	return std::floor(std::clamp(gain, 1.0, maxDigitalGain()) * unityDigitalCode_ + kRoundingSlack) /
	       unityDigitalCode_;
}

SensorSettings Sensor::encode(const Exposure &exposure) const
{
	SensorSettings settings;

	settings.exposureLines = std::lround(exposure.time / lineTime_);
	settings.gainCode = floorStep(exposure.analogueGain).code;
	settings.digitalGainCode = std::lround(exposure.sensorDigitalGain * unityDigitalCode_);
	settings.vblankLines = std::lround(exposure.frameDuration / lineTime_) - geometry_.size.height;

	return settings;
}

Exposure Sensor::decode(const SensorSettings &settings) const
{
	const auto above = std::upper_bound(gains_.begin() + 1, gains_.end(), settings.gainCode,
					    [](int32_t code, const GainStep &s) { return code < s.code; });
	const bool digital = unityDigitalCode_ > 0 && settings.digitalGainCode > 0;

	return {
		.time = std::max(settings.exposureLines, 1) * lineTime_,
		.analogueGain = (above - 1)->gain,
		.sensorDigitalGain = digital ? double(settings.digitalGainCode) / unityDigitalCode_ : 1.0,
		.frameDuration = (double(geometry_.size.height) + settings.vblankLines) * lineTime_,
	};
}

} /* namespace libcamera::ipa::acamera */
