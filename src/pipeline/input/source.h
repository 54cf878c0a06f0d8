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

/** \brief A sensor with its lens, or the ISP's test pattern generator */
class Source
{
public:
	/** Timing and view are known only by trying each mode, which would upset another process's stream. */
	enum class Probing : uint8_t {
		Forbidden,
		Allowed,
	};

	virtual ~Source() = default;

	/** \brief Open the device. Nothing else may be called unless this has returned 0. */
	virtual int init() = 0;

	virtual const std::string &id() const = 0;
	virtual const std::string &model() const = 0;
	virtual const ControlList &properties() const = 0;
	/** \brief The sensor's and lens's part of what the IPA is told */
	virtual ipc::Hardware hardware() = 0;
	/** \brief The delays that libcamera knows, which a sensor file may overrule */
	virtual ipc::SensorTiming timing() = 0;
	/** \brief Take up the extra controls that \a timing names */
	virtual void setTiming([[maybe_unused]] const ipc::SensorTiming &timing) {}

	virtual std::vector<SourceMode> listModes(Probing probing) = 0;
	/** \brief Change \a orientation to the nearest that flips can give, and return those flips */
	virtual Transform adjustOrientation(Orientation &orientation) const = 0;
	virtual BayerFormat::Order bayerOrder(Transform transform) const = 0;

	/** \brief Set a mode, and leave in \a format what the source now sends */
	virtual int setMode(const SourceMode &mode, Transform transform, V4L2SubdeviceFormat &format) = 0;
	/** \brief Read the geometry, timing and control ranges of the mode that is set */
	virtual int sensorInfo(ipc::SensorMode &mode) = 0;

	/**
	 * \brief Write controls, leaving in \a writes what the driver took: adjusted, or nothing on failure
	 * \return When each of them reached the sensor
	 */
	virtual SensorTimeline::WriteTimes write(SensorTimeline::Writes &writes) = 0;
	/** \return 0, -ENODEV if there is no lens, or the driver's error */
	virtual int moveLens([[maybe_unused]] int32_t code) { return -ENODEV; }
	/** \brief When the move that was just made reached the lens */
	virtual std::optional<Timestamp> takeLensMoveTime() { return std::nullopt; }
	/** \brief The driver's code, or none if there is no reading */
	virtual std::optional<int32_t> readTemperature() { return std::nullopt; }

protected:
	static int readTiming(V4L2Subdevice &device, ipc::SensorMode &mode);
	static void writeControl(V4L2Subdevice &device, uint32_t id, std::optional<int32_t> &value);
};

std::unique_ptr<Source> createSensorSource(MediaEntity *entity);
std::unique_ptr<Source> createPatternSource(MediaEntity *entity);

} /* namespace acamera */

} /* namespace libcamera */
