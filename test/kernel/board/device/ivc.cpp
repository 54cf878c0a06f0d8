/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The RZ/V2H's input video control, which reads frames from memory into the ISP
 */

#include "ivc.h"

#include "hardware/raw_packing.h"

namespace acamera::kernel {

namespace {

constexpr uint32_t kBytes = 0x230;
constexpr uint32_t kFormat = 0x04;
constexpr uint32_t kAddressLow = 0x10;
constexpr uint32_t kAddressHigh = 0x14;
constexpr uint32_t kWidth = 0x20;
constexpr uint32_t kHeight = 0x24;
constexpr uint32_t kBlanking = 0x28;
constexpr uint32_t kStride = 0x30;
constexpr uint32_t kSend = 0x108;
constexpr uint32_t kIrqEnable = 0x120;

constexpr uint64_t kPixelRateHz = 630'000'000;
constexpr uint32_t kHblankPixels = 32;

} /* namespace */

Ivc::Ivc(Soc &soc, sim::FrameSink &isp) : RegisterFile(kBytes), soc_(soc), isp_(isp)
{
}

void Ivc::written(uint32_t offset, uint32_t)
{
	if (offset != kSend || !std::exchange(at(kSend), 0))
		return;

	if (std::exchange(busy_, true))
		soc_.complain("the IVC was started before its last frame and blanking had ended");
	else
		soc_.timeline.schedule(this, soc_.timeline.now(), [this] { send(); });
}

void Ivc::interrupt()
{
	if (at(kIrqEnable) & 1)
		soc_.raise(BOARD_IRQ_IVC);
}

/* There is one interrupt when the frame has been read, and another after the blanking. */
void Ivc::send()
{
	const std::optional<unsigned int> depth = rawDepthOf(at(kFormat) & 0xff);
	const sim::RawLayout layout{ { at(kWidth), at(kHeight) }, depth.value_or(16), at(kStride) };
	const std::shared_ptr<sim::Memory> buffer =
		soc_.dma("the IVC", uint64_t{ at(kAddressHigh) } << 32 | at(kAddressLow),
			 layout.strideBytes * layout.size.height);

	sim::Timeline &timeline = soc_.timeline;
	sim::Frame frame;

	if (!depth || layout.strideBytes < sim::packedRowBytes(layout.size.width, layout.bitDepth)) {
		soc_.complain("the IVC has a data type or stride that does not suit its frames");
	} else if (buffer) {
		frame.record = soc_.truth.stored(buffer->id());
		timeline.renderer().submit([this, layout, buffer, picture = frame.picture] {
			samples_.resize(layout.size.width * layout.size.height);
			sim::unpackRaw(buffer->data(), layout, samples_.data());
			picture->planes[0] = { samples_.data(), layout.size.width, layout.size, layout.bitDepth };
		});
	}

	isp_.frameStart(frame);

	const auto after = [&](uint64_t lines) {
		return timeline.now() + sim::pixelTime(lines * (layout.size.width + kHblankPixels), kPixelRateHz);
	};

	timeline.scheduleAfterRendering(this, after(layout.size.height), [this, frame] {
		isp_.frameEnd(frame);
		interrupt();
	});
	timeline.schedule(this, after(layout.size.height + (at(kBlanking) >> 16 & 0x3ff)), [this] {
		busy_ = false;
		interrupt();
	});
}

} /* namespace acamera::kernel */
