/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * An ordinary libcamera application, for tests and benchmarks to drive
 */

#pragma once

#include <functional>
#include <vector>

#include <libcamera/control_ids.h>
#include <libcamera/formats.h>

#include "common/camera_client.h"
#include "support/view.h"

namespace acamera::rig {

struct Shot {
	/* Throws if the metadata lacks it. */
	template<typename T> T operator[](const libcamera::Control<T> &control) const
	{
		return metadata.get(control).value();
	}

	/* Time times all gains. */
	double exposureUs() const;

	unsigned int request = 0; /* Counted from the start. */
	bool cancelled = false;
	/* Of the first stream that the request had a buffer for. */
	libcamera::FrameMetadata::Status status = libcamera::FrameMetadata::FrameCancelled;
	unsigned int sequence = 0;
	uint64_t timestampNs = 0;

	libcamera::ControlList metadata;
	std::vector<View> views; /* By stream, if asked for. */
};

struct Script {
	using Setter = std::function<void(libcamera::ControlList &controls)>;

	unsigned int frames = 30;
	Setter atStart{};
	/* Called before each request is queued, and free to take its time. */
	std::function<void(unsigned int request, libcamera::ControlList &controls)> eachRequest{};
	std::function<void(const Shot &shot, const libcamera::Request &request)> eachShot{};
	std::function<bool(unsigned int request, unsigned int stream)> wantsStream{};
	/* Requests that are queued beyond `frames`, for stop() to find. */
	unsigned int extraRequests = 0;
	bool views = false;
	bool keepShots = true;
};

/** \brief A camera client that keeps what each request brought, for a test to look at afterwards */
class Client : public tools::CameraClient
{
public:
	using CameraClient::CameraClient;
	using CameraClient::configure;

	/** \brief Configure one stream. The queue is as deep as it has buffers; 0 is the handler's choice. */
	void configure(libcamera::PixelFormat format = libcamera::formats::XRGB8888,
		       libcamera::Size size = { 1280, 720 }, unsigned int buffers = 0);

	/** \brief Do as stream(), with the default configuration if there is none yet */
	std::vector<Shot> run(const Script &script);

private:
	Shot toShot(const libcamera::Request &request, const Script &script);
};

} /* namespace acamera::rig */
