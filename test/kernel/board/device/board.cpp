/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The devices on one bus
 */

#include "board.h"

#include <stdexcept>

namespace acamera::kernel {

namespace {

std::unique_ptr<sim::Sensor> createSensor(const sim::BoardSetup &setup, Soc &soc, sim::Faults &faults)
{
	if (setup.sensors.size() != 1)
		throw std::invalid_argument("--sensor: the board has room for one");

	auto sensor = std::make_unique<sim::Sensor>(setup.sensors[0], soc.timeline, soc.truth, faults);

	for (const sim::Fault &fault : sensor->scriptedFaults()) {
		if (fault.kind != sim::Fault::Kind::DropFrame && fault.kind != sim::Fault::Kind::Silence)
			throw std::invalid_argument(setup.sensors[0].scene.value_or("").string() +
						    ": of the faults, the board has only drop and silence");
	}

	faults.add(sensor->scriptedFaults());
	return sensor;
}

} /* namespace */

Board::Board(const sim::BoardSetup &setup, std::ostream *truth, const std::filesystem::path &registersFolder)
	: soc_(truth), sensor_(createSensor(setup, soc_, faults_)),
	  isp_(soc_, setup.isp.driver().fitted, setup.seed, registersFolder), ivc_(soc_, isp_), cru_(soc_, receiver_),
	  sensorPort_(*sensor_, setup.topology == sim::Topology::Inline ? static_cast<sim::FrameSink &>(isp_) : cru_),
	  devices_{ { BOARD_CRU_BASE, &cru_ }, { BOARD_CSI2_BASE, &receiver_ },	    { BOARD_IVC_BASE, &ivc_ },
		    { BOARD_ISP_BASE, &isp_ }, { BOARD_SENSOR_BASE, &sensorPort_ }, { BOARD_CONSOLE_BASE, &console_ } }
{
}

Board::~Board()
{
	sensor_->stop();
	soc_.truth.flush();
}

board_reply Board::serve(const board_request &request, std::span<uint8_t> bytes)
{
	sim::Timeline &timeline = soc_.timeline;
	const sim::Time now(request.time_ns);
	board_reply reply{};

	if (request.operation == BOARD_TICK) {
		/* The guest hears of each interrupt before anything more happens. */
		while (!timeline.idle() && timeline.nextStep() <= now && !soc_.interrupting())
			timeline.runNextStep();

		reply.irqs = soc_.takeIrqs();
	} else {
		const auto found = devices_.lower_bound(request.address);
		if (found == devices_.end())
			throw std::out_of_range("no device at " + hex(request.address));

		const auto &[base, device] = *found;
		timeline.advanceTo(now);

		if (request.operation == BOARD_WRITE)
			device->write(request.address - base, bytes);
		else
			reply.size = device->read(request.address - base, bytes);
	}

	soc_.truth.flush();
	reply.next_tick_ns = timeline.idle() ? 0 : timeline.nextStep().count();
	return reply;
}

} /* namespace acamera::kernel */
