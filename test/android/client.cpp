/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What Android's camera service does with a camera3 HAL
 */

#include "client.h"

#include <algorithm>
#include <chrono>
#include <cstring>
#include <dlfcn.h>
#include <stdexcept>

/* The HAL carries Android's metadata library, so that the client needs no copy of it. */
#define FROM_HAL(function) reinterpret_cast<decltype(&(function))>(symbol(#function))

namespace acamera::android {

namespace {

constexpr char kModule[] = "vendor/lib64/hw/camera.acamera.so";
constexpr std::chrono::minutes kPatience{ 3 };

void *symbol(const char *name)
{
	static void *const kLibrary = dlopen(kModule, RTLD_NOW);

	void *address = kLibrary ? dlsym(kLibrary, name) : nullptr;
	if (!address)
		throw std::runtime_error(std::string(kModule) +
					 " is not usable, so start this by test/android/run: " + dlerror());

	return address;
}

void check(int status, const std::string &call)
{
	if (status)
		throw std::runtime_error(call + " failed: " + strerror(std::abs(status)));
}

std::vector<double> numbersOf(const camera_metadata_ro_entry_t &entry)
{
	const auto &data = entry.data;

	switch (entry.type) {
	case TYPE_BYTE:
		return { data.u8, data.u8 + entry.count };
	case TYPE_INT32:
		return { data.i32, data.i32 + entry.count };
	case TYPE_FLOAT:
		return { data.f, data.f + entry.count };
	case TYPE_INT64:
		return { data.i64, data.i64 + entry.count };
	case TYPE_DOUBLE:
		return { data.d, data.d + entry.count };
	default:
		return { data.i32, data.i32 + 2 * entry.count };
	}
}

/* Empty unless it passes Android's own check of the structure. */
Metadata decode(const camera_metadata_t *packed)
{
	Metadata metadata;
	if (!packed || FROM_HAL(validate_camera_metadata_structure)(packed, nullptr))
		return metadata;

	camera_metadata_ro_entry_t entry;
	for (std::size_t i = 0; !FROM_HAL(get_camera_metadata_ro_entry)(packed, i, &entry); i++)
		metadata.emplace(entry.tag, numbersOf(entry));

	return metadata;
}

template<typename T> int addEntry(camera_metadata_t *packed, uint32_t tag, const std::vector<double> &numbers)
{
	const std::vector<T> values(numbers.begin(), numbers.end());

	return FROM_HAL(add_camera_metadata_entry)(packed, tag, values.data(), values.size());
}

/* Requests have no other types, and no entry of more than four values. */
std::shared_ptr<camera_metadata_t> encode(const Metadata &metadata)
{
	static const std::map<int, decltype(&addEntry<float>)> kAdders{ { TYPE_BYTE, addEntry<uint8_t> },
									{ TYPE_INT32, addEntry<int32_t> },
									{ TYPE_FLOAT, addEntry<float> } };

	std::shared_ptr<camera_metadata_t> packed(
		FROM_HAL(allocate_camera_metadata)(metadata.size(), metadata.size() * 4 * sizeof(float)),
		FROM_HAL(free_camera_metadata));

	for (const auto &[tag, numbers] : metadata)
		check(kAdders.at(FROM_HAL(get_camera_metadata_tag_type)(tag))(packed.get(), tag, numbers),
		      "adding " + Hal::tagName(tag));

	return packed;
}

} /* namespace */

void Hal::load()
{
	symbol(HAL_MODULE_INFO_SYM_AS_STR);
}

Hal &Hal::instance()
{
	static Hal hal;
	return hal;
}

Hal::Hal() : module_(*static_cast<camera_module_t *>(symbol(HAL_MODULE_INFO_SYM_AS_STR)))
{
	callbacks_.camera_device_status_change = [](const camera_module_callbacks_t *callbacks, int camera,
						    int status) {
		if (status == CAMERA_DEVICE_STATUS_PRESENT)
			static_cast<const Callbacks *>(callbacks)->present.push_back(camera);
	};

	check(module_.init(), "init");
	check(module_.set_callbacks(&callbacks_), "set_callbacks");
}

camera_info Hal::info(int camera)
{
	camera_info info{};
	check(module_.get_camera_info(camera, &info), "get_camera_info");

	return info;
}

Metadata Hal::characteristics(int camera)
{
	return decode(info(camera).static_camera_characteristics);
}

std::string Hal::tagName(uint32_t tag)
{
	return std::string(FROM_HAL(get_camera_metadata_section_name)(tag)) + "." +
	       FROM_HAL(get_camera_metadata_tag_name)(tag);
}

Device::Device(int camera)
	: camera3_callback_ops_t{ [](const camera3_callback_ops_t *callbacks, const camera3_capture_result_t *result) {
					 self(callbacks).takeResult(*result);
				 },
				  [](const camera3_callback_ops_t *callbacks, const camera3_notify_msg_t *message) {
					  self(callbacks).takeMessage(*message);
				  } }
{
	Hal &hal = Hal::instance();
	const hw_module_t &module = hal.module().common;

	jpegBytes_ = hal.characteristics(camera).at(ANDROID_JPEG_MAX_SIZE).at(0);

	hw_device_t *common = nullptr;
	check(module.methods->open(&module, std::to_string(camera).c_str(), &common), "open");

	device_ = reinterpret_cast<camera3_device_t *>(common);
	check(device_->ops->initialize(device_, this), "initialize");
}

Device::~Device()
{
	device_->common.close(&device_->common);
}

Device &Device::self(const camera3_callback_ops_t *callbacks)
{
	return const_cast<Device &>(*static_cast<const Device *>(callbacks));
}

int Device::configure(const std::vector<Stream> &streams)
{
	std::vector<camera3_stream_t> next(streams.size());
	std::vector<camera3_stream_t *> pointers;

	for (const Stream &stream : streams) {
		camera3_stream_t &output = *pointers.emplace_back(&next[pointers.size()]);

		output.stream_type = CAMERA3_STREAM_OUTPUT;
		output.format = stream.format;
		output.width = stream.width;
		output.height = stream.height;
		output.usage = GRALLOC_USAGE_SW_READ_OFTEN;
	}

	camera3_stream_configuration_t configuration{ static_cast<uint32_t>(pointers.size()), pointers.data(),
						      CAMERA3_STREAM_CONFIGURATION_NORMAL_MODE, nullptr };
	const int status = device_->ops->configure_streams(device_, &configuration);

	streams_ = std::move(next);
	return status;
}

void Device::submit(const std::vector<unsigned int> &streams, const Metadata &changes)
{
	Pending request{ {}, streams.size() };
	std::vector<camera3_stream_buffer_t> outputs;
	int purpose = CAMERA3_TEMPLATE_PREVIEW;

	for (const unsigned int index : streams) {
		camera3_stream_t &stream = streams_.at(index);
		std::unique_ptr<GraphicBuffer> &buffer = request.capture.buffers[index];

		if (stream.format == HAL_PIXEL_FORMAT_BLOB) {
			buffer = std::make_unique<GraphicBuffer>(stream.format, jpegBytes_, 1);
			purpose = CAMERA3_TEMPLATE_STILL_CAPTURE;
		} else {
			buffer = std::make_unique<GraphicBuffer>(stream.format, stream.width, stream.height);
		}

		outputs.push_back({ &stream, &buffer->handle, CAMERA3_BUFFER_STATUS_OK, -1, -1 });
	}

	Metadata settings = decode(device_->ops->construct_default_request_settings(device_, purpose));
	if (settings.empty())
		throw std::runtime_error("The HAL has no valid request template");

	for (const auto &[tag, numbers] : changes)
		settings[tag] = numbers;

	const std::shared_ptr<camera_metadata_t> packed = encode(settings);
	camera3_capture_request_t call{};
	call.frame_number = request.capture.frameNumber = nextFrameNumber_++;
	call.settings = packed.get();
	call.num_output_buffers = outputs.size();
	call.output_buffers = outputs.data();

	std::unique_lock lock(mutex_);
	pending_.push_back(std::move(request));
	lock.unlock();

	check(device_->ops->process_capture_request(device_, &call), "process_capture_request");
}

Device::Pending *Device::find(uint32_t frameNumber)
{
	/* Requests finish in order, so news of one must not follow its last buffer. */
	const auto found = std::find_if(pending_.begin(), pending_.end(), [&](const Pending &request) {
		return request.capture.frameNumber == frameNumber && request.buffersOut;
	});
	if (found != pending_.end())
		return &*found;

	breach_ = "The HAL spoke of frame " + std::to_string(frameNumber) + ", which it does not hold";
	return nullptr;
}

void Device::takeResult(const camera3_capture_result_t &result)
{
	const std::scoped_lock lock(mutex_);
	arrived_.notify_one();

	Pending *request = find(result.frame_number);
	if (!request)
		return;

	if (!request->capture.shutterNs && request->capture.errors.empty())
		breach_ = "A result came before its shutter";

	request->capture.metadata.merge(decode(result.result));
	request->buffersOut -= result.num_output_buffers;

	for (const camera3_stream_buffer_t &output : std::span(result.output_buffers, result.num_output_buffers)) {
		if (output.status != CAMERA3_BUFFER_STATUS_OK)
			request->capture.buffers.erase(output.stream - streams_.data());
	}
}

void Device::takeMessage(const camera3_notify_msg_t &message)
{
	const std::scoped_lock lock(mutex_);

	if (message.type == CAMERA3_MSG_SHUTTER) {
		if (Pending *request = find(message.message.shutter.frame_number))
			request->capture.shutterNs = message.message.shutter.timestamp;
	} else if (Pending *request = find(message.message.error.frame_number)) {
		request->capture.errors.push_back(message.message.error.error_code);
	}
}

Capture Device::takeOldest()
{
	std::unique_lock lock(mutex_);

	if (!arrived_.wait_for(lock, kPatience, [&] { return !pending_.at(0).buffersOut || !breach_.empty(); }))
		throw std::runtime_error("Frame " + std::to_string(pending_.front().capture.frameNumber) +
					 " never came back");
	if (!breach_.empty())
		throw std::runtime_error(breach_);

	Capture capture = std::move(pending_.front().capture);
	pending_.pop_front();

	return capture;
}

std::vector<Capture> Device::repeat(unsigned int count, const std::vector<unsigned int> &streams,
				    const Metadata &changes)
{
	std::vector<Capture> captures;

	for (unsigned int submitted = 0; captures.size() < count;) {
		for (; submitted < std::min<std::size_t>(count, captures.size() + maxBuffers()); submitted++)
			submit(streams, changes);

		const Capture &capture = captures.emplace_back(takeOldest());
		if (!capture.errors.empty() || capture.buffers.size() != streams.size() || capture.metadata.empty())
			throw std::runtime_error("Frame " + std::to_string(capture.frameNumber) + " failed");
	}

	return captures;
}

Capture Device::capture(const std::vector<unsigned int> &streams, const Metadata &changes)
{
	return std::move(repeat(1, streams, changes).front());
}

std::size_t Device::flush()
{
	check(device_->ops->flush(device_), "flush");

	const std::scoped_lock lock(mutex_);
	return std::count_if(pending_.begin(), pending_.end(),
			     [](const Pending &request) { return request.buffersOut; });
}

} /* namespace acamera::android */
