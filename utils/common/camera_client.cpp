/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A libcamera application that streams a fixed number of requests
 */

#include "common/camera_client.h"

#include <cstring>
#include <string>

#include "base/error.h"

namespace acamera::tools {

using namespace libcamera;

namespace {

/* Only there so that a stalled stream fails instead of hanging. */
constexpr std::chrono::seconds kStallTime{ 60 };

void check(int ret, const std::string &call)
{
	if (ret < 0)
		throw base::Error(call + " failed: " + strerror(-ret));
}

} /* namespace */

CameraClient::CameraClient(unsigned int cameraIndex)
{
	check(manager_.start(), "CameraManager::start()");
	if (cameraIndex >= manager_.cameras().size())
		throw base::Error("There is no camera " + std::to_string(cameraIndex));

	camera_ = manager_.cameras()[cameraIndex];
	check(camera_->acquire(), "acquire()");

	camera_->requestCompleted.connect(this, [this](Request *request) {
		const std::lock_guard lock(mutex_);
		completed_.push_back(request);
		arrived_.notify_one();
	});
}

CameraClient::~CameraClient()
{
	camera_->stop();
	camera_->requestCompleted.disconnect(this);
	requests_.clear();
	allocator_.reset();
	camera_->release();
}

void CameraClient::configure(const std::vector<StreamRole> &roles,
			     const std::function<void(CameraConfiguration &)> &edit)
{
	requests_.clear();
	allocator_ = std::make_unique<FrameBufferAllocator>(camera_);

	config_ = camera_->generateConfiguration(roles);
	check(config_ ? 0 : -EINVAL, "generateConfiguration()");

	if (edit)
		edit(*config_);

	check(config_->validate() == CameraConfiguration::Invalid ? -EINVAL : 0, "validate()");
	check(camera_->configure(config_.get()), "configure()");

	for (const StreamConfiguration &stream : *config_)
		check(allocator_->allocate(stream.stream()), "allocate()");
}

bool CameraClient::queue(unsigned int number, const Capture &capture)
{
	const std::size_t slot = number % requests_.size();
	requests_[slot] = camera_->createRequest(number);
	if (!requests_[slot])
		return false;

	Request &request = *requests_[slot];

	for (unsigned int index = 0; index < config_->size(); index++) {
		Stream *stream = config_->at(index).stream();
		if (!capture.wantsStream || capture.wantsStream(number, index))
			check(request.addBuffer(stream, allocator_->buffers(stream).at(slot).get()), "addBuffer()");
	}

	if (capture.eachRequest)
		capture.eachRequest(number, request.controls());

	const int ret = camera_->queueRequest(&request);
	if (ret != -ENODEV)
		check(ret, "queueRequest()");

	return !ret;
}

const Request &CameraClient::waitForRequest()
{
	std::unique_lock lock(mutex_);
	if (!arrived_.wait_for(lock, kStallTime, [&] { return !completed_.empty(); }))
		throw base::Error("The stream has stalled");

	const Request &request = *completed_.front();
	completed_.pop_front();

	return request;
}

void CameraClient::stream(const Capture &capture)
{
	ControlList initial(camera_->controls());
	if (capture.atStart)
		capture.atStart(initial);
	check(camera_->start(&initial), "start()");

	requests_.resize(config_->at(0).bufferCount);

	const unsigned int total = capture.frames + capture.extraRequests;
	unsigned int queued = 0;
	unsigned int returned = 0;

	const auto take = [&] {
		const Request &request = waitForRequest();
		if (request.cookie() != returned++)
			throw base::Error("Request " + std::to_string(request.cookie()) + " came back out of turn");
		if (capture.eachCompleted)
			capture.eachCompleted(request);
	};

	for (bool plugged = true;;) {
		while (plugged && queued < total && queued - returned < requests_.size()) {
			plugged = queue(queued, capture);
			queued += plugged;
		}
		if (returned >= (plugged ? capture.frames : queued))
			break;

		take();
	}

	const auto stopping = std::chrono::steady_clock::now();
	check(camera_->stop(), "stop()");
	stopTime_ = std::chrono::steady_clock::now() - stopping;

	/* Nothing completes after stop(), so the list is no longer shared. */
	while (!completed_.empty())
		take();

	if (returned != queued)
		throw base::Error(std::to_string(queued) + " requests came back " + std::to_string(returned) +
				  " times");
}

} /* namespace acamera::tools */
