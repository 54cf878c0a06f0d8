/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * An ordinary libcamera application, for tests and benchmarks to drive
 */

#include "support/client.h"

namespace acamera::rig {

using namespace libcamera;

double Shot::exposureUs() const
{
	return static_cast<double>((*this)[controls::ExposureTime]) * (*this)[controls::AnalogueGain] *
	       metadata.get(controls::DigitalGain).value_or(1.0F);
}

void Client::configure(PixelFormat format, Size size, unsigned int buffers)
{
	configure({ StreamRole::Viewfinder }, [&](CameraConfiguration &config) {
		config.at(0).pixelFormat = format;
		config.at(0).size = size;
		if (buffers)
			config.at(0).bufferCount = buffers;
	});
}

Shot Client::toShot(const Request &request, const Script &script)
{
	Shot shot;
	shot.request = request.cookie();
	shot.cancelled = request.status() == Request::RequestCancelled;
	shot.metadata = request.metadata();
	shot.views.resize(script.views ? config().size() : 0);

	for (unsigned int index = config().size(); !shot.cancelled && index-- > 0;) {
		const FrameBuffer *buffer = request.findBuffer(config().at(index).stream());
		if (!buffer)
			continue;

		shot.status = buffer->metadata().status;
		shot.sequence = buffer->metadata().sequence;
		shot.timestampNs = buffer->metadata().timestamp;
		if (script.views)
			shot.views[index] = View(*buffer, config().at(index));
	}

	return shot;
}

std::vector<Shot> Client::run(const Script &script)
{
	if (!configured())
		configure();

	std::vector<Shot> shots;
	const auto eachCompleted = [&](const Request &request) {
		Shot shot = toShot(request, script);
		if (script.eachShot)
			script.eachShot(shot, request);
		if (script.keepShots)
			shots.push_back(std::move(shot));
	};

	/* By reference, so that a callback with state keeps it from run to run. */
	const auto borrow = [](const auto &callback) {
		using Callback = std::decay_t<decltype(callback)>;
		return callback ? Callback(std::cref(callback)) : Callback();
	};

	stream({ .frames = script.frames,
		 .extraRequests = script.extraRequests,
		 .atStart = borrow(script.atStart),
		 .eachRequest = borrow(script.eachRequest),
		 .wantsStream = borrow(script.wantsStream),
		 .eachCompleted = eachCompleted });

	return shots;
}

} /* namespace acamera::rig */
