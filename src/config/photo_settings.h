/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Settings of the still-picture algorithms; tuning.cpp says what each means
 */

#pragma once

#include <cstdint>

namespace acamera::photo {

struct HdrSettings {
	double chromaGain = 1.0;
	double fineDetailGain = 1.0;
	double coarseDetailGain = 1.0;
	double ghostTolerance = 1.0;
	double maxMotion = 0.4;
	double faceProtection = 0.8;
};

/** Strengths are relative to the noise that is measured in the picture; 0 is off. */
struct DenoiseSettings {
	double lumaHigh = 1.0;
	double lumaLow = 1.0;
	double chromaHigh = 1.0;
	double chromaLow = 1.0;
};

enum class Edges : uint8_t {
	Fill, /* The full size, with fewer frames merged at the edges. */
	Crop, /* Only what every frame saw. */
};

struct NightSettings {
	double temporal = 1.0;
	double ghostTolerance = 1.0;
	double darkLevel = 40.0;
	double darkGain = 1.25;
	Edges edges = Edges::Fill;
	DenoiseSettings spatial{};
};

struct EnhanceSettings {
	double gain = 0.7;
	double lowFrequencyGain = 0.4;
	double lightGain = 0.8;
	double darkGain = 1.0;
	double limit = 16.0;
	double shadowLevel = 40.0;
	double saturationLimit = 0.8;
};

struct Settings {
	HdrSettings hdr;
	NightSettings night;
	DenoiseSettings denoise;
	EnhanceSettings enhance;
};

} /* namespace acamera::photo */
