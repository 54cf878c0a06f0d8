/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A simulated camera on a test bench
 */

#pragma once

#include <cmath>
#include <stdexcept>
#include <string>
#include <vector>

#include "imageio/mosaic.h"
#include "world/imager.h"

#include "support/scratch_folder.h"

namespace acamera::sim {

/* The same pixels, filters and lens on an array small enough to be quick. */
inline SensorModel miniature(std::string_view name)
{
	SensorModel model = *findSensorModel(name);
	SensorMode mode = model.modes[0];

	mode.hblankPixels.initial += mode.size.width - 240;
	mode.vblankLines.initial = 100000;
	mode.size = model.pixelArray = { 240, 160 };
	mode.crop = model.activeArea = { 0, 0, 240, 160 };
	model.modes = { mode };
	return model;
}

/* In shares of the frame. */
struct Window {
	static Window around(double x, double y, double reach = 0.04)
	{
		return { x - reach, y - reach, x + reach, y + reach };
	}

	double left = 0;
	double top = 0;
	double right = 1;
	double bottom = 1;
};

struct Shot {
	static constexpr unsigned int kRed = 0;
	static constexpr unsigned int kGreen = 1;
	static constexpr unsigned int kBlue = 2;

	double at(unsigned int x, unsigned int y) const { return codes[y * size.width + x]; }

	/* Of the codes above black, raised to `power`. */
	double mean(const Window &window = {}, unsigned int colour = kGreen, int power = 1) const
	{
		double sum = 0;
		unsigned int count = 0;

		for (unsigned int y = window.top * size.height; y < window.bottom * size.height; y++) {
			for (unsigned int x = window.left * size.width; x < window.right * size.width; x++) {
				if (imageio::colourAt(order, x, y) == colour) {
					sum += std::pow(at(x, y) - black, power);
					count++;
				}
			}
		}

		return sum / count;
	}

	double overGreen(unsigned int colour, const Window &window = {}) const
	{
		return mean(window, colour) / mean(window);
	}

	base::Size size;
	softisp::BayerOrder order;
	double black;
	std::vector<uint16_t> codes;
	FrameTruth truth;
};

class Rig
{
public:
	Rig(SensorModel sensor, std::string_view scene, uint64_t seed = 1) : model(std::move(sensor))
	{
		const test::ScratchFolder folder;
		imager = std::make_unique<Imager>(model, folder.write("scene.yaml", scene), seed);

		setMode(0);
		registers.gainCode = model.gainCode.min;
		registers.exposureLines = 900;
		clock.sinceStreamOn = model.junkFirstFrames;
	}

	void setMode(std::size_t index)
	{
		registers.mode = &model.modes.at(index);
		registers.hblankPixels = registers.mode->hblankPixels.initial;
		registers.vblankLines = registers.mode->vblankLines.initial;
	}

	/* One frame of a stream at 30 fps. */
	Shot shoot()
	{
		const auto [raw, truth] = imager->expose(registers, clock);
		Shot shot{ raw.size, raw.order, model.pixel.blackLevel * (1 << raw.bitDepth), {}, truth };

		for (std::size_t y = 0; y < raw.size.height; y++) {
			const uint16_t *row = raw.samples + y * raw.samplesPerRow;
			shot.codes.insert(shot.codes.end(), row, row + raw.size.width);
		}

		clock.sceneFrame++;
		clock.sinceStreamOn++;
		clock.readoutStart += std::chrono::nanoseconds(33'333'333);
		return shot;
	}

	const SensorModel model;
	std::unique_ptr<Imager> imager;
	SensorRegisters registers;
	FrameClock clock;
};

} /* namespace acamera::sim */
