/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Developing a Bayer frame
 */

#include "imageio/mosaic.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "imageio/decoders.h"

namespace acamera::imageio {

namespace {

/* Frames widened from fewer bits clip a little under their white level. */
constexpr float kClipped = 0.98f;

struct Block {
	Rgb mean;
	float peak;
};

/* Averages that noise and defects hardly move. The rim is left out: it often holds junk. */
std::vector<Block> blocksOf(const Mosaic &mosaic)
{
	constexpr unsigned int kSide = 16;
	constexpr unsigned int kRim = 8;
	constexpr Rgb kSites{ kSide * kSide / 4.0f, kSide * kSide / 2.0f, kSide * kSide / 4.0f };

	std::vector<Block> blocks;

	for (unsigned int top = kRim; top + kSide + kRim <= mosaic.size.height; top += kSide) {
		for (unsigned int left = kRim; left + kSide + kRim <= mosaic.size.width; left += kSide) {
			Block &block = blocks.emplace_back();

			for (unsigned int i = 0; i < kSide * kSide; i++) {
				const unsigned int x = left + i % kSide;
				const unsigned int y = top + i / kSide;
				const unsigned int c = colourAt(mosaic.order, x, y);
				const float sample = mosaic.samples[std::size_t{ y } * mosaic.size.width + x];

				block.mean[c] += sample / kSites[c];
				block.peak = std::max(block.peak, sample);
			}
		}
	}

	return blocks;
}

/* The unclipped blocks, by their weakest colour, which puts greys at both ends. */
std::vector<Block> blocksFromDarkToBright(const Mosaic &mosaic)
{
	std::vector<Block> blocks = blocksOf(mosaic);

	std::erase_if(blocks, [&](const Block &block) { return block.peak >= kClipped * mosaic.whiteLevel; });
	std::sort(blocks.begin(), blocks.end(), [](const Block &a, const Block &b) {
		return std::min({ a.mean[0], a.mean[1], a.mean[2] }) < std::min({ b.mean[0], b.mean[1], b.mean[2] });
	});

	return blocks;
}

Rgb meanOf(const Block *first, std::size_t count)
{
	Rgb mean{};

	for (unsigned int c = 0; c < 3; c++)
		mean[c] = std::accumulate(first, first + count, 0.0,
					  [c](double sum, const Block &block) { return sum + block.mean[c]; }) /
			  count;

	return mean;
}

/* The brightest things that are not clipped are the best guess at the colour of those that are. */
Rgb estimateNeutral(const Mosaic &mosaic, const Rgb &black)
{
	const std::vector<Block> blocks = blocksFromDarkToBright(mosaic);
	if (blocks.empty())
		return { 1, 1, 1 };

	const std::size_t count = blocks.size() / 20 + 1;
	const Rgb bright = meanOf(&blocks[blocks.size() - count], count);

	Rgb neutral;
	for (unsigned int c = 0; c < 3; c++)
		neutral[c] = std::clamp((bright[c] - black[c]) / std::max(bright[1] - black[1], 1.0f), 0.2f, 5.0f);

	return neutral;
}

/* White-balanced samples, with a mirrored border that keeps the pattern. */
class BalancedPlane
{
public:
	BalancedPlane(const Mosaic &mosaic, const Rgb &black, const Rgb &neutral)
		: stride_(mosaic.size.width + 2 * kBorder), samples_(stride_ * (mosaic.size.height + 2 * kBorder))
	{
		const int width = mosaic.size.width;
		const int height = mosaic.size.height;

		Rgb gain;
		for (unsigned int c = 0; c < 3; c++)
			gain[c] = 1 / (std::max(mosaic.whiteLevel - black[c], 1.0f) * neutral[c]);

		const auto code = [&](int x, int y) {
			return mosaic.samples[std::size_t{ mirror(y, height) } * width + mirror(x, width)];
		};
		const auto balanced = [&](int x, int y) {
			const unsigned int c = colourAt(mosaic.order, x, y);
			return (code(x, y) - black[c]) * gain[c];
		};

		float *to = samples_.data();
		for (int y = -kBorder; y < height + kBorder; y++) {
			for (int x = -kBorder; x < width + kBorder; x++, to++) {
				*to = balanced(x, y);
				if (code(x, y) < kClipped * mosaic.whiteLevel)
					continue;

				/* It saw at least this much; a highlight is as bright as its other colours. */
				for (int i = 0; i < 9; i++)
					*to = std::max(*to, balanced(x - 1 + i % 3, y - 1 + i / 3));
			}
		}
	}

	/* Malvar, He and Cutler's linear demosaicing. */
	Rgb demosaic(softisp::BayerOrder order, unsigned int x, unsigned int y) const
	{
		const float *at = &samples_[(y + kBorder) * stride_ + x + kBorder];
		const std::ptrdiff_t down = stride_;

		const float nearX = at[-1] + at[1];
		const float nearY = at[-down] + at[down];
		const float farX = at[-2] + at[2];
		const float farY = at[-2 * down] + at[2 * down];
		const float corners = at[-down - 1] + at[-down + 1] + at[down - 1] + at[down + 1];

		const unsigned int own = colourAt(order, x, y);
		Rgb pixel;
		pixel[own] = *at;

		if (own == 1) {
			const unsigned int beside = colourAt(order, x + 1, y);
			pixel[beside] = (5 * *at + 4 * nearX - corners - farX + farY / 2) / 8;
			pixel[2 - beside] = (5 * *at + 4 * nearY - corners - farY + farX / 2) / 8;
		} else {
			pixel[1] = (4 * *at + 2 * (nearX + nearY) - farX - farY) / 8;
			pixel[2 - own] = (6 * *at + 2 * corners - 1.5f * (farX + farY)) / 8;
		}

		return pixel;
	}

private:
	static constexpr int kBorder = 2;

	static unsigned int mirror(int position, int length)
	{
		const int last = length - 1;
		const int folded = last - std::abs(last - std::abs(position));

		/* A picture no wider than the border has only one pixel of each parity. */
		return folded >= 0 ? folded : std::min(position & 1, last);
	}

	std::size_t stride_;
	std::vector<float> samples_;
};

} /* namespace */

/*
 * Shadows have about the colour of the whole scene. So the line through the
 * scene's colour and theirs leads to black, where a sensor's unequally
 * sensitive channels meet. The darkest level alone would take every shadow
 * for black.
 */
float estimateBlackLevel(const Mosaic &mosaic)
{
	constexpr float kHighestShare = 1.0f / 15;
	constexpr float kMinDivergence = 0.1f;

	const std::vector<Block> blocks = blocksFromDarkToBright(mosaic);
	if (blocks.empty())
		return 0;

	const Rgb scene = meanOf(blocks.data(), blocks.size());
	const Rgb shadow = meanOf(blocks.data(), blocks.size() / 200 + 1);
	const float darkest = *std::min_element(shadow.begin(), shadow.end());
	const float highest = kHighestShare * mosaic.whiteLevel;

	const std::size_t weak = std::min_element(scene.begin(), scene.end()) - scene.begin();
	const std::size_t strong = std::max_element(scene.begin(), scene.end()) - scene.begin();
	const float weakRise = scene[weak] - shadow[weak];
	const float divergence = scene[strong] - shadow[strong] - weakRise;

	/* The channels rise together, or not at all: only a colourless floor can be black. */
	if (divergence <= kMinDivergence * weakRise || divergence < 0.002f * mosaic.whiteLevel) {
		const float tint = *std::max_element(shadow.begin(), shadow.end()) - darkest;
		return darkest <= highest && tint <= 0.05f * darkest ? darkest : 0.0f;
	}

	const float meeting = shadow[weak] - weakRise * (shadow[strong] - shadow[weak]) / divergence;
	return std::clamp(meeting, 0.0f, std::min(darkest, highest));
}

Picture develop(const Mosaic &mosaic)
{
	Rgb black;
	if (mosaic.blackLevel)
		black = *mosaic.blackLevel;
	else
		black.fill(estimateBlackLevel(mosaic));

	const Rgb neutral = mosaic.neutral ? *mosaic.neutral : estimateNeutral(mosaic, black);
	const BalancedPlane plane(mosaic, black, neutral);

	Picture picture{ mosaic.size, std::vector<Rgb>(mosaic.samples.size()), true };

	for (unsigned int y = 0; y < mosaic.size.height; y++) {
		for (unsigned int x = 0; x < mosaic.size.width; x++) {
			const Rgb balanced = plane.demosaic(mosaic.order, x, y);

			for (unsigned int c = 0; c < 3; c++)
				picture.row(y)[x][c] = std::max(balanced[c] * neutral[c], 0.0f);
		}
	}

	return turnUpright(std::move(picture), mosaic.exifOrientation);
}

Picture develop(const Input &input, Mosaic mosaic)
{
	const ReadOptions &options = input.options;

	if (options.blackLevel) {
		if (*options.blackLevel >= mosaic.whiteLevel)
			input.fail("the black level must be below the white level of " +
				   std::to_string(std::lround(mosaic.whiteLevel)));

		mosaic.blackLevel.emplace().fill(*options.blackLevel);
	}

	return develop(mosaic);
}

} /* namespace acamera::imageio */
