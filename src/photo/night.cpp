/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Multi-frame denoising
 */

#include <cmath>
#include <utility>

#include "photo/align.h"
#include "photo/likeness.h"
#include "photo/photo.h"
#include "photo/tone_match.h"
#include "photo/warp.h"

#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "photo/night.cpp"
#include <hwy/foreach_target.h>

#include "photo/simd-inl.h"

HWY_BEFORE_NAMESPACE();

namespace acamera::photo::HWY_NAMESPACE {

namespace {

void moveTowards(const uint8_t *frame, const uint8_t *reference, const float *shares, int count, float *merged)
{
	for (int x = 0; x < count; x += kLanes)
		store(hn::MulAdd(load(frame + x) - load(reference + x), load(shares + x), load(merged + x)),
		      merged + x);
}

} /* namespace */

} /* namespace acamera::photo::HWY_NAMESPACE */

HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace acamera::photo {

HWY_EXPORT(moveTowards);

namespace {

constexpr double kMaxMotion = 0.7;
constexpr float kMaxBrightnessRatio = 1.5f;

struct Other {
	Planar planes;
	Motion motion;
	FloatPlane weights; /* For each cell. */
};

/* Flicker and a drifting exposure would otherwise pass for motion. */
void matchBrightness(Workers &workers, const FloatPlane &lumaCells, Planar &frame)
{
	const FloatPlane cells = reduce(workers, reduce(workers, frame[Luma]));
	std::vector<float> ratios;
	for (int y = 0; y < cells.height(); y += 2) {
		for (int x = 0; x < cells.width(); x += 2)
			ratios.push_back((lumaCells.row(y)[x] + kToe) / (cells.row(y)[x] + kToe));
	}

	const auto median = ratios.begin() + ratios.size() / 2;
	std::nth_element(ratios.begin(), median, ratios.end());
	const float gain = std::clamp(*median, 1 / kMaxBrightnessRatio, kMaxBrightnessRatio);
	if (std::abs(gain - 1) < 0.005f)
		return;

	for (const Channel channel : kChannels) {
		const float pivot = channel == Luma ? -kToe : kNeutralChroma;
		const BytePlane &plane = frame[channel];
		std::array<uint8_t, 256> table;
		for (int code = 0; code < 256; code++)
			table[code] = toCode(pivot + (code - pivot) * gain);

		frame[channel] = workers.makePlane<uint8_t>(plane.width(), plane.height(), [&](int y, uint8_t *out) {
			std::transform(plane.row(y), plane.row(y) + plane.width(), out,
				       [&](uint8_t code) { return table[code]; });
		});
	}
}

/* Trims whichever side the frames miss most of, until they all see the rest. */
Rectangle commonArea(const std::vector<Other> &others, int width, int height)
{
	const auto misses = [&](int x, int y, int across, int down) {
		constexpr int kSteps = 16;
		int count = 0;

		for (const Other &other : others) {
			for (int i = 0; i <= kSteps; i++)
				count += !other.motion.sees(
					{ x + 1.0 * across * i / kSteps, y + 1.0 * down * i / kSteps });
		}
		return count;
	};

	Rectangle area{ 0, 0, static_cast<unsigned int>(width), static_cast<unsigned int>(height) };

	while (std::min(area.width, area.height) > kMinSide) {
		const std::array sides{ misses(area.x, area.y, 0, area.height),
					misses(area.right(), area.y, 0, area.height),
					misses(area.x, area.y, area.width, 0),
					misses(area.x, area.bottom(), area.width, 0) };
		const auto worst = std::max_element(sides.begin(), sides.end()) - sides.begin();
		if (!sides[worst])
			break;

		(worst < 2 ? area.width : area.height) -= 2;
		if (worst % 2 == 0)
			(worst < 2 ? area.x : area.y) += 2;
	}

	return area;
}

class NightMerge
{
public:
	NightMerge(Workers &workers, const FrameView &reference, const NightSettings &settings)
		: settings_(settings), workers_(workers), reference_(split(workers_, reference)),
		  denoiser_(workers_, reference_[Luma])
	{
	}

	std::vector<FrameReport> add(std::span<const FrameView> frames);
	Planar merge();
	const std::vector<Other> &others() const { return others_; }

private:
	template<typename Function> FloatPlane mapOf(const Function &function)
	{
		const int width = denoiser_.lumaCells().width();

		return workers_.makePlane(width, denoiser_.lumaCells().height(), [&](int y, float *out) {
			for (int x = 0; x < width; x++)
				out[x] = function(x, y);
		});
	}

	float darkVarianceGain(int x, int y) const;
	void measureNoise();
	double weigh(Other &other, const FloatPlane &tolerances);
	FloatPlane mergeChannel(Channel channel);

	const NightSettings &settings_;
	Workers &workers_;
	Planar reference_;
	SpatialDenoiser denoiser_;
	std::vector<Other> others_;
	FrameNoise noise_;
};

float NightMerge::darkVarianceGain(int x, int y) const
{
	const float light = ramp(denoiser_.lumaCells().row(y)[x], -1.0f, settings_.darkLevel);
	const float gain = settings_.darkGain + (1 - settings_.darkGain) * light;

	return gain * gain;
}

/*
 * Texture inflates the measure of one frame, and motion that of a difference between two.
 * A difference far below the rest is from a frame given twice.
 */
void NightMerge::measureNoise()
{
	const auto overall = [](const NoiseByScale &noise) { return noise[0].variance(); };

	for (const Channel channel : kChannels) {
		const FloatPlane reference = toFloats(workers_, reference_[channel]);
		const float alone = overall(denoiser_.measure(channel, reference, Spectrum::Any));
		std::vector<NoiseByScale> candidates;

		for (const Other &other : others_) {
			/* Texture cancels only between frames that are aligned. Luma is enough to tell those that are
			 * not. */
			const Spectrum spectrum =
				other.motion.found() || channel != Luma ? Spectrum::Any : Spectrum::Broad;
			NoiseByScale noise = denoiser_.measure(
				channel, subtract(workers_, other.planes[channel], reference_[channel]), spectrum);
			for (Noise &scale : noise)
				scale.scale(0.5f);

			if (overall(noise) < 1.3f * alone && overall(noise) > 0.01f)
				candidates.push_back(std::move(noise));
		}

		std::sort(candidates.begin(), candidates.end(),
			  [&](const auto &a, const auto &b) { return overall(a) < overall(b); });
		noise_[channel] =
			candidates.empty() ? denoiser_.measure(channel, reference) : candidates[candidates.size() / 2];
	}
}

/* Returns the share that has moved. */
double NightMerge::weigh(Other &other, const FloatPlane &tolerances)
{
	const FloatPlane alike =
		likeness(workers_, reference_, other.planes, noise_, denoiser_.lumaCells(), tolerances);
	const FloatPlane unseen =
		unseenCells(workers_, other.motion, reference_[Luma].width(), reference_[Luma].height());
	other.weights =
		mapOf([&](int x, int y) { return settings_.temporal * alike.row(y)[x] * (1 - unseen.row(y)[x]); });

	double seen = 0.0, moved = 0.0;
	for (int y = 0; y < alike.height(); y++) {
		for (int x = 0; x < alike.width(); x++) {
			seen += 1 - unseen.row(y)[x];
			moved += (1 - unseen.row(y)[x]) * (alike.row(y)[x] < 0.5f);
		}
	}

	return seen > 0 ? moved / seen : 1.0;
}

std::vector<FrameReport> NightMerge::add(std::span<const FrameView> frames)
{
	const Aligner aligner(workers_, reference_[Luma]);

	for (const FrameView &frame : frames) {
		const Planar planes = split(workers_, frame);
		const Motion motion = aligner.find(planes[Luma]);

		others_.push_back({ warp(workers_, planes, motion), motion, {} });
		matchBrightness(workers_, denoiser_.lumaCells(), others_.back().planes);
	}

	measureNoise();

	const FloatPlane tolerances = mapOf([&](int x, int y) {
		return darkVarianceGain(x, y) * settings_.ghostTolerance * settings_.ghostTolerance;
	});
	std::vector<FrameReport> reports;
	std::vector<Other> kept;

	for (Other &other : others_) {
		FrameReport &report = reports.emplace_back(other.motion.report());
		report.movedShare = weigh(other, tolerances);
		report.dropped = report.movedShare > kMaxMotion;
		if (!report.dropped)
			kept.push_back(std::move(other));
	}

	others_ = std::move(kept);
	return reports;
}

/* The weights are by now shares of the whole, at the size of chroma. */
FloatPlane NightMerge::mergeChannel(Channel channel)
{
	const BytePlane &reference = reference_[channel];
	const auto move = HWY_DYNAMIC_DISPATCH(moveTowards);
	FloatPlane merged = toFloats(workers_, reference);

	workers_.forStripes(merged.height(), [&](int from, int to) {
		FloatPlane line(merged.width(), 1);

		for (int y = from; y < to; y++) {
			for (const Other &other : others_) {
				if (channel == Luma)
					expandRow(other.weights, y, line.row(0));
				move(other.planes[channel].row(y), reference.row(y),
				     channel == Luma ? line.row(0) : other.weights.row(y), merged.width(),
				     merged.row(y));
			}
			merged.extend(y);
		}
	});

	return merged;
}

Planar NightMerge::merge()
{
	const FloatPlane totals = mapOf([&](int x, int y) {
		float total = 1.0f;
		for (const Other &other : others_)
			total += other.weights.row(y)[x];
		return total;
	});

	/* Where fewer frames were merged more noise is left, and the spatial stage makes up for it. */
	denoiser_.setNoiseShares(mapOf([&](int x, int y) {
		float squares = 1.0f;
		for (const Other &other : others_)
			squares += other.weights.row(y)[x] * other.weights.row(y)[x];
		return darkVarianceGain(x, y) * squares / (totals.row(y)[x] * totals.row(y)[x]);
	}));

	for (Other &other : others_) {
		const FloatPlane shares =
			mapOf([&](int x, int y) { return other.weights.row(y)[x] / totals.row(y)[x]; });
		other.weights = expand(workers_, shares, reference_[Cb].width(), reference_[Cb].height());
	}

	Planar result;
	for (const Channel channel : kChannels)
		result[channel] = denoiser_.run(channel, mergeChannel(channel), noise_[channel], settings_.spatial);

	return result;
}

} /* namespace */

Merged mergeNight(std::span<const FrameView> frames, const NightSettings &settings, unsigned int threads)
{
	checkAlike(frames);

	const FrameView &first = frames[0];
	Workers workers(threads);
	NightMerge night(workers, first, settings);

	std::vector<FrameReport> reports = night.add(frames.subspan(1));
	reports.insert(reports.begin(), FrameReport{});

	Merged merged{ join(workers, night.merge(), first.format), 0, first.whole(), std::move(reports) };
	if (settings.edges == Edges::Crop) {
		merged.area = commonArea(night.others(), first.width, first.height);
		merged.frame = Frame(merged.frame.view().cropped(merged.area));
	}

	return merged;
}

} /* namespace acamera::photo */

#endif
