/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The whole simulated machine: sensors, drivers and their wiring
 */

#include "drivers/board.h"

#include "drivers/formats.h"

namespace acamera::sim {

namespace {

constexpr uint32_t kernelVersion(c55::DriverLevel level)
{
	return level == c55::DriverLevel::Linux6_19 ? 0x061300 : 0x070304;
}

} /* namespace */

Board::Camera::Camera(Kernel &kernel, std::unique_ptr<Sensor> hardware, unsigned int i2cBus)
	: sensor(std::move(hardware)), subdev(kernel, *sensor, i2cBus)
{
	if (const std::optional<CodeRange> &focus = sensor->model().focusCode)
		lens = std::make_unique<LensSubdev>(kernel, *sensor, *focus, i2cBus);
}

Board::Board(const BoardSetup &setup, std::ostream *truth)
	: truth_(truth), kernel_{ timeline_, kernelVersion(setup.isp.level), setup.streamsApi },
	  isp_(kernel_, setup.isp, setup.seed)
{
}

Board::~Board()
{
	timeline_.renderer().drain();
	truth_.flush();
}

std::unique_ptr<Board> Board::create(const BoardSetup &setup, std::ostream *truth)
{
	std::unique_ptr<Board> board(new Board(setup, truth));

	for (const SensorSetup &sensorSetup : setup.sensors) {
		auto sensor = std::make_unique<Sensor>(sensorSetup, board->timeline_, board->truth_, board->faults());

		/* The sensors share one scene. */
		if (board->cameras_.empty())
			board->faults().add(sensor->scriptedFaults());

		board->cameras_.emplace_back(board->kernel_, std::move(sensor), board->cameras_.size() + 1);
	}

	if (setup.topology == Topology::Inline)
		board->wireInline();
	else
		board->wireThroughMemory();

	return board;
}

/* The ISP binds one remote device, so several sensors share a receiver and their links choose. */
void Board::wireInline()
{
	receiver_ = std::make_unique<Bridge>(
		kernel_, Device{ "40100000.csi2", "csi2@40100000" },
		Bridge::Description{
			.name = "acamera-sim csi2",
			.function = MEDIA_ENT_F_VID_IF_BRIDGE,
			.codes = bayerCodes({ 8, 10, 12, 14, 16 }),
			.sizes = kIspSizes,
			.initial = busFormat(MEDIA_BUS_FMT_SRGGB10_1X10, kIspInitialSize, V4L2_COLORSPACE_RAW),
			.feedsIsp = true,
			.padFlags = MEDIA_PAD_FL_MUST_CONNECT });

	MediaDevice &media = isp_.media();
	media.add(*receiver_);
	isp_.linkInput(*receiver_, Bridge::kSource, MEDIA_LNK_FL_ENABLED);

	uint32_t flags = cameras_.size() == 1 ? kFixedLink : MEDIA_LNK_FL_ENABLED;
	for (Camera &camera : cameras_)
		media.addSensor(camera.subdev, camera.lens.get(), *receiver_, std::exchange(flags, 0));

	media.addSubdevNodes();
}

void Board::wireThroughMemory()
{
	ivcBlock_ = std::make_unique<IvcBlock>(kernel_);
	ivcNode_ = std::make_unique<IvcNode>(kernel_, *ivcBlock_, truth_);

	MediaDevice &media = isp_.media();
	media.add(*ivcBlock_);
	media.add(*ivcNode_);
	media.link(*ivcNode_, 0, *ivcBlock_, Bridge::kSink, kFixedLink);
	isp_.linkInput(*ivcBlock_, Bridge::kSource, MEDIA_LNK_FL_ENABLED);
	media.addSubdevNodes();

	for (Camera &camera : cameras_)
		crus_.emplace_back(kernel_, crus_.size(), camera.subdev, camera.lens.get(), truth_);
}

bool Board::starved() const
{
	if (kernel_.faults.silent())
		return true;
	if (ivcNode_ && ivcNode_->queue().started() && ivcNode_->queue().holdsBuffers())
		return false;

	bool capturingRaw = false;
	for (const Cru &cru : crus_) {
		if (cru.queue().started() && cru.queue().holdsBuffers())
			return false;
		capturingRaw |= cru.queue().started();
	}

	return capturingRaw || !isp_.hasBuffers();
}

} /* namespace acamera::sim */
