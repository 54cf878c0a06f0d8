/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The ISP as its driver sees it: two configuration spaces and interrupts
 */

#include "hardware/isp_core.h"

#include <algorithm>
#include <thread>

#include "hardware/truth_log.h"

namespace acamera::sim {

namespace {

constexpr unsigned int kMaxThreads = 8;

/* The driver lets a crop reach outside the frame. It is moved inside rather than read from there. */
std::optional<softisp::Output> outputOf(const PipeConfig &pipe, base::Size frame, bool rgbInput)
{
	const bool rawFormat = pipe.format == softisp::OutputFormat::Bayer16;
	if (!pipe.planes[0] || pipe.rawBypass != rawFormat || (rawFormat && rgbInput))
		return std::nullopt;

	base::Rectangle crop{ 0, 0, frame.width, frame.height };
	if (!rawFormat) {
		crop.width = std::min(std::max(pipe.crop.width, pipe.size.width), frame.width);
		crop.height = std::min(std::max(pipe.crop.height, pipe.size.height), frame.height);
		crop.x = std::min<unsigned int>(pipe.crop.x, frame.width - crop.width);
		crop.y = std::min<unsigned int>(pipe.crop.y, frame.height - crop.height);
	}

	softisp::Output output;
	output.format = pipe.format;
	output.crop = crop;
	output.size = { std::min(pipe.size.width, crop.width), std::min(pipe.size.height, crop.height) };
	output.convertToYuv = pipe.convertToYuv && !rawFormat;
	for (unsigned int i = 0; i < pipe.planes.size() && pipe.planes[i]; i++)
		output.planes[i] = { pipe.planes[i]->data(), pipe.strideBytes[i] };

	/* The bypass cannot shrink a frame to fit. */
	if (rawFormat && output.size != frame)
		return std::nullopt;

	return output;
}

} /* namespace */

IspCore::IspCore(Timeline &timeline, IspInterrupts &interrupts, uint64_t seed)
	: timeline_(timeline), interrupts_(interrupts), random_(seed),
	  processor_(std::clamp(std::thread::hardware_concurrency(), 1U, kMaxThreads))
{
}

c55::Statistics IspCore::junk()
{
	std::array<uint8_t, c55::kStatisticsBufferSize> bytes;
	std::generate(bytes.begin(), bytes.end(), std::ref(random_));
	return c55::decodeStatistics(bytes);
}

void IspCore::start(bool metering)
{
	meteringRead_ = metering;
	metering_ = { junk(), junk() };
	processor_.forgetHistory();
	running_ = true;
}

void IspCore::stop()
{
	timeline_.renderer().drain();

	running_ = false;
	inFrame_ = false;
	config_.pipes = {};
	idleConfig_.pipes = {};
}

c55::Statistics IspCore::readStatistics(Space zones) const
{
	const c55::Statistics &latest = metering_[spaceInUse_ ^ 1];

	c55::Statistics statistics = zones == Space::InUse ? metering_[spaceInUse_] : latest;
	statistics.aeHistogram = latest.aeHistogram;
	statistics.iridixHistogram = latest.iridixHistogram;
	return statistics;
}

bool IspCore::wantsPixels() const
{
	return meteringRead_ || std::any_of(idleConfig_.pipes.begin(), idleConfig_.pipes.end(),
					    [](const PipeConfig &pipe) { return pipe.planes[0] != nullptr; });
}

void IspCore::frameStart(const Frame &frame)
{
	if (!running_)
		return;

	/* A source that was stopped in mid-frame may have left work behind. */
	if (inFrame_)
		timeline_.renderer().drain();

	inFrame_ = true;
	spaceInUse_ ^= 1;
	config_ = idleConfig_;
	outputs_ = {};
	if (wantsPixels())
		timeline_.renderer().submit([this, picture = frame.picture] { render(*picture); });

	interrupts_.frameStarted();
}

void IspCore::frameEnd(const Frame &frame)
{
	if (!std::exchange(inFrame_, false))
		return;

	metering_[spaceInUse_] = statistics_;

	const c55::IspSettings &settings = config_.settings;
	IspRecord record{
		settings.digitalGain, settings.whiteBalance, settings.colourMatrix, {}, timeline_.timestamp()
	};

	for (const c55::Pipe pipe : { c55::FullResolution, c55::Downscale }) {
		if (outputs_[pipe])
			record.crops[pipe] = outputs_[pipe]->crop;
		if (config_.pipes[pipe].planes[0])
			interrupts_.pipeFinished(pipe);
	}

	if (frame.record && !frame.record->isp)
		frame.record->isp = record;
}

/*
 * The core is told the size from before the input port's crop, so the window
 * fills only the top left of its frame. The rest is left black. The Bayer order
 * is the one that the driver was given, right or wrong.
 */
softisp::RawView IspCore::throughInputPort(const softisp::RawView &input, std::vector<uint16_t> &storage) const
{
	const base::Size size = config_.activeSize;
	const base::Rectangle &window = config_.inputWindow;

	softisp::RawView view = input;
	view.order = config_.order;
	if (input.size == size && window == base::Rectangle{ 0, 0, size.width, size.height })
		return view;

	auto overlap = [](unsigned int start, unsigned int length, unsigned int available) {
		return start < available ? std::min(length, available - start) : 0;
	};
	const unsigned int columns = overlap(window.x, std::min(window.width, size.width), input.size.width);
	const unsigned int rows = overlap(window.y, std::min(window.height, size.height), input.size.height);

	storage.assign(size.width * size.height, 0);
	for (unsigned int y = 0; y < rows && columns; y++)
		std::copy_n(input.samples + (window.y + y) * input.samplesPerRow + window.x, columns,
			    storage.data() + y * size.width);

	view.samples = storage.data();
	view.samplesPerRow = size.width;
	view.size = size;
	return view;
}

void IspCore::render(const Picture &picture)
{
	for (unsigned int pipe = 0; pipe < c55::kPipes; pipe++)
		outputs_[pipe] = outputOf(config_.pipes[pipe], config_.activeSize, picture.rgb);

	std::array<softisp::RawView, 3> planes;
	for (unsigned int i = 0; i < (picture.rgb ? 3 : 1); i++)
		planes[i] = throughInputPort(picture.planes[i], windowed_[i]);

	if (picture.rgb)
		processor_.processRgb(planes, config_.settings, outputs_, statistics_);
	else
		processor_.process(planes[0], config_.settings, outputs_, statistics_);
}

} /* namespace acamera::sim */
