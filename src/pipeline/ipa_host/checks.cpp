/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What the handler demands of the IPA's answers
 */

#include "pipeline/ipa_host/checks.h"

#include <cerrno>
#include <cmath>

#include <libcamera/control_ids.h>

#include "c55/params_reader.h"

namespace libcamera::acamera {

namespace {

constexpr uint32_t kMaxDelay = 8;
constexpr uint32_t kMaxBadFrames = 30;
constexpr int32_t kMaxBalanceCode = 1 << 20;

bool isFinite(const ControlValue &value)
{
	for (std::size_t i = 0; value.type() == ControlTypeFloat && i < value.numElements(); i++) {
		if (!std::isfinite(value.isArray() ? value.get<Span<const float>>()[i] : value.get<float>()))
			return false;
	}

	return true;
}

/* An application that reads a value of another shape is stopped by an assertion. */
bool suits(const ControlId &id, const ControlValue &value)
{
	return value.type() == id.type() && value.isArray() == id.isArray() && isFinite(value) &&
	       (!id.isArray() || id.size() == dynamic_extent || value.numElements() == id.size());
}

} /* namespace */

int checkControls(const ControlInfoMap &controls, base::ErrorLog &log)
{
	for (const auto &[id, info] : controls) {
		const auto isElement = [type = id->type()](const ControlValue &value) {
			return value.type() == type && !value.isArray() && isFinite(value);
		};

		if (!isElement(info.min()) || !isElement(info.max()) || !suits(*id, info.def()) ||
		    !std::ranges::all_of(info.values(), isElement))
			return log.fail(-EINVAL, "a malformed range for " + id->name());
	}

	return 0;
}

int checkMetadata(const ControlList &metadata, base::ErrorLog &log)
{
	for (const auto &[id, value] : metadata) {
		const ControlId &control = *controls::controls.at(id);
		if (!suits(control, value) || id == controls::SENSOR_TIMESTAMP || id == controls::SCALER_CROP)
			return log.fail(-EINVAL, "malformed metadata for " + control.name());
	}

	return 0;
}

int checkTiming(const ipc::SensorTiming &timing, const ipc::Hardware &hardware, base::ErrorLog &log)
{
	const auto offered = [&](uint32_t id) {
		return !id || std::ranges::count(hardware.privateControls, id, &ipc::SensorControl::id);
	};

	if (std::max({ timing.exposureDelay, timing.gainDelay, timing.blankingDelay, timing.conversionGainDelay,
		       timing.balanceDelay }) > kMaxDelay ||
	    timing.badFirstFrames > kMaxBadFrames || !(timing.lineTimeError > -0.95 && timing.lineTimeError < 10))
		return log.fail(-EINVAL, "sensor timing that is out of range");
	if (!offered(timing.conversionGainControl) || !offered(timing.temperatureControl))
		return log.fail(-EINVAL, "a sensor control that it was not offered");

	return 0;
}

int checkFrame(const ipc::FramePrepared &frame, const ipc::Hardware &hardware, const ipc::SensorMode &mode,
	       base::ErrorLog &log)
{
	const ipc::SensorSettings &sensor = frame.sensor;
	const std::tuple<const char *, int64_t, int64_t, int64_t> ranges[] = {
		{ "a blanking", sensor.vblankLines, mode.minVblank, std::max(mode.minVblank, mode.maxVblank) },
		{ "an exposure", sensor.exposureLines, 1, int64_t{ mode.size.height } + sensor.vblankLines },
		{ "a gain code", sensor.gainCode, mode.minGainCode, mode.maxGainCode },
		{ "a digital gain code", sensor.digitalGainCode, 0, mode.maxDigitalGainCode },
		{ "a test pattern", sensor.testPatternCode, 0, hardware.maxTestPatternCode },
		{ "a conversion gain", sensor.conversionGainCode, 0, 1 },
		{ "a red balance", sensor.redCode, 0, kMaxBalanceCode },
		{ "a blue balance", sensor.blueCode, 0, kMaxBalanceCode },
		{ "a lens code", hardware.hasLens ? frame.focusCode : hardware.minFocusCode, hardware.minFocusCode,
		  hardware.maxFocusCode },
	};

	for (const auto &[name, value, min, max] : ranges) {
		if (value < min || value > max)
			return log.fail(-EINVAL, name + (" of " + std::to_string(value)));
	}

	if (c55::validateParams({ reinterpret_cast<const uint8_t *>(frame.params.data()), frame.params.size() },
				driverOf(hardware)))
		return log.fail(-EINVAL, "malformed parameter blocks");

	if (frame.snapshot.size() > ipc::kMaxSnapshotBytes)
		return log.fail(-EINVAL, "a snapshot of " + std::to_string(frame.snapshot.size()) + " bytes");

	return checkMetadata(frame.metadata, log);
}

} /* namespace libcamera::acamera */
