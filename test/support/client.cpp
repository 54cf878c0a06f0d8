/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * An ordinary libcamera application, for tests and benchmarks to drive
 */

#include "support/client.h"

#include <cstring>
#include <stdexcept>
#include <string>

namespace acamera::rig {

using namespace libcamera;

namespace {

/* Only there so that a stalled stream fails instead of hanging. */
constexpr std::chrono::seconds kStallTime{ 60 };

void check(int ret, const std::string &call)
{
	if (ret < 0)
		throw std::runtime_error(call + " failed: " + strerror(-ret));
}

} /* namespace */

double Shot::exposureUs() const
{
	return static_cast<double>((*this)[controls::ExposureTime]) * (*this)[controls::AnalogueGain] *
	       metadata.get(controls::DigitalGain).value_or(1.0F);
}

Client::Client(unsigned int cameraIndex)
{
	check(manager_.start(), "CameraManager::start()");
	if (cameraIndex >= manager_.cameras().size())
		throw std::runtime_error("There is no camera " + std::to_string(cameraIndex));

	camera_ = manager_.cameras()[cameraIndex];
	check(camera_->acquire(), "acquire()");

	camera_->requestCompleted.connect(this, [this](Request *request) {
		const std::lock_guard lock(mutex_);
		completed_.push_back(request);
		arrived_.notify_one();
	});
}

Client::~Client()
{
	camera_->stop();
	camera_->requestCompleted.disconnect(this);
	requests_.clear();
	allocator_.reset();
	camera_->release();
}

void Client::configure(const std::vector<StreamRole> &roles, const std::function<void(CameraConfiguration &)> &edit)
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

void Client::configure(PixelFormat format, Size size, unsigned int buffers)
{
	configure({ StreamRole::Viewfinder }, [&](CameraConfiguration &config) {
		config.at(0).pixelFormat = format;
		config.at(0).size = size;
		if (buffers)
			config.at(0).bufferCount = buffers;
	});
}

bool Client::queue(unsigned int number, const Script &script)
{
	const std::size_t slot = number % requests_.size();
	requests_[slot] = camera_->createRequest(number);
	if (!requests_[slot])
		return false;

	Request &request = *requests_[slot];

	for (unsigned int index = 0; index < config_->size(); index++) {
		Stream *stream = config_->at(index).stream();
		if (!script.wantsStream || script.wantsStream(number, index))
			check(request.addBuffer(stream, allocator_->buffers(stream).at(slot).get()), "addBuffer()");
	}

	if (script.eachRequest)
		script.eachRequest(number, request.controls());

	const int ret = camera_->queueRequest(&request);
	if (ret != -ENODEV)
		check(ret, "queueRequest()");

	return !ret;
}

Shot Client::takeShot(const Script &script)
{
	std::unique_lock lock(mutex_);
	if (!arrived_.wait_for(lock, kStallTime, [&] { return !completed_.empty(); }))
		throw std::runtime_error("The stream has stalled");

	const Request &request = *completed_.front();
	completed_.pop_front();
	lock.unlock();

	Shot shot;
	shot.request = request.cookie();
	shot.cancelled = request.status() == Request::RequestCancelled;
	shot.metadata = request.metadata();
	shot.views.resize(script.views ? config_->size() : 0);

	for (unsigned int index = config_->size(); !shot.cancelled && index-- > 0;) {
		const FrameBuffer *buffer = request.findBuffer(config_->at(index).stream());
		if (!buffer)
			continue;

		shot.status = buffer->metadata().status;
		shot.sequence = buffer->metadata().sequence;
		shot.timestampNs = buffer->metadata().timestamp;
		if (script.views)
			shot.views[index] = View(*buffer, config_->at(index));
	}

	if (script.eachShot)
		script.eachShot(shot, request);

	return shot;
}

std::vector<Shot> Client::run(const Script &script)
{
	if (!config_)
		configure();

	ControlList initial(camera_->controls());
	if (script.atStart)
		script.atStart(initial);
	check(camera_->start(&initial), "start()");

	requests_.resize(config_->at(0).bufferCount);

	const unsigned int total = script.frames + script.extraRequests;
	unsigned int queued = 0;
	std::vector<Shot> shots;
	unsigned int returned = 0;

	const auto take = [&] {
		Shot shot = takeShot(script);
		if (shot.request != returned++)
			throw std::runtime_error("Request " + std::to_string(shot.request) + " came back out of turn");
		if (script.keepShots)
			shots.push_back(std::move(shot));
	};

	for (bool plugged = true;;) {
		while (plugged && queued < total && queued - returned < requests_.size()) {
			plugged = queue(queued, script);
			queued += plugged;
		}
		if (returned >= (plugged ? script.frames : queued))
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
		throw std::runtime_error(std::to_string(queued) + " requests came back " + std::to_string(returned) +
					 " times");

	return shots;
}

} /* namespace acamera::rig */
