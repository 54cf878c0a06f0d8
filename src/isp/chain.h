/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The ISP's blocks, connected in the hardware's order
 */

#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "isp/histogram.h"
#include "isp/output_pipe.h"
#include "isp/raw.h"
#include "isp/zone_meters.h"

namespace acamera::isp {

/* One frame's work, which all threads read. */
struct FramePlan {
	Size size;
	/* One of these two is set. */
	const RawView *raw = nullptr;
	const std::array<RawView, 3> *rgb = nullptr;

	const abi::IspSettings *settings = nullptr;
	const ShadingMap *shading = nullptr;
	std::vector<const PipePlan *> pipes;
	std::vector<const Output *> bypasses;
};

struct Meters {
	Meters(const abi::IspSettings &settings, Size size);

	void merge(const Meters &other);
	abi::Statistics result() const;

	HistogramMeter ae;
	HistogramMeter iridix;
	FiveBinMeter fiveBin;
	FocusMeter focus;
	AwbMeter awb;
};

/* One thread's stages for one frame. */
class Chain
{
public:
	Chain(LinePool &pool, const FramePlan &plan);
	~Chain();

	/* Meters rows [begin, end) and writes the output that belongs to them. Strips come top first. */
	void processStrip(int begin, int end);

	Meters &meters() { return meters_; }

private:
	struct RawStages;

	void meterRawRow(int y);

	const FramePlan &plan_;
	Meters meters_;
	std::unique_ptr<RawStages> raw_;
	std::unique_ptr<RgbStage> cameraRgb_;
	std::optional<ColourCorrection> correction_;
	RgbStage *awbTap_ = nullptr;
	std::vector<OutputPipe> pipes_;
};

} /* namespace acamera::isp */
