/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The statistics gathered by zone: 5-bin, white balance and focus
 */

#pragma once

#include "abi/statistics.h"
#include "isp/stage.h"
#include "isp/zones.h"

namespace acamera::isp {

/* Whole numbers, so that totals do not depend on how rows are shared between threads. */
template<std::size_t Count>
class ZoneMeter
{
public:
	using Sums = std::array<uint64_t, Count>;

	void merge(const ZoneMeter &other)
	{
		for (unsigned int zone = 0; zone < abi::kZones; zone++) {
			for (std::size_t i = 0; i < Count; i++)
				zones_[zone][i] += other.zones_[zone][i];
		}
	}

protected:
	std::array<Sums, abi::kZones> zones_{};
};

/* Sums: the pixels below each of four thresholds, then all pixels. */
class FiveBinMeter : public ZoneMeter<5>
{
public:
	explicit FiveBinMeter(const abi::FiveBinConfig &config)
		: config_(config)
	{
	}

	void addRow(BayerStage &tap, int y);
	std::array<abi::FiveBinZone, abi::kZones> result() const;

private:
	const abi::FiveBinConfig &config_;
};

/* Sums: the two ratios in Q4.8, then the pixels that passed the limits. */
class AwbMeter : public ZoneMeter<3>
{
public:
	explicit AwbMeter(const abi::AwbConfig &config)
		: config_(config)
	{
	}

	void addRow(RgbStage &tap, int y);
	std::array<abi::AwbZone, abi::kZones> result() const;

private:
	abi::AwbConfig config_;
};

/* Sums: squared intensity and squared edge response, on the 20-bit scale. */
class FocusMeter : public ZoneMeter<2>
{
public:
	explicit FocusMeter(const abi::FocusConfig &config);

	/* What addRow() reads is a stage of this. */
	Step<2>::Function aboveBlack(BayerStage &tap) const;
	void addRow(BayerStage &levels, int y);
	std::array<abi::FocusZone, abi::kZones> result() const;

	/* A weight of the kernel that is not 0. */
	struct Tap {
		int row;
		int column;
		float weight;
	};

private:
	const abi::FocusConfig &config_;
	std::vector<Tap> kernel_;
};

} /* namespace acamera::isp */
