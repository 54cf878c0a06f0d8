/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The quality of an exposure fusion, by Ma, Zeng and Wang (2015)
 */

#include "mef_ssim.h"

#include <cmath>
#include <numbers>

#include <Eigen/Core>

namespace acamera::bench {

namespace {

constexpr int kWindow = 11;
/* Windows overlap so much that every third one gives the same mean. */
constexpr int kStep = 3;
constexpr double kStabiliser = 0.03 * 255 * 0.03 * 255;
constexpr std::array kScaleWeights{ 0.0448, 0.2856, 0.3001 };

using Image = Eigen::ArrayXXd;
using Patch = Eigen::Array<double, kWindow, kWindow>;

Image lumaOf(const handheld::Codes &codes)
{
	Image luma(codes.width, codes.height);
	for (Eigen::Index i = 0; i < luma.size(); i++)
		luma(i) = 0.299 * codes.rgb[3 * i] + 0.587 * codes.rgb[3 * i + 1] + 0.114 * codes.rgb[3 * i + 2];

	return luma;
}

Image halve(const Image &image)
{
	return Image::NullaryExpr(image.rows() / 2, image.cols() / 2, [&](Eigen::Index x, Eigen::Index y) {
		return image.block<2, 2>(2 * x, 2 * y).mean();
	});
}

/* The frames' structures, weighted by strength the more they agree, at the strongest contrast of any. */
Patch desiredPatch(const std::vector<Patch> &patches)
{
	Patch sum = Patch::Zero();
	double strengths = 0.0, strongest = 0.0;

	for (const Patch &patch : patches) {
		sum += patch;
		strengths += patch.matrix().norm();
		strongest = std::max(strongest, patch.matrix().norm());
	}

	const double consistency = std::min((sum.matrix().norm() + 1e-12) / (strengths + 1e-12), 1 - 1e-12);
	const double power = std::min(std::tan(std::numbers::pi / 2 * consistency), 10.0);

	Patch desired = Patch::Zero();
	for (const Patch &patch : patches) {
		const double strength = patch.matrix().norm() + 1e-3;
		desired += std::pow(strength / (strongest + 1e-3), power) / strength * patch;
	}

	return desired * (strongest / std::max(desired.matrix().norm(), 1e-12));
}

double scoreScale(const std::vector<Image> &frames, const Image &fused)
{
	Patch window = Patch::NullaryExpr([](Eigen::Index x, Eigen::Index y) {
		return std::exp(-((x - 5) * (x - 5) + (y - 5) * (y - 5)) / 4.5);
	});
	window /= window.sum();

	std::vector<Patch> patches(frames.size());
	double sum = 0.0, count = 0.0;

	for (int y = 0; y + kWindow <= fused.cols(); y += kStep) {
		for (int x = 0; x + kWindow <= fused.rows(); x += kStep) {
			for (std::size_t i = 0; i < frames.size(); i++) {
				patches[i] = frames[i].block<kWindow, kWindow>(x, y);
				patches[i] -= patches[i].mean();
			}

			Patch desired = desiredPatch(patches);
			Patch got = fused.block<kWindow, kWindow>(x, y);
			desired -= (window * desired).sum();
			got -= (window * got).sum();

			sum += (2 * (window * desired * got).sum() + kStabiliser) /
			       ((window * (desired * desired + got * got)).sum() + kStabiliser);
			count++;
		}
	}

	return sum / count;
}

} /* namespace */

double mefSsim(std::span<const handheld::Codes> frames, const handheld::Codes &fused)
{
	std::vector<Image> inputs;
	for (const handheld::Codes &frame : frames)
		inputs.push_back(lumaOf(frame));

	Image result = lumaOf(fused);
	double score = 1.0;

	for (const double weight : kScaleWeights) {
		score *= std::pow(scoreScale(inputs, result),
				  weight / (kScaleWeights[0] + kScaleWeights[1] + kScaleWeights[2]));

		result = halve(result);
		for (Image &input : inputs)
			input = halve(input);
	}

	return score;
}

} /* namespace acamera::bench */
