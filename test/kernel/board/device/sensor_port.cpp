/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The control bus of the sensor and its lens
 */

#include "sensor_port.h"

#include <cstring>
#include <stdexcept>

#include <linux/videodev2.h>

#include "drivers/formats.h"

namespace acamera::kernel {

namespace {

using sim::Sensor;

/* The same as in acamera-sim, for the sensor files name them. */
constexpr uint32_t kConversionGainControl = V4L2_CID_USER_BASE + 0x1f00;
constexpr uint32_t kTemperatureControl = V4L2_CID_USER_BASE + 0x1f01;
constexpr board_range kTemperatureCodes{ -40 * 256, 125 * 256, 41 * 256 + 128 };
constexpr board_range kSwitch{ 0, 1, 0 };

board_range rangeOf(const sim::CodeRange &range)
{
	return { range.min, range.max, range.initial };
}

board_rect rectOf(const base::Rectangle &rectangle)
{
	return { static_cast<uint32_t>(rectangle.x), static_cast<uint32_t>(rectangle.y), rectangle.width,
		 rectangle.height };
}

template<typename Item, std::size_t Size> Item &append(Item (&items)[Size], uint32_t &count)
{
	if (count == Size)
		throw std::length_error("protocol.h has no room for this sensor's description");

	return items[count++];
}

template<typename Value> Value valueOf(std::span<const uint8_t> bytes)
{
	if (bytes.size() != sizeof(Value))
		throw std::invalid_argument("a write of the wrong size to the sensor");

	Value value;
	std::memcpy(&value, bytes.data(), sizeof(value));
	return value;
}

} /* namespace */

SensorPort::SensorPort(Sensor &sensor, sim::FrameSink &sink)
	: sensor_(sensor), sink_(sink), setters_{ { V4L2_CID_EXPOSURE, &Sensor::setExposure },
						  { V4L2_CID_HBLANK, &Sensor::setHblank },
						  { V4L2_CID_VBLANK, &Sensor::setVblank },
						  { V4L2_CID_TEST_PATTERN, &Sensor::setTestPattern },
						  { V4L2_CID_FOCUS_ABSOLUTE, &Sensor::moveLens } }
{
	const sim::SensorModel &model = sensor.model();

	model.name.copy(description_.name, BOARD_NAME_SIZE - 1);
	description_.pixel_array = { 0, 0, model.pixelArray.width, model.pixelArray.height };
	description_.active_area = rectOf(model.activeArea);
	description_.min_exposure = model.minExposureLines;
	description_.initial_exposure = model.initialExposureLines;
	description_.exposure_margin = model.exposureMarginLines;
	description_.has_lens = model.focusCode.has_value();
	description_.focus = rangeOf(model.focusCode.value_or(sim::CodeRange{}));

	for (const sim::TestPattern &pattern : model.testPatterns)
		pattern.name.copy(append(description_.patterns, description_.num_patterns), BOARD_NAME_SIZE - 1);

	describeModes();
	describeControls();
}

void SensorPort::describeModes()
{
	const sim::SensorModel &model = sensor_.model();

	for (const sim::SensorMode &mode : model.modes) {
		board_mode &described = append(description_.modes, description_.num_modes);

		described = { mode.pixelRateHz,		mode.size.width,
			      mode.size.height,		{},
			      rectOf(mode.crop),	rangeOf(mode.hblankPixels),
			      rangeOf(mode.vblankLines) };
		for (unsigned int flips = 0; flips < std::size(described.codes); flips++)
			described.codes[flips] =
				sim::bayerCode(model.flippedOrder(flips & 1, flips & 2), mode.bitDepth);
	}
}

void SensorPort::add(const board_control &control, Setter setter)
{
	append(description_.controls, description_.num_controls) = control;
	if (setter)
		setters_[control.id] = std::move(setter);
}

void SensorPort::describeControls()
{
	constexpr uint32_t kInteger = V4L2_CTRL_TYPE_INTEGER;
	constexpr uint32_t kBoolean = V4L2_CTRL_TYPE_BOOLEAN;

	const sim::SensorModel &model = sensor_.model();
	const uint32_t flipFlags = model.flipsChangeOrder ? V4L2_CTRL_FLAG_MODIFY_LAYOUT : 0;
	const int32_t rotation = sensor_.upsideDown() ? 180 : 0;

	add({ V4L2_CID_ANALOGUE_GAIN, kInteger, 0, rangeOf(model.gainCode), "" }, &Sensor::setGain);
	add({ V4L2_CID_HFLIP, kBoolean, flipFlags, kSwitch, "" }, &Sensor::setHflip);
	add({ V4L2_CID_VFLIP, kBoolean, flipFlags, kSwitch, "" }, &Sensor::setVflip);
	add({ V4L2_CID_CAMERA_SENSOR_ROTATION, kInteger, 0, { rotation, rotation, rotation }, "" });

	if (model.digitalGainCode)
		add({ V4L2_CID_DIGITAL_GAIN, kInteger, 0, rangeOf(*model.digitalGainCode), "" },
		    &Sensor::setDigitalGain);
	if (model.balanceCode) {
		add({ V4L2_CID_RED_BALANCE, kInteger, 0, rangeOf(*model.balanceCode), "" }, &Sensor::setRedBalance);
		add({ V4L2_CID_BLUE_BALANCE, kInteger, 0, rangeOf(*model.balanceCode), "" }, &Sensor::setBlueBalance);
	}
	if (model.dualConversionGain)
		add({ kConversionGainControl, kBoolean, 0, kSwitch, "High Conversion Gain" },
		    &Sensor::setConversionGain);
	if (model.thermometer)
		add({ kTemperatureControl, kInteger, V4L2_CTRL_FLAG_READ_ONLY, kTemperatureCodes, "Die Temperature" });
}

std::size_t SensorPort::read(uint32_t offset, std::span<uint8_t> bytes)
{
	if (offset != BOARD_SENSOR_DESCRIPTION || bytes.size() != sizeof(description_))
		throw std::invalid_argument("a read of something else than the sensor's description");

	std::memcpy(bytes.data(), &description_, bytes.size());
	return bytes.size();
}

void SensorPort::write(uint32_t offset, std::span<const uint8_t> bytes)
{
	if (offset == BOARD_SENSOR_CONTROL) {
		const auto control = valueOf<board_control_value>(bytes);
		setters_.at(control.id)(sensor_, control.value);
	} else if (offset == BOARD_SENSOR_STREAMING) {
		valueOf<uint32_t>(bytes) ? sensor_.start(sink_) : sensor_.stop();
	} else if (offset == BOARD_SENSOR_MODE && valueOf<uint32_t>(bytes) < description_.num_modes) {
		sensor_.setMode(valueOf<uint32_t>(bytes));
	} else {
		throw std::invalid_argument("a write that the sensor does not know");
	}
}

} /* namespace acamera::kernel */
