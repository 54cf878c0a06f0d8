/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The Mali-C55's register window
 */

#include "isp.h"

#include <algorithm>
#include <fstream>
#include <random>

#include "extension_registers.h"
#include "register_decoder.h"

namespace acamera::kernel {

namespace {

constexpr uint32_t kVersion = 0x08;
constexpr uint32_t kSpaceRequest = 0x20;
constexpr uint32_t kSpaceInUse = 0x24;
constexpr uint32_t kIrqMask = 0x30;
constexpr uint32_t kIrqsToClear = 0x34;
constexpr uint32_t kIrqClearPulse = 0x40;
constexpr uint32_t kIrqStatus = 0x44;
constexpr uint32_t kFitted = 0x68;
constexpr uint32_t kGenerator = 0x80;
constexpr uint32_t kBlanking = 0x84;
constexpr uint32_t kWindowLeft = 0x88;
constexpr uint32_t kWindowWidth = 0x8c;
constexpr uint32_t kWindowRows = 0x94;
constexpr uint32_t kModeRequest = 0x9c;
constexpr uint32_t kModeStatus = 0xa0;

constexpr uint32_t kPingRequested = 1U << 1;
constexpr uint32_t kPingInUse = 1U << 2;
constexpr uint32_t kHardwareRevision = 0x1d982d6;

/* The histograms have one memory. The rest of the statistics have one in each space. */
constexpr uint32_t kHistograms = 0x054a8;
constexpr uint32_t kHistogramBytes = 4096;
constexpr uint32_t kZoneStatistics = 0x095ac;
constexpr uint32_t kZoneBytes = c55::kStatisticsBufferSize - kHistogramBytes;
constexpr uint32_t kPingToPong = 0x17fc0;

enum Irq : uint8_t {
	FrameStart = 0,
	FrameDone = 1,
	FirstPlaneDone = 10, /* Luma and chroma, for one pipe and then the other. */
};

} /* namespace */

Isp::Isp(Soc &soc, uint32_t fitted, uint64_t seed, std::filesystem::path recordFolder)
	: RegisterFile(BOARD_ISP_SIZE), soc_(soc), recordFolder_(std::move(recordFolder)),
	  core_(soc.timeline, *this, seed), generator_(soc.timeline, [this] {
		  return VideoGenerator::Registers{ requestedSpace(), at(kBlanking) };
	  })
{
	at(kVersion) = kHardwareRevision;
	at(kFitted) = fitted;

	/* Memories come up with rubbish in them. */
	std::mt19937 random(seed);
	std::ranges::generate(window(kHistograms, kHistogramBytes), std::ref(random));

	const ConfigSpace reset = configSpaceAtReset();
	for (const uint32_t shift : { 0U, kPingToPong }) {
		std::ranges::copy(reset.words(), &at(ConfigSpace::kFirstAddress + shift));
		std::ranges::generate(window(kZoneStatistics + shift, kZoneBytes), std::ref(random));
	}
}

bool Isp::running() const
{
	return at(kModeStatus);
}

bool Isp::pingRequested() const
{
	return at(kSpaceRequest) & kPingRequested;
}

ConfigSpace Isp::requestedSpace()
{
	ConfigSpace space;
	std::copy_n(&at(ConfigSpace::kFirstAddress + (pingRequested() ? 0 : kPingToPong)), space.words().size(),
		    space.words().begin());

	return space;
}

void Isp::written(uint32_t offset, uint32_t before)
{
	const bool on = at(offset) & 1;
	if (on == (before & 1))
		return;

	if (offset == kIrqClearPulse && on) {
		at(kIrqStatus) &= ~at(kIrqsToClear);
	} else if (offset == kGenerator) {
		on ? generator_.start(*this) : generator_.stop();
	} else if (offset == kModeRequest) {
		on ? core_.start(true) : core_.stop();
		at(kModeStatus) = on;
		inFrame_ = false;
	}
}

void Isp::interrupt(unsigned int bit)
{
	if (at(kIrqMask) & (1U << bit))
		return;

	at(kIrqStatus) |= 1U << bit;
	soc_.raise(BOARD_IRQ_ISP);
}

void Isp::record(const ConfigSpace &space)
{
	const std::filesystem::path path =
		recordFolder_ / (std::to_string(frames_) + (pingRequested() ? ".ping" : ".pong"));

	std::ofstream file(path, std::ios::binary);
	if (!file.write(reinterpret_cast<const char *>(space.words().data()), ConfigSpace::kBytes).flush())
		throw std::system_error(errno, std::generic_category(), path);
}

void Isp::frameStart(const sim::Frame &frame)
{
	if (!running())
		return;

	const ConfigSpace space = requestedSpace();
	at(kSpaceInUse) = pingRequested() ? kPingInUse : 0;
	if (!recordFolder_.empty())
		record(space);

	sim::IspConfig config = decodeConfigSpace(space, soc_);
	config.inputWindow = { static_cast<int>(at(kWindowLeft) >> 16), static_cast<int>(at(kWindowRows) & 0xffff),
			       at(kWindowWidth) & 0xffff, at(kWindowRows) >> 16 };

	for (unsigned int pipe = 0; pipe < c55::kPipes; pipe++)
		writesChroma_[pipe] = config.pipes[pipe].planes[1] != nullptr;

	/* Temper's history stays within src/softisp, but its buffer has to exist. */
	const TemperMemory temper = decodeTemperMemory(space);
	if (temper.writes)
		soc_.dma("Temper", temper.writeAddress, uint64_t{ temper.stride } * config.activeSize.height);
	if (!temper.filters)
		core_.forgetHistory();

	frames_++;
	inFrame_ = true;
	core_.writeIdleSpace(config);
	core_.frameStart(frame);
}

void Isp::frameStarted()
{
	interrupt(FrameStart);
}

void Isp::frameEnd(const sim::Frame &frame)
{
	if (!std::exchange(inFrame_, false))
		return;

	core_.frameEnd(frame);

	std::array<uint8_t, c55::kStatisticsBufferSize> bytes{};
	c55::encodeStatistics(core_.measured(), bytes);

	const uint32_t zones = kZoneStatistics + (at(kSpaceInUse) ? 0 : kPingToPong);
	std::copy_n(bytes.begin(), kHistogramBytes, window(kHistograms, kHistogramBytes).begin());
	std::copy_n(bytes.begin() + kHistogramBytes, kZoneBytes, window(zones, kZoneBytes).begin());

	interrupt(FrameDone);
}

void Isp::pipeFinished(c55::Pipe pipe)
{
	interrupt(FirstPlaneDone + 2 * pipe);
	if (writesChroma_[pipe])
		interrupt(FirstPlaneDone + 2 * pipe + 1);
}

} /* namespace acamera::kernel */
