/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A libcamera application that streams a fixed number of requests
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
#include <libcamera/framebuffer_allocator.h>

namespace acamera::tools {

/** \brief One stream, from start to stop. Requests are numbered from 0, and the number is their cookie. */
struct Capture {
	unsigned int frames = 0;
	/** Requests that are queued beyond \a frames, and so are still pending when the camera stops */
	unsigned int extraRequests = 0;

	std::function<void(libcamera::ControlList &controls)> atStart{};
	/** Called before each request is queued, and free to take its time */
	std::function<void(unsigned int request, libcamera::ControlList &controls)> eachRequest{};
	/** Whether a request gets a buffer for a stream. By default it gets one for each. */
	std::function<bool(unsigned int request, unsigned int stream)> wantsStream{};
	/** Called on the caller's thread for each request that comes back, cancelled or not */
	std::function<void(const libcamera::Request &request)> eachCompleted{};
};

/** \brief Holds one camera. A call that libcamera refuses, or a stream that stalls, throws base::Error. */
class CameraClient
{
public:
	explicit CameraClient(unsigned int cameraIndex = 0);
	~CameraClient();

	libcamera::CameraManager &manager() { return manager_; }
	libcamera::Camera &camera() { return *camera_; }
	libcamera::CameraConfiguration &config() { return *config_; }
	bool configured() const { return config_ != nullptr; }

	/** \brief Configure the camera and allocate buffers. \a edit may change the roles' defaults first. */
	void configure(const std::vector<libcamera::StreamRole> &roles,
		       const std::function<void(libcamera::CameraConfiguration &)> &edit);

	/**
	 * \brief Start, stream and stop
	 *
	 * It throws unless every request that was queued comes back once, and in
	 * order. A camera that is unplugged ends the stream early.
	 */
	void stream(const Capture &capture);

	/** \return How long the last stream took to stop */
	std::chrono::duration<double> stopTime() const { return stopTime_; }

private:
	bool queue(unsigned int number, const Capture &capture);
	const libcamera::Request &waitForRequest();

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

} /* namespace acamera::tools */
