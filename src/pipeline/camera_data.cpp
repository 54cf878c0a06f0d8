/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * One camera: a source, its way into the ISP, and its IPA
 */

#include "pipeline/camera_data.h"

#include <algorithm>
#include <cstring>

#include <libcamera/control_ids.h>
#include <libcamera/property_ids.h>

#include "libcamera/internal/pipeline_handler.h"
#include "libcamera/internal/v4l2_subdevice.h"

#include "pipeline/stream/session.h"

namespace libcamera::acamera {

namespace {

/* Beyond a plan's lead: one request for the frame under way, one with the application. */
constexpr unsigned int kSpareBuffers = 2;

/* A start that fails at once is not tried again at once. */
constexpr std::chrono::milliseconds kPauseAfterFailure{ 200 };

/* The driver asks for its interrupt only when it resumes, and suspends after 2 s at rest. */
constexpr std::chrono::milliseconds kPauseForSuspend{ 2500 };

/* The widest picture that downscale pipes are commonly built for. */
constexpr unsigned int kUsualDownscaleWidth = 1920;

} /* namespace */

CameraData::CameraData(PipelineHandler *pipe, IspDevice &isp, std::unique_ptr<Source> source,
		       std::unique_ptr<Input> input, std::unique_ptr<IpaLink> ipa)
	: Camera::Private(pipe), isp_(isp), source_(std::move(source)), input_(std::move(input)), ipa_(std::move(ipa))
{
	recovery_.timeout.connect(this, &CameraData::recover);
}

CameraData::~CameraData() = default;

int CameraData::init(bool probeModes)
{
	limits_.source = source_.get();
	limits_.isp = isp_.capabilities;

	for (SourceMode &mode : source_->listModes(probeModes)) {
		if (mode.size.expandedTo(kMinFrameSize).boundedTo(kMaxFrameSize) == mode.size && input_->admit(mode))
			limits_.modes.push_back(mode);
	}

	if (limits_.modes.empty()) {
		LOG(Acamera, Error) << source_->model() << " has no Bayer mode that can reach the ISP";
		return -EINVAL;
	}

	/* Until it is configured, the camera's controls describe its default mode. */
	V4L2SubdeviceFormat format;
	if (probeModes)
		source_->setMode(chooseMode(limits_.modes, kVideoSize), Transform::Identity, format);

	int ret = source_->describeMode(mode_);
	if (ret)
		return ret;

	ipc::Hardware hardware = source_->hardware();
	const c55::Driver &driver = isp_.capabilities.driver;
	hardware.driverLevel = static_cast<uint8_t>(driver.level);
	hardware.fitted = driver.fitted;
	hardware.extensionBlocks = driver.blocks;
	hardware.firstExtensionType = driver.firstType;

	const std::optional<ipc::Ready> ready = ipa_->init({ source_->model(), hardware, mode_, source_->timing() });
	if (!ready)
		return -EINVAL;

	timing_ = ready->timing;
	source_->adopt(timing_);

	limits_.bufferCount = SensorTimeline(mode_, timing_).lead() + kSpareBuffers;
	scalerCrop_ = ScalerCrop(mode_.analogCrop, mode_.size, { kVideoSize.boundedTo(mode_.size) }, true);
	properties_ = source_->properties();
	publishControls(ready->controls);

	return 0;
}

std::set<Stream *> CameraData::streams()
{
	std::set<Stream *> streams;
	for (std::size_t pipe = 0; pipe < isp_.pipes.size(); pipe++)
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

/*
 * Once a pipe has made YUV the driver keeps it converting, and RGB from it is
 * spoilt. So where there is a choice YUV goes to the downscale pipe and RGB to
 * the other, which also holds across processes.
 */
CameraData::Assignment CameraData::assignPipes(Configuration &config) const
{
	constexpr unsigned int kImpossible = 1000;

	const auto cost = [&](const StreamConfiguration *stream, c55::Pipe pipe) -> unsigned int {
		if (!stream)
			return 0;

		const CaptureFormat &format = *CaptureFormat::find(stream->pixelFormat);
		const bool downscale = pipe == c55::Downscale;

		if (pipe >= isp_.pipes.size() ||
		    (downscale ? format.kind == CaptureFormat::Kind::Raw : !config.fitsFullResolutionPipe(*stream)))
			return kImpossible;

		const bool spoilt = format.kind == CaptureFormat::Kind::Rgb && isp_.pipes[pipe]->stuckInYuv();
		const bool oversized = downscale && stream->size.width > kUsualDownscaleWidth;

		return 100 * spoilt + 10 * oversized + (format.usesYuvMatrix() != downscale);
	};

	StreamConfiguration *larger = &config.at(0);
	StreamConfiguration *smaller = config.size() > 1 ? &config.at(1) : nullptr;
	if (smaller && smaller->size > larger->size)
		std::swap(larger, smaller);

	if (cost(smaller, c55::FullResolution) + cost(larger, c55::Downscale) <
	    cost(larger, c55::FullResolution) + cost(smaller, c55::Downscale))
		return { smaller, larger };

	return { larger, smaller };
}

int CameraData::configurePipes(const Assignment &assignment, const V4L2SubdeviceFormat &ispInput)
{
	ScalerCrop::Outputs processed;
	for (unsigned int pipe = 0; pipe < c55::kPipes; pipe++) {
		const StreamConfiguration *stream = assignment[pipe];
		if (stream && stream->colorSpace != ColorSpace::Raw)
			processed[pipe] = stream->size;
	}

	scalerCrop_ = ScalerCrop(mode_.analogCrop, mode_.size, processed, isp_.capabilities.fullResolutionScaler);
	const ScalerCrop::Setting crops = scalerCrop_.current();

	for (std::size_t pipe = 0; pipe < isp_.pipes.size(); pipe++) {
		std::optional<OutputPipe::Output> output;

		if (StreamConfiguration *stream = assignment[pipe]) {
			output = { CaptureFormat::find(stream->pixelFormat), processed[pipe].value_or(ispInput.size),
				   crops.pipes[pipe] };
			stream->setStream(&streams_[pipe]);
		}

		const int ret = isp_.pipes[pipe]->configure(ispInput, output);
		if (ret)
			return ret;
	}

	return 0;
}

int CameraData::configure(Configuration &config)
{
	const Assignment assignment = assignPipes(config);
	V4L2SubdeviceFormat format;

	int ret = source_->setMode(config.mode(), config.transform(), format);
	if (!ret)
		ret = source_->describeMode(mode_);
	if (!ret)
		ret = input_->configure(format);
	if (!ret)
		ret = configurePipes(assignment, format);
	if (ret)
		return ret;

	mode_.ispWidth = format.size.width;

	const auto yuv = [&](c55::Pipe pipe) {
		return static_cast<uint8_t>(assignment[pipe] ? yuvStandard(*assignment[pipe]->colorSpace)
							     : c55::YuvStandard::None);
	};

	const std::optional<ControlInfoMap> ipaControls =
		ipa_->configure({ mode_, yuv(c55::FullResolution), yuv(c55::Downscale) });
	if (!ipaControls)
		return -EIO;

	publishControls(*ipaControls);

	return 0;
}

int CameraData::exportBuffers(const Stream *stream, std::vector<std::unique_ptr<FrameBuffer>> *buffers)
{
	return isp_.pipes[stream - streams_.data()]->exportBuffers(stream->configuration().bufferCount, buffers);
}

int CameraData::beginSession(const ControlList &controls, uint32_t firstSequence)
{
	const Session::Parts parts{ *pipe(), isp_, *source_, *input_, *ipa_, streams_ };

	session_ = std::make_unique<Session>(parts, SensorTimeline(mode_, timing_), scalerCrop_, firstSequence);
	session_->stalled.connect(this, [this] {
		if (stalledBefore_)
			recovery_.start(kPauseAfterFailure);
		else
			recovery_.start(session_->neverInterrupted() * kPauseForSuspend);
	});

	const int ret = isp_.gone ? -ENODEV : session_->start(controls);
	if (ret)
		stop();

	return ret;
}

int CameraData::start(const ControlList *controls)
{
	stalledBefore_ = false;

	return beginSession(controls ? *controls : ControlList(controls::controls), 0);
}

/* Requests get one more chance. After that each attempt returns them with errors, so that none waits for ever. */
void CameraData::recover()
{
	const bool failedBefore = stalledBefore_ && !session_->delivered();
	const uint32_t nextSequence = session_->nextSequence();
	const std::vector<Request *> requests = session_->takeRequests(failedBefore);

	stalledBefore_ = true;
	stop();

	if (const int ret = beginSession(ControlList(controls::controls), nextSequence))
		LOG(Acamera, Error) << "Cannot start the stream again: " << strerror(-ret);

	for (Request *request : requests) {
		if (queue(request))
			pipe()->cancelRequest(request);
	}
}

int CameraData::queue(Request *request)
{
	return session_ ? session_->queue(request) : -ESHUTDOWN;
}

void CameraData::stop()
{
	recovery_.stop();
	if (session_)
		session_->stop();

	session_.reset();
}

} /* namespace libcamera::acamera */
