/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A sensor's registers and frame timing
 */

#include "hardware/sensor.h"

#include <algorithm>

namespace acamera::sim {

Sensor::Sensor(const SensorSetup &setup, Timeline &timeline, TruthLog &truth, Faults &faults)
	: FrameSource(timeline), setup_(setup), opticalModel_(setup.model), truth_(truth), faults_(faults)
{
	/*
	 * Mounting turns the picture but not the colour filters. The imager
	 * does it with both flips, so their effect on the order is undone here.
	 */
	if (setup.upsideDown)
		opticalModel_.order = setup.model.flippedOrder(/*hflip=*/true, /*vflip=*/true);

	setMode(0);
	imager_ = std::make_unique<Imager>(opticalModel_, setup.scene, setup.seed);
}

void Sensor::moveLens(int32_t focusCode)
{
	timeline_.renderer().submit([this, focusCode, when = timeline_.now()] { imager_->moveLens(focusCode, when); });
}

FrameTiming Sensor::latchedTiming() const
{
	const SensorMode &mode = *latched_.mode;

	return { mode.size.width + latched_.hblankPixels, mode.size.height, mode.size.height + latched_.vblankLines,
		 mode.pixelRateHz };
}

FrameTiming Sensor::latch(uint64_t frame)
{
	latched_.gainCode = gain_.valueFor(frame);
	latched_.digitalGainCode = digitalGain_.valueFor(frame);
	latched_.testPattern = testPattern_.valueFor(frame);
	latched_.hblankPixels = hblank_.valueFor(frame);
	latched_.vblankLines = vblank_.valueFor(frame);
	latched_.highConversion = conversion_.valueFor(frame);
	latched_.balanceCodes = { red_.valueFor(frame), blue_.valueFor(frame) };
	latched_.hflip = hflip_.valueFor(frame);
	latched_.vflip = vflip_.valueFor(frame);

	/* An exposure that arrives ahead of its blanking is cut short. */
	const FrameTiming timing = latchedTiming();
	latched_.exposureLines =
		std::min<int32_t>(exposure_.valueFor(frame), timing.frameLines - model().exposureMarginLines);
	return timing;
}

bool Sensor::produce(uint64_t index, Frame &frame)
{
	frame.record = truth_.beginFrame();

	FrameRecord &record = *frame.record;
	record.sensor = model().name;
	record.timestamp = timeline_.timestamp();
	record.duration = latchedTiming().duration();
	record.hflip = latched_.hflip;
	record.vflip = latched_.vflip;

	faults_.frameStarts(record.frame);
	record.dropped = faults_.unplugged() || faults_.strikes(Fault::Kind::Silence) ||
			 faults_.strikes(Fault::Kind::DropFrame) || setup_.droppedFrames.contains(record.frame);

	if ((record.dropped || !pixelsWanted()) && !truth_.enabled())
		return !record.dropped;

	SensorRegisters registers = latched_;
	registers.hflip ^= setup_.upsideDown;
	registers.vflip ^= setup_.upsideDown;

	const FrameClock clock{ record.frame, index, timeline_.now() };
	timeline_.renderer().submit([this, registers, clock, frame] {
		const ExposedFrame exposed = imager_->expose(registers, clock);
		frame.picture->planes[0] = exposed.raw;
		frame.record->optics = exposed.truth;
	});

	return !record.dropped;
}

void Sensor::settleRegisters()
{
	for (DelayedRegister *delayed : { &exposure_, &gain_, &digitalGain_, &testPattern_, &hblank_, &vblank_, &hflip_,
					  &vflip_, &conversion_, &red_, &blue_ })
		delayed->settle();
}

} /* namespace acamera::sim */
