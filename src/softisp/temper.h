/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Recursive denoising over time
 */

#pragma once

#include <array>
#include <vector>

#include "softisp/noise_profile.h"
#include "softisp/stage.h"

namespace acamera::softisp {

/* The last frame's output, and room for this one's. Threads read each other's rows, so the two are apart. */
class TemperHistory
{
public:
	/* For each pair of columns: both samples in 16 bits, and how many frames they hold, in 8ths. */
	struct Line {
		int32_t *samples;
		uint8_t *frames;
	};

	/* Forgets everything if the size has changed. */
	void beginFrame(Size size);
	void forget() { size_ = {}; }

	Line before(int y) { return line(current_ ^ 1, y); }
	Line after(int y) { return line(current_, y); }

private:
	Line line(unsigned int frame, int y);

	Size size_;
	std::size_t stride_ = 0;
	unsigned int current_ = 0;
	std::array<std::vector<int32_t>, 2> samples_;
	std::array<std::vector<uint8_t>, 2> frames_;
};

class Temper : public BayerStage
{
public:
	static constexpr int kReach = 1;

	Temper(LinePool &pool, BayerStage &input, const c55::ExtensionSettings &settings, TemperHistory &history,
	       unsigned int depth);

	/* Only these rows are remembered; the others are some other thread's. */
	void own(int begin, int end);
	/* For each pair of columns, the share of the noise's variance that is left. */
	const float *noiseLeft(int y);

private:
	void compare(int y, const Stage<4>::Row &out);
	void compute(int y, const Row &out) override;

	BayerStage &input_;
	const c55::Temper &settings_;
	NoiseProfile profile_;
	TemperHistory &history_;
	std::pair<int, int> owned_{};

	Step<4> changes_;
	Row pooled_;
	std::vector<float *> noiseLeft_;
};

} /* namespace acamera::softisp */
