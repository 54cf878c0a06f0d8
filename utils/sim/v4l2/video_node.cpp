/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * V4L2 video and metadata nodes
 */

#include "v4l2/video_node.h"

#include <map>

#include "v4l2/events.h"

namespace acamera::sim {

namespace {

std::string_view formatName(uint32_t fourcc)
{
	static const std::map<uint32_t, std::string_view> names{
		{ V4L2_PIX_FMT_XBGR32, "32-bit BGRX 8-8-8-8" },
		{ V4L2_PIX_FMT_ARGB2101010, "32-bit ARGB 2-10-10-10" },
		{ V4L2_PIX_FMT_RGB565, "16-bit RGB 5-6-5" },
		{ V4L2_PIX_FMT_BGR24, "24-bit BGR 8-8-8" },
		{ V4L2_PIX_FMT_YUYV, "YUYV 4:2:2" },
		{ V4L2_PIX_FMT_UYVY, "UYVY 4:2:2" },
		{ V4L2_PIX_FMT_Y210, "10-bit YUYV Packed" },
		{ V4L2_PIX_FMT_GREY, "8-bit Greyscale" },
		{ V4L2_PIX_FMT_NV12M, "Y/UV 4:2:0 (N-C)" },
		{ V4L2_PIX_FMT_NV21M, "Y/VU 4:2:0 (N-C)" },
		{ V4L2_PIX_FMT_SBGGR8, "8-bit Bayer BGBG/GRGR" },
		{ V4L2_PIX_FMT_SGBRG8, "8-bit Bayer GBGB/RGRG" },
		{ V4L2_PIX_FMT_SGRBG8, "8-bit Bayer GRGR/BGBG" },
		{ V4L2_PIX_FMT_SRGGB8, "8-bit Bayer RGRG/GBGB" },
		{ V4L2_PIX_FMT_SBGGR16, "16-bit Bayer BGBG/GRGR" },
		{ V4L2_PIX_FMT_SGBRG16, "16-bit Bayer GBGB/RGRG" },
		{ V4L2_PIX_FMT_SGRBG16, "16-bit Bayer GRGR/BGBG" },
		{ V4L2_PIX_FMT_SRGGB16, "16-bit Bayer RGRG/GBGB" },
		{ V4L2_PIX_FMT_RAW_CRU10, "10-bit Raw CRU Packed" },
		{ V4L2_PIX_FMT_RAW_CRU12, "12-bit Raw CRU Packed" },
		{ V4L2_PIX_FMT_RAW_CRU14, "14-bit Raw CRU Packed" },
		{ V4L2_META_FMT_MALI_C55_PARAMS, "ARM Mali-C55 ISP Parameters" },
		{ V4L2_META_FMT_MALI_C55_STATS, "ARM Mali-C55 ISP 3A Statistics" },
	};

	return names.at(fourcc);
}

bool needsPriority(uint32_t request)
{
	constexpr uint32_t kRequests[] = { VIDIOC_S_FMT,     VIDIOC_REQBUFS, VIDIOC_CREATE_BUFS, VIDIOC_STREAMON,
					   VIDIOC_STREAMOFF, VIDIOC_S_INPUT, VIDIOC_S_OUTPUT,	 VIDIOC_S_PRIORITY };

	return contains(kRequests, request);
}

template<typename Connector> int fillConnector(Connector &connector, uint32_t type, std::string_view name)
{
	if (connector.index)
		return -EINVAL;

	connector = {};
	connector.type = type;
	copyName(connector.name, name);
	return 0;
}

} /* namespace */

class VideoNode::Handle : public File
{
public:
	explicit Handle(VideoNode &node) : node_(node), priority_(node.priorities()) {}

	~Handle() override { node_.queue_.release(*this); }

	short poll(short events) const override { return node_.queue_.poll(events); }

	int mmap(const Mapping &mapping, std::shared_ptr<Memory> &memory) override
	{
		return node_.queue_.mmap(mapping, memory);
	}

private:
	int handle(Ioctl &call) override;
	int setPriority(uint32_t priority);
	int eventIoctl(Ioctl &call) const;

	VideoNode &node_;
	Priority priority_;
};

int VideoNode::Handle::handle(Ioctl &call)
{
	if (node_.lacks(call.request))
		return -ENOTTY;
	if (priority_.outranked() && needsPriority(call.request))
		return -EBUSY;

	switch (call.request) {
	case VIDIOC_QUERYCAP:
		return node_.queryCapabilities(call.as<v4l2_capability>());
	case VIDIOC_G_PRIORITY:
		call.as<uint32_t>() = priority_.highest();
		return 0;
	case VIDIOC_S_PRIORITY:
		return setPriority(call.as<uint32_t>());
	case VIDIOC_ENUM_FMT:
		return node_.enumFormat(call.as<v4l2_fmtdesc>());
	case VIDIOC_ENUM_FRAMESIZES:
		return node_.enumFrameSizes(call.as<v4l2_frmsizeenum>());
	case VIDIOC_G_FMT:
	case VIDIOC_S_FMT:
	case VIDIOC_TRY_FMT:
		return node_.negotiateFormat(call.request, call.as<v4l2_format>());
	case VIDIOC_ENUMINPUT:
	case VIDIOC_G_INPUT:
	case VIDIOC_S_INPUT:
	case VIDIOC_ENUMOUTPUT:
	case VIDIOC_G_OUTPUT:
	case VIDIOC_S_OUTPUT:
		return node_.connectorIoctl(call);
	case VIDIOC_DQEVENT:
	case VIDIOC_SUBSCRIBE_EVENT:
	case VIDIOC_UNSUBSCRIBE_EVENT:
		return eventIoctl(call);
	default:
		return node_.queue_.ioctl(call, *this);
	}
}

int VideoNode::Handle::setPriority(uint32_t priority)
{
	if (priority < V4L2_PRIORITY_BACKGROUND || priority > V4L2_PRIORITY_RECORD)
		return -EINVAL;

	priority_.set(priority);
	return 0;
}

/* The drivers offer control events on these nodes, but no controls. */
int VideoNode::Handle::eventIoctl(Ioctl &call) const
{
	if (call.request == VIDIOC_DQEVENT)
		return EventQueue().dequeue(call);

	return call.request == VIDIOC_SUBSCRIBE_EVENT ? -EINVAL : 0;
}

VideoNode::VideoNode(Kernel &kernel, Device device, const Description &description)
	: Entity(NodeKind::Video, description.name, std::move(device), MEDIA_ENT_F_IO_V4L, { description.padFlags }),
	  kernel_(kernel), queue_(*this, description.type, description.buffersToStart), description_(description)
{
	format_.type = description.type;
}

std::unique_ptr<File> VideoNode::open()
{
	return std::make_unique<Handle>(*this);
}

bool VideoNode::isMeta() const
{
	return description_.capabilities & (V4L2_CAP_META_CAPTURE | V4L2_CAP_META_OUTPUT);
}

bool VideoNode::lacks(uint32_t request) const
{
	const bool connector = description_.capabilities & V4L2_CAP_IO_MC;

	switch (request) {
	case VIDIOC_ENUMINPUT:
	case VIDIOC_G_INPUT:
	case VIDIOC_S_INPUT:
		return !connector || V4L2_TYPE_IS_OUTPUT(format_.type);
	case VIDIOC_ENUMOUTPUT:
	case VIDIOC_G_OUTPUT:
	case VIDIOC_S_OUTPUT:
		return !connector || !V4L2_TYPE_IS_OUTPUT(format_.type);
	case VIDIOC_DQEVENT:
	case VIDIOC_SUBSCRIBE_EVENT:
	case VIDIOC_UNSUBSCRIBE_EVENT:
		return !description_.events;
	default:
		return false;
	}
}

void VideoNode::setPayload(Buffer &buffer) const
{
	const std::vector<uint32_t> sizes = planeSizes();
	for (std::size_t i = 0; i < sizes.size(); i++)
		buffer.planes[i].bytesUsed = sizes[i];
}

int VideoNode::queryCapabilities(v4l2_capability &capability) const
{
	capability = {};
	copyName(capability.driver, description_.driver);
	copyName(capability.card, description_.card);
	copyName(capability.bus_info, "platform:" + mediaDevice().device().name());
	capability.version = kernel_.version;
	capability.device_caps = description_.capabilities | V4L2_CAP_STREAMING | V4L2_CAP_EXT_PIX_FORMAT;
	capability.capabilities = capability.device_caps | V4L2_CAP_DEVICE_CAPS;
	return 0;
}

int VideoNode::enumFormat(v4l2_fmtdesc &description) const
{
	if (!(description_.capabilities & V4L2_CAP_IO_MC))
		description.mbus_code = 0;

	const std::vector<uint32_t> formats = pixelFormats(description.mbus_code);
	if (description.type != format_.type || description.index >= formats.size())
		return -EINVAL;

	description.flags = 0;
	description.pixelformat = formats[description.index];
	copyName(description.description, formatName(description.pixelformat));
	clear(description.reserved);
	return 0;
}

int VideoNode::negotiateFormat(uint32_t request, v4l2_format &format)
{
	if (format.type != format_.type)
		return -EINVAL;

	if (request == VIDIOC_G_FMT || isMeta()) {
		format = format_;
		return 0;
	}

	if (request == VIDIOC_S_FMT && queue_.allocated())
		return -EBUSY;

	sanitise(format);
	clearReserved(format);
	adjust(format);
	if (request == VIDIOC_S_FMT)
		format_ = format;

	return 0;
}

/* A node that is set up through the graph has one nominal input or output. */
int VideoNode::connectorIoctl(Ioctl &call) const
{
	switch (call.request) {
	case VIDIOC_ENUMINPUT:
		return fillConnector(call.as<v4l2_input>(), V4L2_INPUT_TYPE_CAMERA, name());
	case VIDIOC_ENUMOUTPUT:
		return fillConnector(call.as<v4l2_output>(), V4L2_OUTPUT_TYPE_ANALOG, name());
	case VIDIOC_G_INPUT:
	case VIDIOC_G_OUTPUT:
		call.as<int>() = 0;
		return 0;
	default:
		return call.as<int>() ? -EINVAL : 0;
	}
}

} /* namespace acamera::sim */
