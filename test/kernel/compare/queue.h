/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A video node's buffers
 */

#pragma once

#include <array>
#include <optional>
#include <vector>

#include "graph.h"

namespace acamera::compare {

/* A v4l2_buffer with its planes. */
class Buffer
{
public:
	Buffer(uint32_t type, uint32_t memory, uint32_t index);

	v4l2_buffer &argument();
	v4l2_plane plane(unsigned int index) const;
	void setPlane(unsigned int index, const v4l2_plane &plane);
	unsigned int planeCount() const { return isMultiPlanar() ? fields.length : 1; }
	bool isMultiPlanar() const { return V4L2_TYPE_IS_MULTIPLANAR(fields.type); }

	v4l2_buffer fields{};

private:
	std::array<v4l2_plane, VIDEO_MAX_PLANES> planes_{};
};

class Mapping
{
public:
	/* Throws if it fails. */
	Mapping(int fd, std::size_t length, uint32_t offset);
	Mapping(Mapping &&other) noexcept;
	~Mapping();

	std::span<uint8_t> bytes() const { return bytes_; }

private:
	std::span<uint8_t> bytes_;
};

/* The functions here leave no trace, and those that return no error code throw. */
class Queue : public Device
{
public:
	Queue(const Graph &graph, const std::string &name);

	uint32_t type() const { return type_; }
	Buffer buffer(uint32_t index) const { return { type_, memory_, index }; }

	v4l2_format format() const;
	void setFormat(uint32_t fourcc, uint32_t width, uint32_t height) const;

	/* Frees what it had. MMAP buffers are mapped. */
	void allocate(uint32_t count, uint32_t memory = V4L2_MEMORY_MMAP);
	std::span<uint8_t> bytes(uint32_t index, unsigned int plane = 0) const
	{
		return mappings_.at(index).at(plane).bytes();
	}
	Descriptor exportPlane(uint32_t index, uint32_t plane = 0) const;

	int submit(uint32_t request, uint32_t index, uint32_t bytesUsed = 0) const;
	std::optional<Buffer> dequeue() const;
	int streamOn() const { return switchStream(VIDIOC_STREAMON); }
	int streamOff() const { return switchStream(VIDIOC_STREAMOFF); }

private:
	int switchStream(uint32_t request) const;

	uint32_t type_;
	uint32_t memory_ = V4L2_MEMORY_MMAP;
	std::vector<std::vector<Mapping>> mappings_;
};

} /* namespace acamera::compare */
