/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The mali-c55 driver: its graph, and what it does at each interrupt
 */

#include "drivers/mali_c55.h"

#include "c55/params_reader.h"
#include "c55/uapi.h"

namespace acamera::sim {

namespace {

constexpr uint32_t kHardwareRevision = 0x1d982d6;

Device ispDevice()
{
	return { "40000000.isp", "isp@40000000" };
}

} /* namespace */

MaliC55::OutputPipe::OutputPipe(MaliC55 &driver, Kernel &kernel, c55::Pipe pipe)
	: resizer(kernel, ispDevice(), pipe, driver.options_.driver(), driver.shadow_),
	  node(kernel, pipe, driver.options_.level, driver, resizer, driver.shadow_.pipes[pipe])
{
}

c55::Driver IspOptions::driver() const
{
	const uint32_t missing =
		unfitted | (frScaler ? 0 : MALI_C55_GPS_FRSCALER) | (downscalePipe ? 0 : MALI_C55_GPS_DS_PIPE);
	const uint32_t instead = unfitted & MALI_C55_GPS_SINTER ? MALI_C55_GPS_SINTER_LITE : 0;

	return { level, (c55::Driver::kAllFitted | instead) & ~missing };
}

MaliC55::MaliC55(Kernel &kernel, const IspOptions &options, uint64_t seed)
	: options_(options), core_(kernel.timeline, *this, seed),
	  media_(kernel, { kIspDriver, kIspModel, kHardwareRevision }, ispDevice()), tpg_(kernel, ispDevice()),
	  isp_(kernel, ispDevice(), options.driver()), params_(kernel, ispDevice(), options.driver(), *this),
	  stats_(kernel, ispDevice(), *this)
{
	pipes_.emplace_back(*this, kernel, c55::FullResolution);
	if (options.downscalePipe)
		pipes_.emplace_back(*this, kernel, c55::Downscale);

	createGraph();
}

void MaliC55::createGraph()
{
	media_.add(tpg_);
	media_.add(isp_);
	for (OutputPipe &pipe : pipes_)
		media_.add(pipe.resizer);
	for (OutputPipe &pipe : pipes_)
		media_.add(pipe.node);
	media_.add(params_);
	media_.add(stats_);

	linkInput(tpg_, 0, 0);
	for (OutputPipe &pipe : pipes_) {
		media_.link(isp_, IspSubdev::Processed, pipe.resizer, Resizer::Sink, kFixedLink);
		if (&pipe == &pipes_[c55::FullResolution])
			media_.link(isp_, IspSubdev::Bypass, pipe.resizer, Resizer::BypassSink, kFixedLink);
		media_.link(pipe.resizer, Resizer::Source, pipe.node, 0, MEDIA_LNK_FL_ENABLED);
	}
	media_.link(isp_, IspSubdev::Statistics, stats_, 0, MEDIA_LNK_FL_ENABLED);
	media_.link(params_, 0, isp_, IspSubdev::Parameters, MEDIA_LNK_FL_ENABLED);
}

void MaliC55::linkInput(Entity &source, unsigned int pad, uint32_t flags)
{
	media_.link(source, pad, isp_, IspSubdev::Input, flags);
}

bool MaliC55::hasBuffers() const
{
	bool capturing = false;
	for (const OutputPipe &pipe : pipes_) {
		if (pipe.node.queue().holdsBuffers())
			return true;
		capturing |= pipe.node.queue().started();
	}

	return !capturing && stats_.queue().holdsBuffers();
}

/* Before Linux 7.3.4 the ISP also waits for queues whose links are off. */
bool MaliC55::ready() const
{
	auto holdsUp = [&](const VideoNode &node) {
		const bool awaited = options_.level == c55::DriverLevel::Linux6_19 || !node.enabledLinks(0).empty();
		return awaited && !node.queue().started();
	};

	return !holdsUp(params_) && !holdsUp(stats_) &&
	       std::none_of(pipes_.begin(), pipes_.end(), [&](const OutputPipe &pipe) { return holdsUp(pipe.node); });
}

int MaliC55::startIfReady()
{
	if (!ready())
		return 0;
	if (streaming_)
		return -EALREADY;

	/* Its first frame is a step away at least, so the source can start ahead of the core. */
	if (const int error = isp_.startStream(core_))
		return error;

	streaming_ = true;
	sequence_ = framesStarted_ = 0;

	c55::resetForStream(options_.level, shadow_.settings);
	isp_.fillInputConfig(shadow_);
	params_.applyNextBuffer(shadow_.settings, sequence_);
	core_.writeIdleSpace(shadow_);
	core_.start(stats_.queue().started());
	return 0;
}

void MaliC55::stopIfReady()
{
	if (!streaming_ || !ready())
		return;

	streaming_ = false;
	isp_.stopStream();
	core_.stop();
}

/* The buffers taken here are for the next frame, and the statistics are of earlier ones. */
void MaliC55::frameStarted()
{
	if (options_.countsFrames())
		sequence_ = framesStarted_++;

	isp_.sendFrameSync(sequence_);

	for (OutputPipe &pipe : pipes_)
		pipe.node.takeNextBuffer();
	params_.applyNextBuffer(shadow_.settings, sequence_);

	const auto zones = options_.zoneAgeFrames == 1 ? IspCore::Space::Idle : IspCore::Space::InUse;
	stats_.fillNextBuffer(core_.readStatistics(zones), sequence_);

	core_.writeIdleSpace(shadow_);
}

void MaliC55::pipeFinished(c55::Pipe pipe)
{
	if (pipes_[pipe].node.finishBuffer(sequence_) && !options_.countsFrames())
		sequence_++;
}

} /* namespace acamera::sim */
