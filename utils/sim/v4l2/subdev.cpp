/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * V4L2 subdevices
 */

#include "v4l2/subdev.h"

#include <poll.h>

namespace acamera::sim {

namespace {

constexpr uint32_t kMaxStreamId = 63;
constexpr int kMaxActiveRoutes = 8;

} /* namespace */

class Subdev::Handle : public File
{
public:
	explicit Handle(Subdev &subdev) : subdev_(subdev), trial_(subdev.initial_), priority_(subdev.priorities())
	{
		subdev_.events_.attach(events_);
	}

	~Handle() override { subdev_.events_.detach(events_); }

	short poll(short events) const override
	{
		if (!hasEvents())
			return POLLERR;

		return events_.pending() ? events & POLLPRI : 0;
	}

private:
	bool hasEvents() const { return subdev_.features_.events || !subdev_.controls_.empty(); }
	bool hasRouting() const { return subdev_.kernel_.streamsApi && !subdev_.active_.routes.empty(); }
	bool usesStreams() const { return clientCapabilities_ & V4L2_SUBDEV_CLIENT_CAP_STREAMS; }

	template<typename Argument> SubdevState *stateFor(Argument &argument);

	int handle(Ioctl &call) override;
	int padIoctl(Ioctl &call);
	int eventIoctl(Ioctl &call);
	int format(v4l2_subdev_format &argument, bool set);
	int enumCode(v4l2_subdev_mbus_code_enum &argument);
	int enumSize(v4l2_subdev_frame_size_enum &argument);
	int selection(v4l2_subdev_selection &argument, bool set);
	int crop(v4l2_subdev_crop &argument, bool set);
	int routing(v4l2_subdev_routing &argument, std::span<v4l2_subdev_route> routes, bool set);

	Subdev &subdev_;
	SubdevState trial_;
	Priority priority_;
	EventQueue events_;
	uint64_t clientCapabilities_ = 0;
};

/* Null unless the argument names a state, a pad and a stream that exist. */
template<typename Argument> SubdevState *Subdev::Handle::stateFor(Argument &argument)
{
	if (!usesStreams())
		argument.stream = 0;
	clear(argument.reserved);

	if (argument.which > V4L2_SUBDEV_FORMAT_ACTIVE || argument.pad >= subdev_.padCount() || argument.stream)
		return nullptr;

	SubdevState &state = argument.which == V4L2_SUBDEV_FORMAT_TRY ? trial_ : subdev_.active_;
	const bool routed = std::any_of(state.routes.begin(), state.routes.end(), [&](auto &route) {
		return isActiveRoute(route) && (route.sink_pad == argument.pad || route.source_pad == argument.pad);
	});

	return routed || state.routes.empty() ? &state : nullptr;
}

int Subdev::Handle::handle(Ioctl &call)
{
	switch (call.request) {
	case VIDIOC_SUBDEV_QUERYCAP:
		call.as<v4l2_subdev_capability>() = { subdev_.kernel_.version,
						      hasRouting() ? V4L2_SUBDEV_CAP_STREAMS : 0U,
						      {} };
		return 0;

	case VIDIOC_SUBDEV_S_CLIENT_CAP:
		clientCapabilities_ = call.as<v4l2_subdev_client_capability>().capabilities &
				      (V4L2_SUBDEV_CLIENT_CAP_INTERVAL_USES_WHICH |
				       (subdev_.kernel_.streamsApi ? V4L2_SUBDEV_CLIENT_CAP_STREAMS : 0));
		[[fallthrough]];
	case VIDIOC_SUBDEV_G_CLIENT_CAP:
		call.as<v4l2_subdev_client_capability>().capabilities = clientCapabilities_;
		return 0;

	case VIDIOC_SUBDEV_ENUMSTD:
		return -EINVAL;

	case VIDIOC_DQEVENT:
	case VIDIOC_SUBSCRIBE_EVENT:
	case VIDIOC_UNSUBSCRIBE_EVENT:
		return hasEvents() ? eventIoctl(call) : -ENOTTY;

	default:
		const int result = subdev_.padCount() ? padIoctl(call) : -ENOTTY;
		return result == -ENOTTY ? subdev_.controls_.ioctl(call, events_) : result;
	}
}

int Subdev::Handle::padIoctl(Ioctl &call)
{
	switch (call.request) {
	case VIDIOC_SUBDEV_G_FMT:
	case VIDIOC_SUBDEV_S_FMT:
		return format(call.as<v4l2_subdev_format>(), call.request == VIDIOC_SUBDEV_S_FMT);
	case VIDIOC_SUBDEV_ENUM_MBUS_CODE:
		return enumCode(call.as<v4l2_subdev_mbus_code_enum>());
	case VIDIOC_SUBDEV_ENUM_FRAME_SIZE:
		return enumSize(call.as<v4l2_subdev_frame_size_enum>());
	case VIDIOC_SUBDEV_G_SELECTION:
	case VIDIOC_SUBDEV_S_SELECTION:
		return selection(call.as<v4l2_subdev_selection>(), call.request == VIDIOC_SUBDEV_S_SELECTION);
	case VIDIOC_SUBDEV_G_CROP:
	case VIDIOC_SUBDEV_S_CROP:
		return crop(call.as<v4l2_subdev_crop>(), call.request == VIDIOC_SUBDEV_S_CROP);
	case VIDIOC_SUBDEV_G_ROUTING:
	case VIDIOC_SUBDEV_S_ROUTING:
		return routing(call.as<v4l2_subdev_routing>(), call.items<v4l2_subdev_route>(),
			       call.request == VIDIOC_SUBDEV_S_ROUTING);
	default:
		return -ENOTTY;
	}
}

int Subdev::Handle::eventIoctl(Ioctl &call)
{
	if (call.request == VIDIOC_DQEVENT)
		return events_.dequeue(call);

	const auto &subscription = call.as<v4l2_event_subscription>();
	if (call.request == VIDIOC_UNSUBSCRIBE_EVENT)
		events_.unsubscribe(subscription);
	else if (subscription.type == V4L2_EVENT_FRAME_SYNC && subdev_.features_.frameSync)
		events_.subscribe(subscription);
	else
		return subdev_.controls_.subscribe(subscription, events_);

	return 0;
}

int Subdev::Handle::format(v4l2_subdev_format &argument, bool set)
{
	SubdevState *state = stateFor(argument);
	if (!state)
		return -EINVAL;

	clear(argument.format.reserved);
	if (set)
		subdev_.setFormat(*state, argument.pad, argument.format);
	else
		argument.format = state->pads[argument.pad].format;

	return 0;
}

int Subdev::Handle::enumCode(v4l2_subdev_mbus_code_enum &argument)
{
	const SubdevState *state = stateFor(argument);
	if (!state)
		return -EINVAL;

	const std::vector<uint32_t> codes = subdev_.codes(*state, argument.pad);
	if (argument.index >= codes.size())
		return -EINVAL;

	argument.code = codes[argument.index];
	return 0;
}

int Subdev::Handle::enumSize(v4l2_subdev_frame_size_enum &argument)
{
	const SubdevState *state = stateFor(argument);
	if (!state)
		return -EINVAL;

	const std::vector<SizeRange> sizes = subdev_.sizes(*state, argument.pad, argument.code);
	if (argument.index >= sizes.size())
		return -EINVAL;

	const SizeRange &range = sizes[argument.index];
	argument.min_width = range.min.width;
	argument.min_height = range.min.height;
	argument.max_width = range.max.width;
	argument.max_height = range.max.height;
	return 0;
}

int Subdev::Handle::selection(v4l2_subdev_selection &argument, bool set)
{
	if (!(set ? subdev_.features_.setSelection : subdev_.features_.getSelection))
		return -ENOTTY;

	SubdevState *state = stateFor(argument);
	if (!state)
		return -EINVAL;

	return set ? subdev_.setSelection(*state, argument) : subdev_.getSelection(*state, argument);
}

int Subdev::Handle::crop(v4l2_subdev_crop &argument, bool set)
{
	v4l2_subdev_selection wrapped{
		argument.which, argument.pad, V4L2_SEL_TGT_CROP, 0, argument.rect, argument.stream, {}
	};
	const int result = selection(wrapped, set);

	argument.rect = wrapped.r;
	argument.stream = wrapped.stream;
	clear(argument.reserved);
	return result;
}

int Subdev::Handle::routing(v4l2_subdev_routing &argument, std::span<v4l2_subdev_route> routes, bool set)
{
	if (!hasRouting())
		return -ENOTTY;
	if (!usesStreams() || (set && argument.num_routes > argument.len_routes))
		return -EINVAL;

	SubdevState &state = argument.which == V4L2_SUBDEV_FORMAT_TRY ? trial_ : subdev_.active_;
	clear(argument.reserved);

	if (set) {
		const auto wanted = routes.first(argument.num_routes);
		for (const v4l2_subdev_route &route : wanted) {
			if (std::max(route.sink_stream, route.source_stream) > kMaxStreamId ||
			    std::max(route.sink_pad, route.source_pad) >= subdev_.padCount() ||
			    !subdev_.isSink(route.sink_pad) || subdev_.isSink(route.source_pad))
				return -EINVAL;
		}

		if (std::count_if(wanted.begin(), wanted.end(), isActiveRoute) > kMaxActiveRoutes)
			return -E2BIG;
		if (const int error = subdev_.setRouting(state, wanted))
			return error;
	}

	std::copy_n(state.routes.begin(), std::min(state.routes.size(), routes.size()), routes.begin());
	argument.num_routes = state.routes.size();
	return 0;
}

Subdev::Subdev(Kernel &kernel, std::string name, Device device, uint32_t function, std::vector<uint32_t> padFlags)
	: Entity(NodeKind::Subdev, std::move(name), std::move(device), function, std::move(padFlags)), kernel_(kernel),
	  events_(kernel.timeline), controls_(events_)
{
}

void Subdev::initialise(SubdevState state, Features features)
{
	active_ = state;
	initial_ = std::move(state);
	features_ = features;
}

std::unique_ptr<File> Subdev::open()
{
	return std::make_unique<Handle>(*this);
}

int Subdev::startStream(FrameSink &sink)
{
	const std::vector<const Link *> links = enabledLinks(0);
	if (links.size() != 1)
		return links.empty() ? -ENOLINK : -ENOTUNIQ;

	upstream_ = static_cast<Subdev *>(links[0]->source);
	return upstream_->startStream(sink);
}

void Subdev::stopStream()
{
	upstream_->stopStream();
}

int Subdev::validateLink(const Link &link) const
{
	const v4l2_mbus_framefmt &from = static_cast<Subdev *>(link.source)->pad(link.sourcePad).format;
	const v4l2_mbus_framefmt &to = pad(link.sinkPad).format;

	return from.code == to.code && from.width == to.width && from.height == to.height ? 0 : -EPIPE;
}

} /* namespace acamera::sim */
