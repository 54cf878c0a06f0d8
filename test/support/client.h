/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * An ordinary libcamera application, for tests and benchmarks to drive
 */

#pragma once

#include <chrono>
#include <condition_variable>
#include <deque>
#include <functional>
#include <memory>
#include <mutex>
#include <vector>

#include <libcamera/camera.h>
#include <libcamera/camera_manager.h>
#include <libcamera/control_ids.h>
#include <libcamera/formats.h>
#include <libcamera/framebuffer_allocator.h>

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

/* Failures of libcamera's calls, and a stream that stalls, throw std::runtime_error. */
class Client
{
public:
	explicit Client(unsigned int cameraIndex = 0);
	~Client();

	libcamera::CameraManager &manager() { return manager_; }
	libcamera::Camera &camera() { return *camera_; }
	libcamera::CameraConfiguration &config() { return *config_; }

	/* `edit` changes the roles' defaults before they are validated. */
	void configure(const std::vector<libcamera::StreamRole> &roles,
		       const std::function<void(libcamera::CameraConfiguration &)> &edit);
	/* One stream. The queue is as deep as it has buffers; 0 is the handler's choice. */
	void configure(libcamera::PixelFormat format = libcamera::formats::XRGB8888,
		       libcamera::Size size = { 1280, 720 }, unsigned int buffers = 0);

	/* Start, stream and stop. Every request that was queued must come back once, and in order. An unplugged camera
	 * ends it early. */
	std::vector<Shot> run(const Script &script);
	std::chrono::duration<double> stopTime() const { return stopTime_; }

private:
	bool queue(unsigned int number, const Script &script);
	Shot takeShot(const Script &script);

	libcamera::CameraManager manager_;
	std::shared_ptr<libcamera::Camera> camera_;
	std::unique_ptr<libcamera::CameraConfiguration> config_;
	std::unique_ptr<libcamera::FrameBufferAllocator> allocator_;
	std::vector<std::unique_ptr<libcamera::Request>> requests_;

	std::chrono::duration<double> stopTime_{};

	std::mutex mutex_;
	std::condition_variable arrived_;
	std::deque<libcamera::Request *> completed_;
};

} /* namespace acamera::rig */
