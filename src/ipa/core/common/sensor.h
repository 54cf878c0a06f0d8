/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A sensor mode in physical units
 */

#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "ipa/core/common/settings.h"
#include "sensor_traits.h"

namespace acamera::core {

/** \brief A sensor's mode, as its driver gives it */
struct SensorMode {
	Size size;
	Size activeArea;
	Rectangle analogCrop;
	unsigned int ispWidth = 0; /**< More than size.width when rows reach the ISP with padding on the right */
	bool hflip = false;
	bool vflip = false;

	uint64_t pixelRate = 0;
	uint32_t lineLength = 0;
	int32_t minVblank = 0;
	int32_t maxVblank = 0;
	int32_t minExposureLines = 0;
	int32_t exposureMarginLines = 0;
	int32_t minGainCode = 0;
	int32_t maxGainCode = 0;
	/* Both are 0 if the sensor has no digital gain. */
	int32_t unityDigitalGainCode = 0;
	int32_t maxDigitalGainCode = 0;
};

/** \brief The values of a sensor driver's controls for one frame */
struct SensorCodes {
	bool operator==(const SensorCodes &) const = default;

	int32_t exposureLines = 0;
	int32_t gainCode = 0;
	int32_t digitalGainCode = 0;
	int32_t vblankLines = 0;
	int32_t testPatternCode = 0;
	int32_t conversionGainCode = 0;
	int32_t redCode = 0;
	int32_t blueCode = 0;
};

/** \brief Where the ISP's frame lies on the sensor */
struct Geometry {
	struct Position {
		double x;
		double y;
	};

	/* From shares of the ISP's frame to shares of the unflipped active area. */
	Position onActiveArea(Position inIsp) const;
	Position inIsp(Position onActiveArea) const;

	Size size;
	unsigned int ispWidth = 0; /* More than size.width when rows are padded on the right. */
	Size activeArea;
	Rectangle analogCrop;
	bool hflip = false;
	bool vflip = false;
};

/** \brief Converts between seconds and gains, and the codes of one sensor mode */
class Sensor
{
public:
	using GainLaw = std::function<double(int32_t code)>;

	Sensor(const SensorMode &mode, const GainLaw &law, const sensors::Traits &traits = {});
	/** \brief A sensor of which only the size is known, for the algorithms that set no exposure */
	explicit Sensor(Size size);

	const Geometry &geometry() const { return geometry_; }
	Seconds lineTime() const { return lineTime_; }

	FrameLimits frameLimits() const;
	Seconds minTime() const { return timeOf(minExposureLines_); }
	Seconds maxTime(Seconds frameDuration) const;
	Seconds shortestFrameFor(Seconds time) const;
	double minGain() const { return gains_.front().gain; }
	double maxGain() const { return gains_.back().gain * conversionRatio(true); }
	double maxDigitalGain() const;

	/* Each gives a value that the sensor can take. */
	Seconds nearestFrameDuration(Seconds duration) const;
	Seconds nearestTime(Seconds time) const;
	Seconds floorTime(Seconds time) const;
	double nearestGain(double gain) const;
	double floorGain(double gain) const { return floorGain(gain, convertsHigh(gain)); }
	double floorGain(double gain, bool highConversion) const;
	double floorDigitalGain(double gain) const;
	/* The part of white balance that the sensor does itself. */
	Chroma floorBalance(Chroma gains) const;

	/* Whether an analogue gain is made with the high conversion gain. */
	bool convertsHigh(double gain, bool wasHigh = false) const;

	/* The ISP's gain is left at 1. */
	SensorCodes encode(const Exposure &exposure, Chroma balance = {}) const;
	Exposure decode(const SensorCodes &settings) const;
	Chroma decodeBalance(const SensorCodes &settings) const;

private:
	struct GainStep {
		double gain;
		int32_t code;
	};

	void tabulateGains(const SensorMode &mode, const GainLaw &law);
	const GainStep &floorStep(double gain) const;
	double conversionRatio(bool high) const
	{
		return high && traits_.conversionGain ? traits_.conversionGain->ratio : 1.0;
	}
	Seconds timeOf(double lines) const { return (lines + traits_.exposure.offsetLines) * lineTime_; }
	double stepsOf(Seconds time) const
	{
		return (time / lineTime_ - traits_.exposure.offsetLines) / traits_.exposure.stepLines;
	}
	double nearestLines(Seconds time) const;

	sensors::Traits traits_;
	Geometry geometry_;
	Seconds lineTime_;
	int32_t minFrameLines_;
	int32_t maxFrameLines_;
	int32_t minExposureLines_;
	int32_t marginLines_;
	int32_t unityDigitalCode_;
	int32_t maxDigitalCode_;
	std::vector<GainStep> gains_; /* Rising in both members. */
};

} /* namespace acamera::core */
