/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Subdevices that pass their sink's format on to their source
 */

#pragma once

#include "v4l2/subdev.h"

namespace acamera::sim {

class Bridge : public Subdev
{
public:
	static constexpr unsigned int kSink = 0;
	static constexpr unsigned int kSource = 1;

	struct Description {
		std::string name;
		uint32_t function;
		std::vector<uint32_t> codes; /* The first stands in for any other. */
		SizeRange sizes;
		v4l2_mbus_framefmt initial;
		/* It shifts Bayer samples up to the ISP's 20 bits, and keeps a raw colour space. */
		bool feedsIsp;
		uint32_t padFlags = 0;
		bool events = false;
		/* The CRU's driver finds code 0 in the padding of its table. */
		bool takesCodeZero = false;
	};

	Bridge(Kernel &kernel, Device device, const Description &description);

private:
	std::vector<uint32_t> codes(const SubdevState &state, unsigned int pad) const override;
	std::vector<SizeRange> sizes(const SubdevState &state, unsigned int pad, uint32_t code) const override;
	void setFormat(SubdevState &state, unsigned int pad, v4l2_mbus_framefmt &format) override;

	v4l2_mbus_framefmt sourceFormat(v4l2_mbus_framefmt sink) const;
	bool takes(const std::vector<uint32_t> &listed, uint32_t code) const;

	Description description_;
};

} /* namespace acamera::sim */
