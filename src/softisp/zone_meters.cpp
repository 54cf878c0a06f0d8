/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The statistics gathered by zone: 5-bin, white balance and focus
 */

#include "softisp/zone_meters.h"

#include <span>

#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "softisp/zone_meters.cpp"
#include <hwy/foreach_target.h>

#include "softisp/simd-inl.h"

HWY_BEFORE_NAMESPACE();

namespace acamera::softisp::HWY_NAMESPACE {

namespace {

using Mask = hn::Mask<Floats>;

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

void countBelowThresholds(BayerRow row, std::array<float, 4> thresholds, const ZoneGrid &grid,
			  FiveBinMeter::Sums *zones)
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
					below[bin] = countIf(value < splat(thresholds[bin]), below[bin]);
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
	explicit AwbLimits(const c55::AwbConfig &config)
		: black_(config.blackLevel * kCodesPerLevel), white_((config.whiteLevel + 1) * kCodesPerLevel),
		  crMin_(config.crMin.bits()), crMax_(config.crMax.bits()), cbMin_(config.cbMin.bits()),
		  cbMax_(config.cbMax.bits()), crHighCut_(std::max(crMax_ - config.crHigh.bits(), 0.0f)),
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
		const FloatVector high =
			hn::MulAdd(splat(crMax_) - cr, splat(cbHighCut_), (splat(cbMax_) - cb) * splat(crHighCut_));
		const FloatVector low =
			hn::MulAdd(cr - splat(crMin_), splat(cbLowCut_), (cb - splat(cbMin_)) * splat(crLowCut_));

		return hn::And(high >= splat(crHighCut_ * cbHighCut_), low >= splat(crLowCut_ * cbLowCut_));
	}

private:
	static constexpr float kCodesPerLevel = kFullScale / (c55::kAwbMaxLevel + 1);

	float black_, white_;
	float crMin_, crMax_, cbMin_, cbMax_;
	float crHighCut_, cbHighCut_, crLowCut_, cbLowCut_;
};

HWY_INLINE FloatVector stepsPer(FloatVector divisor)
{
	return splat(c55::Q4_8::kOne) / hn::Max(divisor, splat(0.5f));
}

HWY_INLINE FloatVector ratio(FloatVector value, FloatVector steps)
{
	return hn::Min(hn::Round(value * steps), splat(c55::Q4_8::kMask));
}

void sumRatios(RgbRow row, const c55::AwbConfig &config, const ZoneGrid &grid, AwbMeter::Sums *zones)
{
	const AwbLimits limits(config);
	const bool trim = limits.trimsCorners();
	const bool overRed = config.ratios == c55::AwbRatios::OverRed;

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

HWY_INLINE uint64_t totalOfSquares(FloatVector squares)
{
	return static_cast<int64_t>(hn::GetLane(hn::SumOfLanes(Floats(), squares)) / (kRawStep * kRawStep));
}

void subtractBlack(const float *in, int count, float black, float *out)
{
	for (int i = -kMaxLanes; i < count + 2; i += kLanes)
		store(hn::Max(load(in + i) - splat(black), splat(0.0f)), out + i);
}

/* The kernel's taps are 6 at reset, and loops over a fixed number run much faster. */
template<std::size_t Taps>
HWY_INLINE void sumZone(const std::array<const float *, Taps> &lines, const std::array<float, Taps> &weights,
			const float *own, int begin, int end, FloatVector &intensity, FloatVector &edges)
{
	for (int i = begin; i < end; i += kLanes) {
		FloatVector edge = splat(0.0f), level = load(own + i);
#pragma GCC unroll 6
		for (std::size_t tap = 0; tap < Taps; tap++)
			edge = hn::MulAdd(load(lines[tap] + i), splat(weights[tap]), edge);

		if (i + kLanes > end) {
			edge = hn::IfThenElseZero(before(i, end), edge);
			level = hn::IfThenElseZero(before(i, end), level);
		}

		intensity = hn::MulAdd(level, level, intensity);
		edges = hn::MulAdd(edge, edge, edges);
	}
}

template<std::size_t Taps>
HWY_INLINE void sumZones(const std::array<BayerRow, 3> &rows, std::span<const FocusMeter::Tap> kernel,
			 unsigned int parities, std::span<const int> borders, FocusMeter::Sums *zones)
{
	std::array<std::array<const float *, Taps>, 2> lines;
	std::array<float, Taps> weights{};

	for (std::size_t tap = 0; tap < Taps; tap++) {
		const auto [row, column, weight] = tap < kernel.size() ? kernel[tap] : FocusMeter::Tap{ 1, 0, 0.0f };

		weights[tap] = weight;
		for (int parity : { 0, 1 })
			lines[parity][tap] = rows[row][(parity + column) & 1] + ((parity + column) >> 1);
	}

	for (std::size_t zone = 0; zone + 1 < borders.size(); zone++) {
		FloatVector intensity = splat(0.0f), edges = intensity;

		for (int parity : { 0, 1 }) {
			if (parities & (1U << parity))
				sumZone(lines[parity], weights, rows[1][parity], columnsBefore(borders[zone], parity),
					columnsBefore(borders[zone + 1], parity), intensity, edges);
		}

		zones[zone][0] += totalOfSquares(intensity);
		zones[zone][1] += totalOfSquares(edges);
	}
}

void sumSquares(const std::array<BayerRow, 3> &rows, std::span<const FocusMeter::Tap> kernel, unsigned int parities,
		std::span<const int> borders, FocusMeter::Sums *zones)
{
	if (kernel.size() <= 6)
		sumZones<6>(rows, kernel, parities, borders, zones);
	else
		sumZones<18>(rows, kernel, parities, borders, zones);
}

} /* namespace */

} /* namespace acamera::softisp::HWY_NAMESPACE */

HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace acamera::softisp {

HWY_EXPORT(countBelowThresholds);
HWY_EXPORT(sumRatios);
HWY_EXPORT(subtractBlack);
HWY_EXPORT(sumSquares);

void FiveBinMeter::addRow(BayerStage &tap, int y)
{
	if (!config_.enabled)
		return;

	const ZoneGrid grid(tap.size(), config_.zones_x, config_.zones_y);
	std::array<float, 4> thresholds;
	std::copy_n(config_.thresholds, thresholds.size(), thresholds.begin());

	HWY_DYNAMIC_DISPATCH(countBelowThresholds)
	(tap.row(y), thresholds, grid, &zones_[grid.firstZoneOfRow(y)]);
}

std::array<c55::FiveBinZone, c55::kZones> FiveBinMeter::result() const
{
	std::array<c55::FiveBinZone, c55::kZones> zones{};

	for (unsigned int zone = 0; zone < c55::kZones; zone++) {
		const Sums &below = zones_[zone];
		const uint64_t pixels = below.back();
		uint64_t shared = 0;

		/* Rounding the running total keeps the sum of the shares exact. */
		for (unsigned int bin = 0; pixels && bin < below.size(); bin++) {
			const uint64_t upTo = (below[bin] * c55::FiveBinZone::kWhole + pixels / 2) / pixels;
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

std::array<c55::AwbZone, c55::kZones> AwbMeter::result() const
{
	std::array<c55::AwbZone, c55::kZones> zones{};

	for (unsigned int zone = 0; zone < c55::kZones; zone++) {
		const auto [first, second, pixels] = zones_[zone];

		if (pixels)
			zones[zone] = { c55::Q4_8::fromBits((first + pixels / 2) / pixels),
					c55::Q4_8::fromBits((second + pixels / 2) / pixels),
					static_cast<uint32_t>(pixels) };
	}

	return zones;
}

FocusMeter::FocusMeter(const c55::FocusConfig &config) : config_(config)
{
	const auto add = [&](int row, int column, uint32_t bits, int width) {
		const int sign = 1 << (width - 1);
		if (const int weight = static_cast<int>((bits & (2 * sign - 1)) ^ sign) - sign)
			kernel_.push_back({ row, column, static_cast<float>(weight) });
	};

	add(0, 0, config.kernel_top, 7);
	add(2, 0, config.kernel_bottom, 2);
	for (int side = 0; side < 16; side++)
		add(side / 8 * 2, side % 8 - (side % 8 < 4 ? 4 : 3), config.kernel_sides >> (2 * side), 2);
}

Step<2>::Function FocusMeter::aboveBlack(BayerStage &tap) const
{
	return [&tap, black = config_.black_level * kRawStep](int y, const BayerRow &out) {
		for (int parity : { 0, 1 }) {
			HWY_DYNAMIC_DISPATCH(subtractBlack)
			(tap.row(y)[parity], columnsBefore(tap.size().width), black, out[parity]);
		}
	};
}

void FocusMeter::addRow(BayerStage &levels, int y)
{
	const auto &[left, right] = config_.roi_x;
	const auto &[top, bottom] = config_.roi_y;
	if (!config_.enabled || y < top || y > bottom || right < left)
		return;

	const ZoneGrid grid({ right - left + 1U, bottom - top + 1U }, config_.zones_x, config_.zones_y);
	std::array<int, c55::kZonesPerSide + 1> borders{};
	for (int column = 0; column <= grid.columns() && grid.columns(); column++)
		borders[column] = std::min<int>(left + grid.left(column), levels.size().width);

	HWY_DYNAMIC_DISPATCH(sumSquares)
	(levels.window<3>(y), kernel_, config_.bayer_mask >> (y % 2 * 2), std::span(borders).first(grid.columns() + 1),
	 &zones_[grid.firstZoneOfRow(y - top)]);
}

std::array<c55::FocusZone, c55::kZones> FocusMeter::result() const
{
	std::array<c55::FocusZone, c55::kZones> zones{};

	for (unsigned int zone = 0; zone < c55::kZones; zone++)
		zones[zone] = { static_cast<double>(zones_[zone][0]), static_cast<double>(zones_[zone][1]) };

	return zones;
}

} /* namespace acamera::softisp */

#endif
