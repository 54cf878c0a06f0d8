/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The drivers of a sensor and its focus motor
 */

#include "drivers/sensor_subdev.h"

#include <cstdlib>

#include "drivers/formats.h"

namespace acamera::sim {

namespace {

constexpr char kSensorAddress[] = "1a";
constexpr char kLensAddress[] = "0c";
constexpr char kLensChip[] = "dw9714";

/* V4L2 has no standard control for either. The temperature is in 256ths of a degree. */
constexpr uint32_t kConversionGainControl = V4L2_CID_USER_BASE + 0x1f00;
constexpr uint32_t kTemperatureControl = V4L2_CID_USER_BASE + 0x1f01;
constexpr int64_t kDieTemperatureCode = 41 * 256 + 128;

std::string i2cName(unsigned int bus, const char *address)
{
	return std::to_string(bus) + "-00" + address;
}

Device i2cDevice(const std::string &chip, unsigned int bus, const char *address)
{
	return { "i2c-" + std::to_string(bus) + "/" + i2cName(bus, address),
		 "i2c@" + std::to_string(bus) + "/" + chip + "@" + address };
}

ControlRange rangeOf(const CodeRange &range)
{
	return { range.min, range.max, range.initial };
}

ControlRange only(int64_t value)
{
	return { value, value, value };
}

v4l2_rect toRect(const base::Rectangle &rectangle)
{
	return { rectangle.x, rectangle.y, rectangle.width, rectangle.height };
}

} /* namespace */

SensorSubdev::SensorSubdev(Kernel &kernel, Sensor &sensor, unsigned int i2cBus)
	: Subdev(kernel, sensor.model().name + " " + i2cName(i2cBus, kSensorAddress),
		 i2cDevice(sensor.model().name, i2cBus, kSensorAddress), MEDIA_ENT_F_CAM_SENSOR,
		 { MEDIA_PAD_FL_SOURCE }),
	  sensor_(sensor), model_(sensor.model()), mode_(&model_.modes.front())
{
	addControls();
	initialise({ { padFor(*mode_) } }, { .getSelection = true });
}

void SensorSubdev::addControls()
{
	constexpr auto kInteger = V4L2_CTRL_TYPE_INTEGER;
	constexpr uint32_t kReadOnly = V4L2_CTRL_FLAG_READ_ONLY;
	const uint32_t flipFlags = model_.flipsChangeOrder ? V4L2_CTRL_FLAG_MODIFY_LAYOUT : 0;
	const bool fixedLine = mode_->hblankPixels.min == mode_->hblankPixels.max;

	auto writes = [this](auto setter) { return std::bind_front(setter, &sensor_); };

	controls_.add({ V4L2_CID_EXPOSURE, "Exposure", kInteger, exposureRange(mode_->vblankLines.initial), 0,
			writes(&Sensor::setExposure) });
	controls_.add({ V4L2_CID_ANALOGUE_GAIN, "Analogue Gain", kInteger, rangeOf(model_.gainCode), 0,
			writes(&Sensor::setGain) });
	if (model_.digitalGainCode)
		controls_.add({ V4L2_CID_DIGITAL_GAIN, "Digital Gain", kInteger, rangeOf(*model_.digitalGainCode), 0,
				writes(&Sensor::setDigitalGain) });
	if (model_.balanceCode) {
		controls_.add({ V4L2_CID_RED_BALANCE, "Red Balance", kInteger, rangeOf(*model_.balanceCode), 0,
				writes(&Sensor::setRedBalance) });
		controls_.add({ V4L2_CID_BLUE_BALANCE, "Blue Balance", kInteger, rangeOf(*model_.balanceCode), 0,
				writes(&Sensor::setBlueBalance) });
	}
	if (model_.dualConversionGain)
		controls_.add({ kConversionGainControl,
				"High Conversion Gain",
				V4L2_CTRL_TYPE_BOOLEAN,
				{ 0, 1, 0 },
				0,
				writes(&Sensor::setConversionGain) });
	if (model_.thermometer)
		controls_.add({ kTemperatureControl,
				"Die Temperature",
				kInteger,
				{ -40 * 256, 125 * 256, kDieTemperatureCode },
				kReadOnly });
	controls_.add({ V4L2_CID_HBLANK, "Horizontal Blanking", kInteger, rangeOf(mode_->hblankPixels),
			fixedLine ? kReadOnly : 0, writes(&Sensor::setHblank) });
	controls_.add({ V4L2_CID_VBLANK, "Vertical Blanking", kInteger, rangeOf(mode_->vblankLines), 0,
			[this](int32_t lines) {
				sensor_.setVblank(lines);
				controls_.setRange(V4L2_CID_EXPOSURE, exposureRange(lines));
			} });

	std::vector<std::string> patterns;
	patterns.reserve(model_.testPatterns.size());
	for (const TestPattern &pattern : model_.testPatterns)
		patterns.push_back(pattern.name);
	controls_.add({ V4L2_CID_TEST_PATTERN,
			"Test Pattern",
			V4L2_CTRL_TYPE_MENU,
			{ 0, std::ssize(patterns) - 1, 0 },
			0,
			writes(&Sensor::setTestPattern),
			patterns });

	controls_.add({ V4L2_CID_HFLIP,
			"Horizontal Flip",
			V4L2_CTRL_TYPE_BOOLEAN,
			{ 0, 1, 0 },
			flipFlags,
			writes(&Sensor::setHflip) });
	controls_.add({ V4L2_CID_VFLIP,
			"Vertical Flip",
			V4L2_CTRL_TYPE_BOOLEAN,
			{ 0, 1, 0 },
			flipFlags,
			writes(&Sensor::setVflip) });
	controls_.add(
		{ V4L2_CID_PIXEL_RATE, "Pixel Rate", V4L2_CTRL_TYPE_INTEGER64, only(mode_->pixelRateHz), kReadOnly });
	controls_.add({ V4L2_CID_CAMERA_SENSOR_ROTATION, "Camera Sensor Rotation", kInteger,
			only(sensor_.upsideDown() ? 180 : 0), kReadOnly });
	controls_.add({ .id = V4L2_CID_CAMERA_ORIENTATION,
			.name = "Camera Orientation",
			.type = V4L2_CTRL_TYPE_MENU,
			.range = { 0, V4L2_CAMERA_ORIENTATION_EXTERNAL, V4L2_CAMERA_ORIENTATION_BACK },
			.flags = kReadOnly,
			.menu = { "Front", "Back", "External" } });
}

ControlRange SensorSubdev::exposureRange(int32_t vblankLines) const
{
	const int32_t longest = mode_->size.height + vblankLines - model_.exposureMarginLines;
	return { model_.minExposureLines, longest, std::min(model_.initialExposureLines, longest) };
}

uint32_t SensorSubdev::codeOf(const SensorMode &mode) const
{
	return bayerCode(model_.flippedOrder(controls_.value(V4L2_CID_HFLIP), controls_.value(V4L2_CID_VFLIP)),
			 mode.bitDepth);
}

PadState SensorSubdev::padFor(const SensorMode &mode) const
{
	PadState state{ busFormat(codeOf(mode), mode.size, V4L2_COLORSPACE_RAW), toRect(mode.crop) };
	state.format.quantization = V4L2_QUANTIZATION_FULL_RANGE;
	return state;
}

std::vector<uint32_t> SensorSubdev::codes(const SubdevState &, unsigned int) const
{
	std::vector<uint32_t> found;
	for (const SensorMode &mode : model_.modes) {
		if (!contains(found, codeOf(mode)))
			found.push_back(codeOf(mode));
	}
	return found;
}

std::vector<SizeRange> SensorSubdev::sizes(const SubdevState &, unsigned int, uint32_t code) const
{
	std::vector<SizeRange> found;
	for (const SensorMode &mode : model_.modes) {
		if (codeOf(mode) == code)
			found.push_back({ mode.size, mode.size });
	}
	return found;
}

/* A flip changes the code that the pad reports only at the next call of this. */
void SensorSubdev::setFormat(SubdevState &state, unsigned int, v4l2_mbus_framefmt &format)
{
	auto distance = [&](const SensorMode &mode) {
		return std::abs(int64_t{ mode.size.width } - format.width) +
		       std::abs(int64_t{ mode.size.height } - format.height);
	};
	const auto nearest = std::min_element(model_.modes.begin(), model_.modes.end(),
					      [&](auto &a, auto &b) { return distance(a) < distance(b); });

	if (!isActive(state) || !streaming_)
		state.pads[0] = padFor(*nearest);
	if (isActive(state) && !streaming_)
		selectMode(nearest - model_.modes.begin());

	format = state.pads[0].format;
}

void SensorSubdev::selectMode(std::size_t index)
{
	mode_ = &model_.modes[index];
	sensor_.setMode(index);

	auto reset = [&](uint32_t id, const ControlRange &range) {
		controls_.setRange(id, range);
		controls_.set(id, range.initial);
	};

	reset(V4L2_CID_PIXEL_RATE, only(mode_->pixelRateHz));
	reset(V4L2_CID_HBLANK, rangeOf(mode_->hblankPixels));
	reset(V4L2_CID_VBLANK, rangeOf(mode_->vblankLines));
	controls_.setRange(V4L2_CID_EXPOSURE, exposureRange(mode_->vblankLines.initial));
}

int SensorSubdev::getSelection(const SubdevState &state, v4l2_subdev_selection &selection) const
{
	switch (selection.target) {
	case V4L2_SEL_TGT_CROP:
		selection.r = state.pads[0].crop;
		return 0;
	case V4L2_SEL_TGT_NATIVE_SIZE:
	case V4L2_SEL_TGT_CROP_BOUNDS:
		selection.r = wholeRect(model_.pixelArray);
		return 0;
	case V4L2_SEL_TGT_CROP_DEFAULT:
		selection.r = toRect(model_.activeArea);
		return 0;
	default:
		return -EINVAL;
	}
}

int SensorSubdev::startStream(FrameSink &sink)
{
	setStreaming(true);
	sensor_.start(sink);
	return 0;
}

void SensorSubdev::stopStream()
{
	sensor_.stop();
	setStreaming(false);
}

void SensorSubdev::setStreaming(bool streaming)
{
	streaming_ = streaming;
	controls_.grab(V4L2_CID_HFLIP, streaming && model_.flipsChangeOrder);
	controls_.grab(V4L2_CID_VFLIP, streaming && model_.flipsChangeOrder);
}

LensSubdev::LensSubdev(Kernel &kernel, Sensor &sensor, const CodeRange &focus, unsigned int i2cBus)
	: Subdev(kernel, kLensChip + (" " + i2cName(i2cBus, kLensAddress)), i2cDevice(kLensChip, i2cBus, kLensAddress),
		 MEDIA_ENT_F_LENS, {})
{
	controls_.add({ V4L2_CID_FOCUS_ABSOLUTE, "Focus, Absolute", V4L2_CTRL_TYPE_INTEGER, rangeOf(focus), 0,
			std::bind_front(&Sensor::moveLens, &sensor) });
}

} /* namespace acamera::sim */
