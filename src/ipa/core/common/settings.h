/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What the application has asked for
 */

#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "ipa/core/common/frame.h"

namespace acamera::core {

class Archive;

/* The enumerations are numbered as libcamera's controls are, which src/ipa/controls asserts. */

enum class MeteringMode : uint8_t {
	CentreWeighted,
	Spot,
	Matrix,
	Custom,
};

enum class ConstraintMode : uint8_t {
	Normal,
	Highlight,
	Shadows,
	Custom,
};

enum class ExposureMode : uint8_t {
	Normal,
	Short,
	Long,
	Custom,
};

enum class FlickerMode : uint8_t {
	Off,
	Manual,
	Auto,
};

enum class HdrMode : uint8_t {
	Off,
	Unmerged,
};

enum class AwbMode : uint8_t {
	Auto,
	Incandescent,
	Tungsten,
	Fluorescent,
	Indoor,
	Daylight,
	Cloudy,
	Custom,
};

enum class AfMode : uint8_t {
	Manual,
	Auto,
	Continuous,
};

enum class AfRange : uint8_t {
	Normal,
	Macro,
	Full,
};

enum class AfSpeed : uint8_t {
	Normal,
	Fast,
};

enum class AfMetering : uint8_t {
	Auto,
	Windows,
};

enum class AfTrigger : uint8_t {
	Start,
	Cancel,
};

enum class AfPause : uint8_t {
	Immediate,
	Deferred,
	Resume,
};

enum class WdrMode : uint8_t {
	Off,
	Linear,
	Power,
	Exponential,
	Equalisation,
};

enum class NoiseReduction : uint8_t {
	Off,
	Fast,
	HighQuality,
	Minimal,
};

struct FrameLimits {
	bool operator==(const FrameLimits &) const = default;

	Seconds shortest{};
	Seconds longest{};
};

struct ExposureSettings {
	bool operator==(const ExposureSettings &) const = default;
	bool manual() const { return manualTime && manualGain; }

	/* A manual mode with no value holds the last automatic one. */
	bool manualTime = false;
	bool manualGain = false;
	std::optional<Seconds> time;
	std::optional<double> analogueGain;
	std::optional<double> digitalGain;

	double compensationStops = 0.0;
	MeteringMode metering = MeteringMode::CentreWeighted;
	ConstraintMode constraint = ConstraintMode::Normal;
	ExposureMode route = ExposureMode::Normal;
	FlickerMode flicker = FlickerMode::Auto;
	Seconds flickerPeriod{};
	FrameLimits frameLimits;
	HdrMode hdr = HdrMode::Off;
};

struct ColourSettings {
	bool operator==(const ColourSettings &) const = default;

	/* With no value, manual white balance holds the last automatic one. */
	bool automatic = true;
	AwbMode mode = AwbMode::Auto;
	std::optional<Chroma> gains;
	std::optional<double> kelvin;
	std::optional<ColourMatrix> matrix;

	double saturation = 1.0;
	double hueDegrees = 0.0;
};

struct FocusSettings {
	static constexpr std::size_t kMaxWindows = 16;

	void serialize(Archive &archive);
	bool operator==(const FocusSettings &) const = default;

	AfMode mode = AfMode::Continuous;
	AfRange range = AfRange::Normal;
	AfSpeed speed = AfSpeed::Normal;
	AfMetering metering = AfMetering::Auto;
	std::vector<Rectangle> windows;
	std::optional<double> dioptres;

	/* These two act once. */
	std::optional<AfTrigger> trigger;
	std::optional<AfPause> pause;
};

struct ToneSettings {
	/* The Gamma control's value that stands for the tuned curve. */
	static constexpr double kNominalGamma = 2.2;

	double brightness = 0.0;
	double contrast = 1.0;
	double gamma = kNominalGamma;

	WdrMode wdr = WdrMode::Off;
	double wdrStrength = 1.0;
	double maxBrightShare = 0.001;

	bool operator==(const ToneSettings &) const = default;
};

struct PictureSettings {
	bool operator==(const PictureSettings &) const = default;

	double sharpness = 1.0;
	NoiseReduction noiseReduction = NoiseReduction::Fast;
	bool shading = true;
	int32_t testPattern = 0; /* A TestPatternMode. */
};

/** \brief Which settings the application has given, of those whose defaults come from the tuning */
struct GivenSettings {
	bool operator==(const GivenSettings &) const = default;

	bool flicker = false;
	bool flickerPeriod = false;
	bool shortestFrame = false;
	bool wdr = false;
	bool maxBrightShare = false;
};

/** \brief The controls in force */
struct Settings {
	void serialize(Archive &archive);
	bool operator==(const Settings &) const = default;

	ExposureSettings exposure;
	ColourSettings colour;
	FocusSettings focus;
	ToneSettings tone;
	PictureSettings picture;
	GivenSettings given;
};

} /* namespace acamera::core */
