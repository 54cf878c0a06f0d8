/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The output curve
 */

#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "ipa/core/common/statistics.h"
#include "ipa/core/tone/tone.h"

namespace acamera::core {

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
		double maxOffset = 0.02;
		double maxGain = 1.5;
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

/** \brief All that the gamma table depends on, but for the exposure */
struct GammaInputs {
	bool operator==(const GammaInputs &) const = default;

	ToneSettings settings{};
	/* These two are only for an ISP that has no other block to apply them. */
	ToneCurve toneCurve{};
	double drcGain = 1.0;

	bool negative = false;
};

/** \brief The output curve of one frame */
struct GammaResult {
	/** Outputs from 0 to 1 at evenly spaced inputs. Frames share one table until it changes. */
	std::shared_ptr<const std::vector<double>> table;
	/* Ahead of the table, the offset is subtracted and the rest multiplied by the gain. */
	double offset = 0.0;
	double gain = 1.0;
};

/** \brief The output curve, and automatic black and white levels */
class Gamma
{
public:
	explicit Gamma(const GammaTuning &tuning);

	void configure(const Configuration &configuration);
	void retune();
	GammaResult prepare(const GammaInputs &inputs, Seconds exposure);
	void process(const Statistics &statistics);
	void serialize(Archive &archive);

private:
	using Table = std::vector<double>;
	using Blend = std::array<double, 2>; /* Of the bright and the dark variant. */

	double encode(double linear, const Blend &blend) const;
	Table tabulate(const GammaInputs &inputs, const Blend &blend) const;

	const GammaTuning &tuning_;
	unsigned int nodes_ = IspInfo().gammaNodes;

	double offset_ = 0.0;
	double gain_ = 1.0;
	bool measured_ = false;

	/* The table is dear to make, and seldom changes. */
	std::optional<std::pair<GammaInputs, Blend>> madeFrom_;
	std::shared_ptr<const Table> table_;
};

} /* namespace acamera::core */
