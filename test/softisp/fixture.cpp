/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Frames, settings and captures for the tests of the CPU ISP
 */

#include "fixture.h"

namespace acamera::softisp {

uint32_t Capture::word(int x, int y) const
{
	uint32_t value = 0;
	for (int i = 0; i < pixelBytes_; i++)
		value |= uint32_t{ planes[0][(y * output.size.width + x) * pixelBytes_ + i] } << (8 * i);
	return value;
}

std::pair<int, int> Capture::component(int c, int x, int y) const
{
	const auto field = [&](int column, int shift, int bits) {
		return std::pair<int, int>(word(column, y) >> shift & ((1 << bits) - 1), bits);
	};
	const int shared = c ? x / 2 * 2 + c - 1 : x;

	switch (output.format) {
	case ARGB2101010:
		return field(x, 20 - 10 * c, 10);
	case RGB565:
		return field(x, c == 1 ? 5 : (c ? 0 : 11), c == 1 ? 6 : 5);
	case YUYV:
	case UYVY:
		return field(shared, (c == 0) == (output.format == YUYV) ? 0 : 8, 8);
	case Y210:
		return field(shared, c ? 22 : 6, 10);
	case GREY:
	case NV12M:
	case NV21M:
		if (c == 0)
			return field(x, 0, 8);
		return { planes[1][y / 2 * output.size.width + (shared ^ (output.format == NV21M))], 8 };
	default:
		return field(x, 16 - 8 * c, 8);
	}
}

Trial::Trial(unsigned int seed) : random_(seed + 1)
{
	settings.digitalGain = c55::Q5_8(1 + pick(4) / 8.0);
	settings.digitalGainOffset = 4096 * pick(16);
	settings.blackLevel.enabled = pick(4);
	for (unsigned int i = 0; i < 4; i++) {
		settings.blackLevel.offsets[i] = 256 * pick(256);
		settings.whiteBalance.gains[i] = Q4_8::fromBits(180 + pick(200));
		settings.meteringGains.gains[i] = Q4_8::fromBits(128 + 16 * pick(16));
	}

	chooseMesh();
	chooseColour();
	chooseHistogram(settings.aeHistogram, settings.aeWeights);
	chooseHistogram(settings.iridixHistogram, settings.iridixWeights);
	chooseAwb();
	chooseMeters();
	settings.extension.defect.enabled = false;
}

Frame Trial::frame(Size size, unsigned int bitDepth, BayerOrder order)
{
	return { size, bitDepth, order, [&](int x, int y) {
			const double wave =
				std::sin(x * 0.07 + reference::colourAt(order, x, y) * 0.3) * std::cos(y * 0.11);
			const double level = wave * wave * ((x + 2 * y) / 23 % 3 ? 0.5 : 1.1) + pick(64) / 2048.0;
			return std::min(level, 1.0) * ((1 << bitDepth) - 1);
		} };
}

void Trial::chooseMesh()
{
	constexpr c55::MeshBank kBanks[] = { c55::MeshBank::Lights0And1, c55::MeshBank::Lights1And2,
					     c55::MeshBank::Lights0And2 };
	c55::MeshTables &mesh = settings.mesh;

	mesh.enabled = pick(4);
	mesh.show = !pick(12);
	mesh.scale = pick(8);
	mesh.columns = 16 << pick(2);
	mesh.rows = 16 << pick(2);
	settings.meshSelection.strength = c55::Q4_12::fromBits(2048 + pick(2049));

	for (unsigned int c = 0; c < 3; c++) {
		mesh.pageOfColour[c] = pick(3);
		settings.meshSelection.banks[c] = kBanks[pick(3)];
		settings.meshSelection.blend[c] = pick(256);
		for (c55::MeshTables::Table &table : mesh.pages[c])
			std::ranges::generate(table, [&] { return (100 + pick(100)) >> mesh.scale % 4; });
	}
}

c55::RgbLevels Trial::levels()
{
	c55::RgbLevels result;
	for (unsigned int c = pick(2) * 3; c < 3; c++) {
		result.gains[c] = Q4_8::fromBits(200 + pick(120));
		result.offsets[c] = pick(100);
	}
	return result;
}

void Trial::chooseColour()
{
	settings.colourMatrix.enabled = pick(4);
	settings.colourMatrix.levels = levels();
	for (unsigned int i = 0; i < 9; i++)
		settings.colourMatrix.coefficients[i] = c55::SignedQ4_8((i % 4 ? -0.3 : 1.2) + pick(100) / 256.0);

	for (c55::Gamma &gamma : settings.gamma) {
		const double knee = 1 + pick(3);
		gamma.enabled = pick(4);
		gamma.levels = levels();
		for (unsigned int i = 0; i < c55::kGammaNodes; i++)
			gamma.curve[i] = 4095 * knee * i / (128 + (knee - 1) * i);
	}
}

void Trial::chooseHistogram(c55::HistogramConfig &config, c55::ZoneWeights &weights)
{
	constexpr int kPlaneModes[] = { 0, 1, 4, 5, 6, 7 };

	config.enabled = pick(8);
	config.skipX = pick(6);
	config.skipY = pick(2) * pick(7);
	config.offsetX = pick(2);
	config.offsetY = pick(2);
	config.scaleBottom = pick(5);
	config.scaleTop = pick(5);
	config.planes = static_cast<c55::HistogramPlanes>(kPlaneModes[pick(6)]);
	config.tap = static_cast<c55::HistogramTap>(pick(3));

	weights.columns = 1 + pick(15);
	weights.rows = 1 + pick(15);
	std::ranges::generate(weights.weights, [&] { return pick(16); });
}

void Trial::chooseAwb()
{
	c55::AwbConfig &awb = settings.awb;

	awb.enabled = pick(8);
	awb.tap = static_cast<c55::AwbTap>(pick(2));
	awb.ratios = static_cast<c55::AwbRatios>(pick(2));
	awb.columns = 1 + pick(15);
	awb.rows = 1 + pick(15);
	if (!pick(4))
		return;

	awb.blackLevel = pick(50);
	awb.whiteLevel = 700 + pick(324);
	for (Q4_8 *limit : { &awb.crMin, &awb.cbMin })
		*limit = Q4_8::fromBits(64 + pick(64));
	for (Q4_8 *limit : { &awb.crLow, &awb.cbLow, &awb.crHigh, &awb.cbHigh })
		*limit = Q4_8::fromBits(128 + pick(256));
	for (Q4_8 *limit : { &awb.crMax, &awb.cbMax })
		*limit = Q4_8::fromBits(384 + pick(128));
}

void Trial::chooseMeters()
{
	for (c55::YuvConversion &yuv : settings.extension.yuv) {
		if (pick(2))
			yuv = c55::yuvConversion(static_cast<c55::YuvStandard>(1 + pick(4)));
	}

	if (pick(2))
		return;

	c55::FiveBinConfig &fiveBin = settings.extension.fiveBin;
	fiveBin.thresholds[3] = 300 + pick(2000);
	fiveBin.tap = pick(3);

	c55::FocusConfig &focus = settings.extension.focus;
	focus.black_level = 256 * pick(400);
	focus.kernel_sides = pick(2) ? random_() : focus.kernel_sides;
	focus.kernel_top = pick(128);
	focus.bayer_mask = pick(16);
	for (uint16_t *roi : { focus.roi_x, focus.roi_y }) {
		roi[0] = pick(30);
		roi[1] = 50 + pick(100);
	}
	for (uint8_t *zones : { &fiveBin.zones_x, &fiveBin.zones_y, &focus.zones_x, &focus.zones_y })
		*zones = 1 + pick(15);
}

double worstError(const Capture &capture, int c, const Image &image)
{
	const Output &output = capture.output;
	const bool yuv = output.convertToYuv;
	const int right = yuv && c;
	const int down = (output.format == NV12M || output.format == NV21M) && c;
	double worst = 0.0;

	for (int y = 0; y < (image.height & ~down); y++) {
		for (int x = 0; x < (image.width & ~right); x++) {
			const double sum = image(x & ~right, y & ~down) + image(x | right, y & ~down) +
					   image(x & ~right, y | down) + image(x | right, y | down);
			const auto [code, bits] = capture.component(c, x, y);
			const double step = 4096 >> bits;

			worst = std::max(worst, std::abs((code + (yuv ? 0.0 : 0.5)) * step - sum / 4) - step / 2);
		}
	}

	return worst;
}

unsigned int countStrays(const Capture &capture, const Colours &expected)
{
	unsigned int strays = 0;
	for (int c = 0; c < 3; c++) {
		for (int y = 0; y < expected[c].height; y++) {
			for (int x = 0; x < expected[c].width; x++)
				strays += std::abs(4 * capture.component(c, x, y).first + 1.5 - expected[c](x, y)) >
					  8 + 0.004 * expected[c](x, y);
		}
	}

	return strays;
}

} /* namespace acamera::softisp */
