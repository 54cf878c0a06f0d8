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

#include <libcamera/geometry.h>

#include "ipa/algorithms/settings.h"

namespace libcamera::ipa::acamera {

struct SensorMode;
struct SensorSettings;

/* Where the ISP's frame lies on the sensor. */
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

class Sensor
{
public:
	using GainLaw = std::function<double(int32_t code)>;

	Sensor(const SensorMode &mode, const GainLaw &law);

	const Geometry &geometry() const { return geometry_; }
	Seconds lineTime() const { return lineTime_; }

	FrameLimits frameLimits() const;
	Seconds minTime() const { return minExposureLines_ * lineTime_; }
	Seconds maxTime(Seconds frameDuration) const;
	Seconds shortestFrameFor(Seconds time) const;
	double minGain() const { return gains_.front().gain; }
	double maxGain() const { return gains_.back().gain; }
	double maxDigitalGain() const;

	/* Each gives a value that the sensor can take. */
	Seconds nearestFrameDuration(Seconds duration) const;
	Seconds nearestTime(Seconds time) const;
	Seconds floorTime(Seconds time) const;
	double nearestGain(double gain) const;
	double floorGain(double gain) const;
	double floorDigitalGain(double gain) const;

	/* The ISP's gain is left at 1. */
	SensorSettings encode(const Exposure &exposure) const;
	Exposure decode(const SensorSettings &settings) const;

private:
	struct GainStep {
		double gain;
		int32_t code;
	};

	void tabulateGains(const SensorMode &mode, const GainLaw &law);
	const GainStep &floorStep(double gain) const;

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

} /* namespace libcamera::ipa::acamera */
