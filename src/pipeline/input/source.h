/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Where a camera's frames come from
 */

#pragma once

#include <memory>
#include <string>
#include <vector>

#include <libcamera/controls.h>
#include <libcamera/orientation.h>
#include <libcamera/transform.h>

#include "libcamera/internal/bayer_format.h"

#include "ipc/messages.h"
#include "pipeline/input/sensor_timeline.h"
#include "pipeline/input/source_mode.h"

namespace libcamera {

class MediaEntity;
class V4L2Subdevice;
struct V4L2SubdeviceFormat;

namespace acamera {

/* A sensor with its lens, or the ISP's test pattern generator. */
class Source
{
public:
	virtual ~Source() = default;

	virtual const std::string &id() const = 0;
	virtual const std::string &model() const = 0;
	virtual const ControlList &properties() const = 0;
	virtual ipc::Hardware hardware() = 0;
	virtual ipc::SensorTiming timing() = 0;
	/* Takes up the extra controls that `timing` names. */
	virtual void adopt([[maybe_unused]] const ipc::SensorTiming &timing) {}

	/* Timing and view are known only by trying each mode, which `probe` allows. */
	virtual std::vector<SourceMode> listModes(bool probe) = 0;
	virtual Transform adjustOrientation(Orientation &orientation) const = 0;
	virtual BayerFormat::Order bayerOrder(Transform transform) const = 0;

	virtual int setMode(const SourceMode &mode, Transform transform, V4L2SubdeviceFormat &format) = 0;
	virtual int describeMode(ipc::SensorMode &mode) = 0;

	/* Leaves in `writes` what the drivers took: adjusted, or nothing on failure. */
	virtual void write(SensorTimeline::Writes &writes) = 0;
	virtual bool moveLens([[maybe_unused]] int32_t code) { return false; }
	virtual std::optional<int32_t> readTemperature() { return std::nullopt; }

protected:
	static ipc::SensorTiming withDelays(uint32_t exposure, uint32_t gain, uint32_t blanking);
	static int describeTiming(V4L2Subdevice &device, ipc::SensorMode &mode);
	static void writeControl(V4L2Subdevice &device, uint32_t id, std::optional<int32_t> &value);
};

std::unique_ptr<Source> createSensorSource(MediaEntity *entity);
std::unique_ptr<Source> createPatternSource(MediaEntity *entity);

} /* namespace acamera */

} /* namespace libcamera */
