/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Which streams a camera can give together
 */

#pragma once

#include <memory>
#include <span>
#include <thread>

#include <libcamera/camera.h>
#include <libcamera/stream.h>
#include <libcamera/transform.h>

#include "pipeline/device/formats.h"
#include "pipeline/device/isp_capabilities.h"
#include "pipeline/input/source_mode.h"

namespace libcamera::acamera {

class Source;

/* The default for the video and viewfinder roles. */
inline constexpr Size kVideoSize{ 1920, 1080 };

/** \brief All that the choice of streams depends on. None of it changes after matching. */
struct CameraLimits {
	const Source *source = nullptr;
	std::vector<SourceMode> modes;
	IspCapabilities isp;
	unsigned int bufferCount = 0;
};

/** \brief Which streams a camera can give together, and from which mode of its source */
class Configuration : public CameraConfiguration
{
public:
	/* `owner` keeps `limits` alive. Null if the roles cannot be served together. */
	static std::unique_ptr<Configuration> generate(std::shared_ptr<Camera> owner, const CameraLimits &limits,
						       std::span<const StreamRole> roles);

	Status validate() override;

	/* These follow from the last validate(). */
	const SourceMode &mode() const { return *mode_; }
	Transform transform() const { return transform_; }
	/* Camera::configure() validates on its caller's thread, just before it calls the handler. */
	std::thread::id validatingThread() const { return validatingThread_; }

private:
	Configuration(std::shared_ptr<Camera> owner, const CameraLimits &limits);

	StreamConfiguration defaultStream(StreamRole role) const;
	void dropExcessStreams();
	StreamConfiguration *unscaledStream();
	const SourceMode *selectMode();
	void adjustStream(StreamConfiguration &stream, bool scaled) const;

	std::shared_ptr<Camera> owner_;
	const CameraLimits &limits_;
	const SourceMode *mode_ = nullptr;
	Transform transform_ = Transform::Identity;
	std::thread::id validatingThread_;
};

} /* namespace libcamera::acamera */
