/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The statistics gathered by zone: 5-bin, white balance and focus
 */

#pragma once

#include "c55/statistics.h"
#include "softisp/stage.h"
#include "softisp/zones.h"

namespace acamera::softisp {

/* Whole numbers, so that totals do not depend on how rows are shared between threads. */
template<std::size_t Count> class ZoneMeter
{
public:
	using Sums = std::array<uint64_t, Count>;

	void merge(const ZoneMeter &other)
	{
		for (unsigned int zone = 0; zone < c55::kZones; zone++) {
			for (std::size_t i = 0; i < Count; i++)
				zones_[zone][i] += other.zones_[zone][i];
		}
	}

protected:
	std::array<Sums, c55::kZones> zones_{};
};

/* Sums: the pixels below each of four thresholds, then all pixels. */
class FiveBinMeter : public ZoneMeter<5>
{
public:
	explicit FiveBinMeter(const c55::FiveBinConfig &config) : config_(config) {}

	void addRow(BayerStage &tap, int y);
	std::array<c55::FiveBinZone, c55::kZones> result() const;

private:
	const c55::FiveBinConfig &config_;
};

/* Sums: the two ratios in Q4.8, then the pixels that passed the limits. */
class AwbMeter : public ZoneMeter<3>
{
public:
	explicit AwbMeter(const c55::AwbConfig &config) : config_(config) {}

	void addRow(RgbStage &tap, int y);
	std::array<c55::AwbZone, c55::kZones> result() const;

private:
	c55::AwbConfig config_;
};

/* Sums: squared intensity and squared edge response, on the 20-bit scale. */
class FocusMeter : public ZoneMeter<2>
{
public:
	explicit FocusMeter(const c55::FocusConfig &config);

	/* What addRow() reads is a stage of this. */
	Step<2>::Function aboveBlack(BayerStage &tap) const;
	void addRow(BayerStage &levels, int y);
	std::array<c55::FocusZone, c55::kZones> result() const;

	/* A weight of the kernel that is not 0. */
	struct Tap {
		int row;
		int column;
		float weight;
	};

private:
	const c55::FocusConfig &config_;
	std::vector<Tap> kernel_;
};

} /* namespace acamera::softisp */
