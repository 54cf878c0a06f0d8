/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The RZ/V2H's CSI-2 receiver and capture unit, as far as their drivers use them
 */

#include "cru.h"

#include <bit>

#include "hardware/raw_packing.h"

namespace acamera::kernel {

namespace {

constexpr uint32_t kReceiverBytes = 0xc00;
constexpr uint32_t kReceiverLanes = 0x00;
constexpr uint32_t kReceiverEnable = 0x1c;

constexpr uint32_t kCruBytes = 0x400;
constexpr uint32_t kIrqEnable = 0x08;
constexpr uint32_t kIrqStatus = 0x10;
constexpr uint32_t kRunning = 0x18;
constexpr uint32_t kBankAddresses = 0x40;
constexpr uint32_t kValidBanks = 0x88;
constexpr uint32_t kBusStop = 0x110;
constexpr uint32_t kBusStopped = 0x114;
constexpr uint32_t kStride = 0x128;
constexpr uint32_t kEnable = 0x1f0;
constexpr uint32_t kInputFormat = 0x200;

constexpr uint32_t kFrameEndIrq = 1U << 1;
constexpr uint32_t kStrideMask = 0x7f80;

} /* namespace */

Csi2Receiver::Csi2Receiver() : RegisterFile(kReceiverBytes)
{
	at(kReceiverLanes) = 4 << 8;
}

bool Csi2Receiver::receiving() const
{
	return at(kReceiverEnable) & 1;
}

Cru::Cru(Soc &soc, const Csi2Receiver &receiver) : RegisterFile(kCruBytes), soc_(soc), receiver_(receiver)
{
}

void Cru::written(uint32_t offset, uint32_t before)
{
	if (offset == kIrqStatus) {
		at(kIrqStatus) = before & ~at(kIrqStatus);
	} else if (offset == kBusStop) {
		at(kBusStopped) = at(kBusStop);
	} else if (offset == kRunning && !at(kRunning)) {
		bank_ = 0;
	} else if (offset == kEnable && at(kEnable) && !before) {
		soc_.truth.rawUserStarted();
	} else if (offset == kEnable && !at(kEnable) && before) {
		soc_.timeline.renderer().drain();
		soc_.truth.rawUserStopped();
		target_.reset();
	}
}

bool Cru::wantsPixels() const
{
	return receiver_.receiving() && at(kRunning) && at(kEnable);
}

/* No register holds the size: the unit writes as much as the sensor sends. */
void Cru::frameStart(const sim::Frame &frame)
{
	if (!wantsPixels())
		return;

	const uint32_t bank = kBankAddresses + 8 * bank_;
	target_ = uint64_t{ at(bank + 4) } << 32 | at(bank);

	soc_.timeline.renderer().drain();
	const softisp::RawView &raw = frame.picture->planes[0];
	const sim::RawLayout layout{ raw.size, raw.bitDepth, at(kStride) & kStrideMask };

	if (rawDepthOf(at(kInputFormat) >> 16 & 0x3f) != raw.bitDepth ||
	    layout.strideBytes < sim::packedRowBytes(raw.size.width, raw.bitDepth))
		soc_.complain("the CRU has a data type or stride that does not suit the sensor's frames");
	else if (const std::shared_ptr<sim::Memory> buffer =
			 soc_.dma("the CRU", *target_, layout.strideBytes * raw.size.height))
		sim::packRaw(raw, layout, buffer->data());
}

void Cru::frameEnd(const sim::Frame &frame)
{
	if (!target_)
		return;

	if (const std::shared_ptr<sim::Memory> buffer = soc_.dma("the CRU", *target_, 0))
		soc_.truth.store(buffer->id(), frame.record);

	target_.reset();
	bank_ = (bank_ + 1) % std::max(std::countr_one(static_cast<uint8_t>(at(kValidBanks))), 1);

	if (at(kIrqEnable) & kFrameEndIrq) {
		at(kIrqStatus) |= kFrameEndIrq;
		soc_.raise(BOARD_IRQ_CRU);
	}
}

} /* namespace acamera::kernel */
