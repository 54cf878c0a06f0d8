/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What Android's camera service does with a camera3 HAL
 */

#pragma once

#include <condition_variable>
#include <deque>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include <hardware/camera3.h>

#include "gralloc.h"

namespace acamera::android {

/* By tag. A rational is two numbers. */
using Metadata = std::map<uint32_t, std::vector<double>>;

/* Failures of the HAL's calls, and a stream that stalls, throw std::runtime_error. */
class Hal
{
public:
	/* Load the module, and with it the handler, without starting it. */
	static void load();

	/* It can be started only once in a process, and never stops. */
	static Hal &instance();

	camera_module_t &module() { return module_; }
	camera_info info(int camera = 0);
	Metadata characteristics(int camera = 0);
	const std::vector<int> &externalCameras() const { return callbacks_.present; }

	static std::string tagName(uint32_t tag);

private:
	struct Callbacks : camera_module_callbacks_t {
		mutable std::vector<int> present;
	};

	Hal();

	camera_module_t &module_;
	Callbacks callbacks_{};
};

struct Stream {
	int format;
	unsigned int width;
	unsigned int height;
};

/* One request, and all that the HAL said of it. */
struct Capture {
	uint32_t frameNumber = 0;
	std::optional<uint64_t> shutterNs;
	std::vector<int> errors;
	Metadata metadata;

	/* By stream. Each is new and blank when it is sent, and those that come back in error are removed. */
	std::map<unsigned int, std::unique_ptr<GraphicBuffer>> buffers;
};

class Device : camera3_callback_ops_t
{
public:
	explicit Device(int camera = 0);
	~Device();

	Device(const Device &) = delete;
	Device &operator=(const Device &) = delete;

	/* Returns the HAL's status. */
	int configure(const std::vector<Stream> &streams);
	unsigned int maxBuffers() const { return streams_.at(0).max_buffers; }

	/* `changes` are to the template: the still one if a stream is JPEG, or else the preview one. */
	void submit(const std::vector<unsigned int> &streams, const Metadata &changes = {});
	Capture takeOldest();

	/* Repeat a request, with as many in flight as the HAL asked for. None of them may fail. */
	std::vector<Capture> repeat(unsigned int count, const std::vector<unsigned int> &streams,
				    const Metadata &changes = {});
	Capture capture(const std::vector<unsigned int> &streams, const Metadata &changes = {});

	/* Returns how many requests the HAL still held afterwards. */
	std::size_t flush();

private:
	struct Pending {
		Capture capture;
		std::size_t buffersOut = 0;
	};

	static Device &self(const camera3_callback_ops_t *callbacks);

	Pending *find(uint32_t frameNumber);
	void takeResult(const camera3_capture_result_t &result);
	void takeMessage(const camera3_notify_msg_t &message);

	camera3_device_t *device_ = nullptr;
	unsigned int jpegBytes_ = 0;
	std::vector<camera3_stream_t> streams_;
	uint32_t nextFrameNumber_ = 0;

	std::mutex mutex_;
	std::condition_variable arrived_;
	std::deque<Pending> pending_;
	std::string breach_; /* Of the camera3 protocol. */
};

} /* namespace acamera::android */
