/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * V4L2 subdevices
 */

#pragma once

#include <vector>

#include "hardware/frame.h"
#include "v4l2/controls.h"
#include "v4l2/media_device.h"

namespace acamera::sim {

struct PadState {
	v4l2_mbus_framefmt format{};
	v4l2_rect crop{};
	v4l2_rect compose{};
};

struct SubdevState {
	std::vector<PadState> pads;
	/* With any routes, only the pads of the active ones can be addressed. */
	std::vector<v4l2_subdev_route> routes{};
};

inline bool isActiveRoute(const v4l2_subdev_route &route)
{
	return route.flags & V4L2_SUBDEV_ROUTE_FL_ACTIVE;
}

struct SizeRange {
	base::Size clamp(base::Size size) const
	{
		return { std::clamp(size.width, min.width, max.width),
			 std::clamp(size.height, min.height, max.height) };
	}

	base::Size min;
	base::Size max;
};

class Subdev : public Entity
{
public:
	Subdev(Kernel &kernel, std::string name, Device device, uint32_t function, std::vector<uint32_t> padFlags);

	std::unique_ptr<File> open() override;

	const PadState &pad(unsigned int index) const { return active_.pads[index]; }

	/* These pass up through pad 0 until they reach what makes the frames. */
	virtual int startStream(FrameSink &sink);
	virtual void stopStream();

protected:
	struct Features {
		bool events = false; /* Implied by having controls. */
		bool frameSync = false;
		bool getSelection = false;
		bool setSelection = false;
	};

	void initialise(SubdevState state, Features features);
	bool isActive(const SubdevState &state) const { return &state == &active_; }

	int validateLink(const Link &link) const override;

	/* The pad has been checked before any of these is called. */
	virtual std::vector<uint32_t> codes(const SubdevState &, unsigned int) const { return {}; }
	virtual std::vector<SizeRange> sizes(const SubdevState &, unsigned int, uint32_t) const { return {}; }
	virtual void setFormat(SubdevState &, unsigned int, v4l2_mbus_framefmt &) {}
	virtual int getSelection(const SubdevState &, v4l2_subdev_selection &) const { return -EINVAL; }
	virtual int setSelection(SubdevState &, v4l2_subdev_selection &) { return -EINVAL; }
	virtual int setRouting(SubdevState &, std::span<const v4l2_subdev_route>) { return -EINVAL; }

	Kernel &kernel_;
	SubdevState active_;
	EventHub events_;
	ControlSet controls_;

private:
	class Handle;

	SubdevState initial_;
	Features features_;
	Subdev *upstream_ = nullptr;
};

/* The kernel's clamp, which has an answer even when the limits cross. */
constexpr uint32_t kernelClamp(uint32_t value, uint32_t low, uint32_t high)
{
	return value >= high ? high : std::max(value, low);
}

} /* namespace acamera::sim */
