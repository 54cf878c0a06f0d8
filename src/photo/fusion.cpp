/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Blending exposures over a Laplacian pyramid
 */

#include "photo/fusion.h"

#include <cmath>

#include "photo/face.h"
#include "photo/pyramid.h"

#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "photo/fusion.cpp"
#include <hwy/foreach_target.h>

#include "photo/simd-inl.h"

HWY_BEFORE_NAMESPACE();

namespace acamera::photo::HWY_NAMESPACE {

namespace {

/* In codes, squared: less than this counts as flat. */
constexpr float kMinContrast = 0.5f;
constexpr float kGamutSlack = 4.0f;

void contrastRow(const FloatPlane &luma, int y, float *out)
{
	const float *above = luma.row(y - 1), *own = luma.row(y), *below = luma.row(y + 1);

	for (int x = 0; x < luma.width(); x += kLanes) {
		const FloatVector twice = load(own + x) * splat(2.0f);
		const FloatVector across = load(own + x - 1) + load(own + x + 1) - twice,
				  down = load(above + x) + load(below + x) - twice;

		store(hn::MulAdd(across, across, down * down), out + x);
	}
}

/* A frame counts for more where it has contrast, and where it is near mid-grey. */
void meritRow(const float *luma, int count, float *contrast)
{
	for (int x = 0; x < count; x += kLanes) {
		const FloatVector offCentre = (load(luma + x) - splat(128.0f)) * splat(1.0f / 130);
		const FloatVector exposure = hn::NegMulAdd(offCentre, offCentre, splat(1.0f));
		const FloatVector energy = load(contrast + x) + splat(kMinContrast);

		store(energy * energy * exposure, contrast + x);
	}
}

void normaliseRows(std::span<float *const> rows, int count)
{
	for (int x = 0; x < count; x += kLanes) {
		FloatVector sum = splat(1e-20f);
		for (const float *row : rows)
			sum += load(row + x);
		for (float *row : rows)
			store(load(row + x) / sum, row + x);
	}
}

template<typename T>
HWY_INLINE void addDetail(const T *fine, const float *coarse, const float *weights, float gain, int count, float *sums)
{
	for (int x = 0; x < count; x += kLanes)
		store(hn::MulAdd(load(fine + x) - load(coarse + x), load(weights + x) * splat(gain), load(sums + x)),
		      sums + x);
}

void addByteDetail(const uint8_t *fine, const float *coarse, const float *weights, float gain, int count, float *sums)
{
	addDetail(fine, coarse, weights, gain, count, sums);
}

void addFloatDetail(const float *fine, const float *coarse, const float *weights, float gain, int count, float *sums)
{
	addDetail(fine, coarse, weights, gain, count, sums);
}

/* A primary out of range would be clipped later, and take luma's detail with it. Give up colour instead. */
void fitColourRow(const float *luma, float gain, int count, uint8_t *blues, uint8_t *reds)
{
	const FloatVector neutral = splat(kNeutralChroma), tiny = splat(1e-3f);

	for (int x = 0; x < count; x += kLanes) {
		const FloatVector cb = load(blues + x) - neutral, cr = load(reds + x) - neutral;
		const FloatVector red = cr * splat(kRedPerCr), blue = cb * splat(kBluePerCb);
		const FloatVector green = hn::MulAdd(red, splat(-kLumaWeights[0] / kLumaWeights[1]),
						     blue * splat(-kLumaWeights[2] / kLumaWeights[1]));
		const FloatVector above = hn::Max(hn::Max(red, green), hn::Max(blue, tiny));
		const FloatVector below = hn::Max(hn::Neg(hn::Min(hn::Min(red, green), blue)), tiny);
		const FloatVector scale =
			hn::Min(splat(gain), hn::Min((splat(255.0f + kGamutSlack) - load(luma + x)) / above,
						     (load(luma + x) + splat(kGamutSlack)) / below));

		store(hn::MulAdd(cb, scale, neutral), blues + x);
		store(hn::MulAdd(cr, scale, neutral), reds + x);
	}
}

void finishRow(const float *sums, int count, uint8_t *out)
{
	for (int x = 0; x < count; x += kLanes)
		store(load(sums + x), out + x);
}

} /* namespace */

} /* namespace acamera::photo::HWY_NAMESPACE */

HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace acamera::photo {

HWY_EXPORT(contrastRow);
HWY_EXPORT(meritRow);
HWY_EXPORT(normaliseRows);
HWY_EXPORT(addByteDetail);
HWY_EXPORT(addFloatDetail);
HWY_EXPORT(fitColourRow);
HWY_EXPORT(finishRow);

namespace {

constexpr int kTopSide = 4;
/* Counted from half size. Coarser weights are smoothed from these, or there would be halos. */
constexpr std::size_t kWeighedLevels = 2;
constexpr std::size_t kFirstLimitedLevel = 3;

class Fusion
{
public:
	Fusion(Workers &workers, std::span<const Planar> frames, const HdrSettings &settings)
		: workers_(workers), frames_(frames), settings_(settings)
	{
	}

	void buildPyramids(Channel channel);
	/* From the luma pyramids. */
	void weigh(std::span<const Rectangle> areas);
	BytePlane blend(Channel channel) const;

private:
	float detailGain(Channel channel, int level) const;
	void weighLevel(std::size_t index);
	void keepInRange(std::size_t index, int y, float *row) const;
	FloatPlane blendLevel(Channel channel, std::size_t index, const FloatPlane *coarser) const;

	Workers &workers_;
	std::span<const Planar> frames_;
	const HdrSettings &settings_;
	/* For each frame. Pyramids start at half the channel's size, and weights at half of luma's. */
	std::vector<Pyramid> pyramids_;
	std::vector<Pyramid> weights_;
	std::vector<Face> faces_;
};

void Fusion::buildPyramids(Channel channel)
{
	pyramids_.clear();
	for (const Planar &frame : frames_)
		pyramids_.push_back(pyramidOn(workers_, reduce(workers_, frame[channel]), kTopSide));
}

/* Adds a level to the weights, by what that level of each frame shows. */
void Fusion::weighLevel(std::size_t index)
{
	const int width = pyramids_[0][index].width(), height = pyramids_[0][index].height();

	for (std::size_t i = 0; i < frames_.size(); i++) {
		const FloatPlane contrast = workers_.makePlane(width, height, [&](int y, float *out) {
			HWY_DYNAMIC_DISPATCH(contrastRow)
			(pyramids_[i][index], y, out);
		});
		weights_[i].push_back(localMean(workers_, contrast));
	}

	workers_.forStripes(height, [&](int from, int to) {
		std::vector<float *> rows(frames_.size());

		for (int y = from; y < to; y++) {
			for (std::size_t i = 0; i < rows.size(); i++) {
				rows[i] = weights_[i][index].row(y);
				HWY_DYNAMIC_DISPATCH(meritRow)
				(pyramids_[i][index].row(y), width, rows[i]);
			}

			HWY_DYNAMIC_DISPATCH(normaliseRows)
			(rows, width);
			for (Pyramid &weights : weights_)
				weights[index].extend(y);
		}
	});
}

void Fusion::weigh(std::span<const Rectangle> areas)
{
	for (const Rectangle &area : areas)
		faces_.emplace_back(frames_, area);

	weights_.resize(frames_.size());

	for (std::size_t index = 0; index < pyramids_[0].size(); index++) {
		if (index < kWeighedLevels) {
			weighLevel(index);
		} else {
			for (Pyramid &weights : weights_)
				weights.push_back(reduce(workers_, weights.back()));
		}

		for (const Face &face : faces_) {
			for (std::size_t i = 0; i < weights_.size(); i++)
				face.favour(weights_[i].back(), i, 2 << index, settings_.faceProtection);
		}
	}
}

/* Level 0 is the channel's own size. */
float Fusion::detailGain(Channel channel, int level) const
{
	if (channel != Luma || level > 4)
		return 1.0f;

	return level < 2 ? settings_.fineDetailGain : settings_.coarseDetailGain;
}

/*
 * Steps taken from different frames add up to more than the range of codes, which would
 * clip the very highlights that the short frame saved. So a coarse level may stray from
 * the plain blend of the frames by no more than the room that is left.
 */
void Fusion::keepInRange(std::size_t index, int y, float *row) const
{
	std::vector<float> plain(pyramids_[0][index].width());

	for (std::size_t i = 0; i < frames_.size(); i++) {
		const float *weights = weights_[i][index].row(y), *levels = pyramids_[i][index].row(y);
		for (std::size_t x = 0; x < plain.size(); x++)
			plain[x] += weights[x] * levels[x];
	}

	for (std::size_t x = 0; x < plain.size(); x++) {
		const float stray = row[x] - plain[x];
		const float room = (stray > 0 ? 255 - plain[x] : plain[x]) + 1e-3f;

		row[x] = plain[x] + stray * room / std::sqrt(room * room + stray * stray);
	}
}

FloatPlane Fusion::blendLevel(Channel channel, std::size_t index, const FloatPlane *coarser) const
{
	const auto add = HWY_DYNAMIC_DISPATCH(addFloatDetail);
	const float gain = coarser ? detailGain(channel, index + 1) : 1.0f;
	FloatPlane result(pyramids_[0][index].width(), pyramids_[0][index].height());

	workers_.forStripes(result.height(), [&](int from, int to) {
		FloatPlane line(result.width(), 1);

		for (int y = from; y < to; y++) {
			if (coarser)
				expandRow(*coarser, y, result.row(y));

			for (std::size_t i = 0; i < frames_.size(); i++) {
				if (coarser)
					expandRow(pyramids_[i][index + 1], y, line.row(0));
				add(pyramids_[i][index].row(y), line.row(0),
				    weights_[i][index + (channel != Luma)].row(y), gain, result.width(), result.row(y));
			}
			if (coarser && channel == Luma && index >= kFirstLimitedLevel)
				keepInRange(index, y, result.row(y));
			for (const Face &face : faces_)
				face.restore(result.row(y), pyramids_[face.frame()][index], y,
					     (channel == Luma ? 2 : 4) << index, settings_.faceProtection);
			result.extend(y);
		}
	});

	return result;
}

BytePlane Fusion::blend(Channel channel) const
{
	FloatPlane half = blendLevel(channel, pyramids_[0].size() - 1, nullptr);
	for (int index = pyramids_[0].size() - 2; index >= 0; index--)
		half = blendLevel(channel, index, &half);

	const auto add = HWY_DYNAMIC_DISPATCH(addByteDetail);
	const auto finish = HWY_DYNAMIC_DISPATCH(finishRow);
	BytePlane result(frames_[0][channel].width(), frames_[0][channel].height());

	workers_.forStripes(result.height(), [&](int from, int to) {
		FloatPlane lines(result.width(), 3);
		float *sums = lines.row(0), *coarse = lines.row(1), *expanded = lines.row(2);

		for (int y = from; y < to; y++) {
			expandRow(half, y, sums);

			for (std::size_t i = 0; i < frames_.size(); i++) {
				expandRow(pyramids_[i][0], y, coarse);
				if (channel == Luma)
					expandRow(weights_[i][0], y, expanded);
				add(frames_[i][channel].row(y), coarse,
				    channel == Luma ? expanded : weights_[i][0].row(y), detailGain(channel, 0),
				    result.width(), sums);
			}

			finish(sums, result.width(), result.row(y));
			result.extend(y);
		}
	});

	return result;
}

} /* namespace */

Planar fuse(Workers &workers, std::span<const Planar> frames, const HdrSettings &settings,
	    std::span<const Rectangle> faces)
{
	Fusion fusion(workers, frames, settings);
	Planar result;

	for (const Channel channel : kChannels) {
		fusion.buildPyramids(channel);
		if (channel == Luma)
			fusion.weigh(faces);
		result[channel] = fusion.blend(channel);
	}

	const FloatPlane luma = reduce(workers, result[Luma]);
	workers.forStripes(luma.height(), [&](int from, int to) {
		for (int y = from; y < to; y++)
			HWY_DYNAMIC_DISPATCH(fitColourRow)
		(luma.row(y), settings.chromaGain, luma.width(), result[Cb].row(y), result[Cr].row(y));
	});

	return result;
}

} /* namespace acamera::photo */

#endif
