/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What stands in for the IPA on the test pattern generator
 */

#include "pipeline/ipa_host/pattern_control.h"

#include <algorithm>
#include <cmath>

#include <libcamera/control_ids.h>

#include "c55/params_writer.h"
#include "c55/yuv.h"

namespace libcamera::acamera {

namespace {

constexpr int64_t kDefaultDurationUs = 33333;

} /* namespace */

int PatternControl::init(const ipc::Init &camera, ipc::Ready *ready)
{
	driver_ = driverOf(camera.hardware);
	ready->timing = camera.knownTiming;

	return configure({ camera.mode }, Wait::Block, &ready->controls);
}

int PatternControl::configure(const ipc::Configure &setup, [[maybe_unused]] Wait wait, ControlInfoMap *controls)
{
	setup_ = setup;
	vblank_ = vblankFor(0, 0);

	const std::array defaults{ durationUs(vblank_), durationUs(vblank_) };
	const ControlInfo limits(durationUs(setup.mode.minVblank), durationUs(setup.mode.maxVblank),
				 Span<const int64_t, 2>(defaults));

	*controls = ControlInfoMap({ { &controls::FrameDurationLimits, limits } }, controls::controls);
	return 0;
}

int PatternControl::start(const ControlList &controls)
{
	apply(controls);
	return 0;
}

int64_t PatternControl::durationUs(int32_t vblank) const
{
	const ipc::SensorMode &mode = setup_.mode;

	return std::llround(1e6 * mode.lineLength * (mode.size.height + vblank) / mode.pixelRate);
}

int32_t PatternControl::vblankFor(int64_t minUs, int64_t maxUs) const
{
	const ipc::SensorMode &mode = setup_.mode;
	const int64_t wantedUs = maxUs > 0 ? std::min(std::max(kDefaultDurationUs, minUs), maxUs) : kDefaultDurationUs;
	const double lines = wantedUs * 1e-6 * mode.pixelRate / mode.lineLength;

	return std::lround(std::clamp<double>(lines - mode.size.height, mode.minVblank, mode.maxVblank));
}

void PatternControl::apply(const ControlList &controls)
{
	if (!controls.contains(controls::FRAME_DURATION_LIMITS))
		return;

	const ControlValue &value = controls.get(controls::FRAME_DURATION_LIMITS);
	if (value.type() != ControlTypeInteger64 || value.numElements() != 2)
		return;

	const auto limits = value.get<Span<const int64_t>>();
	vblank_ = vblankFor(limits[0], limits[1]);
}

void PatternControl::prepareFrame(uint32_t id, const ControlList &controls)
{
	apply(controls);

	/* The first frame undoes whatever another camera left in the ISP. */
	c55::IspSettings neutral;
	neutral.extension.defect.enabled = false;
	neutral.extension.yuv = { c55::yuvConversion(static_cast<c55::YuvStandard>(setup_.yuvFr)),
				  c55::yuvConversion(static_cast<c55::YuvStandard>(setup_.yuvDs)) };

	std::vector<uint8_t> params(c55::paramsBufferSize(driver_.level));
	params.resize(c55::writeParams(neutral, id ? &neutral : nullptr, driver_, params));

	ipc::FramePrepared frame;
	frame.id = id;
	frame.sensor.vblankLines = vblank_;
	frame.params.assign(params.begin(), params.end());

	framePrepared.emit(frame);
}

void PatternControl::fillMetadata(const ipc::FillMetadata &request)
{
	ControlList metadata(controls::controls);
	metadata.set(controls::FrameDuration, durationUs(request.frame.sensor.vblankLines));

	metadataFilled.emit({ request.requestSequence, false, metadata });
}

} /* namespace libcamera::acamera */
