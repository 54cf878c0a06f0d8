/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A sensor's registers and frame timing
 */

#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <set>
#include <string>

#include "hardware/faults.h"
#include "hardware/frame_source.h"
#include "hardware/truth_log.h"
#include "world/imager.h"

namespace acamera::sim {

struct SensorSetup {
	SensorModel model;
	bool upsideDown = false;
	std::optional<std::filesystem::path> scene;
	uint64_t seed = 0;
	/* Counted over the whole run, as the truth counts. */
	std::set<uint64_t> droppedFrames;
};

class Sensor : public FrameSource
{
public:
	/* It throws a base::Error if the scene cannot be loaded. */
	Sensor(const SensorSetup &setup, Timeline &timeline, TruthLog &truth, Faults &faults);

	const SensorModel &model() const { return setup_.model; }
	const std::vector<Fault> &scriptedFaults() const { return imager_->faults(); }
	bool upsideDown() const { return setup_.upsideDown; }

	/* Only between streams. */
	void setMode(std::size_t index) { latched_.mode = &opticalModel_.modes[index]; }

	void setExposure(int32_t lines) { write(exposure_, lines, model().delays.exposureFrames); }
	void setDigitalGain(int32_t code) { write(digitalGain_, code, model().delays.gainFrames); }
	void setTestPattern(int32_t entry) { write(testPattern_, entry, 1); }
	void setGain(int32_t code) { write(gain_, code, model().delays.gainFrames); }
	void setConversionGain(bool high) { write(conversion_, high, model().delays.conversionGainFrames); }
	void setRedBalance(int32_t code) { write(red_, code, model().delays.balanceFrames); }
	void setBlueBalance(int32_t code) { write(blue_, code, model().delays.balanceFrames); }
	void setHblank(int32_t pixels) { write(hblank_, pixels, model().delays.blankingFrames); }
	void setVblank(int32_t lines) { write(vblank_, lines, model().delays.blankingFrames); }
	void setHflip(bool flip) { write(hflip_, flip, 1); }
	void setVflip(bool flip) { write(vflip_, flip, 1); }
	void moveLens(int32_t focusCode);

private:
	FrameTiming latch(uint64_t frame) override;
	bool produce(uint64_t index, Frame &frame) override;
	void settleRegisters() override;
	FrameTiming latchedTiming() const;

	const SensorSetup setup_;
	SensorModel opticalModel_;
	TruthLog &truth_;
	Faults &faults_;
	std::unique_ptr<Imager> imager_; /* The renderer's alone. */

	DelayedRegister exposure_, gain_, digitalGain_, testPattern_, hblank_, vblank_, hflip_, vflip_, conversion_,
		red_, blue_;
	SensorRegisters latched_;
};

} /* namespace acamera::sim */
