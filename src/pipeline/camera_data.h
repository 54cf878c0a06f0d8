/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * One camera: a source, its way into the ISP, and its IPA
 */

#pragma once

#include <array>
#include <memory>
#include <vector>

#include <libcamera/base/timer.h>

#include <libcamera/stream.h>

#include "libcamera/internal/camera.h"

#include "pipeline/configuration.h"
#include "pipeline/device/isp_device.h"
#include "pipeline/input/input.h"
#include "pipeline/input/source.h"
#include "pipeline/ipa_host/ipa_link.h"
#include "pipeline/stream/scaler_crop.h"

namespace libcamera::acamera {

class Session;

class CameraData : public Camera::Private
{
public:
	CameraData(PipelineHandler *pipe, IspDevice &isp, std::unique_ptr<Source> source, std::unique_ptr<Input> input,
		   std::unique_ptr<IpaLink> ipa);
	~CameraData() override;

	int init(bool probeModes);
	IpaLink &ipa() { return *ipa_; }
	std::set<Stream *> streams();
	const CameraLimits &limits() const { return limits_; }

	int configure(Configuration &config);
	int exportBuffers(const Stream *stream, std::vector<std::unique_ptr<FrameBuffer>> *buffers);

	int start(const ControlList *controls);
	int queue(Request *request);
	void stop();

private:
	using Assignment = std::array<StreamConfiguration *, c55::kPipes>;

	Assignment assignPipes(Configuration &config) const;
	int configurePipes(const Assignment &assignment, const V4L2SubdeviceFormat &ispInput);
	void publishControls(const ControlInfoMap &ipaControls);
	int beginSession(const ControlList &controls, uint32_t firstSequence);
	void recover();

	IspDevice &isp_;
	std::unique_ptr<Source> source_;
	std::unique_ptr<Input> input_;
	std::unique_ptr<IpaLink> ipa_;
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
