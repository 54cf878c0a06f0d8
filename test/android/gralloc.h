/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * As much of Android's buffer allocator as the HAL needs
 */

#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include <cutils/native_handle.h>

namespace acamera::android {

/* One memfd, with its planes back to back and no padding. A BLOB is `width` bytes by 1. */
class GraphicBuffer
{
public:
	GraphicBuffer(int format, unsigned int width, unsigned int height);
	~GraphicBuffer();

	GraphicBuffer(const GraphicBuffer &) = delete;
	GraphicBuffer &operator=(const GraphicBuffer &) = delete;

	std::span<const uint8_t> bytes() const { return bytes_; }

	const int format;
	const unsigned int width;
	const unsigned int height;
	buffer_handle_t handle;

private:
	/* The HAL reads a descriptor for each plane, and insists that they are the same number. */
	static constexpr int kPlanes = 2;

	alignas(native_handle_t) std::byte storage_[sizeof(native_handle_t) + kPlanes * sizeof(int)];
	std::span<uint8_t> bytes_;
};

} /* namespace acamera::android */
