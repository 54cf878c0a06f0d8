/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The drivers of a sensor and its focus motor
 */

#pragma once

#include "hardware/sensor.h"
#include "v4l2/subdev.h"

namespace acamera::sim {

class SensorSubdev : public Subdev
{
public:
	SensorSubdev(Kernel &kernel, Sensor &sensor, unsigned int i2cBus);

	int startStream(FrameSink &sink) override;
	void stopStream() override;

private:
	std::vector<uint32_t> codes(const SubdevState &state, unsigned int pad) const override;
	std::vector<SizeRange> sizes(const SubdevState &state, unsigned int pad, uint32_t code) const override;
	void setFormat(SubdevState &state, unsigned int pad, v4l2_mbus_framefmt &format) override;
	int getSelection(const SubdevState &state, v4l2_subdev_selection &selection) const override;

	void addControls();
	uint32_t codeOf(const SensorMode &mode) const;
	PadState padFor(const SensorMode &mode) const;
	ControlRange exposureRange(int32_t vblankLines) const;
	void selectMode(std::size_t index);
	void setStreaming(bool streaming);

	Sensor &sensor_;
	const SensorModel &model_;
	const SensorMode *mode_;
	bool streaming_ = false;
};

class LensSubdev : public Subdev
{
public:
	LensSubdev(Kernel &kernel, Sensor &sensor, const CodeRange &focus, unsigned int i2cBus);
};

} /* namespace acamera::sim */
