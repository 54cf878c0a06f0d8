/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A plain, whole-frame version of each block, as the oracle for the fast one
 */

#include "reference.h"

#include <algorithm>
#include <cmath>
#include <string_view>

#include "reference_blocks.h"

namespace acamera::softisp::reference {

namespace {

int mirror(int position, int length)
{
	if (position >= 0 && position < length)
		return position;
	if (length == 1)
		return 0;

	const int folded = std::abs(position) % (2 * length - 2);
	return std::min(folded, 2 * length - 2 - folded);
}

/* 0 to 3 for R, Gr, Gb and B. */
int channelAt(BayerOrder order, int x, int y)
{
	constexpr std::string_view kPatterns[] = { "RrbB", "rRBb", "bBRr", "BbrR" };

	return kPatterns[0].find(kPatterns[static_cast<int>(order)][(y & 1) * 2 + (x & 1)]);
}

double meshGain(const c55::IspSettings &settings, int colour, double across, double down)
{
	const c55::MeshTables &mesh = settings.mesh;
	const c55::MeshSelection &selection = settings.meshSelection;
	const auto &page = mesh.pages[mesh.pageOfColour[colour]];

	std::array<int, 2> lights{ 0, 1 };
	if (selection.banks[colour] == c55::MeshBank::Lights1And2)
		lights = { 1, 2 };
	if (selection.banks[colour] == c55::MeshBank::Lights0And2)
		lights = { 0, 2 };

	const double x = across * (mesh.columns - 1), y = down * (mesh.rows - 1);
	double coefficient = 0.0;

	for (int row = std::floor(y); row <= std::ceil(y); row++) {
		for (int column = std::floor(x); column <= std::ceil(x); column++) {
			const int node = row * 32 + column, alpha = selection.blend[colour];
			coefficient += (1 - std::abs(x - column)) * (1 - std::abs(y - row)) *
				       (alpha * page[lights[1]][node] + (256 - alpha) * page[lights[0]][node]) / 256;
		}
	}

	return std::lerp(1.0, c55::MeshTables::gain(mesh.scale, coefficient), selection.strength.value());
}

Image balance(const Image &in, BayerOrder order, const c55::IspSettings &settings, bool shade,
	      const c55::BayerGains &gains)
{
	return { in.size(), [&](int x, int y) {
			const int channel = channelAt(order, x, y);
			double value = in(x, y);

			if (settings.blackLevel.enabled)
				value = clipRaw(value - settings.blackLevel.offsets[channel] / 256.0);
			if (shade)
				value = clipRaw((settings.mesh.show ? 1024 : value) *
						meshGain(settings, colourAt(order, x, y), x / (in.width - 1.0),
							 y / (in.height - 1.0)));
			return clipRaw(value * gains.gains[channel].value());
		} };
}

double diagonals(const Image &image, int x, int y)
{
	return image(x - 1, y - 1) + image(x + 1, y - 1) + image(x - 1, y + 1) + image(x + 1, y + 1);
}

/* Green minus red or blue as seen along one axis, and how little to trust it. */
std::pair<Image, Image> directional(const Image &roots, BayerOrder order, int dx, int dy)
{
	const Image estimate(roots.size(), [&](int x, int y) {
		const auto at = [&](int n) { return roots(x + n * dx, y + n * dy); };
		const double other = (at(-1) + at(1)) / 2 + (2 * at(0) - at(-2) - at(2)) / 4;
		return colourAt(order, x, y) == 1 ? at(0) - other : other - at(0);
	});
	const Image roughness(roots.size(), [&](int x, int y) {
		const auto at = [&](int n) { return estimate(x + n * dx, y + n * dy); };
		return std::abs(at(-2) - at(0)) + std::abs(at(-1) - at(1)) + std::abs(at(0) - at(2));
	});

	const auto smoothed = [&](int x, int y) {
		return (estimate(x - dx, y - dy) + 2 * estimate(x, y) + estimate(x + dx, y + dy)) / 4;
	};
	const auto cost = [&](int x, int y) {
		return std::pow(roughness(x, y) + diagonals(roughness, x, y), 2) + 0.01;
	};

	return { Image(roots.size(), smoothed), Image(roots.size(), cost) };
}

Colours demosaic(const Image &mosaic, BayerOrder order)
{
	const Image roots(mosaic.size(), [&](int x, int y) { return std::sqrt(mosaic(x, y) + 4); });
	const auto across = directional(roots, order, 1, 0), down = directional(roots, order, 0, 1);
	const Image difference(mosaic.size(), [&](int x, int y) {
		return std::lerp(across.first(x, y), down.first(x, y),
				 across.second(x, y) / (across.second(x, y) + down.second(x, y)));
	});

	return eachColour(mosaic.size(), [&](int c, int x, int y) {
		const int site = colourAt(order, x, y);
		double root = roots(x, y) + (site == 1 ? 0 : difference(x, y));

		if (c != 1 && site == c)
			root = roots(x, y);
		else if (c != 1 && site != 1)
			root -= diagonals(difference, x, y) / 4;
		else if (c != 1 && colourAt(order, x + 1, y) == c)
			root -= (difference(x - 1, y) + difference(x + 1, y)) / 2;
		else if (c != 1)
			root -= (difference(x, y - 1) + difference(x, y + 1)) / 2;

		return clipRgb(std::pow(std::max(root, 0.0), 2) - 4);
	});
}

double level(const c55::RgbLevels &levels, int colour, double value)
{
	return clipRgb((value - levels.offsets[colour]) * levels.gains[colour].value());
}

Colours correct(const Colours &in, const c55::ColourMatrix &matrix)
{
	return eachColour(in[0].size(), [&](int c, int x, int y) {
		double sum = 0.0;
		for (int i = 0; i < 3; i++)
			sum += matrix.coefficients[3 * c + i].value() * level(matrix.levels, i, in[i](x, y));
		return clipRgb(sum);
	});
}

/* Mitchell and Netravali's family of cubics, as they wrote it. */
double mitchell(double x)
{
	constexpr double b = 1 / 3.0, c = 1 / 3.0;

	if (x < 1)
		return ((12 - 9 * b - 6 * c) * x * x * x + (-18 + 12 * b + 6 * c) * x * x + (6 - 2 * b)) / 6;
	if (x < 2)
		return ((-b - 6 * c) * x * x * x + (6 * b + 30 * c) * x * x + (-12 * b - 48 * c) * x + 8 * b + 24 * c) /
		       6;
	return 0.0;
}

template<typename Function> double resample(int position, int inputs, int outputs, Function sample)
{
	if (inputs == outputs)
		return sample(position);

	const double ratio = 1.0 * inputs / outputs, centre = (position + 0.5) * ratio - 0.5;
	double sum = 0.0, total = 0.0;

	for (int i = std::floor(centre - 2 * ratio); i < centre + 2 * ratio; i++) {
		const double weight = mitchell(std::abs(i - centre) / ratio);
		sum += weight * sample(std::clamp(i, 0, inputs - 1));
		total += weight;
	}
	return sum / total;
}

int zoneAt(const Image &image, int columns, int rows, int x, int y)
{
	return y * rows / image.height * columns + x * columns / image.width;
}

bool counted(const c55::HistogramConfig &config, int x, int y)
{
	constexpr int kColumnPeriods[] = { 2, 3, 4, 5, 8, 9 }, kRowPeriods[] = { 1, 2, 3, 4, 5, 8, 9 };
	const int column = x % kColumnPeriods[config.skipX];

	if (config.skipY == 0)
		return column == (y % 2 ? config.offsetY : config.offsetX);
	return column == config.offsetX && y % kRowPeriods[config.skipY] == config.offsetY;
}

c55::Histogram histogram(const Image &tap, const c55::HistogramConfig &config, const c55::ZoneWeights &weights)
{
	const int mode = static_cast<int>(config.planes);
	c55::Histogram bins{};

	for (int y = 0; config.enabled && y < tap.height; y++) {
		for (int x = 0; x < tap.width; x++) {
			if (!counted(config, x, y))
				continue;

			const int code = tap(x, y), site = y % 2 * 2 + x % 2;
			int bin = code / 4;
			if (mode == 1)
				bin = 256 * site + code / 16;
			if (mode >= 4)
				bin = (site == mode - 4 ? 0 : 512) + code / 8;

			bins[bin] += weights.weights[zoneAt(tap, weights.columns, weights.rows, x, y)]
				     << (code < 2048 ? config.scaleBottom : config.scaleTop);
		}
	}
	return bins;
}

void fiveBin(const Image &tap, const c55::FiveBinConfig &config, c55::Statistics &statistics)
{
	std::array<std::array<double, 6>, c55::kZones> counts{};

	for (int y = 0; y < tap.height; y++) {
		for (int x = 0; x < tap.width; x++) {
			const double value = tap(x, y);
			auto &zone = counts[zoneAt(tap, config.zones_x, config.zones_y, x, y)];
			zone[std::ranges::count_if(config.thresholds,
						   [&](int threshold) { return value >= threshold; })]++;
			zone[5]++;
		}
	}

	for (unsigned int zone = 0; zone < c55::kZones; zone++) {
		for (int bin = 0; counts[zone][5] > 0 && bin < 5; bin++)
			statistics.fiveBin[zone].shares[bin] =
				std::lround(0xffff * counts[zone][bin] / counts[zone][5]);
	}
}

bool withinLimits(const c55::AwbConfig &config, double cr, double cb)
{
	const double crMin = config.crMin.value(), crMax = config.crMax.value();
	const double cbMin = config.cbMin.value(), cbMax = config.cbMax.value();
	const double crLow = config.crLow.value(), crHigh = config.crHigh.value();
	const double cbLow = config.cbLow.value(), cbHigh = config.cbHigh.value();

	if (cr < crMin || cr > crMax || cb < cbMin || cb > cbMax)
		return false;
	if (cr > crHigh && cb > std::lerp(cbMax, cbHigh, (cr - crHigh) / (crMax - crHigh)))
		return false;
	return cr >= crLow || cb >= std::lerp(cbLow, cbMin, (cr - crMin) / (crLow - crMin));
}

void whiteBalance(const Colours &tap, const c55::AwbConfig &config, c55::Statistics &statistics)
{
	const auto ratio = [](double a, double b) { return c55::Q4_8(a / b).value(); };
	const bool overRed = config.ratios == c55::AwbRatios::OverRed;
	std::array<std::array<double, 2>, c55::kZones> sums{};

	for (int y = 0; y < tap[0].height; y++) {
		for (int x = 0; x < tap[0].width; x++) {
			const double r = tap[0](x, y), g = tap[1](x, y), b = tap[2](x, y);
			const auto [low, high] = std::minmax({ r, g, b });

			if (low < 0.5 || low / 4 < config.blackLevel || std::floor(high / 4) > config.whiteLevel ||
			    !withinLimits(config, ratio(r, g), ratio(b, g)))
				continue;

			const int zone = zoneAt(tap[0], config.columns, config.rows, x, y);
			sums[zone][0] += overRed ? ratio(g, r) : ratio(r, g);
			sums[zone][1] += overRed ? ratio(b, r) : ratio(b, g);
			c55::AwbZone &result = statistics.awb[zone];
			result.pixels++;
			result.redRatio = c55::Q4_8(sums[zone][0] / result.pixels);
			result.blueRatio = c55::Q4_8(sums[zone][1] / result.pixels);
		}
	}
}

void focus(const Image &tap, const c55::FocusConfig &config, c55::Statistics &statistics)
{
	const auto at = [&](int x, int y) { return std::max(tap(x, y) * 256 - config.black_level, 0.0); };
	const auto weight = [](unsigned int bits) { return std::array{ 0, 1, -2, -1 }[bits % 4]; };
	const int width = config.roi_x[1] - config.roi_x[0] + 1, height = config.roi_y[1] - config.roi_y[0] + 1;

	for (int y = config.roi_y[0]; y < std::min(tap.height, config.roi_y[1] + 1); y++) {
		for (int x = config.roi_x[0]; x < std::min(tap.width, config.roi_x[1] + 1); x++) {
			if (!(config.bayer_mask >> (y % 2 * 2 + x % 2) & 1))
				continue;

			double edge = (config.kernel_top - (config.kernel_top & 64) * 2) * at(x, y - 1) +
				      weight(config.kernel_bottom) * at(x, y + 1);
			unsigned int sides = config.kernel_sides;
			for (int row : { -1, 1 }) {
				for (int column : { -4, -3, -2, -1, 1, 2, 3, 4 }) {
					edge += weight(sides) * at(x + column, y + row);
					sides /= 4;
				}
			}

			c55::FocusZone &zone =
				statistics.focus[(y - config.roi_y[0]) * config.zones_y / height * config.zones_x +
						 (x - config.roi_x[0]) * config.zones_x / width];
			zone.intensity += at(x, y) * at(x, y);
			zone.edges += edge * edge;
		}
	}
}

} /* namespace */

double Image::operator()(int x, int y) const
{
	return samples[mirror(y, height) * width + mirror(x, width)];
}

int colourAt(BayerOrder order, int x, int y)
{
	return (channelAt(order, x, y) + 1) / 2;
}

Taps::Taps(const RawView &raw, const c55::IspSettings &settings, History *history)
{
	const c55::ExtensionSettings &extension = settings.extension;
	const double pivot = settings.digitalGainOffset / 256.0;

	input = Image(raw.size, [&](int x, int y) {
		return (raw.samples[y * raw.samplesPerRow + x] << (20 - raw.bitDepth)) / 256.0;
	});
	gained = Image(raw.size, [&](int x, int y) {
		return clipRaw((input(x, y) - pivot) * settings.digitalGain.value() + pivot);
	});

	Image denoised = extension.defect.enabled ? correctDefects(gained, extension) : gained;
	if (extension.temper.enabled)
		denoised = temper(denoised, extension, *history);
	if (extension.sinter.enabled)
		denoised = sinter(denoised, extension, *history);

	const auto develop = [&](const Image &in) {
		const Image balanced = balance(in, raw.order, settings, settings.mesh.enabled, settings.whiteBalance);
		const double gain = extension.iridixGain.enabled ? extension.iridixGain.gain / 256.0 : 1.0;

		return Image(raw.size, [&](int x, int y) { return clipRaw(balanced(x, y) * gain); });
	};

	metering = balance(denoised, raw.order, settings, false, settings.meteringGains);
	toned = extension.iridix.enabled ? iridix(develop(denoised), develop(gained), extension.iridix)
					 : develop(denoised);

	demosaiced = demosaic(toned, raw.order);
	if (extension.demosaic.enabled)
		demosaiced = sharpenDemosaic(demosaiced, extension.demosaic);

	corrected = settings.colourMatrix.enabled ? correct(demosaiced, settings.colourMatrix) : demosaiced;
	if (extension.cnr.enabled)
		corrected = denoiseChroma(corrected, extension.cnr);
}

Colours bilinearDemosaic(const Image &mosaic, BayerOrder order)
{
	return eachColour(mosaic.size(), [&](int c, int x, int y) {
		if (colourAt(order, x, y) == c)
			return mosaic(x, y);

		double sum = 0.0, count = 0.0;
		for (int i = 0; i < 9; i++) {
			const int u = x + i % 3 - 1, v = y + i / 3 - 1;
			if (colourAt(order, u, v) == c) {
				sum += mosaic(u, v);
				count++;
			}
		}
		return sum / count;
	});
}

Colours pipe(const Colours &input, const c55::IspSettings &settings, unsigned int index, const Output &output)
{
	const c55::Gamma &gamma = settings.gamma[index];
	const c55::YuvConversion &yuv = settings.extension.yuv[index];
	const Rectangle &crop = output.crop;

	Colours rgb = eachColour(output.size, [&](int c, int x, int y) {
		const double value = clipRgb(resample(x, crop.width, output.size.width, [&](int u) {
			return resample(y, crop.height, output.size.height,
					[&](int v) { return input[c](crop.x + u, crop.y + v); });
		}));
		if (!gamma.enabled)
			return value;

		const double position = std::round(level(gamma.levels, c, value)) / 32;
		const int node = position;
		return std::round(std::lerp(gamma.curve[node], gamma.curve[node + 1], position - node));
	});

	if (settings.extension.sharpen[index].enabled)
		rgb = sharpen(rgb, settings.extension.sharpen[index]);

	if (!output.convertToYuv)
		return rgb;

	return eachColour(output.size, [&](int c, int x, int y) {
		double sum = 4 * yuv.offsets[c];
		for (int i = 0; i < 3; i++)
			sum += rgb[i](x, y) * (yuv.coefficients[3 * c + i] % 0x8000) /
			       (yuv.coefficients[3 * c + i] < 0x8000 ? 256 : -256);

		const uint16_t *clips = c ? yuv.chroma_clips : yuv.luma_clips;
		return std::clamp(sum, 4.0 * clips[0], clips[1] == 1023 ? 4095.0 : 4.0 * clips[1]);
	});
}

c55::Statistics statistics(const Taps &taps, const c55::IspSettings &settings)
{
	const Image *const aeTaps[] = { &taps.metering, &taps.gained, &taps.input };
	c55::Statistics result;

	result.aeHistogram = histogram(*aeTaps[static_cast<int>(settings.aeHistogram.tap)], settings.aeHistogram,
				       settings.aeWeights);
	result.iridixHistogram = histogram(taps.toned, settings.iridixHistogram, settings.iridixWeights);
	fiveBin(*aeTaps[settings.extension.fiveBin.tap], settings.extension.fiveBin, result);
	focus(taps.gained, settings.extension.focus, result);
	if (settings.awb.enabled)
		whiteBalance(settings.awb.tap == c55::AwbTap::AfterMatrix ? taps.corrected : taps.demosaiced,
			     settings.awb, result);

	return result;
}

} /* namespace acamera::softisp::reference */
