/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What a camera sees of the ISP that processes its frames
 */

#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include <libcamera/geometry.h>

#include "c55/params_set.h"
#include "pipeline/device/isp_capabilities.h"
#include "pipeline/device/raw_format.h"

namespace libcamera {

class FrameBuffer;
struct StreamConfiguration;

namespace acamera {

/** Tells apart the cameras that share a back end. */
using CameraId = unsigned int;

/** \brief The part of a frame that each pipe shows */
struct IspCrop {
	bool operator==(const IspCrop &) const = default;

	/** In native sensor pixels: what the largest stream really shows. */
	Rectangle control;
	/** By c55::Pipe, in the ISP's pixels. None where the pipe is unused or carries raw frames. */
	std::array<std::optional<Rectangle>, c55::kPipes> pipes;
};

/**
 * \brief One frame's work for an ISP
 *
 * The parts of a frame's job become known at different times, so each may be queued in an IspJob of its own. Settings
 * and outputs come IspBackend::queueLead() frames ahead, and the raw buffer comes once it has been filled. A frame that
 * is given no settings keeps those of the camera's frame before. One with no outputs still gives statistics.
 */
struct IspJob {
	struct Settings {
		/** The IPA's number for them, which comes back with the results. */
		uint32_t contextId = 0;
		/** The camera's whole settings. The back end works out what the ISP lacks of them. */
		c55::ParamsSet params;
		IspCrop crop;
	};

	struct Outputs {
		/** The caller's number for them, which comes back with IspListener::outputsAssigned(). */
		uint32_t cookie = 0;
		/** By c55::Pipe, and null where no image is wanted. */
		std::array<FrameBuffer *, c55::kPipes> buffers{};
	};

	CameraId camera = 0;
	/** A sensor frame. If it is lost or missed, the settings and outputs go to a later one. */
	FrameNumber frame = 0;
	FrameBuffer *raw = nullptr;
	std::optional<Settings> settings{};
	std::optional<Outputs> outputs{};
};

/** \brief The tag on every result: which frame it is of, and what the ISP really applied to that frame */
struct IspFrame {
	CameraId camera = 0;
	FrameNumber frame = 0;
	uint32_t contextId = 0;
	Rectangle scalerCrop;
	/** False if the next settings were queued in a race with a frame start, and may have acted already. */
	bool settingsCertain = true;
};

/** \brief One buffer of statistics */
struct IspStatistics {
	std::string_view bytes;
	/** The histograms are of this frame. */
	IspFrame last;
	/** The zones are of this frame, or of the last. */
	IspFrame beforeLast;
};

/** \brief Where a camera's frames have got to in the ISP. Frames still to come are numbered as if none were lost. */
struct IspStatus {
	/** The last frame that the ISP has begun, or -1. */
	FrameNumber lastStarted = -1;
	/** The frame that settings and outputs would get if they were queued now. */
	FrameNumber targetFrame = 0;
	/** The first frame, from targetFrame on, that has no outputs yet. */
	FrameNumber firstFreeFrame = 0;
	bool acceptsSettings = false;
	bool acceptsOutputs = false;
	/** The statistics that are due by the start of lastStarted have yet to come. */
	bool statisticsPending = false;
	/** A raw frame is on its way in, so all of this is about to change. */
	bool frameImminent = false;
};

/**
 * \brief A camera, as its back end sees it
 *
 * A back end calls these on the handler's thread, also from within its own methods. Only ispProgressed() may call back
 * into it. It follows any of the others that an event has caused.
 */
class IspListener
{
public:
	/**
	 * \brief A sensor that is wired to the ISP has begun at least \a count more frames, the last at \a time
	 * \return The number of that last frame
	 */
	virtual FrameNumber sensorFrameStarted(Timestamp time, unsigned int count) = 0;
	/** \brief A sensor that is wired to the ISP has sent the last row of a frame */
	virtual void sensorFrameEnded(FrameNumber frame) = 0;
	virtual Timestamp sensorFrameStart(FrameNumber frame) const = 0;

	/** \brief A raw buffer is free again. \a read is its frame, or none if the ISP never got it. */
	virtual void rawReleased(FrameBuffer *raw, std::optional<FrameNumber> read) = 0;
	virtual void statisticsReady(const IspStatistics &statistics) = 0;

	/** \brief It is now known which frame a job's outputs get, and earlier frames' statistics have been given */
	virtual void outputsAssigned(uint32_t cookie, const IspFrame &frame) = 0;
	/** \brief An output is finished, with the status that its metadata gives */
	virtual void imageReady(FrameBuffer *buffer, const IspFrame &frame) = 0;
	/** \brief An output cannot be used, and will get no imageReady() */
	virtual void outputRefused(FrameBuffer *buffer, FrameNumber frame) = 0;

	/** \brief IspBackend::status() or IspBackend::canStart() may have changed */
	virtual void ispProgressed() = 0;

protected:
	~IspListener() = default;
};

/**
 * \brief An ISP, with the way by which frames reach it
 *
 * It owns the ISP's frame starts, its queues and their lead, its pipes and its capabilities. Cameras speak to it only
 * in sensor frames. Those that return an int give 0 or a negative errno, and none of them sleeps.
 *
 * A stream's life is prepare(), start(), any number of queue() and update(), stop(), and release().
 */
class IspBackend
{
public:
	/** By c55::Pipe, and null where a pipe is not used. */
	using PipeStreams = std::array<StreamConfiguration *, c55::kPipes>;

	virtual ~IspBackend() = default;

	/** \brief Open its own devices. Nothing else may be called unless this has returned 0. */
	virtual int open() { return 0; }

	virtual const IspCapabilities &capabilities() const = 0;
	/** \brief How many frames ahead it must have a frame's settings and outputs */
	virtual unsigned int queueLead() const = 0;
	/** \brief The least time between getting a raw buffer of this size and releasing it */
	virtual Timestamp minReadTime([[maybe_unused]] const Size &size) const { return {}; }

	/**
	 * \brief Check that it can take frames of a format
	 * \param[inout] format On return, its size includes any padding that the ISP will take for pixels
	 * \param[in] use With FormatUse::Set the links are enabled and the formats set as well
	 */
	virtual int negotiateInput(CameraId camera, RawFormat &format, FormatUse use) = 0;
	/** \brief Choose a pipe for each of one or two valid streams, which are made from frames of \a frameSize */
	virtual PipeStreams assignPipes(std::span<StreamConfiguration> streams, const Size &frameSize) const = 0;
	virtual int configureOutputs(CameraId camera, const RawFormat &input, const PipeStreams &streams,
				     const IspCrop &crop) = 0;
	/** \return The number of buffers, or a negative errno */
	virtual int exportBuffers(CameraId camera, c55::Pipe pipe, unsigned int count,
				  std::vector<std::unique_ptr<FrameBuffer>> *buffers) = 0;

	/** \brief Allocate what a stream needs. It is undone by stop() and release(), even if it fails. */
	virtual int prepare(CameraId camera, IspListener &listener) = 0;
	/** \brief Whether start() may be called yet */
	virtual bool canStart([[maybe_unused]] CameraId camera) const { return true; }
	/**
	 * \brief Start, ahead of the camera's receiver
	 * \param[in] jobs For frames 0, 1 and so on, no more than queueLead() of them. The first has settings.
	 */
	virtual int start(CameraId camera, std::span<const IspJob> jobs) = 0;
	/** \brief Let go of every buffer of the camera's. It may be called from ispProgressed(). */
	virtual void stop(CameraId camera) = 0;
	/** \brief Forget the listener. It may not be called from within one of the listener's methods. */
	virtual void release(CameraId camera) = 0;

	/** \brief Catch up with the hardware, which may be ahead of the events that have been handled */
	virtual void update(CameraId camera) = 0;
	virtual IspStatus status(CameraId camera) const = 0;
	/**
	 * \brief Queue those parts that the job has. Settings and outputs need status() to accept them.
	 * \return An error only if the settings were refused, in which case nothing else was queued
	 */
	virtual int queue(const IspJob &job) = 0;

	/** \brief Whether the device has been unplugged */
	virtual bool gone() const = 0;
	/** \brief Close a device that has gone, after stop() */
	virtual void abandon() = 0;
};

} /* namespace acamera */

} /* namespace libcamera */
