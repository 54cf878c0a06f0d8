/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A sensor mode and a scene simple enough to test algorithms on without the simulator
 */

#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "c55/statistics.h"
#include "ipa/algorithms/sensor.h"
#include "ipc/messages.h"

namespace acamera::test {

namespace ipa = libcamera::ipa::acamera;

/* 1280x720, with 20 us lines, at most 50 fps, and gain in steps of 0.3 dB. */
inline ipa::SensorMode testMode()
{
	ipa::SensorMode mode;

	mode.size = mode.activeArea = { 1280, 720 };
	mode.analogCrop = libcamera::Rectangle(mode.size);
	mode.ispWidth = 1280;
	mode.pixelRate = 100'000'000;
	mode.lineLength = 2000;
	mode.minVblank = 280;
	mode.maxVblank = 500'000;
	mode.minExposureLines = 2;
	mode.exposureMarginLines = 8;
	mode.maxGainCode = 100;
	mode.unityDigitalGainCode = 256;
	mode.maxDigitalGainCode = 4095;

	return mode;
}

inline double testGain(int32_t code)
{
	return std::pow(10.0, code * 0.3 / 20);
}

/* Of equal patches with these radiances. */
inline c55::Histogram histogramOf(const std::vector<double> &radiances, ipa::Seconds exposure)
{
	c55::Histogram histogram{};
	for (double radiance : radiances)
		histogram[std::min(radiance * exposure.count() * c55::kHistogramBins, c55::kHistogramBins - 1.0)] +=
			1000;

	return histogram;
}

/* Spread evenly over so many stops, with a mean of `mean`. */
inline std::vector<double> spreadScene(double mean, double stops)
{
	std::vector<double> radiances(2000);
	double sum = 0.0;

	for (std::size_t i = 0; i < radiances.size(); i++)
		sum += radiances[i] = std::exp2(stops * i / radiances.size());
	for (double &radiance : radiances)
		radiance *= mean * radiances.size() / sum;

	return radiances;
}

} /* namespace acamera::test */
