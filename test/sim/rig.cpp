/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A simulated board, driven by ioctls with no server or clock between
 */

#include "rig.h"

#include <cstring>

#include "c55/params_writer.h"
#include "drivers/c55_nodes.h"
#include "drivers/formats.h"

#include "support/paths.h"
#include "truth_values.h"

namespace acamera::sim {

Client::Client(Node &node) : file_(node.open())
{
	if (const auto *video = dynamic_cast<VideoNode *>(&node))
		type_ = video->format().type;
}

int Client::ioctl(uint32_t request, void *argument)
{
	const UserArray nested = nestedArray(request, argument);
	const auto *bytes = static_cast<uint8_t *>(argument);
	const auto *items = reinterpret_cast<uint8_t *>(nested.address);

	Ioctl call;
	call.request = request;
	call.nonBlocking = true;
	call.argumentAddress = reinterpret_cast<uintptr_t>(argument);
	call.argument.assign(bytes, bytes + _IOC_SIZE(request));
	call.array.assign(items, items + nested.bytes);
	call.dmabufs[0] = UniqueFd(dup(dmabufOfPlane(request, argument, 0)));

	const int result = file_->ioctl(call);
	for (const Ioctl::UserWrite &write : call.writes)
		std::memcpy(reinterpret_cast<void *>(write.address), write.bytes.data(), write.bytes.size());

	exported_ = call.exported;
	return result;
}

v4l2_mbus_framefmt Client::setPad(unsigned int pad, uint32_t code, base::Size size)
{
	v4l2_subdev_format format{ V4L2_SUBDEV_FORMAT_ACTIVE, pad, busFormat(code, size, V4L2_COLORSPACE_RAW), 0, {} };
	EXPECT_EQ(ioctl(VIDIOC_SUBDEV_S_FMT, &format), 0);
	return format.format;
}

int Client::select(uint32_t target, v4l2_rect &rect)
{
	v4l2_subdev_selection selection{ V4L2_SUBDEV_FORMAT_ACTIVE, 0, target, 0, rect, 0, {} };
	const int result = ioctl(VIDIOC_SUBDEV_S_SELECTION, &selection);
	rect = selection.r;
	return result;
}

int Client::route(unsigned int sinkPad)
{
	v4l2_subdev_client_capability streams{ V4L2_SUBDEV_CLIENT_CAP_STREAMS };
	EXPECT_EQ(ioctl(VIDIOC_SUBDEV_S_CLIENT_CAP, &streams), 0);

	v4l2_subdev_route route{ sinkPad, 0, 1, 0, V4L2_SUBDEV_ROUTE_FL_ACTIVE, {} };
	v4l2_subdev_routing routing{ V4L2_SUBDEV_FORMAT_ACTIVE, 1, reinterpret_cast<uintptr_t>(&route), 1, {} };
	return ioctl(VIDIOC_SUBDEV_S_ROUTING, &routing);
}

int Client::setControl(uint32_t id, int32_t value)
{
	v4l2_control control{ id, value };
	return ioctl(VIDIOC_S_CTRL, &control);
}

v4l2_query_ext_ctrl Client::queryControl(uint32_t id)
{
	v4l2_query_ext_ctrl query{};
	query.id = id;
	EXPECT_EQ(ioctl(VIDIOC_QUERY_EXT_CTRL, &query), 0);
	return query;
}

void Client::subscribe(uint32_t type)
{
	v4l2_event_subscription subscription{ type, 0, 0, {} };
	EXPECT_EQ(ioctl(VIDIOC_SUBSCRIBE_EVENT, &subscription), 0);
}

v4l2_format Client::setFormat(uint32_t fourcc, base::Size size)
{
	constexpr uint32_t kAskedStride = 8192;

	/* Both kinds of format begin alike. */
	v4l2_format format{};
	format.type = type_;
	format.fmt.pix.pixelformat = fourcc;
	format.fmt.pix_mp.plane_fmt[0].bytesperline = kAskedStride;
	resize(format.fmt.pix, size);

	EXPECT_EQ(ioctl(VIDIOC_S_FMT, &format), 0);
	return format;
}

int Client::allocate(uint32_t count, uint32_t memory)
{
	v4l2_requestbuffers request{ count, type_, memory, 0, 0, {} };
	return ioctl(VIDIOC_REQBUFS, &request);
}

std::shared_ptr<Memory> Client::memory(uint32_t index)
{
	v4l2_exportbuffer request{ type_, index, 0, 0, 0, {} };
	EXPECT_EQ(ioctl(VIDIOC_EXPBUF, &request), 0);
	return exported_;
}

int Client::bufferIoctl(uint32_t request, v4l2_buffer &buffer, v4l2_plane plane)
{
	v4l2_plane planes[2] = { plane, {} };

	buffer.type = type_;
	buffer.memory = plane.m.fd ? V4L2_MEMORY_DMABUF : V4L2_MEMORY_MMAP;
	buffer.bytesused = plane.bytesused;
	buffer.m.fd = plane.m.fd;
	if (V4L2_TYPE_IS_MULTIPLANAR(type_)) {
		buffer.m.planes = planes;
		buffer.length = std::size(planes);
	}

	const int result = ioctl(request, &buffer);
	buffer.m.planes = nullptr;
	return result;
}

int Client::queue(uint32_t index, uint32_t bytesUsed, uint32_t request)
{
	v4l2_buffer buffer{};
	buffer.index = index;
	return bufferIoctl(request, buffer, { bytesUsed, 0, {}, 0, {} });
}

int Client::queueImported(uint32_t index, const Memory &memory)
{
	v4l2_buffer buffer{};
	buffer.index = index;
	return bufferIoctl(VIDIOC_QBUF, buffer, { 0, 0, { .fd = memory.fd() }, 0, {} });
}

std::vector<Dequeued> Client::dequeueAll()
{
	std::vector<Dequeued> done;
	for (v4l2_buffer buffer{}; !bufferIoctl(VIDIOC_DQBUF, buffer, {});)
		done.push_back(
			{ buffer.index, buffer.sequence,
			  std::chrono::microseconds(buffer.timestamp.tv_sec * 1'000'000 + buffer.timestamp.tv_usec) });
	return done;
}

int Client::start(uint32_t buffers)
{
	EXPECT_EQ(allocate(buffers), 0);
	for (uint32_t index = 0; index < buffers; index++)
		EXPECT_EQ(queue(index), 0);
	return streamOn();
}

Rig::Rig()
{
	setup_.sensors.push_back(
		{ *findSensorModel("ideal"), false, acamera::test::sourcePath("test/sim/grey.yaml"), 0, {} });
	setup_.isp.level = c55::DriverLevel::Linux7_3;
}

Rig::~Rig() = default;

Board &Rig::board()
{
	if (!board_)
		board_ = Board::create(setup_, &truth_);

	return *board_;
}

Client Rig::open(const std::string &name)
{
	for (Node *candidate : board().nodes().all()) {
		if (candidate->name() == name)
			return Client(*candidate);
	}

	throw std::runtime_error("no node is called " + name);
}

Client &Rig::node(const std::string &name)
{
	if (!clients_.contains(name))
		clients_.emplace(name, open(name));
	return clients_.at(name);
}

int Rig::link(const std::string &source, unsigned int sourcePad, const std::string &sink, unsigned int sinkPad,
	      bool enabled)
{
	std::map<std::string, uint32_t> ids;
	media_entity_desc entity{};
	for (entity.id = MEDIA_ENT_ID_FLAG_NEXT; !node(kIspModel).ioctl(MEDIA_IOC_ENUM_ENTITIES, &entity);
	     entity.id |= MEDIA_ENT_ID_FLAG_NEXT)
		ids[entity.name] = entity.id;

	media_link_desc description{};
	description.source.entity = ids.at(source);
	description.source.index = sourcePad;
	description.sink.entity = ids.at(sink);
	description.sink.index = sinkPad;
	description.flags = enabled ? MEDIA_LNK_FL_ENABLED : 0;
	return node(kIspModel).ioctl(MEDIA_IOC_SETUP_LINK, &description);
}

void Rig::configurePipes()
{
	node(kIsp).setPad(0, MEDIA_BUS_FMT_SRGGB20_1X20);
	node(kFrResizer).setPad(0, MEDIA_BUS_FMT_RGB121212_1X36);
	node(kFr).setFormat(V4L2_PIX_FMT_BGR24);

	if (setup_.isp.downscalePipe) {
		node(kDsResizer).setPad(0, MEDIA_BUS_FMT_RGB121212_1X36);
		node(kDs).setFormat(V4L2_PIX_FMT_BGR24);
	}
}

void Rig::configureInline()
{
	node("acamera-sim csi2").setPad(0, MEDIA_BUS_FMT_SRGGB12_1X12);
	configurePipes();
}

int Rig::queueParams(uint32_t index, const c55::IspSettings &settings)
{
	const std::shared_ptr<Memory> memory = node(kParams).memory(index);
	return node(kParams).queue(
		index, c55::writeParams(settings, nullptr, setup_.isp.driver(), { memory->data(), memory->size() }));
}

void Rig::startMetadata(const std::vector<c55::IspSettings> &frames)
{
	ASSERT_EQ(node(kParams).allocate(8), 0);
	for (uint32_t index = 0; index < frames.size(); index++)
		ASSERT_EQ(queueParams(index, frames[index]), 0);

	ASSERT_EQ(node(kParams).streamOn(), 0);
	ASSERT_EQ(node(kStats).start(8), 0);
}

void Rig::runFrames(unsigned int count)
{
	ASSERT_FALSE(board().timeline().idle());
	for (unsigned int i = 0; i < 2 * count; i++)
		step();
}

std::vector<std::string> Rig::truth(const std::string &key)
{
	board().truth().flush();
	return truthValues(truth_.str(), key);
}

} /* namespace acamera::sim */
