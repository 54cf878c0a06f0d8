/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * As much of Android's buffer allocator as the HAL needs
 */

#include "gralloc.h"

#include <cerrno>
#include <dlfcn.h>
#include <map>
#include <memory>
#include <mutex>
#include <string_view>
#include <sys/mman.h>
#include <system_error>
#include <unistd.h>

#include <hardware/gralloc.h>

namespace acamera::android {

namespace {

std::size_t bytesFor(int format, std::size_t pixels)
{
	switch (format) {
	case HAL_PIXEL_FORMAT_BLOB:
		return pixels;
	case HAL_PIXEL_FORMAT_RAW16:
		return pixels * 2;
	default:
		return pixels * 3 / 2;
	}
}

/* The HAL allocates for itself when a JPEG's source is not among the request's buffers. */
struct Allocator : alloc_device_t {
	std::mutex mutex;
	std::map<buffer_handle_t, std::unique_ptr<GraphicBuffer>> buffers;
};

int allocate(alloc_device_t *device, int width, int height, int format, int, buffer_handle_t *handle, int *stride)
{
	Allocator &allocator = *static_cast<Allocator *>(device);
	auto buffer = std::make_unique<GraphicBuffer>(format, width, height);

	*handle = buffer->handle;
	*stride = width;

	const std::scoped_lock lock(allocator.mutex);
	allocator.buffers.emplace(*handle, std::move(buffer));

	return 0;
}

int release(alloc_device_t *device, buffer_handle_t handle)
{
	Allocator &allocator = *static_cast<Allocator *>(device);
	const std::scoped_lock lock(allocator.mutex);

	return allocator.buffers.erase(handle) ? 0 : -EINVAL;
}

int openAllocator(const hw_module_t *, const char *, hw_device_t **device)
{
	auto *allocator = new Allocator{};

	allocator->alloc = allocate;
	allocator->free = release;
	allocator->common.tag = HARDWARE_DEVICE_TAG;
	allocator->common.close = [](hw_device_t *common) {
		delete static_cast<Allocator *>(reinterpret_cast<alloc_device_t *>(common));
		return 0;
	};

	*device = &allocator->common;
	return 0;
}

} /* namespace */

GraphicBuffer::GraphicBuffer(int pixelFormat, unsigned int columns, unsigned int rows)
	: format(pixelFormat), width(columns), height(rows)
{
	const std::size_t size = bytesFor(format, std::size_t{ width } * height);
	const int fd = memfd_create("gralloc", MFD_CLOEXEC);

	void *memory = fd < 0 || ftruncate(fd, size) ? MAP_FAILED : mmap(nullptr, size, PROT_READ, MAP_SHARED, fd, 0);
	if (memory == MAP_FAILED)
		throw std::system_error(errno, std::generic_category(), "gralloc");

	bytes_ = { static_cast<uint8_t *>(memory), size };

	auto *native = new (storage_) native_handle_t;
	native->version = sizeof(native_handle_t);
	native->numFds = kPlanes;
	native->numInts = 0;
	for (int plane = 0; plane < kPlanes; plane++)
		native->data[plane] = fd;

	handle = native;
}

GraphicBuffer::~GraphicBuffer()
{
	munmap(bytes_.data(), bytes_.size());
	close(handle->data[0]);
}

} /* namespace acamera::android */

/* In place of libhardware's. */
int hw_get_module(const char *id, const hw_module_t **module)
{
	static hw_module_methods_t methods{ acamera::android::openAllocator };
	static hw_module_t gralloc{};

	if (std::string_view(id) != GRALLOC_HARDWARE_MODULE_ID)
		return -ENOENT;

	gralloc.tag = HARDWARE_MODULE_TAG;
	gralloc.id = GRALLOC_HARDWARE_MODULE_ID;
	gralloc.methods = &methods;

	/* The HAL closes this once for each call. */
	gralloc.dso = dlopen(nullptr, RTLD_NOW);

	*module = &gralloc;
	return 0;
}
