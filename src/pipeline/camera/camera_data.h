/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * One camera: a source, its way to an ISP, and its IPA
 */

#pragma once

#include <array>
#include <deque>
#include <memory>
#include <vector>

#include <libcamera/base/timer.h>

#include <libcamera/stream.h>

#include "libcamera/internal/camera.h"

#include "pipeline/camera/configuration.h"
#include "pipeline/input/receiver.h"
#include "pipeline/input/source.h"
#include "pipeline/ipa_host/ipa_link.h"
#include "pipeline/isp/backend.h"
#include "pipeline/stream/scaler_crop.h"

namespace libcamera::acamera {

class Session;

/** \brief One camera: it holds the parts together, configures them, and replaces a session that has stalled */
class CameraData : public Camera::Private
{
public:
	struct Parts {
		CameraId id;
		std::unique_ptr<Source> source;
		/** Null if the source is wired to the ISP. */
		std::unique_ptr<Receiver> receiver;
		std::shared_ptr<IspBackend> isp;
		std::unique_ptr<IpaLink> ipa;
	};

	CameraData(PipelineHandler *pipe, Parts parts);
	~CameraData() override;

	int init(Source::Probing probing);
	IpaLink &ipa() { return *parts_.ipa; }
	std::set<Stream *> streams();
	const CameraLimits &limits() const { return limits_; }

	int configure(Configuration &config);
	int exportBuffers(const Stream *stream, std::vector<std::unique_ptr<FrameBuffer>> *buffers);

	int start(const ControlList *controls);
	int queue(Request *request);
	void stop();

private:
	int negotiateInput(RawFormat &format, FormatUse use);
	int configureOutputs(const IspBackend::PipeStreams &streams, const RawFormat &input);
	void publishControls(const ControlInfoMap &ipaControls);
	int beginSession(const ControlList &controls, uint32_t firstSequence, std::deque<ControlList> backlog);
	void recover();

	Parts parts_;
	std::array<Stream, c55::kPipes> streams_; /* By c55::Pipe. */
	CameraLimits limits_;
	ipc::SensorTiming timing_;

	ipc::SensorMode mode_;
	ScalerCrop scalerCrop_;

	std::unique_ptr<Session> session_;
	Timer recovery_;
	bool stalledBefore_ = false;
};

} /* namespace libcamera::acamera */
