/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The stages in their order
 */

#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "softisp/histogram.h"
#include "softisp/iridix_tables.h"
#include "softisp/output_pipe.h"
#include "softisp/processor.h"
#include "softisp/temper.h"
#include "softisp/zone_meters.h"

namespace acamera::softisp {

/* One frame's work, which all threads read. */
struct FrameContext {
	Size size;
	/* One of these two is set. */
	const RawView *raw = nullptr;
	const std::array<RawView, 3> *rgb = nullptr;

	const c55::IspSettings *settings = nullptr;
	DemosaicMethod demosaic = DemosaicMethod::EdgeDirected;
	/* Each is set if its block is enabled. */
	const ShadingMap *shading = nullptr;
	const IridixTables *iridix = nullptr;
	TemperHistory *history = nullptr;

	std::vector<const PipeSetup *> pipes;
	std::vector<const Output *> bypasses;
};

struct Meters {
	Meters(const c55::IspSettings &settings, Size size);

	void merge(const Meters &other);
	c55::Statistics result() const;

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
	Chain(LinePool &pool, const FrameContext &frame);

	/* Meters rows [begin, end) and writes the output that belongs to them. Strips come top first. */
	void processStrip(int begin, int end);

	Meters &meters() { return meters_; }

private:
	/* Something to do for each row, `lead` rows before the pipes get it: that is when it is first computed. */
	struct Duty {
		int lead;
		std::function<void(int y)> perform;
		int next = 0;
	};

	template<typename T, typename... Arguments> T &add(Arguments &&...arguments);
	void addDuty(std::function<void(int y)> perform, int reach = 0);
	void reachFurther(int rows);

	BayerStage &addDenoising(BayerStage &gained);
	void addMetering(BayerStage &denoised);
	BayerStage &addToneMapping(BayerStage &denoised);
	RgbStage &addRawStages(unsigned int depth);

	LinePool &pool_;
	const FrameContext &frame_;
	const c55::IspSettings &settings_;
	Meters meters_;

	std::vector<std::shared_ptr<void>> parts_;
	std::vector<Duty> duties_;
	Temper *temper_ = nullptr;
	std::vector<OutputPipe *> pipes_;
};

} /* namespace acamera::softisp */
