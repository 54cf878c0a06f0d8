/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Simulated hand-held shots with a known truth, for tests and benchmarks
 */

#include "support/handheld.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

#include "base/srgb.h"
#include "photo/plane.h"

namespace acamera::handheld {

namespace {

using imageio::Picture;
using imageio::Rgb;
using photo::toCode;

constexpr double kSpare = 1.04;
constexpr float kReadNoiseElectrons = 2.0f;

std::array<float, 4> catmullRom(float t)
{
	return { ((2 - t) * t - 1) * t / 2, ((3 * t - 5) * t * t + 2) / 2, ((4 - 3 * t) * t + 1) * t / 2,
		 (t - 1) * t * t / 2 };
}

Rgb sample(const Picture &scene, double x, double y)
{
	const int left = std::floor(x - 0.5), top = std::floor(y - 0.5);
	const auto across = catmullRom(x - 0.5 - left), down = catmullRom(y - 0.5 - top);
	Rgb sum{};
	Rgb lowest{ INFINITY, INFINITY, INFINITY };

	for (int j = 0; j < 4; j++) {
		const Rgb *row = scene.row(photo::mirror(top - 1 + j, scene.size.height));
		for (int i = 0; i < 4; i++) {
			const Rgb &pixel = row[photo::mirror(left - 1 + i, scene.size.width)];
#pragma GCC unroll 3
			for (int c = 0; c < 3; c++) {
				sum[c] += across[i] * down[j] * pixel[c];
				lowest[c] = std::min(lowest[c], pixel[c]);
			}
		}
	}

	/* Or a lamp would have a black ring. */
	return { std::max(sum[0], lowest[0]), std::max(sum[1], lowest[1]), std::max(sum[2], lowest[2]) };
}

void drawObject(const Object &object, double x, double y, Rgb &light)
{
	const auto cover = [](double position, int length) {
		return std::clamp(std::min(position, length - position) + 0.5, 0.0, 1.0);
	};
	const double share = cover(x - object.area.x, object.area.width) * cover(y - object.area.y, object.area.height);
	if (share == 0.0)
		return;

	const double stripe = 1 + 0.3 * std::sin((x - object.area.x + y - object.area.y) / 3);
	for (int c = 0; c < 3; c++)
		light[c] = std::lerp(light[c], object.colour[c] * stripe, share);
}

Rgb clipInSensor(Rgb light, float white, float crosstalk)
{
	const auto grey = [&] { return (light[0] + light[1] + light[2]) / 3; };

	const float before = grey();
	for (float &primary : light)
		primary = std::min(std::lerp(primary, before, crosstalk), white);

	const float after = grey();
	for (float &primary : light)
		primary = std::max((primary - crosstalk * after) / (1 - crosstalk), 0.0f);

	return light;
}

float encode(float light)
{
	constexpr int kSteps = 1 << 15;
	static const std::vector<float> table = [] {
		std::vector<float> codes;
		for (int i = 0; i <= kSteps; i++)
			codes.push_back(255 * base::linearToSrgb(1.0f * i / kSteps));
		return codes;
	}();

	return table[std::lround(std::clamp(light, 0.0f, 1.0f) * kSteps)];
}

double squaredError(const uint8_t *a, const uint8_t *b, std::size_t count)
{
	double sum = 0.0;
	for (std::size_t i = 0; i < count; i++)
		sum += (a[i] - b[i]) * (a[i] - b[i]);

	return sum;
}

double decibels(double meanSquare)
{
	return 10 * std::log10(255.0 * 255.0 / meanSquare);
}

} /* namespace */

Picture deadLeaves(int width, int height, unsigned int seed, double stops)
{
	Picture scene{ { static_cast<unsigned int>(width), static_cast<unsigned int>(height) },
		       std::vector<Rgb>(std::size_t(width) * height, { 0.18f, 0.18f, 0.18f }) };
	std::mt19937 random(seed);
	const auto uniform = [&] { return random() / 4294967296.0; };

	for (int leaf = 0; leaf < width * height / 150; leaf++) {
		const double radius = std::min(4 / std::sqrt(uniform() + 1e-6), height / 5.0);
		const double centreX = uniform() * width, centreY = uniform() * height;
		const double grey = 0.04 * std::exp2(3.5 * uniform());
		Rgb colour;
		for (float &primary : colour)
			primary = grey * (0.7 + 0.6 * uniform());

		for (int y = std::max(centreY - radius - 1, 0.0); y < std::min<double>(centreY + radius + 1, height);
		     y++) {
			for (int x = std::max(centreX - radius - 1, 0.0);
			     x < std::min<double>(centreX + radius + 1, width); x++) {
				const float share = photo::ramp(
					std::sqrt((x - centreX) * (x - centreX) + (y - centreY) * (y - centreY)),
					radius + 1, radius - 1);
				for (int c = 0; c < 3; c++)
					scene.row(y)[x][c] += (colour[c] - scene.row(y)[x][c]) * share;
			}
		}
	}

	for (std::size_t i = 0; i < scene.pixels.size(); i++) {
		const float light = std::exp2(stops * (1.0 * (i % width) / width - 0.5));
		for (float &primary : scene.pixels[i])
			primary *= light;
	}

	return scene;
}

/* Flattened, or the linker would give it the tests' unoptimised copies of the <random> templates. */
[[gnu::flatten]] Codes shoot(const Picture &scene, const Shot &shot)
{
	const double scale =
		std::min(1.0 * scene.size.width / shot.width, 1.0 * scene.size.height / shot.height) / kSpare;
	const double cosine = std::cos(shot.rollDegrees * std::numbers::pi / 180),
		     sine = std::sin(shot.rollDegrees * std::numbers::pi / 180);
	const float gain = std::exp2(shot.stops);
	const float well = shot.fullWellElectrons;

	std::mt19937 random(shot.seed);
	std::normal_distribution<float> normal;
	Codes codes{ shot.width, shot.height, {} };
	codes.rgb.reserve(std::size_t{ 3 } * shot.width * shot.height);

	for (int row = 0; row < shot.height; row++) {
		for (int column = 0; column < shot.width; column++) {
			const double u = column + 0.5 - shot.width / 2.0 - shot.shiftX,
				     v = row + 0.5 - shot.height / 2.0 - shot.shiftY;
			const double x = cosine * u + sine * v, y = cosine * v - sine * u;

			Rgb light =
				sample(scene, x * scale + scene.size.width / 2.0, y * scale + scene.size.height / 2.0);
			if (shot.object)
				drawObject(*shot.object, x + shot.width / 2.0, y + shot.height / 2.0, light);
			if (shot.crosstalk > 0)
				light = clipInSensor(light, 1 / gain, shot.crosstalk);

			for (float primary : light) {
				primary *= gain;
				if (well > 0)
					primary +=
						normal(random) *
						std::sqrt(primary * well + kReadNoiseElectrons * kReadNoiseElectrons) /
						well;
				codes.rgb.push_back(
					toCode(encode(primary) +
					       (shot.noiseCodes > 0 ? normal(random) * shot.noiseCodes : 0.0)));
			}
		}
	}

	return codes;
}

photo::Frame toFrame(const Codes &codes, photo::Format format)
{
	photo::Frame frame(codes.width, codes.height, format);
	const int cb = format == photo::Format::NV21;

	for (int y = 0; y < codes.height; y += 2) {
		for (int x = 0; x < codes.width; x += 2) {
			float blue = 0.0f, red = 0.0f;

			for (int i = 0; i < 4; i++) {
				const uint8_t *rgb = &codes.rgb[3 * (std::size_t(y + i / 2) * codes.width + x + i % 2)];
				const float luma = 0.299f * rgb[0] + 0.587f * rgb[1] + 0.114f * rgb[2];

				frame.luma(y + i / 2)[x + i % 2] = toCode(luma);
				blue += rgb[2] - luma;
				red += rgb[0] - luma;
			}

			frame.chroma(y / 2)[x + cb] = toCode(128 + blue / (4 * 1.772f));
			frame.chroma(y / 2)[x + !cb] = toCode(128 + red / (4 * 1.402f));
		}
	}

	return frame;
}

Codes toCodes(const photo::Frame &frame)
{
	Codes codes{ frame.width(), frame.height(), {} };
	const int cb = frame.format() == photo::Format::NV21;
	const auto neighbour = [](int position, int size) {
		return photo::mirror(position / 2 + (position % 2 ? 1 : -1), size / 2);
	};

	for (int y = 0; y < frame.height(); y++) {
		const uint8_t *near = frame.chroma(y / 2), *far = frame.chroma(neighbour(y, frame.height()));

		for (int x = 0; x < frame.width(); x++) {
			const auto chroma = [&](int which) {
				const int own = x / 2 * 2 + which, next = 2 * neighbour(x, frame.width()) + which;
				return (9 * near[own] + 3 * near[next] + 3 * far[own] + far[next]) / 16.0f - 128;
			};
			const float luma = frame.luma(y)[x], blue = chroma(cb), red = chroma(!cb);

			for (const float value :
			     { luma + 1.402f * red, luma - 0.344136f * blue - 0.714136f * red, luma + 1.772f * blue })
				codes.rgb.push_back(toCode(value));
		}
	}

	return codes;
}

double psnr(const photo::FrameView &frame, const photo::FrameView &truth)
{
	double sum = 0.0;
	for (int y = 0; y < frame.height; y++)
		sum += squaredError(frame.luma + y * frame.lumaStride, truth.luma + y * truth.lumaStride, frame.width);
	for (int y = 0; y < frame.height / 2; y++)
		sum += squaredError(frame.chroma + y * frame.chromaStride, truth.chroma + y * truth.chromaStride,
				    frame.width);

	return decibels(sum / (1.5 * frame.width * frame.height));
}

double psnr(const Codes &codes, const Codes &truth)
{
	return decibels(squaredError(codes.rgb.data(), truth.rgb.data(), codes.rgb.size()) / codes.rgb.size());
}

} /* namespace acamera::handheld */
