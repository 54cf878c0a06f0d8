/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Find the small even areas of a picture
 */

#include "tune/calibration/blobs.h"

#include <algorithm>
#include <cmath>
#include <optional>

namespace acamera::tune::calibration {

namespace {

constexpr double kMinPixels = 16;
constexpr double kMaxElongation = 3;

/* Against the parallelogram with the same moments. Any ragged shape has less. */
constexpr double kMinFill = 0.85;

struct Moments {
	void add(double x, double y)
	{
		pixels++;
		sum += Point(x, y);
		xx += x * x;
		xy += x * y;
		yy += y * y;
	}

	bool isPatch() const
	{
		const Point mean = sum / pixels;
		const double a = xx / pixels - mean.real() * mean.real() + 1.0 / 12;
		const double b = xy / pixels - mean.real() * mean.imag();
		const double c = yy / pixels - mean.imag() * mean.imag() + 1.0 / 12;
		const double spread = std::sqrt(std::max(a * c - b * b, 0.0));

		return pixels >= kMinPixels && pixels >= kMinFill * 12 * spread &&
		       a + c < spread * (kMaxElongation + 1 / kMaxElongation);
	}

	double pixels = 0.0;
	Point sum;
	double xx = 0.0;
	double xy = 0.0;
	double yy = 0.0;
};

} /* namespace */

Thumbnail::Thumbnail(const Quads &quads, unsigned int shrink)
	: shrink_(shrink), width_(quads.width / shrink), height_(quads.height / shrink),
	  steps_(width_ * height_, HUGE_VALF)
{
	if (steps_.empty())
		return;

	std::array<std::vector<float>, 3> planes;
	planes.fill(std::vector<float>(steps_.size()));

	for (unsigned int y = 0; y < height_ * shrink; y++) {
		for (unsigned int x = 0; x < width_ * shrink; x++) {
			const Rgb colour = aboveBlack(quads.at(x, y), {});
			for (std::size_t c = 0; c < planes.size(); c++)
				planes[c][y / shrink * width_ + x / shrink] += colour[c];
		}
	}

	for (std::vector<float> &plane : planes) {
		std::vector<float> sorted = plane;
		const auto percentile = [&](std::size_t percent) {
			const auto place = sorted.begin() + std::ssize(sorted) * percent / 100;
			std::nth_element(sorted.begin(), place, sorted.end());
			return *place;
		};

		/* The black level is not known yet. The root starts a little below the darkest parts. */
		const float dark = percentile(1);
		const float range = std::max(percentile(95) - dark, 1e-4F * shrink * shrink);
		for (float &value : plane)
			value = std::sqrt(std::max((value - dark) / range + 0.02F, 0.0F));
	}

	for (unsigned int y = 1; y + 1 < height_; y++) {
		for (unsigned int i = y * width_ + 1; i + 1 < (y + 1) * width_; i++) {
			steps_[i] = 0;
			for (const std::vector<float> &plane : planes)
				steps_[i] = std::max({ steps_[i], std::abs(plane[i + 1] - plane[i - 1]),
						       std::abs(plane[i + width_] - plane[i - width_]) });
		}
	}
}

std::vector<Blob> Thumbnail::blobs(float threshold) const
{
	std::vector<Blob> found;
	std::vector<bool> seen(steps_.size());
	std::vector<unsigned int> pending;

	/* The border's steps are infinite, so no neighbour lies outside. */
	const auto visit = [&](unsigned int pixel) {
		if (!seen[pixel] && steps_[pixel] < threshold) {
			seen[pixel] = true;
			pending.push_back(pixel);
		}
	};

	for (unsigned int start = 0; start < steps_.size(); start++) {
		Moments moments;

		for (visit(start); !pending.empty();) {
			const unsigned int pixel = pending.back();
			const unsigned int row = pixel / width_;
			pending.pop_back();

			moments.add(pixel % width_ + 0.5, row + 0.5);
			for (const unsigned int neighbour : { pixel - 1, pixel + 1, pixel - width_, pixel + width_ })
				visit(neighbour);
		}

		if (moments.pixels && moments.isPatch())
			found.push_back(
				{ moments.sum / moments.pixels * (1.0 * shrink_), moments.pixels * shrink_ * shrink_ });
	}

	return found;
}

} /* namespace acamera::tune::calibration */
