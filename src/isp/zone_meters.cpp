/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The statistics gathered by zone: 5-bin, white balance and focus
 */

#include "isp/zone_meters.h"

#include "isp/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "isp/zone_meters.cpp"
#include <hwy/foreach_target.h>

#include "isp/simd-inl.h"

HWY_BEFORE_NAMESPACE();

namespace acamera::isp::HWY_NAMESPACE {

namespace {

using Mask = hn::Mask<Floats>;

/* The reset values, which the driver never changes. */
constexpr std::array<float, 4> kFiveBinThresholds{ 16, 32, 208, 224 };
constexpr float kFocusBlack = 0xf000 * kRawStep;

HWY_INLINE Mask before(int position, int end)
{
	return hn::FirstN(Floats(), end - position);
}

HWY_INLINE IntegerVector countIf(Mask mask, IntegerVector count)
{
	return count - hn::BitCast(Integers(), hn::VecFromMask(Floats(), mask));
}

HWY_INLINE uint64_t total(IntegerVector value)
{
	return hn::GetLane(hn::SumOfLanes(Integers(), value));
}

void countBelowThresholds(BayerRow row, const ZoneGrid &grid, FiveBinMeter::Sums *zones)
{
	for (int column = 0; column < grid.columns(); column++) {
		const int left = grid.left(column), right = grid.left(column + 1);
		const IntegerVector zero = hn::Zero(Integers());
		IntegerVector below[4] = { zero, zero, zero, zero };

		for (int parity : { 0, 1 }) {
			const int end = columnsBefore(right, parity);

			for (int i = columnsBefore(left, parity); i < end; i += kLanes) {
				FloatVector value = load(row[parity] + i);
				if (i + kLanes > end)
					value = hn::IfThenElse(before(i, end), value, splat(kFullScale));
#pragma GCC unroll 4
				for (int bin = 0; bin < 4; bin++)
					below[bin] = countIf(value < splat(kFiveBinThresholds[bin]), below[bin]);
			}
		}

#pragma GCC unroll 4
		for (int bin = 0; bin < 4; bin++)
			zones[column][bin] += total(below[bin]);
		zones[column][4] += right - left;
	}
}

/* Ratios are in Q4.8 steps. The slanted sides run from (crHigh, cbMax) to (crMax, cbHigh), and opposite. */
class AwbLimits
{
public:
	explicit AwbLimits(const abi::AwbConfig &config)
		: black_(config.blackLevel * kCodesPerLevel), white_((config.whiteLevel + 1) * kCodesPerLevel),
		  crMin_(config.crMin.bits()), crMax_(config.crMax.bits()),
		  cbMin_(config.cbMin.bits()), cbMax_(config.cbMax.bits()),
		  crHighCut_(std::max(crMax_ - config.crHigh.bits(), 0.0f)),
		  cbHighCut_(std::max(cbMax_ - config.cbHigh.bits(), 0.0f)),
		  crLowCut_(std::max(config.crLow.bits() - crMin_, 0.0f)),
		  cbLowCut_(std::max(config.cbLow.bits() - cbMin_, 0.0f))
	{
	}

	bool trimsCorners() const { return crHighCut_ * cbHighCut_ > 0 || crLowCut_ * cbLowCut_ > 0; }

	/* A pixel that lacks a colour altogether has no ratios. */
	HWY_INLINE Mask levelsPass(FloatVector red, FloatVector green, FloatVector blue) const
	{
		return hn::And(hn::Min(hn::Min(red, blue), green) >= splat(std::max(black_, 0.5f)),
			       hn::Max(hn::Max(red, blue), green) < splat(white_));
	}

	HWY_INLINE Mask inBox(FloatVector cr, FloatVector cb) const
	{
		return hn::And(hn::And(cr >= splat(crMin_), cr <= splat(crMax_)),
			       hn::And(cb >= splat(cbMin_), cb <= splat(cbMax_)));
	}

	HWY_INLINE Mask clearOfCorners(FloatVector cr, FloatVector cb) const
	{
		const FloatVector high = hn::MulAdd(splat(crMax_) - cr, splat(cbHighCut_), (splat(cbMax_) - cb) * splat(crHighCut_));
		const FloatVector low = hn::MulAdd(cr - splat(crMin_), splat(cbLowCut_), (cb - splat(cbMin_)) * splat(crLowCut_));

		return hn::And(high >= splat(crHighCut_ * cbHighCut_), low >= splat(crLowCut_ * cbLowCut_));
	}

private:
	static constexpr float kCodesPerLevel = kFullScale / (abi::kAwbMaxLevel + 1);

	float black_, white_;
	float crMin_, crMax_, cbMin_, cbMax_;
	float crHighCut_, cbHighCut_, crLowCut_, cbLowCut_;
};

HWY_INLINE FloatVector stepsPer(FloatVector divisor)
{
	return splat(abi::Q4_8::kOne) / hn::Max(divisor, splat(0.5f));
}

HWY_INLINE FloatVector ratio(FloatVector value, FloatVector steps)
{
	return hn::Min(hn::Round(value * steps), splat(abi::Q4_8::kMask));
}

void sumRatios(RgbRow row, const abi::AwbConfig &config, const ZoneGrid &grid, AwbMeter::Sums *zones)
{
	const AwbLimits limits(config);
	const bool trim = limits.trimsCorners();
	const bool overRed = config.ratios == abi::AwbRatios::OverRed;

	for (int column = 0; column < grid.columns(); column++) {
		const int end = grid.left(column + 1);
		FloatVector firstSum = splat(0.0f), secondSum = firstSum;
		IntegerVector pixels = hn::Zero(Integers());

		for (int x = grid.left(column); x < end; x += kLanes) {
			const FloatVector red = load(row[0] + x), green = load(row[1] + x), blue = load(row[2] + x);
			const FloatVector perGreen = stepsPer(green);
			FloatVector first = ratio(red, perGreen), second = ratio(blue, perGreen);

			Mask pass = hn::And(limits.levelsPass(red, green, blue), limits.inBox(first, second));
			if (x + kLanes > end)
				pass = hn::And(pass, before(x, end));
			if (trim)
				pass = hn::And(pass, limits.clearOfCorners(first, second));

			if (overRed) {
				const FloatVector perRed = stepsPer(red);
				first = ratio(green, perRed);
				second = ratio(blue, perRed);
			}

			firstSum = firstSum + hn::IfThenElseZero(pass, first);
			secondSum = secondSum + hn::IfThenElseZero(pass, second);
			pixels = countIf(pass, pixels);
		}

		zones[column][0] += total(hn::ConvertTo(Integers(), firstSum));
		zones[column][1] += total(hn::ConvertTo(Integers(), secondSum));
		zones[column][2] += total(pixels);
	}
}

HWY_INLINE FloatVector atLeastBlack(const float *from)
{
	return hn::Max(load(from), splat(kFocusBlack));
}

HWY_INLINE uint64_t totalOfSquares(FloatVector squares)
{
	return static_cast<int64_t>(hn::GetLane(hn::SumOfLanes(Floats(), squares)) / (kRawStep * kRawStep));
}

/* The 3x9 kernel has 5 at the top centre, and -1 at the bottom centre and in the corners. */
void sumSquares(std::array<BayerRow, 3> rows, int width, FocusMeter::Sums *zones)
{
	constexpr int kZoneWidth = abi::kFocusWindowWidth / abi::kZonesPerSide;

	for (int left = 0; left < width; left += kZoneWidth, zones++) {
		FloatVector intensity = splat(0.0f), edges = intensity;

		for (int parity : { 0, 1 }) {
			const float *top = rows[0][parity], *bottom = rows[2][parity];
			const int end = columnsBefore(std::min(left + kZoneWidth, width), parity);

			for (int i = left / 2; i < end; i += kLanes) {
				const FloatVector around = (atLeastBlack(top + i - 2) + atLeastBlack(top + i + 2)) +
							   (atLeastBlack(bottom + i - 2) + atLeastBlack(bottom + i + 2)) +
							   atLeastBlack(bottom + i);
				FloatVector edge = hn::MulSub(atLeastBlack(top + i), splat(5.0f), around);
				FloatVector level = atLeastBlack(rows[1][parity] + i) - splat(kFocusBlack);

				if (i + kLanes > end) {
					edge = hn::IfThenElseZero(before(i, end), edge);
					level = hn::IfThenElseZero(before(i, end), level);
				}

				intensity = hn::MulAdd(level, level, intensity);
				edges = hn::MulAdd(edge, edge, edges);
			}
		}

		(*zones)[0] += totalOfSquares(intensity);
		(*zones)[1] += totalOfSquares(edges);
	}
}

} /* namespace */

} /* namespace acamera::isp::HWY_NAMESPACE */

HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace acamera::isp {

HWY_EXPORT(countBelowThresholds);
HWY_EXPORT(sumRatios);
HWY_EXPORT(sumSquares);

void FiveBinMeter::addRow(BayerStage &tap, int y)
{
	const ZoneGrid grid(tap.size(), abi::kZonesPerSide, abi::kZonesPerSide);

	HWY_DYNAMIC_DISPATCH(countBelowThresholds)
	(tap.row(y), grid, &zones_[grid.firstZoneOfRow(y)]);
}

std::array<abi::FiveBinZone, abi::kZones> FiveBinMeter::result() const
{
	std::array<abi::FiveBinZone, abi::kZones> zones{};

	for (unsigned int zone = 0; zone < abi::kZones; zone++) {
		const Sums &below = zones_[zone];
		const uint64_t pixels = below.back();
		uint64_t shared = 0;

		/* Rounding the running total keeps the sum of the shares exact. */
		for (unsigned int bin = 0; pixels && bin < below.size(); bin++) {
			const uint64_t upTo = (below[bin] * abi::FiveBinZone::kWhole + pixels / 2) / pixels;
			zones[zone].shares[bin] = upTo - shared;
			shared = upTo;
		}
	}

	return zones;
}

void AwbMeter::addRow(RgbStage &tap, int y)
{
	if (!config_.enabled)
		return;

	const ZoneGrid grid(tap.size(), config_.columns, config_.rows);

	HWY_DYNAMIC_DISPATCH(sumRatios)
	(tap.row(y), config_, grid, &zones_[grid.firstZoneOfRow(y)]);
}

std::array<abi::AwbZone, abi::kZones> AwbMeter::result() const
{
	std::array<abi::AwbZone, abi::kZones> zones{};

	for (unsigned int zone = 0; zone < abi::kZones; zone++) {
		const auto [first, second, pixels] = zones_[zone];

		if (pixels)
			zones[zone] = { abi::Q4_8::fromBits((first + pixels / 2) / pixels),
					abi::Q4_8::fromBits((second + pixels / 2) / pixels),
					static_cast<uint32_t>(pixels) };
	}

	return zones;
}

void FocusMeter::addRow(BayerStage &tap, int y)
{
	const ZoneGrid grid({ abi::kFocusWindowWidth, abi::kFocusWindowHeight }, abi::kZonesPerSide,
			    abi::kZonesPerSide);
	const int width = std::min(tap.size().width, abi::kFocusWindowWidth);

	if (y < static_cast<int>(abi::kFocusWindowHeight))
		HWY_DYNAMIC_DISPATCH(sumSquares)
	(tap.window<3>(y), width, &zones_[grid.firstZoneOfRow(y)]);
}

std::array<abi::FocusZone, abi::kZones> FocusMeter::result() const
{
	std::array<abi::FocusZone, abi::kZones> zones{};

	for (unsigned int zone = 0; zone < abi::kZones; zone++)
		zones[zone] = { static_cast<double>(zones_[zone][0]), static_cast<double>(zones_[zone][1]) };

	return zones;
}

} /* namespace acamera::isp */

#endif
