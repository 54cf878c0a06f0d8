/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The output curve
 */

#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "c55/settings.h"
#include "c55/statistics.h"
#include "ipa/algorithms/tone.h"

namespace libcamera::ipa::acamera {

struct GammaTuning {
	enum class Standard : uint8_t {
		Srgb,
		Bt709,
	};

	/* A curve that takes over towards one end of the range of exposure. */
	struct Variant {
		void defineSchema(config::Schema &schema);

		std::vector<double> curve;
		Seconds begins{};
		Seconds complete{};
	};

	struct AutoLevel {
		void defineSchema(config::Schema &schema);

		double blackPercent = 0.5;
		double whitePercent = 99.5;
		double mostOffset = 0.02;
		double mostGain = 1.5;
		double speed = 0.05;
	};

	void defineSchema(config::Schema &schema);

	Standard standard = Standard::Srgb;
	std::vector<double> curve;
	std::optional<Variant> bright;
	std::optional<Variant> dark;
	std::optional<AutoLevel> autoLevel;
	bool yuvPedestal = true;
};

class Gamma
{
public:
	/* Everything that the table depends on. */
	struct Inputs {
		bool operator==(const Inputs &) const = default;

		ToneSettings settings;
		/* Only where no other block applies it. */
		ToneCurve toneCurve;
		double lift = 1.0;
		bool negative = false;
		/* By pipe: its YUV is announced as limited range, but made by the ISP's fixed matrix. */
		std::array<bool, c55::kPipes> needsPedestal{};
	};

	explicit Gamma(const GammaTuning &tuning);

	void process(const c55::Histogram &afterIridix);
	void fillParams(const Inputs &inputs, Seconds exposure, c55::IspSettings &isp);

private:
	using Table = std::array<double, c55::kGammaNodes>;
	using Blend = std::array<double, 2>; /* Of the bright and the dark variant. */

	double encode(double linear, const Blend &blend) const;
	Table tabulate(const Inputs &inputs, const Blend &blend) const;

	const GammaTuning &tuning_;
	double offset_ = 0.0;
	double gain_ = 1.0;
	bool measured_ = false;

	/* The tables are dear to make, and seldom change. */
	std::optional<std::pair<Inputs, Blend>> madeFrom_;
	std::array<c55::Gamma, c55::kPipes> made_;
};

} /* namespace libcamera::ipa::acamera */
