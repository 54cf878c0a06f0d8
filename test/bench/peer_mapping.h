/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Lets libcamera's DebayerCpu use buffers that stay mapped
 */

#pragma once

#include <optional>
#include <vector>

#include "libcamera/internal/mapped_framebuffer.h"
#include "libcamera/internal/software_isp/swstats_cpu.h"

namespace acamera::bench {

/**
 * \brief Stands in for MappedFrameBuffer in DebayerCpu
 *
 * DebayerCpu maps both buffers for each frame, and so takes a page fault for every page of them. Our ISP is handed
 * memory that stays mapped. If a buffer's cookie points to a MappedFrameBuffer, this class uses that mapping, and
 * otherwise it maps the buffer as libcamera does.
 */
class PeerMapping
{
public:
	using Mapping = libcamera::MappedFrameBuffer;
	using MapFlag = Mapping::MapFlag;

	PeerMapping(const libcamera::FrameBuffer *buffer, MapFlag flag)
		: mapping_(buffer->cookie() ? reinterpret_cast<const Mapping *>(buffer->cookie())
					    : &own_.emplace(buffer, flag))
	{
	}

	bool isValid() const { return mapping_->isValid(); }
	const std::vector<Mapping::Plane> &planes() const { return mapping_->planes(); }

private:
	std::optional<Mapping> own_;
	const Mapping *mapping_;
};

} /* namespace acamera::bench */

/* The build puts this header ahead of libcamera's unmodified debayer_cpu.cpp, and of no other file. */
#define MappedFrameBuffer acamera::bench::PeerMapping
