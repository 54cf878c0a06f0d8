/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Plain versions of the extension's blocks
 */

#include "reference_blocks.h"

#include <algorithm>
#include <cmath>

namespace acamera::softisp::reference {

namespace {

double deviation(const uint8_t *profile, int offset, const c55::SquareRoot &root, double level)
{
	const double norm = root.root_norm / 65536.0;
	const double position =
		root.enabled ? 2 * std::sqrt(std::max(level - root.root_black_in / 256.0, 0.0) * norm) : level / 32;
	const int entry = std::clamp(position, 0.0, 127.0);

	return std::exp2((profile[entry] + offset) / 16.0 - 4) * (root.enabled ? (entry + 0.5) / 64 / norm : 1);
}

/* `pairs` has a value for each pair of columns, at the even one. */
double pool(const Image &pairs, int x, int y, int reach)
{
	double sum = 0.0;
	for (int v = -1; v <= 1; v++) {
		for (int u = -reach; u <= reach; u++)
			sum += pairs((x & ~1) + 2 * u, y + v);
	}
	return sum;
}

template<typename Function> Image sumPairs(Size size, Function value)
{
	const Image values(size, value);

	return { size, [&](int x, int y) { return values(x, y) + values(x + 1, y); } };
}

Image smooth(const Image &in, const Image &variance, int dx, int dy, double noise, double strength)
{
	const Image detail(in.size(),
			   [&](int x, int y) { return (2 * in(x, y) - in(x - dx, y - dy) - in(x + dx, y + dy)) / 4; });
	const Image energy =
		sumPairs(in.size(), [&](int x, int y) { return detail(x, y) * detail(x, y) / variance(x, y); });

	return { in.size(), [&](int x, int y) {
			return noise ? in(x, y) - strength * detail(x, y) *
							  std::min(1.0, noise / (pool(energy, x, y, 1) / 18))
				     : in(x, y);
		} };
}

/* With straight pieces between the powers of two. */
double stopsOf(double square)
{
	int exponent = 0;
	const double mantissa = std::frexp(square + 1 / 16.0, &exponent);

	return (exponent + 3 + 2 * mantissa - 1) / 2;
}

double iridixGain(const c55::Iridix &settings, double stops, double strength)
{
	const double whole = std::floor(2 * stops);
	const double brightness = std::sqrt(std::exp2(whole - 4) * (1 + 2 * stops - whole) - 1 / 16.0);
	const double level = std::clamp(
		(256 * brightness - settings.black_level) / (settings.white_level - settings.black_level), 1e-5, 1.0);
	double out = 0.0;

	if (settings.global_mode) {
		const int node = std::upper_bound(settings.global_x + 1, settings.global_x + 32, level * 0xfffff) -
				 settings.global_x - 1;
		out = std::lerp(settings.global_y[node], settings.global_y[node + 1],
				(level * 0xfffff - settings.global_x[node]) /
					(settings.global_x[node + 1] - settings.global_x[node])) /
		      0xfffff;
	} else {
		const int node = std::min(64 * std::sqrt(level), 63.0);
		out = std::pow(std::lerp(settings.asymmetry[node], settings.asymmetry[node + 1],
					 64 * std::sqrt(level) - node) /
				       0xfffff,
			       2);
	}

	return std::min(std::pow(out / level, strength / 1023), settings.dark_enhance / 128.0);
}

double repeated(const Image &image, int x, int y)
{
	return image(std::clamp(x, 0, image.width - 1), y);
}

double clamped(const Image &image, int x, int y)
{
	return repeated(image, x, std::clamp(y, 0, image.height - 1));
}

template<typename Function> Image boxMean(Size size, Function value)
{
	const Image values(size, value);

	return { size, [&](int x, int y) {
			double sum = 0.0;
			for (int i = 0; i < 9; i++)
				sum += clamped(values, x + i % 3 - 1, y + i / 3 - 1);
			return sum / 9;
		} };
}

template<typename Function> double bilinear(double x, double y, Function sample)
{
	const int left = std::floor(x), top = std::floor(y);

	return std::lerp(std::lerp(sample(left, top), sample(left + 1, top), x - left),
			 std::lerp(sample(left, top + 1), sample(left + 1, top + 1), x - left), y - top);
}

template<typename Function> double binomial(int x, int y, Function sample)
{
	double sum = 0.0;
	for (int v = -1; v <= 1; v++) {
		for (int u = -1; u <= 1; u++)
			sum += (2 - std::abs(u)) * (2 - std::abs(v)) * sample(x + u, y + v);
	}
	return sum / 16;
}

} /* namespace */

double clipRaw(double value)
{
	return std::clamp(value, 0.0, 0xfffff / 256.0);
}

double clipRgb(double value)
{
	return std::clamp(value, 0.0, 4095.0);
}

Image correctDefects(const Image &in, const c55::ExtensionSettings &settings)
{
	const c55::Defect &defect = settings.defect;
	const double black = settings.squareRoot.enabled ? settings.squareRoot.root_black_in / 256.0 : 0.0;

	return { in.size(), [&](int x, int y) {
			std::vector<double> around;
			for (int i : { 0, 1, 2, 3, 5, 6, 7, 8 })
				around.push_back(in(x + i % 3 * 2 - 2, y + i / 3 * 2 - 2));

			const auto [lowest, highest] = std::ranges::minmax(around);
			const double margin = defect.threshold * std::sqrt(std::max(highest - black, 16.0)) / 32 +
					      (highest - lowest) * 512 / defect.slope;

			if ((!defect.skip_bright && in(x, y) > highest + margin) ||
			    (!defect.skip_dark && in(x, y) < lowest - margin))
				return defect.show ? clipRaw(4096) : (lowest + highest) / 2;
			return in(x, y);
		} };
}

Image temper(const Image &in, const c55::ExtensionSettings &settings, History &history)
{
	const c55::Temper &config = settings.temper;
	if (history.samples.size() != in.size())
		history.samples = history.frames = Image(in.size(), [](int, int) { return 0.0; });

	const Image before = history.samples;
	const auto change = [&](int x, int y) {
		return (in(x, y) - before(x, y)) /
		       deviation(config.profile, 0, settings.squareRoot, (in(x, y) + before(x, y)) / 2);
	};
	const Image sums = sumPairs(in.size(), change);
	const Image squares = sumPairs(in.size(), [&](int x, int y) { return change(x, y) * change(x, y); });

	history.frames = Image(in.size(), [&](int x, int y) {
		const double held = std::round(8 * history.frames(x, y)) / 8;
		const double share = held / (held + 1);
		const double drift = std::abs(pool(sums, x, y, 2)) * (1 + share) / 2 / std::sqrt(30);
		const double energy = 0.7 * (pool(squares, x, y, 2) * share - 30) / std::sqrt(60);
		const double still = std::clamp(1 - (std::max(drift, energy) - config.motion_threshold / 100.0) *
								config.motion_slope / 128,
						0.0, 1.0);

		return std::max(std::min(held * still * still + 1, 16 / (1 + config.recursion_limit / 4.0)), 1.0);
	});

	Image out(in.size(), [&](int x, int y) { return std::lerp(before(x, y), in(x, y), 1 / history.frames(x, y)); });
	history.samples =
		Image(in.size(), [&](int x, int y) { return std::min(std::round(16 * out(x, y)), 65535.0) / 16; });

	return out;
}

Image sinter(const Image &in, const c55::ExtensionSettings &settings, const History &history)
{
	const c55::Sinter &config = settings.sinter;

	const Image variance(in.size(), [&](int x, int y) {
		const double radius =
			std::pow((x & ~1) - config.radial_centre[0], 2) + std::pow(y - config.radial_centre[1], 2);
		const int node = std::lround(std::min(32 * radius * config.radial_multiplier / std::exp2(31), 32.0));
		const int offset = config.profile_offset + (config.radial_enable ? config.radial[node] : 0);

		return std::pow(deviation(config.profile, offset, settings.squareRoot,
					  (in(x - 2, y) + in(x, y) + in(x + 2, y)) / 3),
				2) /
		       (settings.temper.enabled ? history.frames(x, y) : 1);
	});

	const auto scaled = [](int threshold) { return std::pow(threshold / 20.0, 2); };
	const double fine = config.strength_1 / 255.0, coarse = config.scales > 1 ? config.strength_4 / 255.0 : 0;

	Image out = smooth(in, variance, 2, 0, 0.375 * scaled(config.threshold_1h), fine);
	out = smooth(out, variance, 0, 2, 0.2 * scaled(config.threshold_1v), fine);
	out = smooth(out, variance, 4, 0, 0.07 * scaled(config.threshold_4h), coarse);
	return smooth(out, variance, 0, 4, 0.045 * scaled(config.threshold_4v), coarse);
}

Image iridix(const Image &in, const Image &surveyed, const c55::Iridix &settings)
{
	const int cell =
		std::max<int>(std::max(in.width, in.height) / (320 * std::exp2((8 - settings.spatial_variance) / 4.0)),
			      1) *
		8;
	const Size cells{ static_cast<unsigned int>((in.width + cell - 1) / cell),
			  static_cast<unsigned int>((in.height + cell - 1) / cell) };

	const auto moment = [&](int power) {
		return boxMean(cells, [&](int column, int row) {
			double sum = 0.0;
			for (int i = 0; i < 16; i++) {
				const int x = std::min((4 * column + i % 4) * cell / 4 + cell / 8, in.width - 2) & ~1;
				const int y = std::min((4 * row + i / 4) * cell / 4 + cell / 8, in.height - 2) & ~1;
				const double square =
					(std::pow(surveyed(x, y), 2) + std::pow(surveyed(x + 1, y), 2) +
					 std::pow(surveyed(x, y + 1), 2) + std::pow(surveyed(x + 1, y + 1), 2));
				sum += std::pow(stopsOf(square / 4), power);
			}
			return sum / 16;
		});
	};

	const Image means = moment(1), squares = moment(2);
	const auto local = [&](int x, int y) {
		const double variance = (squares(x, y) - means(x, y) * means(x, y)) /
					std::exp2((settings.intensity_variance - 9) / 2.0);
		return settings.global_mode ? 0.0 : settings.contrast / 255.0 / (1 + variance * variance);
	};
	const Image shares = boxMean(cells, local);
	const Image levels = boxMean(cells, [&](int x, int y) { return local(x, y) * means(x, y); });

	return { in.size(), [&](int x, int y) {
			const auto at = [&](const Image &grid) {
				return bilinear((x | 1) * 1.0 / cell - 0.5, (y + 0.5) / cell - 0.5,
						[&](int u, int v) { return clamped(grid, u, v); });
			};
			const double own = stopsOf(binomial(x, y, [&](int u, int v) { return in(u, v) * in(u, v); }));
			const bool inside = x / 2 >= settings.roi_x[0] / 2 && x / 2 < (settings.roi_x[1] + 1) / 2 &&
					    y >= settings.roi_y[0] && y <= settings.roi_y[1];

			const auto column = [&](int u) { return (in(u, y - 1) + in(u, y + 1)) / 2; };
			const double peak =
				stopsOf(std::pow(std::max({ in(x, y), column(x), (in(x - 1, y) + in(x + 1, y)) / 2,
							    (column(x - 1) + column(x + 1)) / 2 }),
						 2));
			const double base = std::max((1 - at(shares)) * own + at(levels),
						     peak - (14 - peak) * (1 - settings.bright_preserve / 255.0));

			return clipRaw(in(x, y) *
				       iridixGain(settings, base,
						  inside ? settings.strength_inside : settings.strength_outside));
		} };
}

Colours sharpenDemosaic(const Colours &in, const c55::DemosaicSharpen &settings)
{
	const Image &green = in[1];

	return eachColour(green.size(), [&](int c, int x, int y) {
		const double across = green(x, y) - (repeated(green, x - 1, y) + repeated(green, x + 1, y)) / 2;
		const double down = green(x, y) - (green(x, y - 1) + green(x, y + 1)) / 2;
		const double edge = std::min(settings.sad_gain / 16.0 * std::abs(std::abs(across) - std::abs(down)) /
						     (std::abs(across) + std::abs(down) + 1),
					     1.0);
		const double strength = edge < 0.5 ? std::lerp(settings.undirectional, settings.mixed, 2 * edge)
						   : std::lerp(settings.mixed, settings.directional, 2 * edge - 1);

		return clipRgb(
			in[c](x, y) *
			(1 + std::clamp((strength / 16 - 1) * (across + down) / 4 / (green(x, y) + 16), -0.5, 0.5)));
	});
}

Colours denoiseChroma(const Colours &in, const c55::Cnr &settings)
{
	const Size size = in[0].size();
	const auto root = [&](int c, int x, int y) { return std::sqrt(repeated(in[c], x, y) + 16); };
	const auto chroma = [&](int c, int x, int y) { return root(c, x, y) - root(1, x, y); };

	/* At half size, with red's difference in the even columns and blue's in the odd. */
	Image half({ (size.width + 1) / 2 * 2, (size.height + 1) / 2 }, [&](int x, int y) {
		const int c = x % 2 * 2, left = x & ~1;
		return (chroma(c, left, 2 * y) + chroma(c, left + 1, 2 * y) + chroma(c, left, 2 * y + 1) +
			chroma(c, left + 1, 2 * y + 1)) /
		       4;
	});

	const double noise = settings.delta.slope / 2048.0;
	const Image variance(half.size(), [&](int, int) { return noise * noise; });
	half = smooth(
		smooth(smooth(smooth(half, variance, 2, 0, 0.3, 1), variance, 0, 1, 0.2, 1), variance, 4, 0, 0.15, 1),
		variance, 0, 2, 0.1, 1);

	return eachColour(size, [&](int c, int x, int y) {
		const auto step = [&](int which) {
			return bilinear(x / 2.0 - 0.25, y / 2.0 - 0.25,
					[&](int u, int v) { return half(2 * u + which / 2, v); }) -
			       chroma(which, x, y);
		};
		const double share = std::max(1 - (step(0) * step(0) + step(2) * step(2)) /
							      std::pow(noise * settings.delta_factor / 100, 2),
					      0.0);
		const double moved = root(c, x, y) + share * ((c == 1 ? 0 : step(c)) - step(0) / 4 - step(2) / 8);

		return clipRgb(std::pow(std::max(moved, 0.0), 2) - 16);
	});
}

Colours sharpen(const Colours &in, const c55::Sharpen &settings)
{
	const auto luma = [&](int x, int y) {
		return (settings.red_weight * repeated(in[0], x, y) + settings.blue_weight * repeated(in[2], x, y) +
			(256 - settings.red_weight - settings.blue_weight) * repeated(in[1], x, y)) /
		       256;
	};

	return eachColour(in[0].size(), [&](int c, int x, int y) {
		const double mean = binomial(x, y, luma);
		const double low = settings.low_offset / 255.0 +
				   std::max(mean / 4 - settings.low_threshold, 0.0) * settings.low_slope / 65536;
		const double high = std::max(1 - (mean / 4 - settings.high_threshold) * settings.high_slope / 65536,
					     settings.high_offset / 255.0);
		const double detail = (luma(x, y) - mean) * std::min({ low, high, 1.0 }) * settings.strength / 16;

		const double room = (4095 - std::max({ in[0](x, y), in[1](x, y), in[2](x, y) })) / 2;

		return clipRgb(in[c](x, y) + std::max(std::min({ detail, room, settings.overshoot_clip / 4.0 }),
						      -settings.undershoot_clip / 4.0));
	});
}

} /* namespace acamera::softisp::reference */
