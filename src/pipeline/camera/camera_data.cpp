/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * One camera: a source, its way to an ISP, and its IPA
 */

#include "pipeline/camera/camera_data.h"

#include <cstring>

#include <libcamera/control_ids.h>
#include <libcamera/property_ids.h>

#include "libcamera/internal/pipeline_handler.h"

#include "pipeline/stream/session.h"

namespace libcamera::acamera {

namespace {

/* Beyond a frame context's lead: one request for the frame under way, and one with the application. */
constexpr unsigned int kSpareBuffers = 2;

/* A start that fails at once is not tried again at once. */
constexpr std::chrono::milliseconds kPauseAfterFailure{ 200 };

/* The driver asks for its interrupt only when it resumes, and suspends after 2 s at rest. */
constexpr std::chrono::milliseconds kPauseForSuspend{ 2500 };

} /* namespace */

CameraData::CameraData(PipelineHandler *pipe, Parts parts) : Camera::Private(pipe), parts_(std::move(parts))
{
	recovery_.timeout.connect(this, &CameraData::recover);
}

CameraData::~CameraData() = default;

int CameraData::negotiateInput(RawFormat &format, FormatUse use)
{
	const int ret = parts_.receiver ? parts_.receiver->negotiate(format, use) : 0;

	return ret ? ret : parts_.isp->negotiateInput(parts_.id, format, use);
}

int CameraData::init(Source::Probing probing)
{
	Source &source = *parts_.source;

	limits_.source = &source;
	limits_.isp = parts_.isp->capabilities();

	for (SourceMode &mode : source.listModes(probing)) {
		RawFormat format{ .bus = { mode.code, mode.size, ColorSpace::Raw } };
		if (mode.size.expandedTo(kMinFrameSize).boundedTo(kMaxFrameSize) != mode.size ||
		    negotiateInput(format, FormatUse::Try))
			continue;

		mode.ispWidth = format.bus.size.width;
		limits_.modes.push_back(mode);
	}

	if (limits_.modes.empty()) {
		LOG(Acamera, Error) << source.model() << " has no Bayer mode that can reach the ISP";
		return -EINVAL;
	}

	/* Until it is configured, the camera's controls are those of its default mode. */
	V4L2SubdeviceFormat format;
	if (probing == Source::Probing::Allowed)
		source.setMode(chooseMode(limits_.modes, kVideoSize), Transform::Identity, format);

	int ret = source.sensorInfo(mode_);
	if (ret)
		return ret;

	ipc::Hardware hardware = source.hardware();
	const c55::Driver &driver = limits_.isp.driver;
	hardware.driverLevel = static_cast<uint8_t>(driver.level);
	hardware.fitted = driver.fitted;
	hardware.extensionBlocks = driver.blocks;
	hardware.firstExtensionType = driver.firstType;

	ipc::Ready ready;
	ret = parts_.ipa->init({ source.model(), hardware, mode_, source.timing() }, &ready);
	if (ret)
		return ret;

	timing_ = ready.timing;
	source.setTiming(timing_);

	limits_.bufferCount = SensorTimeline(mode_, timing_, parts_.isp->queueLead()).lead() + kSpareBuffers;
	scalerCrop_ = ScalerCrop({ .analogCrop = mode_.analogCrop,
				   .frame = mode_.size,
				   .outputs = { kVideoSize.boundedTo(mode_.size) } });
	properties_ = source.properties();
	publishControls(ready.controls);

	return 0;
}

std::set<Stream *> CameraData::streams()
{
	std::set<Stream *> streams;
	for (unsigned int pipe = 0; pipe < limits_.isp.pipes(); pipe++)
		streams.insert(&streams_[pipe]);

	return streams;
}

void CameraData::publishControls(const ControlInfoMap &ipaControls)
{
	ControlInfoMap::Map all(ipaControls.begin(), ipaControls.end());
	all[&controls::ScalerCrop] = scalerCrop_.info();

	controlInfo_ = ControlInfoMap(std::move(all), controls::controls);
	properties_.set(properties::ScalerCropMaximum, scalerCrop_.maximum());
}

int CameraData::configureOutputs(const IspBackend::PipeStreams &streams, const RawFormat &input)
{
	ScalerCrop::Geometry geometry{ .analogCrop = mode_.analogCrop,
				       .frame = mode_.size,
				       .fullResolutionScaler = limits_.isp.fullResolutionScaler };

	for (unsigned int pipe = 0; pipe < c55::kPipes; pipe++) {
		StreamConfiguration *stream = streams[pipe];
		if (!stream)
			continue;

		stream->setStream(&streams_[pipe]);
		if (stream->colorSpace != ColorSpace::Raw)
			geometry.outputs[pipe] = stream->size;
	}

	scalerCrop_ = ScalerCrop(geometry);

	return parts_.isp->configureOutputs(parts_.id, input, streams, scalerCrop_.current());
}

int CameraData::configure(Configuration &config)
{
	const IspBackend::PipeStreams streams =
		parts_.isp->assignPipes({ config.begin(), config.end() }, config.mode().size);
	RawFormat format;

	int ret = parts_.source->setMode(config.mode(), config.transform(), format.bus);
	if (!ret)
		ret = parts_.source->sensorInfo(mode_);
	if (!ret)
		ret = negotiateInput(format, FormatUse::Set);
	if (!ret)
		ret = configureOutputs(streams, format);
	if (ret)
		return ret;

	mode_.ispWidth = format.bus.size.width;

	const auto yuv = [&](c55::Pipe pipe) {
		return static_cast<uint8_t>(streams[pipe] ? yuvStandard(*streams[pipe]->colorSpace)
							  : c55::YuvStandard::None);
	};

	const bool fromCallback = config.validatingThread() == std::this_thread::get_id();

	/* This is the last step, because other cameras' events may be served while it waits. */
	ControlInfoMap ipaControls;
	ret = parts_.ipa->configure({ mode_, yuv(c55::FullResolution), yuv(c55::Downscale) },
				    fromCallback ? IpaLink::Wait::Block : IpaLink::Wait::ServeEvents, &ipaControls);
	if (ret)
		return ret;

	publishControls(ipaControls);

	return 0;
}

int CameraData::exportBuffers(const Stream *stream, std::vector<std::unique_ptr<FrameBuffer>> *buffers)
{
	const auto pipe = static_cast<c55::Pipe>(stream - streams_.data());

	return parts_.isp->exportBuffers(parts_.id, pipe, stream->configuration().bufferCount, buffers);
}

int CameraData::beginSession(const ControlList &controls, uint32_t firstSequence, std::deque<ControlList> backlog)
{
	const CameraParts parts{ .id = parts_.id,
				 .handler = *pipe(),
				 .source = *parts_.source,
				 .receiver = parts_.receiver.get(),
				 .isp = *parts_.isp,
				 .ipa = *parts_.ipa,
				 .scalerCrop = scalerCrop_,
				 .streams = streams_ };

	session_ = std::make_unique<Session>(parts, SensorTimeline(mode_, timing_, parts_.isp->queueLead()),
					     Size(mode_.ispWidth, mode_.size.height), firstSequence);
	session_->stalled.connect(this, [this] {
		if (stalledBefore_)
			recovery_.start(kPauseAfterFailure);
		else
			recovery_.start(session_->neverInterrupted() * kPauseForSuspend);
	});

	const int ret = session_->start(controls, std::move(backlog));
	if (ret)
		stop();

	return ret;
}

int CameraData::start(const ControlList *controls)
{
	stalledBefore_ = false;

	return beginSession(controls ? *controls : ControlList(controls::controls), 0, {});
}

/* Requests get one more chance. After that each attempt returns them with errors, so that none waits for ever. */
void CameraData::recover()
{
	if (stalledBefore_ && !session_->delivered())
		session_->failRequests();

	Session::Remainder remainder = session_->takeRemainder();

	stalledBefore_ = true;
	stop();

	const ControlList none(controls::controls);
	if (const int ret = beginSession(none, remainder.firstSequence, std::move(remainder.controls)))
		LOG(Acamera, Error) << "Cannot start the stream again: " << strerror(-ret);

	for (const PendingRequest &pending : remainder.requests) {
		if (!session_ || session_->queue(pending))
			pipe()->cancelRequest(pending.request);
	}
}

int CameraData::queue(Request *request)
{
	return session_ ? session_->queue(PendingRequest(request)) : -ESHUTDOWN;
}

void CameraData::stop()
{
	recovery_.stop();
	if (session_)
		session_->stop();

	session_.reset();
}

} /* namespace libcamera::acamera */
