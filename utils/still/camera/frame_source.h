/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A running camera, and its frames
 */

#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include <libcamera/color_space.h>
#include <libcamera/controls.h>
#include <libcamera/pixel_format.h>

#include "still/camera/config.h"

namespace acamera::still {

struct Pixels {
	/** In memory of its own, so that the camera can have its buffer back. */
	Pixels copy() const;
	std::size_t bytes() const { return planes[0].size() + planes[1].size(); }

	libcamera::PixelFormat format;
	base::Size size;
	unsigned int strideBytes = 0;
	libcamera::ColorSpace colourSpace = libcamera::ColorSpace::Srgb;
	unsigned int exifOrientation = 1;
	std::array<std::span<const uint8_t>, 2> planes{};
	std::shared_ptr<const void> owner;
};

struct Frame {
	/** With a copy of the still, and no preview. */
	Frame copy() const;

	std::chrono::microseconds exposureTime() const;
	double analogueGain() const;
	double digitalGain() const;
	double gain() const { return analogueGain() * digitalGain(); }
	Time duration() const;

	bool good = false; /* If not, only `step` is set. */
	unsigned int sequence = 0;
	Time start{};
	libcamera::ControlList metadata;
	std::optional<unsigned int> step; /* As given to FrameSource::send(). */
	Pixels still;
	std::optional<Pixels> preview; /* With a single pipe there is none. */
};

/** \brief One streaming camera, as the sequencer sees it */
class FrameSource
{
public:
	virtual ~FrameSource() = default;

	virtual std::string model() const = 0;
	virtual const libcamera::ControlInfoMap &controls() const = 0;

	/**
	 * \brief Take the next frame, if there is one, without waiting
	 *
	 * A frame holds the camera's buffers, so it must be destroyed before the source, and on the same thread.
	 */
	virtual std::optional<Frame> take() = 0;
	/** \brief Queue controls for a frame of their own. Those that the camera lacks are left out. */
	virtual void send(libcamera::ControlList controls, std::optional<unsigned int> step) = 0;
};

/** \brief The system's cameras, numbered from 1 as in cam --list */
class Cameras
{
public:
	virtual ~Cameras() = default;

	/** \brief Put cameras that can run at once into one group. It throws for one that cannot run at all. */
	virtual std::vector<std::vector<unsigned int>> group(const std::vector<unsigned int> &numbers) = 0;
	virtual std::unique_ptr<FrameSource> open(unsigned int number, const CaptureConfig &config) = 0;
};

/** Adds the controls for a step's sharpening and denoising. */
void setDetail(const Step &step, libcamera::ControlList &controls);

} /* namespace acamera::still */
