/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * libcamera's cameras
 */

#include "still/camera/libcamera_source.h"

#include <algorithm>
#include <cstring>
#include <deque>
#include <mutex>
#include <sys/mman.h>

#include <libcamera/camera_manager.h>
#include <libcamera/control_ids.h>
#include <libcamera/framebuffer_allocator.h>
#include <libcamera/property_ids.h>

#include "still/camera/streams.h"

/*
 * Requests are queued some four frames ahead, so one that got its still buffer at
 * the trigger would be too late. Every request has one instead, and the trigger only
 * says which frames to keep.
 */

namespace acamera::still {

using namespace libcamera;

namespace {

void check(int ret, const Camera &camera, const std::string &action)
{
	if (ret < 0)
		throw Error(camera.id(), "cannot " + action + ": " + std::strerror(-ret));
}

/* Null if it is in use. The camera is released with the last copy. */
std::shared_ptr<Camera> acquire(const std::shared_ptr<Camera> &camera)
{
	if (camera->acquire())
		return nullptr;

	return { camera.get(), [camera](Camera *) { camera->release(); } };
}

/* One stream's buffers, mapped. */
class BufferPool
{
public:
	BufferPool(const std::shared_ptr<Camera> &camera, const StreamConfiguration &streams, Orientation orientation)
		: allocator_(camera), stream_(streams.stream())
	{
		check(allocator_.allocate(stream_), *camera,
		      "allocate " + std::to_string(streams.bufferCount) + " buffers");

		for (const std::unique_ptr<FrameBuffer> &buffer : allocator_.buffers(stream_)) {
			Pixels &pixels = pixels_[buffer.get()];
			pixels.format = streams.pixelFormat;
			pixels.size = { streams.size.width, streams.size.height };
			pixels.strideBytes = streams.stride;
			pixels.colourSpace = streams.colorSpace.value_or(ColorSpace::Sycc);
			pixels.exifOrientation = static_cast<unsigned int>(orientation);

			for (std::size_t i = 0; i < std::min(buffer->planes().size(), pixels.planes.size()); i++)
				pixels.planes[i] = map(buffer->planes()[i], *camera);

			free_.push_back(buffer.get());
		}
	}

	bool exhausted() const { return free_.empty(); }

	int addTo(Request &request)
	{
		FrameBuffer *buffer = free_.front();
		free_.pop_front();

		return request.addBuffer(stream_, buffer);
	}

	FrameBuffer *bufferOf(const Request &request) const { return request.findBuffer(stream_); }

	/* The buffer is free again once the last copy of the result has gone. */
	Pixels lend(const Request &request)
	{
		FrameBuffer *buffer = bufferOf(request);
		Pixels pixels = pixels_.at(buffer);
		pixels.owner = std::shared_ptr<FrameBuffer>(
			buffer, [this](FrameBuffer *returned) { free_.push_back(returned); });

		return pixels;
	}

private:
	std::span<const uint8_t> map(const FrameBuffer::Plane &plane, const Camera &camera)
	{
		const std::size_t length = std::size_t{ plane.offset } + plane.length;
		void *start = mmap(nullptr, length, PROT_READ, MAP_SHARED, plane.fd.get(), 0);
		check(start == MAP_FAILED ? -errno : 0, camera, "map a buffer");

		mappings_.emplace_back(start, [length](void *mapped) { munmap(mapped, length); });
		return { static_cast<const uint8_t *>(start) + plane.offset, plane.length };
	}

	FrameBufferAllocator allocator_;
	Stream *stream_;
	std::vector<std::shared_ptr<void>> mappings_;
	std::map<FrameBuffer *, Pixels> pixels_;
	std::deque<FrameBuffer *> free_;
};

class LibcameraSource : public FrameSource
{
public:
	LibcameraSource(std::shared_ptr<Camera> camera, std::function<void()> wake)
		: camera_(std::move(camera)), wake_(std::move(wake))
	{
		camera_->requestCompleted.connect(this, &LibcameraSource::completed);
	}

	~LibcameraSource() override
	{
		camera_->stop();
		camera_->requestCompleted.disconnect(this);
	}

	void start(const CaptureConfig &config);

	std::string model() const override
	{
		return std::string(camera_->properties().get(properties::Model).value_or(""));
	}
	const ControlInfoMap &controls() const override { return camera_->controls(); }
	std::optional<Frame> take() override;
	void send(ControlList controls, std::optional<unsigned int> step) override
	{
		unsent_.emplace_back(std::move(controls), step);
	}

private:
	struct Queued {
		std::unique_ptr<Request> request;
		std::optional<unsigned int> step;
	};

	void completed(Request *request);
	void addOffered(const ControlList &wanted, ControlList &list) const;
	void refill();

	std::shared_ptr<Camera> camera_;
	std::function<void()> wake_;
	std::deque<BufferPool> pools_; /* The still's, then the preview's. */
	unsigned int depth_ = 0;
	std::deque<Queued> queued_;
	std::deque<std::pair<ControlList, std::optional<unsigned int>>> unsent_;

	/* Requests complete in order, so a count says which have. */
	std::mutex mutex_;
	unsigned int completed_ = 0;
};

void LibcameraSource::start(const CaptureConfig &config)
{
	const std::unique_ptr<CameraConfiguration> streams = chooseStreams(*camera_, config);

	/* One more than is queued, so that the queue stays full while a frame is looked at. */
	depth_ = streams->at(0).bufferCount;
	for (StreamConfiguration &stream : *streams)
		stream.bufferCount = depth_ + 1;
	if (config.mode == Mode::Zsl)
		streams->at(0).bufferCount += config.ring;

	streams->validate();
	check(camera_->configure(streams.get()), *camera_, "configure it");
	for (const StreamConfiguration &stream : *streams)
		pools_.emplace_back(camera_, stream, streams->orientation);

	/* A tone curve would undo the differences within a bracket. */
	ControlList wanted(controls::controls);
	if (config.brackets())
		wanted.set(controls::WdrMode, controls::WdrOff);
	else
		setDetail(config.steps.front(), wanted);

	ControlList initial(camera_->controls());
	addOffered(wanted, initial);
	check(camera_->start(&initial), *camera_, "start it");
	refill();
}

void LibcameraSource::completed([[maybe_unused]] Request *request)
{
	{
		const std::lock_guard lock(mutex_);
		completed_++;
	}

	wake_();
}

void LibcameraSource::addOffered(const ControlList &wanted, ControlList &list) const
{
	for (const auto &[id, value] : wanted) {
		if (camera_->controls().find(id) != camera_->controls().end())
			list.set(id, value);
	}
}

void LibcameraSource::refill()
{
	while (queued_.size() < depth_ && std::ranges::none_of(pools_, &BufferPool::exhausted)) {
		Queued &queued = queued_.emplace_back();
		queued.request = camera_->createRequest();
		check(queued.request ? 0 : -ENODEV, *camera_, "make a request");

		for (BufferPool &pool : pools_)
			check(pool.addTo(*queued.request), *camera_, "use a buffer");

		if (!unsent_.empty()) {
			addOffered(unsent_.front().first, queued.request->controls());
			queued.step = unsent_.front().second;
			unsent_.pop_front();
		}

		check(camera_->queueRequest(queued.request.get()), *camera_, "queue a request");
	}
}

std::optional<Frame> LibcameraSource::take()
{
	refill();

	{
		const std::lock_guard lock(mutex_);
		if (!completed_)
			return {};

		completed_--;
	}

	const Queued done = std::move(queued_.front());
	const Request &request = *done.request;
	queued_.pop_front();

	const FrameMetadata &buffer = pools_.front().bufferOf(request)->metadata();

	Frame frame;
	frame.good = request.status() == Request::RequestComplete && buffer.status == FrameMetadata::FrameSuccess;
	frame.sequence = buffer.sequence;
	frame.start = Time(request.metadata().get(controls::SensorTimestamp).value_or(buffer.timestamp));
	frame.metadata = request.metadata();
	frame.step = done.step;
	frame.still = pools_.front().lend(request);
	if (pools_.size() > 1)
		frame.preview = pools_.back().lend(request);

	refill();
	return frame;
}

class LibcameraCameras : public Cameras
{
public:
	explicit LibcameraCameras(std::function<void()> wake) : wake_(std::move(wake))
	{
		/* A machine with no media devices at all is one with no camera, which find() reports. */
		if (const int ret = manager_.start(); ret && ret != -ENODEV)
			throw Error("cannot start libcamera", std::strerror(-ret));
	}

	std::vector<std::vector<unsigned int>> group(const std::vector<unsigned int> &numbers) override
	{
		std::vector<std::vector<unsigned int>> groups;
		std::vector<std::shared_ptr<Camera>> held;

		for (unsigned int number : numbers) {
			std::shared_ptr<Camera> camera = held.empty() ? nullptr : acquire(find(number));
			if (!camera) {
				held.clear();
				groups.emplace_back();
				camera = claim(number);
			}

			held.push_back(std::move(camera));
			groups.back().push_back(number);
		}

		return groups;
	}

	std::unique_ptr<FrameSource> open(unsigned int number, const CaptureConfig &config) override
	{
		auto source = std::make_unique<LibcameraSource>(claim(number), wake_);
		source->start(config);

		return source;
	}

private:
	std::shared_ptr<Camera> find(unsigned int number) const
	{
		const std::vector<std::shared_ptr<Camera>> all = manager_.cameras();
		if (all.empty())
			throw Error("there is no camera; with no board, run this under acamera-sim");
		if (number > all.size())
			throw Error("there is no camera " + std::to_string(number) + "; the last is " +
				    std::to_string(all.size()));

		return all[number - 1];
	}

	std::shared_ptr<Camera> claim(unsigned int number) const
	{
		std::shared_ptr<Camera> camera = acquire(find(number));
		if (!camera)
			throw Error("camera " + std::to_string(number) + " is in use");

		return camera;
	}

	std::function<void()> wake_;
	CameraManager manager_;
};

} /* namespace */

std::unique_ptr<Cameras> startLibcamera(std::function<void()> wake)
{
	return std::make_unique<LibcameraCameras>(std::move(wake));
}

} /* namespace acamera::still */
